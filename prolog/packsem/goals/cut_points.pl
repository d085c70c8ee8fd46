:- module(packsem_cut_points,
          [ up_to_first_cut/5           % +Body, -Flag, -Selector, -Guard, -Continuations
          ]).
:- use_module(library(lists)).
:- use_module('../program/control').

/** <module> Splits a body at the cuts inside its branches

The interpreter commits only at the end of a guard. So the guard runs the body until it reaches a
cut or the end, and tells which. What follows that cut runs after the guard:

    a, ( b, !, c ; d ), e

has the guard `a, ( b, Exit = true-1 ; d, e, Exit = false-0 )`, and `c, e` as continuation 1.
The guard has each goal once, however many branches follow one another.
*/

%!  up_to_first_cut(+Body:list, -Flag, -Selector, -Guard:list, -Continuations:list(pair)) is det.
%
%   Guard has no cut. If it reaches one of Body, it binds Flag to `true`, and Selector to the key
%   in Continuations of the rest of Body. Otherwise it binds them to `false` and 0.

up_to_first_cut(Body, Flag, Selector, Guard, Continuations) :-
    phrase(guard(Body, [], Flag-Selector, Guard), Continuations),
    numbered(Continuations, 1).

numbered([], _).
numbered([Number-_|Continuations], Number) :-
    Next is Number+1,
    numbered(Continuations, Next).

% After is what follows these elements in the whole body.
guard([], _, Exit, [unify(Exit, false-0)]) -->
    [].
guard([Element|Elements], After, Exit, Guard) -->
    (   { \+ cuts(Element) }
    ->  { Guard = [Element|Rest] },
        guard(Elements, After, Exit, Rest)
    ;   { Element == cut }
    ->  { Guard = [unify(Exit, true-Number)], append(Elements, After, Continuation) },
        [Number-Continuation]
    ;   { Elements == [] }
    ->  { Guard = [Branching] },
        branches(Element, After, Exit, Branching)
    ;   { append(Elements, After, Following),
          Guard = [ Branching,
                    if(->, [goal(system:(Flag == false))], Rest, [unify(Exit, Flag-Selector)])
                  ]
        },
        branches(Element, Following, Flag-Selector, Branching),
        guard(Elements, After, Exit, Rest)
    ).

branches(or(Either0, Or0), After, Exit, or(Either, Or)) -->
    guard(Either0, After, Exit, Either),
    guard(Or0, After, Exit, Or).
branches(if(Arrow, If, Then0, Else0), After, Exit, if(Arrow, If, Then, Else)) -->
    guard(Then0, After, Exit, Then),
    guard(Else0, After, Exit, Else).
