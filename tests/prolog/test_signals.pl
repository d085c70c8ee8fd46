:- module(test_signals, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module(support/checks).

/** <module> A signal must not wake a constraint on a term that is being copied */

:- meta_predicate under_signals(0).

% The signals have to end: in SWI-Prolog 10, each makes term_variables/2 start again.
under_signals(Goal) :-
    thread_self(Me),
    setup_call_cleanup(thread_create(forall(between(1, 200, _), signal(Me)), Sender),
                       forall(between(1, 5, _), Goal),
                       thread_join(Sender)).

signal(Target) :-
    sleep(0.002),
    thread_signal(Target, succ(1, _)).

long(List) --> [a], { numlist(1, 300_000, List) }.
long(none) --> [a].

woken(Count) :-
    flag(test_signals, Count, 0).

:- begin_tests(signals).

test(reading_wakes_nothing, Count == 0) :-
    numlist(1, 500_000, List),
    freeze(X, flag(test_signals, N, N+1)),
    under_signals(anti_unify([f(X, List), f(X, List)], _, _)),
    woken(Count).

test(writing_wakes_once_per_reading, Count == 10) :-
    packed_semantics(long(Value), [a], Readings),
    freeze(Value, flag(test_signals, N, N+1)),
    under_signals(forall(Readings, true)),
    woken(Count).

:- end_tests(signals).
