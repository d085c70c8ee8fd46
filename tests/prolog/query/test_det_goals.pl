:- module(test_det_goals, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module(library(packsem/draw)).
:- use_module(library(packsem/query/triggers)).
:- use_module('../support/checks').

/** <module> Queries on a result whose goals have one solution on every reading */

sum(N) --> [N], { number(N) }.
sum(A+B) --> sum(A), [+], sum(B).

depth(Tree, Depth) :-
    flag(det_goal_calls, Calls, Calls+1),
    deepest(Tree, Depth).

deepest(Tree, Depth) :-
    (   Tree = A+B
    ->  deepest(A, Left),
        deepest(B, Right),
        Depth is 1+max(Left, Right)
    ;   Depth = 0
    ).

fails(_, _) :- fail.
twice(_, X) :- member(X, [1,2]).

% The forest has a twin of the root that differs in Trigger, and is filtered out.
with_det_goal(Helper, Operators, Tree, Output, Readings) :-
    repeated(Operators, [+,1], Tokens),
    parse_forest(sum(_), [0|Tokens], forest(Root, Nodes)),
    forest_semantics(forest(top, [ or(top, [on, off]), and(on, on-T1, [Root-sum(T1)]),
                                   and(off, off-T2, [Root-sum(T2)])
                                 | Nodes
                                 ]),
                     Trigger-Tree, Both),
    packed_filter(==(on), Trigger, Both, Readings),
    Goal =.. [Helper, Tree, Output],
    det_on_reading(Trigger, [test_det_goals:Goal], Output).

calls(Goal, Calls) :-
    flag(det_goal_calls, _, 0),
    \+ \+ Goal,
    flag(det_goal_calls, Calls, Calls).

:- packed_pure(det(sumlist/2)).
sumlist(Tree, Hash) :- term_hash(Tree, Hash).

bracketing(x) --> [x].
bracketing(A*B) --> bracketing(A), bracketing(B).

:- begin_tests(det_goals).

test(not_run_to_count, Calls == 0) :-
    with_det_goal(depth, 30, Left+_, _, Readings),
    catalan(30, Count),
    Left = _+_,
    catalan(29, Leaf),
    Rest is Count-Leaf,
    calls(( packed_count(Readings, Rest), packed_common(Readings), packed_count(Readings, Rest) ),
          Calls).
test(not_run_for_choices_of_other_variables, Calls == 0) :-
    with_det_goal(depth, 4, Left+_, _, Readings),
    calls(( packed_choices(Readings, Left, [0-5|_]),
            packed_filter(number, Left, Readings, Some),
            packed_count(Some, 5)
          ),
          Calls).
test(run_on_the_reading_that_is_bound, Calls == [1,1,1,1]) :-
    with_det_goal(depth, 30, Tree, Depth, Readings),
    findall(Count,
            ( member(Query, [ Readings, packed_nth(1_000_000_000, Readings),
                              packed_random(Readings), packed_best(Readings, _) ]),
              calls(( Query, integer(Depth), deepest(Tree, Depth) ), Count)
            ),
            Calls).
test(output_asked_about, Pairs == [2-1, 3-4]) :-
    with_det_goal(depth, 3, _, Depth, Readings),
    packed_choices(Readings, Depth, Pairs).
test(output_bound, Count == 4) :-
    with_det_goal(depth, 3, Tree, Depth, Readings),
    Depth = 3,
    queries_agree(Tree, Readings),
    packed_count(Readings, Count).
test(output_constrained, Count == 1) :-
    with_det_goal(depth, 3, _, Depth, Readings),
    dif(Depth, 3),
    packed_count(Readings, Count).
test(output_bound_by_a_frozen_goal, Count == 1) :-
    with_det_goal(depth, 3, Left+_, Depth, Readings),
    freeze(Left, Depth = 2),
    packed_count(Readings, Count).
test(copied) :-
    with_det_goal(depth, 4, Tree0, Depth0, Readings0),
    copy_term(Tree0-Depth0-Readings0, Term-Readings),
    queries_agree(Term, Readings).
test(as_clauses, Got == Wanted) :-
    with_det_goal(depth, 3, Tree, Depth, Readings),
    findall(Tree-Depth, Readings, Wanted),
    packed_clauses(Readings, Goal, Clauses),
    forall(member(Clause, Clauses), assertz(det_clauses:Clause)),
    findall(Tree-Depth, det_clauses:Goal, Got).
test(listed, Got == Wanted) :-
    with_det_goal(depth, 3, Tree, Depth, Readings),
    findall(Tree-Depth, Readings, Wanted),
    with_output_to(string(Text), packed_listing(Tree-Depth, Readings)),
    load_text(det_listing, Text),
    Module = det_listing,
    findall(Reading, Module:reading(Reading), Got).
test(drawn) :-
    with_det_goal(depth, 3, _, Depth, Readings),
    draw_packed(depth(Depth), Readings, string(Dot)),
    once(sub_string(Dot, _, _, _, "4 readings")).
test(without_a_solution) :-
    with_det_goal(fails, 2, _, _, Readings),
    message_contains(Readings, ["fails/2", "failed"]).
test(with_two_solutions) :-
    with_det_goal(twice, 2, _, _, Readings),
    raises(packed_nth(1, Readings), determinism_error(_:twice/2, det, nondet, _)).

test(declared_before_it_hides_a_library_predicate, Count == 129644790) :-
    findall(x, between(1, 18, _), Tokens),
    packed_semantics(( bracketing(Tree), { sumlist(Tree, _) } ), Tokens, Readings,
                     [memory_limit(16_000_000)]),
    packed_count(Readings, Count).

:- end_tests(det_goals).
