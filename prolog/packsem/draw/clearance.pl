:- module(packsem_draw_clearance,
          [ clear_lines/5               % +Widths, +Arcs, +Fixed, +Points0, -Points
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).

/** <module> Moves nodes out of the way of other nodes' edges

Centred nodes that start at the same word lie on a line, so an edge that passes them
would seem to end there. Each node in turn takes the best of a few places nearby.
*/

:- set_prolog_flag(optimise, true).

%!  clear_lines(+Widths:list(pair), +Arcs:list(pair), +Fixed:list,
%!              +Points0:list(pair), -Points:list(pair)) is det.
%
%   The arguments are as for tree_layout/4. The search is quadratic, and cannot untangle
%   a large picture, so that is left as it is.

clear_lines(Widths, Arcs, Fixed, Points0, Points) :-
    length(Arcs, Count),
    (   Count > 120
    ->  Points = Points0
    ;   list_to_assoc(Widths, WidthOf),
        maplist(spot(WidthOf), Points0, Named),
        list_to_assoc(Named, SpotOf),
        maplist(line(SpotOf), Arcs, Lines),
        pairs_values(Named, Spots),
        exclude(is_fixed(Fixed, Arcs), Named, Free),
        append([Free, Free, Free], Turns),
        maplist(improve(Spots, Lines), Turns),
        maplist(point, Named, Points)
    ).

% Lines share the spots of their ends, whose X is changed in place.
spot(WidthOf, Name-point(X, Y), Name-spot(X, Y, Half, X, Name)) :-
    get_assoc(Name, WidthOf, Width),
    Half is Width/2.

line(SpotOf, Mother-Daughter, Upper-Lower) :-
    get_assoc(Mother, SpotOf, Upper),
    get_assoc(Daughter, SpotOf, Lower).

point(Name-spot(X, Y, _, _, _), Name-point(X, Y)).

% A leaf stays right above its word.
is_fixed(Fixed, Arcs, Name-_) :-
    (   findall(Daughter, member(Name-Daughter, Arcs), [Only])
    ->  memberchk(Only, Fixed)
    ;   memberchk(Name, Fixed)
    ).

improve(Spots, Lines, _-Spot) :-
    arg(4, Spot, Home),
    exclude(==(Spot), Spots, Others),
    partition(ends_at(Spot), Lines, Own, Foreign),
    findall(Cost-X,
            ( between(-6, 6, Step),
              X is Home + 14*Step,
              setarg(1, Spot, X),
              foldl(passing([Spot]), Foreign, 0, Passed),
              foldl(passing(Others), Own, 0, Passing),
              ( member(Other, Others), overlap(Spot, Other) -> Overlap = 10000 ; Overlap = 0 ),
              Cost is Passed + Passing + Overlap + Step*Step/2
            ),
            Choices),
    keysort(Choices, [_-Best|_]),
    setarg(1, Spot, Best).

ends_at(Spot, Upper-Lower) :-
    ( Spot == Upper -> true ; Spot == Lower ).

overlap(spot(X1, Y, Half1, _, _), spot(X2, Y, Half2, _, _)) :-
    abs(X1-X2) < Half1+Half2+14.

passing(Spots, Line, Cost0, Cost) :-
    foldl(intrusion(Line), Spots, Cost0, Cost).

% How far the line reaches into the spot and a margin around it.
intrusion(spot(X1, Y1, Spread, _, _)-spot(X2, Y2, _, _, _), spot(X, Y, Half, _, _), Cost0, Cost) :-
    (   Y < Y1,
        Y > Y2
    ->  Slope is (X1-X2)/(Y1-Y2-22),
        Distance is abs(X2 + Slope*(Y-Y2-11) - X),
        Margin is 8 + 10*abs(Slope) + Spread/2*(Y-Y2)/(Y1-Y2),
        Cost is Cost0 + max(0, min(30, Half+Margin-Distance))
    ;   Cost = Cost0
    ).
