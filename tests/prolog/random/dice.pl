:- module(random_dice,
          [ chance/1,                   % +Percent
            weighted/2,                 % +Pairs, -Value
            several/4,                  % +Low, +High, :Generator, -List
            random_term/3,              % +Depth, +Variables, -Term
            blurred/2                   % +Term, -General
          ]).
:- use_module(library(apply)).
:- use_module(library(random)).
:- set_prolog_flag(optimise, true).

/** <module> Random choices and random terms

Everything here follows set_random/1, and succeeds at most once.
*/

:- meta_predicate several(+, +, 1, -).

chance(Percent) :-
    random(100) < Percent.

%!  weighted(+Pairs, -Value) is det.
%
%   Value is drawn from a non-empty list of Weight-Value.

weighted(Pairs, Value) :-
    sum_weights(Pairs, 0, Total),
    Point is random(Total),
    value_at(Pairs, Point, Value).

sum_weights([], Total, Total).
sum_weights([Weight-_|Pairs], Total0, Total) :-
    Total1 is Total0+Weight,
    sum_weights(Pairs, Total1, Total).

value_at([Weight-First|Pairs], Point, Value) :-
    (   Point < Weight
    ->  Value = First
    ;   Rest is Point-Weight,
        value_at(Pairs, Rest, Value)
    ).

several(Low, High, Generator, List) :-
    random_between(Low, High, Length),
    length(List, Length),
    maplist(Generator, List).

%!  random_term(+Depth, +Variables, -Term) is det.
%
%   Term may use any of Variables, any number of times. There are few
%   constants and functors, so that two such terms often unify.

random_term(Depth, Variables, Term) :-
    (   Depth > 0,
        chance(40)
    ->  random_member(Name/Arity, [f/1, f/1, g/2, g/2, '[|]'/2]),
        length(Arguments, Arity),
        Below is Depth-1,
        maplist(random_term(Below, Variables), Arguments),
        Term =.. [Name|Arguments]
    ;   chance(65),
        random_member(Variable, Variables)
    ->  Term = Variable
    ;   chance(4)
    ->  random_member(Term, [1.0, "a", 1r3, 100000000000000000000, f()])
    ;   random_member(Term, [a, a, b, [], 1, _])
    ).

%!  blurred(+Term, -General) is det.
%
%   General is Term with fresh variables for its own and for some subterms.

blurred(Term, General) :-
    (   ( var(Term) ; chance(20) )
    ->  true
    ;   is_dict(Term)
    ->  dict_pairs(Term, _, Pairs),
        maplist(blurred_value, Pairs, Blurred),
        dict_pairs(General, _, Blurred)
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        maplist(blurred, Arguments, Blurred),
        compound_name_arguments(General, Name, Blurred)
    ;   General = Term
    ).

blurred_value(Key-Value, Key-General) :-
    blurred(Value, General).
