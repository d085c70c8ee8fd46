:- module(udrs_names, [name_udrs/1]).
:- use_module(library(apply)).

/** <module> Readable names for the labels and referents of a UDRS */

%!  name_udrs(?Udrs:list) is det.
%
%   Binds the labels and referents that Udrs introduces to l1, x1, e1 and so on. Those that
%   are only mentioned stay unbound: the readings decide them.

name_udrs(Udrs) :-
    maplist(introduced, Udrs, Labels, Referents),
    convlist(event, Udrs, Events),
    name_variables(l, Labels),
    name_variables(e, Events),
    name_variables(x, Referents).

introduced(Label:Referent, Labels, Referents), var(Referent) =>
    Labels = [Label], Referents = [Referent].
introduced(Label:q(_, Referent, Restriction, Body), Labels, Referents) =>
    Labels = [Label, Restriction, Body], Referents = [Referent].
introduced(Label:Condition, Labels, Referents), \+ functor(Condition, _, 2) =>  % no preposition
    Labels = [Label], Referents = [].
introduced(_, Labels, Referents) =>
    Labels = [], Referents = [].

event(_:see(Referent, _, _), Event) => Event = Referent.
event(_, _) => fail.

name_variables(Prefix, Term) :-
    term_variables(Term, Variables),
    foldl(name_variable(Prefix), Variables, 1, _).

name_variable(Prefix, Variable, Number, Next) :-
    atom_concat(Prefix, Number, Variable),
    Next is Number+1.
