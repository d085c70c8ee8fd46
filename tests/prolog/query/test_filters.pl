:- module(test_filters, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module('../support/attachments').
:- use_module('../support/checks').
:- use_module('../support/results').

/** <module> packed_filter/4 */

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
