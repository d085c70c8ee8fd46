:- module(packsem_trial,
          [ new_trial/4,                % +Steps, +StepsPerPredicate, +Effects, -Trial
            limit_time/1,               % +Trial
            in_trial/3,                 % +Trial, :Goal, -Ending
            stop_trial/1,               % +Why
            step/0,
            spend/1,                    % +Steps
            renew_trial/2,              % +Trial, +Steps
            trial_cache/2,              % -Trial, -Cache
            grow_trial/2,               % +Trial, +Predicates
            changing/1,                 % +Goal
            before_effect/1,            % +Kind
            unless_stopped/0
          ]).
:- use_module('../core/native', []).
:- use_module(cache).
:- use_module(copies).
:- use_module(undo).
:- set_prolog_flag(optimise, true).

/** <module> A run of the user's program that can be stopped without anyone noticing

Prolog is the quickest parser of most sentences, and takes exponential time on some. So it runs
on trial: for so many steps, after which another method takes over.

call_with_inference_limit/3 is no way to do that. It strikes anywhere: under a catch/3 that
swallows it, in the middle of the autoloader, or in the clean-up of findall/3. A trial runs the
copy of the program that counted.pl makes instead. The copy calls step/0 (of
cpp/swi/step_predicates.cpp) before calls of the user's own predicates, and the predicates
of this module before side effects. Only there can it be stopped.

The trial that is under way is in the global variable `packsem_trial`, as a dict:

  | `left`          | the steps that it may still take |
  | `per_predicate` | it gets this many more for each predicate in grow_trial/2 |
  | `effects`       | `kept`; `undone`, where those that cannot be stop it; or `refused` |
  | `log`           | of undo.pl |
  | `has_effects`   | it has had one |
  | `cache`         | of trial_cache/2, or `none` |
  | `largest`       | the most predicates that grow_trial/2 has been told of |
  | `stopped`       | `no`, or why |
  | `deadline`      | the CPU time at which it is stopped, or `none` |
  | `outer`         | the trial of which a goal has begun this one, or `none` |
*/

:- meta_predicate in_trial(+, 0, -).

% Other methods run side effects in their own order, so a grammar that reads what it has asserted
% is best left to Prolog.
steps_after_an_effect(300_000).

%!  new_trial(?Steps:integer, ?StepsPerPredicate:nonneg, +Effects:oneof([kept,undone,refused]),
%!            -Trial:dict) is semidet.
%
%   The numbers may be bound later, before in_trial/3. Fails inside two trials, since each that is
%   stopped repeats the parses inside it. Fails in a transaction too, which would hide the copies
%   that other threads make.

new_trial(Steps, PerPredicate, Effects, Trial) :-
    ( current_trial(Outer) -> get_dict(outer, Outer, none) ; Outer = none ),
    \+ current_transaction(_),
    empty_log(Log),
    Trial = trial{left: Steps, per_predicate: PerPredicate, effects: Effects, log: Log,
                  has_effects: false, cache: none, largest: 0, stopped: no, outer: Outer,
                  deadline: none}.

%!  limit_time(+Trial:dict) is det.
%
%   For a last try, which only an error follows. One step may hide any amount of work in built-ins,
%   as in a recursion that tests an ever larger term. So it also ends when its steps have taken
%   many times as long as usual.

limit_time(Trial) :-
    get_dict(left, Trial, Steps),
    statistics(cputime, Now),
    Deadline is Now + max(2, Steps*4.0e-6),
    nb_set_dict(deadline, Trial, Deadline).

is_overdue(Trial) :-
    get_dict(deadline, Trial, Deadline),
    Deadline \== none,
    statistics(cputime, Now),
    Now > Deadline.

%!  in_trial(+Trial:dict, :Goal, -Ending) is nondet.
%
%   Ending is `solved` for each solution of Goal. If the trial is stopped, there is one more
%   answer, stopped(Why), with Goal unbound and its changes undone.

in_trial(Trial, Goal, Ending) :-
    Trial = trial{outer: Outer, left: Left, per_predicate: _, effects: _, log: Log, has_effects: _,
                  cache: _, largest: _, stopped: _, deadline: _},
    restart_steps(Left, Steps),
    ( Outer == none -> true ; spend(Steps) ),
    (   prolog_current_choice(Before),
        b_setval(packsem_trial, Trial),
        catch(Goal, Ball, caught(Ball, Trial)),
        get_dict(stopped, Trial, no),
        prolog_current_choice(After),
        ( After == Before -> ! ; true ),
        b_setval(packsem_trial, Outer),
        Ending = solved
    ;   get_dict(stopped, Trial, Why),
        Why \== no,
        undo(Log),
        Ending = stopped(Why)
    ).

