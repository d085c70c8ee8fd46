:- module(test_queries, []).
:- use_module(library(plunit)).
:- use_module(library(modules)).
:- use_module(library(packsem)).
:- use_module(support/attachments).
:- use_module(support/checks).

/** <module> Questions about the readings, answered without unpacking */

tree(x) --> [x].
tree(A*B) --> tree(A), tree(B), { packed_weight(-1) }.
tree(t(A,B,C)) --> tree(A), tree(B), tree(C), { packed_weight(-3) }.

tree_weight(x, 0).
tree_weight(A*B, W) :- maplist(tree_weight, [A,B], Ws), sum_list([-1|Ws], W).
tree_weight(t(A,B,C), W) :- maplist(tree_weight, [A,B,C], Ws), sum_list([-3|Ws], W).

tags([]) --> [].
tags([T|Ts]) --> [W], { tag(W, T, P), Log is log(P), packed_weight(Log) }, tags(Ts).
tag(saw, verb, 0.75).
tag(saw, noun, 0.25).
tag(duck, noun, 0.625).
tag(duck, verb, 0.375).

weighed(W) --> [Ws], { member(W, Ws), packed_weight(W) }.
cut_weight(a) --> [a], { packed_weight(3) }, !, { packed_weight(4) }.

% Flat semantics: which dog each "with" attaches to, the dogs being numbered by their words.
np(N, A, B) --> [N], { integer(N) }, mods(N, A, B).
mods(_, A, A) --> [].
mods(N, [N|A], C) --> [with], np(_, A, B), mods(N, B, C).

numbered_dogs(N, Hosts, Readings) :-
    findall(Word, ( between(1, N, I), member(Word, [with,I]) ), Words),
    packed_semantics(np(_, Hosts, []), [0|Words], Readings).

packed_row(NonTerminal, N, Word, Readings) :-
    repeated(N, [Word], Tokens),
    packed_semantics(NonTerminal, Tokens, Readings).

% The clauses go through text, into a module that cannot see the library.
saved_answers(Term, Readings, Answers) :-
    packed_clauses(Readings, Goal0, Clauses0),
    format(string(Text), "~k", [saved(Term, Goal0, Clauses0)]),
    term_string(saved(Copy, Goal, Clauses), Text),
    in_temporary_module(Module, set_module(Module:base(system)),
                        ( forall(member(Clause, Clauses), assertz(Module:Clause)),
                          findall(Copy, Module:Goal, Answers) )).

saves(Term, Readings) :-
    findall(Term, Readings, Wanted),
    saved_answers(Term, Readings, Got),
    same_answers(Got, Wanted).

:- begin_tests(counts_and_choices).

test(count_follows_a_binding, Count == Wanted) :-
    packed_hosts(30, _, [e|_], Readings),
    packed_count(Readings, Count),
    catalan(30, Wanted).
test(impossible_binding) :-
    packed_hosts(30, _, [x(2),x(2),x(3)|_], Readings),
    packed_count(Readings, 0),
    packed_choices(Readings, a, []),
    forall(member(Query, [ Readings, packed_nth(1, Readings), packed_random(Readings),
                           packed_best(Readings, _), packed_common(Readings),
                           packed_filter(atom, a, Readings, _) ]),
           \+ Query).
test(two_variables_joined, Count == Wanted) :-
    packed_hosts(30, _, Hosts, Readings),
    nth1(20, Hosts, A),
    nth1(30, Hosts, B),
    packed_choices(Readings, A-B, Pairs),
    aggregate_all(sum(N), member((Host-Host)-N, Pairs), Wanted),
    A = B,
    packed_count(Readings, Count).
test(choices_of_the_first_host, Pairs == [e-Event, x(2)-Man]) :-
    packed_hosts(30, _, [First|_], Readings),
    packed_choices(Readings, First, Pairs),
    catalan(31, All),
    catalan(30, Event),
    Man is All-Event.
test(choices_are_counts_under_bindings) :-
    packed_hosts(25, _, Hosts, Readings),
    last(Hosts, Last),
    packed_choices(Readings, Last, Pairs),
    length(Pairs, 26),
    forall(member(Last-Count, Pairs), packed_count(Readings, Count)).
test(choices_of_a_constant, Pairs == [k-5]) :-
    packed_hosts(2, _, _, Readings),
    packed_choices(Readings, k, Pairs).
test(choices_of_a_small_part_of_a_tree, Sum == All) :-
    packed_row(tree(T), 30, x, Readings),
    packed_count(Readings, All),
    aggregate_all(sum(N), ( member(T, [_*_, t(_,_,_)]), packed_count(Readings, N) ), Sum).
