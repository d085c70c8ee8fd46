:- module(test_signals, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module(support/checks).

/** <module> A signal must not wake a constraint on a term that is being copied */

:- meta_predicate under_signals(0).

under_signals(Goal) :-
    thread_self(Me),
    setup_call_cleanup(thread_create(signal(Me), Sender),
                       forall(between(1, 5, _), Goal),
                       ( thread_send_message(Sender, stop), thread_join(Sender) )).

signal(Target) :-
    thread_self(Me),
    (   thread_get_message(Me, stop, [timeout(0.001)])
    ->  true
    ;   thread_signal(Target, succ(1, _)),
        signal(Target)
    ).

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
