:- module(test_picking_readings, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module('../support/attachments').
:- use_module('../support/checks').
:- use_module('../support/results').

/** <module> Binding a reading by its number, at random or by weight */

tree_weight(x, 0).
tree_weight(A*B, W) :- maplist(tree_weight, [A,B], Ws), sum_list([-1|Ws], W).
tree_weight(t(A,B,C), W) :- maplist(tree_weight, [A,B,C], Ws), sum_list([-3|Ws], W).

weighed(W) --> [Ws], { member(W, Ws), packed_weight(W) }.
cut_weight(a) --> [a], { packed_weight(3) }, !, { packed_weight(4) }.

:- begin_tests(picks).

test(nth_follows_enumeration, Got =@= Wanted) :-
    packed_hosts(5, Udrs, _, Readings),
    findall(Udrs, Readings, Wanted),
    findall(Udrs, ( between(0, 140, Index), packed_nth(Index, Readings) ), Got).
test(nth_beyond_64_bits, Tags == Wanted) :-
    packed_row(tags(Tags), 100, saw, Readings),
    Last is 2**100,
    Past is Last+1,
    \+ packed_nth(Past, Readings),
    findall(Tags, packed_nth(1, Readings), [First]),
    maplist([T,U]>>select(T, [noun,verb], [U]), First, Wanted),
    packed_nth(Last, Readings).
test(random_is_uniform) :-
    set_random(seed(7)),
    packed_hosts(2, _, Hosts, Readings),
    findall(Hosts, ( between(1, 5000, _), packed_random(Readings) ), Drawn),
    msort(Drawn, Sorted),
    clumped(Sorted, Pairs),
    length(Pairs, 5),
    forall(member(_-N, Pairs), between(850, 1150, N)).
test(random_follows_the_seed, true(( A == C, A \== B ))) :-
    packed_hosts(40, _, Hosts, Readings),
    findall(Hosts,
            ( member(Seed, [1,2,1]), set_random(seed(Seed)), packed_random(Readings) ),
            [A,B,C]).
test(best_first) :-
    packed_row(tree(T), 7, x, Readings),
    findall(W-T, packed_best(Readings, W), Ranked),
    pairs_keys(Ranked, Weights),
    sort(0, @>=, Weights, Weights),
    forall(member(W-Tree, Ranked), ( tree_weight(Tree, V), V =:= W )),
    queries_agree(T, Readings).
test(best_is_lazy, Count == 1000) :-
    packed_row(tree(_), 30, x, Readings),
    aggregate_all(count, ( limit(1000, packed_best(Readings, W)), W =:= -29 ), Count).
test(best_under_a_binding, W =:= -30) :-
    packed_row(tree(T), 30, x, Readings),
    T = t(_,_,_),
    once(packed_best(Readings, W)).
test(weights_from_a_lexicon, Order == [[verb,noun], [verb,verb], [noun,noun], [noun,verb]]) :-
    packed_semantics(tags(Tags), [saw,duck], Readings),
    findall(Tags, packed_best(Readings, _), Order).
test(weights_of_every_type, Order == [1.0e20, 2, 1r2, 1-1, -0.5, -inf]) :-
    packed_semantics(weighed(W), [[1r2, -inf, 2, -0.5, 1.0e20, 1-1]], Readings),
    findall(W, packed_best(Readings, _), Order).
test(weights_around_a_cut, W =:= 7) :-
    packed_semantics(cut_weight(_), [a], Readings),
    once(packed_best(Readings, W)).
test(no_weights, W =:= 0) :-
    packed_hosts(2, _, _, Readings),
    once(packed_best(Readings, W)).
test(weight_under_phrase, all(T == [[verb],[noun]])) :- phrase(tags(T), [saw]).

:- end_tests(picks).
