:- module(test_odd_arguments, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(solution_sequences)).
:- use_module(library(packsem)).
:- use_module('../random/forcing').
:- use_module('../support/checks').

/** <module> What the interpreter does itself, against Prolog, on ill-typed, unbound and cyclic terms

A value comes with a goal that makes it, so that the interpreter is the one to tie a cycle.
*/

:- dynamic compiled/1.

value(_, _, true).
value(_, X, true) :- member(X, [a, 1, f(_)]).
value(_, X, X = f(X, a)).
value(Arity, X, true) :- Arity =< 3, member(X, [[], [a|b], t{a:1}]).
value(Arity, X, X = [a|X]) :- Arity =< 3.
value(Arity, X, true) :- Arity =< 2, member(X, [-1, "s", f(), [f, a], [_, a], [f|_], [b-1, a-2]]).

built_in(Name/1) :-
    member(Name, [var, nonvar, atomic, compound, callable, is_list, ground, atom, integer, is_dict]).
built_in(Name/2) :-
    member(Name, [ =, \=, ==, @<, @>=, subsumes_term, =.., memberchk, length, copy_term, keysort,
                   b_getval, :<, dif, reverse
                 ]).
built_in(Name/3) :-
    member(Name, [ compare, compound_name_arguments, functor, compound_name_arity, arg, between,
                   strip_module, get_dict, put_dict, dict_pairs, nth0, get_assoc
                 ]).
built_in(Name/4) :-
    member(Name, [functor, put_dict]).

body(_, true).
body(X, true) :-
    member(X, [ !, 1, [], t{a:1}, 1:f(x), (true->fail), (fail, 1), (true ; "s"), (fail, \+ 1),
                (fail, user:1), (fail, 1:a), (fail, _:a), (fail, t{a:1}), (fail, $(1)),
                user:!, user:(true, !), @(!, user), ([b], [a|b]), ([], [a|_]), ([], "a"), ([b], {1}),
                (Cut = !, (true ; true), Cut)
              ]).
body(X, X = (fail, X)).
body(X, X = (\+ X)).

use(X, Goal) :-
    member(Goal, [ call(X), call(X, a), \+ X, once(X), forall(true, X), catch(X, _, true),
                   call((fail, X)), call(((true ; true), X)), call((X ; true)), call(;(true), X),
                   phrase(X, []), phrase((([] ; []), X), []), phrase((([] ; []), {X}), [])
                 ]).

% The first solutions, or the error.
outcome(Variables, Goal, Outcome) :-
    catch(( call_with_inference_limit(findall(Variables, limit(5, Goal), Found), 1_000_000, Result),
            ( Result == inference_limit_exceeded -> Outcome = endless ; copy_term_nat(Found, Outcome) )
          ),
          error(Formal, _),
          Outcome = error(Formal)).

% Told says what is compared of an outcome.
agrees(Told, Variables, Goal) :-
    outcome(Variables, Goal, Wanted),
    (   ( Wanted = endless ; Wanted = error(resource_error(_)) )
    ->  true
    ;   Wanted = [_, _, _, _, _]
    ->  agrees(Told, Variables, once(Goal))
    ;   packed_semantics([], [], Readings0, [memory_limit(8_000_000)]),
        outcome(Variables, ( packed_call(Goal, Readings0, Readings), Readings ), Got),
        maplist(Told, [Got, Wanted], [Own, Prologs]),
        expect(Goal-Own, Goal-Prologs)
    ).

% The culprit in a body depends on how much of it Prolog compiles at once.
kind(Outcome, Kind) :-
    ( Outcome = error(Formal) -> functor(Formal, Kind, _) ; Kind = Outcome ).

rule(Goal) --> ( [] ; [] ), { Goal }.

cut_in_a_context(X) :- member(X, [1, 2]), @(!, user).

:- begin_tests(odd_arguments).

test(built_ins, forall(built_in(Name/Arity))) :-
    length(Arguments, Arity),
    Goal =.. [Name|Arguments],
    forall(( maplist(value(Arity), Arguments, Steps), comma_list(Making, Steps) ),
           agrees(=, Arguments, (Making, Goal))).
test(shared_variables,
     forall(member(Goal, [ length(X, X), X =.. X, X =.. [f, X], functor(X, f, X), arg(X, f(1, 2), X),
                           compare(X, X, X), copy_term(X, f(X)), compound_name_arguments(X, X, [])
                         ]))) :-
    agrees(=, X, Goal).
test(bodies, forall(use(X, Goal))) :-
    forall(body(X, Making), agrees(kind, [], (Making, Goal))).
test(bodies_in_a_clause, forall(use(X, Goal))) :-
    setup_call_cleanup(assertz(test_odd_arguments:(compiled(X) :- Goal), Reference),
                       forall(body(X, Making), agrees(kind, [], (Making, compiled(X)))),
                       erase(Reference)).
test(cut_in_a_context) :-
    agrees(=, X, cut_in_a_context(X)).
test(errors_in_a_rule) :-
    forall(member(Goal-Formal, [ (f(_) =.. foo)-type_error(list, foo),
                                 compare(foo, a, a)-domain_error(order, foo),
                                 (fail, 1)-type_error(callable, _)
                               ]),
           raises(forced(packed_semantics(rule(Goal), [], _)), Formal)).
test(endless_walk_round_a_cycle, error(resource_error(packsem_memory))) :-
    packed_semantics([], [], Readings, [memory_limit(8_000_000)]),
    packed_call(( X = f(X, a), sub_term(_, X) ), Readings, _).
test(cycle_in_a_rule) :-
    with_flag(packsem_memory_limit, 8_000_000,
              forced(same_as_phrase(rule(\+ \+ ( X = f(X, a), ground(X) )), []))).

:- end_tests(odd_arguments).
