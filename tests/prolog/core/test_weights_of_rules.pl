:- module(test_weights_of_rules, []).
:- use_module(library(plunit)).
:- use_module(library(lists)).
:- use_module(library(packsem)).
:- use_module('../support/checks').

/** <module> What packed_weight/1 makes of its argument */

given(W) --> [W], { packed_weight(W) }.

written(zero) --> [w], { packed_weight(log(0)) }.
written(sum) --> [w], { packed_weight(1), packed_weight(2*3) }.
written(half) --> [w], { packed_weight(log(0.0)), packed_weight(0.5) }, [].

whole(T) --> [w], ( { T = a, packed_weight(2) } | { T = b, packed_weight(3) } ).

faulty(fine) --> [w], { packed_weight(1) }.
faulty(bad) --> [w], { packed_weight(log(-1)) }.

dice --> [w], { packed_weight(random_float) }.

weight_of(NonTerminal, Tokens, Weight) :-
    packed_semantics(NonTerminal, Tokens, Readings),
    packed_best(Readings, Weight).

:- begin_tests(weights_of_rules).

test(probability_zero,
     [ forall(member(W, [log(0), log(0.0), log(1-1), log10(0), 2*log(0)+1, log(0)/log(2), -inf])),
       Weight == -1.0Inf
     ]) :-
    once(weight_of(given(_), [W], Weight)).
test(it_costs_the_others_nothing, Ranked == [sum-7.0, zero- -1.0Inf, half- -1.0Inf]) :-
    findall(T-W, weight_of(written(T), [w], W), Ranked).
test(no_number,
     [ forall(member(W, [log(-1), -log(0), log(0)-log(0), 1/0, -1/0, inf, nan, heavy, 10**400])),
       error(evaluation_error(undefined))
     ]) :-
    weight_of(given(_), [W], _).
test(arithmetic_stays_strict, error(evaluation_error(_))) :-
    once(weight_of(given(_), [log(0)], Weight)),
    _ is Weight*2+1.0e308*10.
test(integers_stay_integers, Ranked == [b-3, a-2]) :-
    findall(T-W, weight_of(whole(T), [w], W), Ranked).
test(the_error_names_the_rule) :-
    clause(faulty(bad, _, _), _, Clause),
    clause_property(Clause, line_count(Line)),
    format(string(Place), "test_weights_of_rules.pl:~d", [Line]),
    message_contains(weight_of(faulty(_), [w], _), ["faulty//1", Place]).
test(only_for_those_who_rank, Count == 2) :-
    count_readings(faulty(_), [w], Count).
test(a_random_weight_is_no_constant, true(First =\= Second)) :-
    once(weight_of(dice, [w], First)),
    once(weight_of(dice, [w], Second)).

:- end_tests(weights_of_rules).