test(choices_in_a_right_recursive_grammar, Values == Wanted) :-
    numbered_dogs(30, Hosts, Readings),
    last(Hosts, Last),
    packed_choices(Readings, Last, Pairs),
    pairs_keys(Pairs, Values),
    numlist(0, 29, Wanted).
test(all_queries_under_bindings) :-
    packed_hosts(6, Udrs, [_,x(2),A,_,A,_], Readings),
    queries_agree(Udrs, Readings).
test(common_part_after_a_binding, Hosts =@= [x(2),x(3),x(_),x(3)]) :-
    packed_hosts(4, _, Hosts, Readings),
    Hosts = [x(2),_,_,x(3)],
    packed_common(Readings).
test(statistics_count_the_forest, Nodes == 1463) :-
    packed_hosts(16, _, _, Readings),
    packed_statistics(Readings, Statistics),
    subset([leaves(L), and_nodes(A), or_nodes(O), definitions(D), bytes(B)], Statistics),
    0 < D, D < B,
    Nodes is L+A+O.

test(unnamed_referents_made_equal, Count == All) :-
    pp_sentence(30, Words),
    packed_semantics(s(_, _, []), Words, Readings),
    packed_count(Readings, All),
    Middle is All // 3,
    packed_nth(Middle, Readings),
    packed_count(Readings, Count).

:- end_tests(counts_and_choices).

:- begin_tests(filters).

test(in_a_row, Left-Before == Kept-All) :-
    packed_hosts(30, _, Hosts, Readings),
    foldl(packed_filter(\==(e)), Hosts, Readings, Filtered),
    packed_count(Filtered, Left),
    packed_count(Readings, Before),
    catalan(30, Kept),
    catalan(31, All).
test(on_pairs_of_neighbours, Count == 1) :-
    numbered_dogs(25, Hosts, Readings),
    once(append(Earlier, [_], Hosts)),
    Hosts = [_|Later],
    pairs_keys_values(Pairs, Earlier, Later),
    foldl(packed_filter([A-B]>>(A < B)), Pairs, Readings, Filtered),
    packed_count(Filtered, Count).
test(agrees_with_enumeration) :-
    packed_hosts(6, Udrs, [_,_,A,_,_,B], Readings),
    packed_filter([X-Y]>>(X @< Y), A-B, Readings, Filtered),
    findall(Udrs, ( Readings, A @< B ), Wanted),
    findall(Udrs, Filtered, Got),
    same_answers(Got, Wanted),
    queries_agree(Udrs, Filtered),
    saves(Udrs, Filtered).
test(nothing_left, fail) :-
    packed_hosts(3, _, [First|_], Readings),
    packed_filter(==(x(9)), First, Readings, _).
test(test_with_many_solutions, Count == 5) :-
    packed_hosts(3, _, [First|_], Readings),
    packed_filter([Host]>>member(Host, [e,e]), First, Readings, Filtered),
    packed_count(Filtered, Count).
test(test_that_throws, throws(stop)) :-
    packed_hosts(3, _, [First|_], Readings),
    packed_filter([_]>>throw(stop), First, Readings, _).
test(filter_outlives_a_binding, Count == 5) :-
    packed_hosts(3, _, [First|_], Readings),
    packed_filter(==(e), First, Readings, Filtered),
    \+ ( First = x(2), Filtered ),
    First = e,
    packed_count(Filtered, Count).
test(keeps_the_weights, Tags == [noun,noun]) :-
    packed_semantics(tags(Tags), [saw,duck], Readings),
    Tags = [First|_],
    packed_filter(==(noun), First, Readings, Filtered),
    once(packed_best(Filtered, Weight)),
    abs(Weight-log(0.25*0.625)) < 1e-9.

:- end_tests(filters).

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

:- begin_tests(plain_clauses).

test(same_readings) :-
    packed_hosts(5, Udrs, _, Readings),
    saves(Udrs, Readings).
test(one_reading) :-
    packed_hosts(0, Udrs, _, Readings),
    saves(Udrs, Readings).
test(under_bindings) :-
    packed_hosts(5, Udrs, [_,A,_,A,_], Readings),
    saves(Udrs, Readings).
test(under_constraints) :-
    packed_hosts(4, Udrs, [_,A,_,B], Readings),
    dif(A, B),
    findall(Udrs, Readings, Wanted),
    packed_clauses(Readings, Goal, Clauses),
    in_temporary_module(Module, forall(member(Clause, Clauses), assertz(Module:Clause)),
                        findall(Udrs, Module:Goal, Got)),
    same_answers(Got, Wanted).
test(polynomial_size, true(Cells < 1_000_000)) :-
    packed_hosts(20, _, _, Readings),
    packed_clauses(Readings, _, Clauses),
    term_size(Clauses, Cells).

:- end_tests(plain_clauses).
