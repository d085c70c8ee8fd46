:- module(test_queries, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module('../support/attachments').
:- use_module('../support/checks').
:- use_module('../support/results').

/** <module> Counts, choices and common parts, found without unpacking */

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
