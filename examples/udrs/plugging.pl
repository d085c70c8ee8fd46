:- module(udrs_plugging, [udrs_drs/2]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> The DRSs that a UDRS denotes

The holes of a UDRS are `top` and the restrictor and scope of each quantifier. Each way to
plug the other labels into holes that respects the lt/2 constraints gives one DRS.
*/

%!  udrs_drs(+Udrs:list, -Drs) is nondet.
%
%   Drs is drs(Referents, Conditions). Udrs is ground. All pluggings are tried, which
%   suits short sentences only.

udrs_drs(Udrs, Drs) :-
    findall(Hole, ( Hole = top ; opens(Udrs, _, Hole) ), Holes),
    findall(Label, ( member(Label:_, Udrs), \+ memberchk(Label, Holes) ), Labels0),
    sort(Labels0, Labels),
    maplist(plug(Holes), Labels, Plugged),
    findall(Hole-Hole, member(Hole, Holes), Plugging, Plugged),
    forall(member(Label, Labels), boxes(Udrs, Plugging, Label, _)),
    forall(member(lt(Lower, Upper), Udrs), is_below(Udrs, Plugging, Lower, Upper)),
    drs(Udrs, Plugging, top, Drs).

opens(Udrs, Label, Hole) :-
    member(Label:every(Restrictor, Scope), Udrs),
    member(Hole, [Restrictor, Scope]).

plug(Holes, Label, Label-Hole) :-
    member(Hole, Holes).

is_below(Udrs, Plugging, Lower, Upper) :-
    boxes(Udrs, Plugging, Lower, Boxes),
    memberchk(Upper-Box, Plugging),
    memberchk(Box, Boxes).

% The holes around Label, from the inside out. Using up each plug makes a cycle fail.
boxes(Udrs, Plugging, Label, [Hole|Outer]) :-
    selectchk(Label-Hole, Plugging, Unused),
    (   opens(Udrs, Quantifier, Hole)
    ->  boxes(Udrs, Unused, Quantifier, Outer)
    ;   Outer = []
    ).

drs(Udrs, Plugging, Hole, drs(Referents, Conditions)) :-
    findall(Item, ( member(Constraint, Udrs), in_hole(Constraint, Plugging, Hole, Item) ), Items),
    partition(atom, Items, Referents, Unplugged),
    maplist(condition(Udrs, Plugging), Unplugged, Conditions).

in_hole(Label:Item, Plugging, Hole, Item) :-
    memberchk(Label-Hole, Plugging).
in_hole(anchor(X, Name), _, top, anchor(X, Name)).

condition(Udrs, Plugging, every(Restrictor, Scope), Condition) =>
    maplist(drs(Udrs, Plugging), [Restrictor, Scope], [If, Then]),
    Condition = every(If, Then).
condition(_, _, Atomic, Condition) =>
    Condition = Atomic.
