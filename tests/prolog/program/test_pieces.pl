:- module(test_pieces, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/high_order)).
:- use_module(library(packsem)).
:- use_module('../support/checks').
:- use_module('../support/methods').

/** <module> Goals that share scratch state run without a break, and scores are never lost */

:- dynamic seen/1.

word(a) --> [x].
word(b) --> [x].
words([W]) --> word(W).
words([W|Ws]) --> word(W), words(Ws).

keep(X) :- retractall(seen(_)), assertz(seen(X)).
echo(X, Y) :- keep(X), seen(Y).
is_letter(a).
is_letter(b).

collect(Xs, _) :- retractall(seen(_)), member(X, Xs), assertz(seen(X)), fail.
collect(_, Ys) :- findall(Y, seen(Y), Ys).

in_a_helper(Y) --> word(X), { echo(X, Y) }.
in_the_rule(Y) --> word(X), { keep(X), seen(Y) }.
around_a_test(Y) --> word(X), word(Z), { keep(X), is_letter(Z), seen(Y) }.
across_a_branch(Y) --> word(X), word(Z), { keep(X), ( Z == a -> seen(Y) ; seen(W), Y = other(W) ) }.
across_a_cut(Y) --> word(X), { cut_between(X, Y) }.
failure_driven(Ys) --> words(Xs), { collect(Xs, Ys) }.
in_a_global(Y) --> word(X), word(Z), { through_global(X, Z, Y) }.

cut_between(X, Y) :- keep(X), !, seen(Y).
through_global(X, Z, Y) :-
    nb_setval(test_pieces, X),
    ( Z == a -> nb_getval(test_pieces, Y) ; nb_getval(test_pieces, W), Y = other(W) ).

:- table cost/1.
cost(a) :- packed_weight(-3).
:- table tabled_word//1.
tabled_word(a) --> [x], { packed_weight(-3) }.
:- packed_pure(det(postponed/2)).
postponed(X, f(X)) :- packed_weight(-3).

in_a_table(W) --> word(W), { cost(W) }.
in_a_tabled_rule(W) --> tabled_word(W).
frozen(W) --> { freeze(W, packed_weight(-3)) }, word(W).
in_a_det_helper(Y) --> words(Ws), { postponed(Ws, Y) }.

bound_later(W) --> { packed_weight(Cost) }, word(W), { Cost = -3 }.
bound_after_a_branch(W) --> ( { packed_weight(Cost) } ; [y] ), word(W), { Cost = -3 }.
bound_after_a_cut(W) --> { packed_weight(Cost) }, !, word(W), { Cost = -3 }.
bound_after_a_condition(W) --> ( { packed_weight(Cost) } -> word(W), { Cost = -3 } ; [y] ).

heavy(W) --> word(W), { packed_weight(-3) }.

% Goal runs with the options of each method that applies.
by_each_method(Options, Goal) :-
    forall(member(Method, [default, chart(earley, general), interpreter(default)]),
           ( method_options(Method, Options), catch(Goal, packsem_passes(_), true) )).

best(Start, Options, Weight) :-
    packed_semantics(Start, [x], Readings, Options),
    once(packed_best(Readings, Weight)).

:- begin_tests(pieces).

test(scratch_state,
     forall(member(Start-Tokens,
                   [ in_a_helper(_)-[x], in_the_rule(_)-[x], around_a_test(_)-[x,x],
                     across_a_branch(_)-[x,x], across_a_cut(_)-[x], failure_driven(_)-[x,x,x],
                     in_a_global(_)-[x,x]
                   ]))) :-
    findall(Start, phrase(Start, Tokens), Wanted),
    by_each_method(Options,
                   ( findall(Start, ( packed_semantics(Start, Tokens, R, Options), R ), Got),
                     same_answers(Got, Wanted)
                   )).
test(scratch_state_under_packed_call) :-
    packed_semantics(word(X), [x], All),
    packed_call(echo(X, Y), All, Echoed),
    findall(X-Y, Echoed, Got),
    same_answers(Got, [a-a, b-b]).

:- end_tests(pieces).

:- begin_tests(hidden_scores).

test(counts,
     forall(member(Start, [ in_a_tabled_rule(_), frozen(_), in_a_det_helper(_), bound_later(_),
                            bound_after_a_branch(_), bound_after_a_cut(_),
                            bound_after_a_condition(_), sequence(heavy, [_|_]),
                            sequence(heavy, [and], _), sequence([], heavy, [and], [], _),
                            optional(heavy(_), []), foreach(true, heavy(_))
                          ]))) :-
    by_each_method(Options, ( best(Start, Options, Weight), expect(Weight, -3) )).
test(tabled_helper_is_refused) :-
    forall(cost(_), true),
    raises(best(in_a_table(_), [], _), permission_error(score, tabled_predicate, cost/1)).

:- end_tests(hidden_scores).
