:- module(test_signals, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).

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

:- begin_tests(signals).

test(reading_wakes_nothing, Count == 0) :-
    numlist(1, 500_000, List),
    freeze(X, flag(test_signals, N, N+1)),
    under_signals(anti_unify([f(X, List), f(X, List)], _, _)),
    flag(test_signals, Count, 0).

:- end_tests(signals).
