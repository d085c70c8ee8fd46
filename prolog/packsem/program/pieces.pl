:- module(packsem_pieces,
          [ in_pieces/3                 % +Obstacles, +Body0, -Body
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(control).
:- use_module(effects).

/** <module> Goals that must run without a break

The parsers take turns between readings. That would spoil goals which talk to each other through
the database, as these do:

    retractall(seen(_)), assertz(seen(X)), seen(Y)

Another reading could replace the fact between the second goal and the third. So such goals become
one _piece_, which Prolog runs on each value of its variables.
*/

%!  in_pieces(+Obstacles:list(ordset), +Body0:list, -Body:list) is det.
%
%   Body has piece(Goal) for each stretch of Body0 that updates the database and uses it again.
%   A goal that has all the traits of one of Obstacles is never part of one.

in_pieces(Obstacles, Body0, Body) :-
    (   body_traits(Body0, Traits),
        memberchk(updates, Traits)
    ->  pieces(Body0, Obstacles, Body)
    ;   Body = Body0
    ).

pieces([], _, []).
pieces([First|Others], Obstacles, [Element|Body]) :-
    (   uses_database(First),
        longest_run([First|Others], Obstacles, Run, Later),
        reverse(Run, Backwards),
        once(( append(Unneeded, [Last|Earlier], Backwards), uses_database(Last) )),
        reverse([Last|Earlier], Piece),
        shares_state(Piece)
    ->  body_goal(Piece, Goal),
        Element = piece(Goal),
        reverse(Unneeded, After),
        append(After, Later, Rest)
    ;   ( map_bodies(in_pieces(Obstacles), First, Mapped) -> Element = Mapped ; Element = First ),
        Rest = Others
    ),
    pieces(Rest, Obstacles, Body).

longest_run(Elements, Obstacles, Run, Later) :-
    (   Elements = [Element|Others],
        fits_in_a_piece(Obstacles, Element)
    ->  Run = [Element|More],
        longest_run(Others, Obstacles, More, Later)
    ;   Run-Later = []-Elements
    ).

fits_in_a_piece(Obstacles, Element) :-
    \+ cuts(Element),
    forall(sub_goal(Inner, [Element]), is_ordinary(Inner)),
    body_traits([Element], Traits),
    \+ ( member(Obstacle, Obstacles), ord_subset(Obstacle, Traits) ).

% The parsers add elements of their own, such as tokens.
is_ordinary(Element) :-
    ( memberchk(Element, [goal(_), unify(_, _), cut]) -> true ; once(sub_body(Element, _, _)) ).

uses_database(Element) :-
    once(database_use([Element], _)).

shares_state(Piece) :-
    findall(Use, database_use(Piece, Use), Uses),
    Uses = [_, _|_],
    memberchk(updates, Uses).

database_use(Body, Use) :-
    sub_goal(goal(Goal), Body),
    goal_traits(Goal, Traits),
    member(Use, [consults, updates]),
    memberchk(Use, Traits).