% Another method may need less memory, and left recursion overflows only Prolog's stack.
caught(Ball, Trial) :-
    (   \+ get_dict(stopped, Trial, no),
        Ball == packsem_stopped
    ->  true
    ;   is_overflow(Ball)
    ->  nb_set_dict(stopped, Trial, overflow)
    ;   throw(Ball)
    ),
    fail.

is_overflow(Ball) :-
    subsumes_term(error(resource_error(_), _), Ball),
    arg(2, Ball, Context),
    is_dict(Context, stack_overflow).

current_trial(Trial) :-
    nb_current(packsem_trial, Trial),
    compound(Trial).

%!  stop_trial(+Why) is det.
%
%   Does nothing outside a trial, where a continuation or a lazy list may still run the copy.

stop_trial(Why) :-
    (   current_trial(Trial)
    ->  ( get_dict(stopped, Trial, no) -> nb_set_dict(stopped, Trial, Why) ; true ),
        throw(packsem_stopped)
    ;   true
    ).

%!  unless_stopped is det.
%
%   Begins the recovery goal of each catch/3 in the copy.

unless_stopped :-
    ( current_trial(Trial), \+ get_dict(stopped, Trial, no) -> throw(packsem_stopped) ; true ).

%!  spend(+Steps:integer) is det.

spend(Steps) :-
    (   current_trial(Trial)
    ->  get_dict(left, Trial, Before),
        Left is Before-Steps,
        nb_set_dict(left, Trial, Left),
        (   Left >= 0, get_dict(stopped, Trial, no), \+ is_overdue(Trial)
        ->  true
        ;   stop_trial(steps)
        )
    ;   true
    ).

%!  renew_trial(+Trial:dict, +Steps:integer) is det.
%
%   It has at least Steps left.

renew_trial(Trial, Steps) :-
    get_dict(left, Trial, Left),
    (   get_dict(has_effects, Trial, true)
    ->  steps_after_an_effect(More),
        Least is Steps+More
    ;   Least = Steps
    ),
    ( Left >= Least -> true ; nb_set_dict(left, Trial, Least) ).

%!  trial_cache(-Trial:dict, -Cache:blob) is semidet.
%
%   Cache has what late_calls.pl knows, and is checked once in a trial. Fails outside one.

trial_cache(Trial, Cache) :-
    current_trial(Trial),
    get_dict(cache, Trial, Known),
    (   Known == none
    ->  copies_edition(Edition),
        valid_cache(late_calls(Edition), Cache),
        nb_set_dict(cache, Trial, Cache)
    ;   Cache = Known
    ).

%!  grow_trial(+Trial:dict, +Predicates:nonneg) is det.
%
%   A goal that was not known beforehand has led to a grammar of this size.

grow_trial(Trial, Predicates) :-
    get_dict(largest, Trial, Largest),
    (   Predicates > Largest
    ->  nb_set_dict(largest, Trial, Predicates),
        get_dict(per_predicate, Trial, PerPredicate),
        Granted is (Largest-Predicates) * PerPredicate,
        spend(Granted)
    ;   true
    ).

%!  changing(+Goal) is nondet.
%
%   Calls a Goal that is_undoable/1.

changing(Goal) :-
    (   current_trial(Trial),
        get_dict(effects, Trial, undone)
    ->  note_effect(Trial),
        get_dict(log, Trial, Log),
        logged_call(Log, Goal)
    ;   before_effect(lasting),
        call(Goal)
    ).

%!  before_effect(+Kind:oneof([lasting,continuation,table])) is det.
%
%   The copy is about to do what cannot be undone. A continuation or a table may outlive the
%   catch/3 of in_trial/3, so after one of those the trial must not be stopped.

before_effect(Kind) :-
    (   current_trial(Trial)
    ->  (   \+ get_dict(effects, Trial, kept)
        ->  stop_trial(Kind)
        ;   Kind == lasting
        ->  note_effect(Trial)
        ;   renew_trial(Trial, 0x100000000000000)
        )
    ;   true
    ).

note_effect(Trial) :-
    (   get_dict(has_effects, Trial, true)
    ->  true
    ;   nb_set_dict(has_effects, Trial, true),
        steps_after_an_effect(More),
        Granted is -More,
        spend(Granted)
    ).
