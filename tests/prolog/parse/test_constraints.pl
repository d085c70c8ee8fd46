:- module(test_constraints, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(packsem)).
:- use_module('../support/attachments').
:- use_module('../support/checks').

/** <module> Constraints in rules, on the start, and on a result */

colour(C) --> [_], { member(C, [red,green,blue]) }.
colours([]) --> [].
colours([C|Cs]) --> colour(C), colours(Cs).
stripes(_, []) --> [].
stripes(Before, [C|Cs]) --> { dif(Before, C) }, colour(C), stripes(C, Cs).
apart(X, Y) --> [a], { dif(X, Y) }.
joined --> apart(X, Y), { X = Y }.
joined --> [a].
lazy(X, Y) --> [a], { freeze(X, Y = got(X)) }.
wakes(Y) --> lazy(X, Y), colour(X).
forks(X, Y) --> { freeze(X, member(Y, [1,2])) }, colour(X).
waits(X, Y, Z) --> { when(ground(X-Y), atom_concat(X, Y, Z)) }, colour(X), colour(Y).
total(0) --> [].
total(S) --> { S #= N+R, R #>= 0 }, amount(N), total(R).
amount(1) --> [x].
amount(3) --> [x,x].
bounded(X) --> [N], { X in 0..N }.

% A probe binds what the reading left open, which shows the constraints on it.
same_when_probed(NonTerminal, Tokens, Probe) :-
    findall(NonTerminal, ( phrase(NonTerminal, Tokens), Probe ), Wanted),
    findall(NonTerminal, ( packed_semantics(NonTerminal, Tokens, Readings), Readings, Probe ), Got),
    same_answers(Got, Wanted).

:- begin_tests(constraints_in_rules).

test(dif_before_its_values) :- same_as_phrase(stripes(red, _), [w,w,w,w]).
test(dif_at_scale, Count =:= 2**60) :-
    repeated(60, [w], Tokens),
    packed_semantics(stripes(red, _), Tokens, Readings, [memory_limit(16_000_000)]),
    packed_count(Readings, Count).
test(dif_broken_by_the_mother) :- same_as_phrase(joined, [a]).
test(dif_left_open) :-
    same_when_probed(apart(X, Y), [a], ( member(X, [1,2]), member(Y, [1,2]) )).
test(freeze_woken_by_a_sister) :- same_as_phrase(wakes(_), [a,w]).
test(freeze_left_open) :- same_when_probed(lazy(X, _), [a], X = 1).
test(frozen_goal_with_two_solutions) :- same_as_phrase(forks(_, _), [w]).
test(when) :- same_as_phrase(waits(_, _, _), [w,w]).
test(finite_domains) :- same_as_phrase(total(_), [x,x,x,x,x]).
test(finite_domains_with_a_bound_start) :- same_as_phrase(total(6), [x,x,x,x,x]).
test(domain_left_open) :- same_when_probed(bounded(X), [3], label([X])).

:- end_tests(constraints_in_rules).

:- begin_tests(constraints_on_the_start).

test(dif) :-
    dif(A, B),
    same_as_phrase(colours([A,_,B]), [w,w,w]).
test(freeze) :-
    freeze(A, A \== green),
    same_as_phrase(colours([A|_]), [w,w]).
test(no_reading_left, fail) :-
    freeze(A, A == black),
    packed_semantics(colours([_,A]), [w,w], _).
test(frozen_goal_with_two_solutions) :-
    freeze(A, member(_, [1,2])),
    same_as_phrase(colours([A]), [w]).
test(frozen_goal_with_two_solutions_on_the_common_part) :-
    freeze(A, member(_, [1,2])),
    findall(A, phrase(amount(A), [x]), Wanted),
    findall(A, ( packed_semantics(amount(A), [x], Readings), Readings ), Got),
    same_answers(Got, Wanted).
test(domain) :-
    S in 6..7,
    same_as_phrase(total(S), [x,x,x,x,x]).
test(dif_at_scale, Count =:= 2*3**59) :-
    dif(A, B),
    repeated(60, [w], Tokens),
    packed_semantics(colours([A,B|_]), Tokens, Readings, [memory_limit(16_000_000)]),
    packed_count(Readings, Count).

:- end_tests(constraints_on_the_start).

:- begin_tests(constraints_on_a_result).

test(dif) :-
    packed_hosts(5, Udrs, [_,A,_,B,_], Readings),
    dif(A, B),
    queries_agree(Udrs, Readings).
test(freeze) :-
    packed_hosts(5, Udrs, [_,_,A|_], Readings),
    freeze(A, A = x(_)),
    queries_agree(Udrs, Readings).
test(frozen_goal_that_binds_another_host) :-
    packed_hosts(5, Udrs, [_,A,_,_,B], Readings),
    freeze(A, B = A),
    queries_agree(Udrs, Readings).
test(filter_under_dif) :-
    packed_hosts(5, Udrs, [_,A,C,B,_], Readings),
    dif(A, B),
    packed_filter(\==(e), C, Readings, Filtered),
    findall(Udrs, ( Readings, C \== e ), Wanted),
    findall(Udrs, Filtered, Got),
    same_answers(Got, Wanted).
test(one_dif_at_scale, Count =:= All-Same) :-
    packed_hosts(30, _, [A,B|_], Readings),
    catalan(31, All),
    findall(N, ( A = B, packed_count(Readings, N) ), [Same]),
    dif(A, B),
    packed_count(Readings, Count).
test(dif_on_every_host_at_scale, Count == Wanted) :-
    packed_hosts(25, _, Hosts, Readings),
    maplist(dif(e), Hosts),
    with_flag(packsem_memory_limit, 64_000_000, packed_count(Readings, Count)),
    catalan(25, Wanted).
test(picks_at_scale) :-
    packed_hosts(30, _, Hosts, Readings),
    last(Hosts, Last),
    freeze(Last, Last == x(7)),
    forall(member(Query, [ packed_nth(1_000_000, Readings), packed_random(Readings),
                           once(packed_best(Readings, _)), packed_common(Readings) ]),
           ( Query, Last == x(7) )).

:- end_tests(constraints_on_a_result).
