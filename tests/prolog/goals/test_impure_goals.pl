:- module(test_impure_goals, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module('../support/checks').

/** <module> Goals with side effects, and goals that raise */

:- dynamic seen/1.

np(np(X,Ms)) --> noun(X), mods(Ms).
mods([]) --> [].
mods([NP|Ms]) --> [of], np(NP), mods(Ms).
noun(X) --> [dog], { gensym(dog, X) }.
noun(cat) --> [cat], { assertz(seen(cat)) }.
noun(X) --> [fox], { flag(test_impure_goals, X, X+1) }.
noun(X) --> [owl], { referent(X) }.
noun(X) --> [elk], fresh(X).
noun(X) --> { gensym(ant, X) }, [ant].
referent(r(X)) :- gensym(owl, X).
fresh(X) --> { gensym(r, X) }.

two_fresh(X, Y) --> fresh(X), fresh(Y), [a].
two_in_a_word(X, Y) --> [a], { gensym(r, X), gensym(r, Y) }.

referents(np(X,Ms)) --> [X], foldl(referents, Ms).

sentence(Noun, N, [Noun|Rest]) :-
    repeated(N, [of,Noun], Rest).

% Every reading has the same four referents, all different.
one_referent_per_word(Noun) :-
    sentence(Noun, 3, Tokens),
    packed_semantics(np(Tree), Tokens, Readings),
    findall(Xs, ( Readings, phrase(referents(Tree), Xs) ), All),
    length(All, 5),
    sort(All, [Referents]),
    sort(Referents, Distinct),
    length(Distinct, 4).

throws(Ball) --> [a], { throw(Ball) }.
divides(V) --> [A,B], { V is A/B }.
guarded(V) --> [A,B], { B =\= 0, V is A/B }.
guarded(none) --> [_,0].
typed(V) --> value(number(N)), { V is N+1 }.
value(number(1)) --> [one].
value(name(one)) --> [one].
unreached --> [a], { throw(reached) }.
unreached --> [b].
behind_a_clash --> shape(f(X)), { X = g(_) }, [b], { atom_length(_, _) }.
behind_a_clash --> [a,b].
shape(f(h(Y))) --> [a], tail(Y).
tail([]) --> [].
tail([c|Cs]) --> [c], tail(Cs).
too_early(V) --> { V is X+1 }, [X].
typo --> [a], missing_rule(_).
typo --> [b].
goal_typo --> [a], { missing_goal }.
calls(Body) --> Body.

nested(Count) --> [quote(Tokens)], { packed_semantics(np(_), Tokens, R), packed_count(R, Count) }.
nested_readings(T) --> [quote(Tokens)], { packed_semantics(np(T), Tokens, R), call(R) }.
onion(0) --> [core].
onion(s(N)) --> [[X]], { packed_semantics(onion(N), [X], R), call(R) }.
weighs_around(T) -->
    { packed_weight(2) }, [quote(Tokens)], { packed_semantics(light(T), Tokens, R), R }.
light(x) --> [x], { packed_weight(-7) }.

remembers(X) --> [W], { b_setval(test_impure_goals, W) }, recalls(X).
recalls(X) --> [_], { b_getval(test_impure_goals, X) }.
remembers_in_a_helper(X) --> ( [W] ; [_,W] ), { store([W]) }, ( [] ; [_] ), recalls(X).
store([]).
store([W|Ws]) :- b_setval(test_impure_goals, W), store(Ws).
mutates(Box) --> { Box = box(0) }, [W], { setarg(1, Box, W) }.
declares(X) --> [W], { assertz(seen(W)) }, uses(X).
uses(X) --> [X], { seen(X) }.
reads_a_setting(X) --> [a], { nb_getval(test_impure_goals_setting, X) }.
many_solutions(N) --> [a], { between(1, 3, N) ; N = 2 }.

:- begin_tests(side_effects).

test(one_referent_per_word, forall(member(Noun, [dog, fox, owl, elk, ant]))) :-
    one_referent_per_word(Noun).
test(new_referents_in_each_call, true(X \== Y)) :-
    packed_semantics(noun(X), [dog], _),
    packed_semantics(noun(Y), [dog], _).
test(two_referents_at_one_position, true(X \== Y)) :-
    packed_semantics(two_fresh(X, Y), [a], _).
test(two_referents_in_one_goal, true(X \== Y)) :-
    packed_semantics(two_in_a_word(X, Y), [a], _).
test(once_per_word_and_never_in_a_query, [Runs == 7, cleanup(retractall(seen(_)))]) :-
    sentence(cat, 6, Tokens),
    packed_semantics(np(Tree), Tokens, Readings),
    queries_agree(Tree, Readings),
    aggregate_all(count, seen(_), Runs).
test(backtrackable_global) :- same_as_phrase(remembers(_), [a,b]).
test(backtrackable_global_in_a_helper) :- same_as_phrase(remembers_in_a_helper(_), [a,b,c]).
test(setarg) :- same_as_phrase(mutates(_), [a]).
test(fact_asserted_earlier_in_the_sentence, [X == k, cleanup(retractall(seen(_)))]) :-
    packed_semantics(declares(X), [k,k], _).
test(results_of_goals_are_not_cached, Xs == [1,2]) :-
    findall(X, ( member(N, [1,2]), nb_setval(test_impure_goals_setting, N),
                 packed_semantics(reads_a_setting(X), [a], _) ),
            Xs).
test(each_solution_is_a_reading) :- same_as_phrase(many_solutions(_), [a]).

:- end_tests(side_effects).

nat(0).
nat(s(N)) :- nat(N).
counting(up) --> { nat(_) }, [b].
counting(none) --> [a].

deeper(Stack) --> [a], { ground(Stack) }.
deeper(Stack) --> deeper([x|Stack]), [b].
peek(Token), [Token] --> [Token].

:- begin_tests(exceptions).

test(left_recursion_with_a_growing_argument) :-
    count_readings(deeper([]), [a,b,b], 1).
test(the_same_with_pushback, error(resource_error(endless_growth(_)))) :-
    packed_semantics((peek(a), deeper([])), [a,b,b], _).
test(endless_goal_that_prolog_would_not_reach) :-
    packed_semantics(counting(none), [a], Readings, [memory_limit(1_000_000)]),
    packed_count(Readings, 1).
test(endless_goal) :-
    message_contains(packed_semantics(counting(_), [a], _, [memory_limit(1_000_000)]),
                     ["too many solutions"]).
test(balls_pass_unchanged,
     forall(member(Ball, [ ball, 42, "text", f(X,X,_), error(mine, context(here, _)),
                           error(resource_error(mine), _), error(_, _) ]))) :-
    catch(packed_semantics(throws(Ball), [a], _), Caught, true),
    expect(Caught, Ball).
test(errors_keep_their_context, Got =@= Wanted) :-
    catch(phrase(divides(_), [1,0]), Wanted, true),
    catch(packed_semantics(divides(_), [1,0], _), Got, true).
test(guard_comes_first) :- same_as_phrase(guarded(_), [1,0]).
test(bound_daughter_comes_first) :- same_as_phrase(typed(_), [one]).
test(goal_that_is_not_reached) :- same_as_phrase(unreached, [b]).
test(goal_behind_a_clash) :- same_as_phrase(behind_a_clash, [a,b]).
test(goal_before_its_input, error(instantiation_error)) :- packed_semantics(too_early(_), [1], _).
test(undefined_nonterminal, error(existence_error(procedure, test_impure_goals:missing_rule/3))) :-
    packed_semantics(typo, [a], _).
test(undefined_nonterminal_that_is_not_reached) :- same_as_phrase(typo, [b]).
test(undefined_goal, error(existence_error(procedure, test_impure_goals:missing_goal/0))) :-
    packed_semantics(goal_typo, [a], _).
test(unbound_body, error(instantiation_error)) :- packed_semantics(calls(_), [a], _).
test(number_as_body, error(type_error(callable, 1))) :- packed_semantics(calls(1), [a], _).

:- end_tests(exceptions).

:- begin_tests(nested_calls).

test(count_in_a_goal, Count == 5) :-
    sentence(dog, 3, Tokens),
    packed_semantics(nested(Count), [quote(Tokens)], _).
test(enumeration_in_a_goal, Count == 5) :-
    sentence(dog, 3, Tokens),
    count_readings(nested_readings(_), [quote(Tokens)], Count).
test(grammar_that_calls_itself) :- has_readings(onion(_), [[[[core]]]], [onion(s(s(s(0))))]).
test(inner_weights_stay_inside, Weight =:= 2) :-
    packed_semantics(weighs_around(_), [quote([x])], Readings),
    once(packed_best(Readings, Weight)).

:- end_tests(nested_calls).
