:- module(test_packed_solutions, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(packsem)).
:- use_module(library(packsem/core/native)).
:- use_module('../support/checks').

/** <module> Whole solutions, packed in batches of 32, and batches of those */

solution(Count, solution(Weight, [], f(Eighth, Free, Shared), Last)) :-
    between(1, Count, Number),
    Weight is -(Number mod 5),
    Eighth is Number//8,
    ( Number mod 3 =:= 0 -> Shared = Free ; Shared = g(Number, _) ),
    ( Number < 40 -> Last = early ; Last = [Free] ).

packed(goal, Count, Tuning, Outcome) :-
    pack_solutions(test_packed_solutions:solution(Count, One), One,
                   settings(0, error, none, Tuning), Outcome).
packed(list, Count, Tuning, Outcome) :-
    findall(One, solution(Count, One), Solutions),
    pack_solution_list(Solutions, settings(0, error, none, Tuning), Outcome).

:- begin_tests(packed_solutions).

test(the_solutions_in_their_order_with_their_weights,
     forall(( member(Count, [1, 2, 31, 32, 33, 64, 1023, 1024, 1025, 1057]),
              member(Source-Tuning, [goal-[], list-[open]])
            ))) :-
    findall(Weight-A-B, solution(Count, solution(Weight, _, A, B)), Wanted),
    packed(Source, Count, Tuning, packed(solution(_, [], A, B), Name, Env, Vars)),
    assertion(( Tuning == [open] -> var(A), var(B) ; nonvar(A) )),
    findall(Weight-A-B, packsem_enumeration:scored_reading(dEnv(Name, Env, Vars), Weight), Got),
    expect(Got, Wanted).
test(no_solution, [forall(member(Source, [goal, list])), fail]) :-
    packed(Source, 0, [], _).

:- end_tests(packed_solutions).
