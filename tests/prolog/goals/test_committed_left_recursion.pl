:- module(test_committed_left_recursion, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/high_order)).
:- use_module(library(packsem)).
:- use_module('../support/checks').
:- use_module('../support/trees').

/** <module> Left recursion where Prolog commits: the first solution in clause order is kept */

longest(s(N)) --> longest(N), [a].
longest(z) --> [a].

shortest(z) --> [a].
shortest(s(N)) --> shortest(N), [a].

rest([]) --> [].
rest([Token|Tokens]) --> [Token], rest(Tokens).

cut(Run, N, Rest) --> call(Run, N), !, rest(Rest).

condition(Found) --> ( longest(N), [b] -> { Found = N } ; rest(Found) ).

negation --> \+ ( longest(_), [b] ), rest(_).

soft(Found) --> ( longest(N) *-> rest(_), { Found = N } ; rest(Found) ).

pair(x) --> [x].
pair(t(A, B)) --> pair(A), pair(B).

first_pair(Tree) --> pair(Tree), [end], !.

item(N) --> longest(N), [b].

greedy --> greedy, [a], !.
greedy --> [a].

hesitant --> ( hesitant -> [a] ; [b] ).

:- dynamic asserted//1.
asserted(s(N)) --> asserted(N), [a].
asserted(z) --> [a].

:- begin_tests(commits).

test(before_a_cut) :-
    has_readings(cut(longest, _, _), [a,a,a,b], [cut(longest, s(s(z)), [b])]),
    has_readings(cut(shortest, _, _), [a,a,a,b], [cut(shortest, z, [a,a,b])]).
test(in_a_condition) :-
    has_readings(condition(_), [a,a,b], [condition(s(z))]),
    has_readings(condition(_), [a,a,c], [condition([a,a,c])]).
test(in_a_negation) :-
    has_readings(negation, [a,a,b], []),
    has_readings(negation, [a,a,c], [negation]).
test(in_a_soft_cut) :-
    has_readings(soft(_), [a,a], [soft(z), soft(s(z))]),
    has_readings(soft(_), [b], [soft([b])]).
test(first_of_very_many, Count == 1) :-
    leaves(24, Leaves),
    append(Leaves, [end], Tokens),
    count_in_little_memory(first_pair(_), Tokens, Count).
test(first_in_clause_order) :-
    has_readings(first_pair(_), [x,x,x,x,end], [first_pair(t(x, t(x, t(x, x))))]).
test(in_a_sequence) :-
    has_readings(sequence(item, _), [a,a,b,a,b], [sequence(item, [s(z), z])]).
test(in_a_sequence_with_a_separator) :-
    has_readings(sequence(item, [c], _), [a,a,b,c,a,b], [sequence(item, [c], [s(z), z])]),
    has_readings(sequence([o], item, [c], [d], _), [o,a,b,d], [sequence([o], item, [c], [d], [z])]).
test(in_an_optional_part) :-
    has_readings(optional(item(_), []), [a,a,b], [optional(item(s(z)), [])]).
test(in_a_dynamic_rule) :-
    has_readings(cut(asserted, _, _), [a,a,a,a,a,b], [cut(asserted, s(s(s(s(z)))), [b])]).
test(cut_inside_its_own_recursion, forall(member(Start, [greedy, hesitant]))) :-
    raises(packed_semantics(Start, [a,a], _), permission_error(commit, left_recursion, _)),
    raises(packed_phrase(Start, [a,a]), permission_error(commit, left_recursion, _)),
    message_contains(packed_semantics(Start, [a,a], _), ["test_committed_left_recursion.pl:"]).

:- end_tests(commits).
