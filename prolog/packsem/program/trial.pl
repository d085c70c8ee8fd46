:- module(packsem_trial,
          [ may_begin_trial/0,
            new_trial/4,                % +Steps, +StepsPerPredicate, +Effects, -Trial
            in_trial/3,                 % +Trial, :Goal, -Ending
            stop_trial/1,               % +Why
            spend/1,                    % +Steps
            renew_trial/2,              % +Trial, +Steps
            known_to_trial/3,           % +Goal, -Counted, :Find
            changing/1,                 % +Goal
            before_effect/1,            % +Kind
            unless_stopped/0
          ]).
:- use_module(library(lists)).
:- use_module('../core/native', []).
:- use_module(undo).
:- set_prolog_flag(optimise, true).

/** <module> A run of the user's program that can be stopped without anyone noticing

Prolog is the quickest parser of most sentences, and takes exponential time on some. So it runs
on trial: for so many steps, after which another method takes over.

call_with_inference_limit/3 is no way to do that. It strikes anywhere: under a catch/3 that
swallows it, in the middle of the autoloader, or in the clean-up of findall/3. A trial runs the
copy of the program that counted.pl makes instead. The copy calls step/0 (of
cpp/swi/step_predicates.cpp) before each call of the user's own predicates, and the predicates
of this module before side effects. Only there can it be stopped.

The trial that is under way is in the global variable `packsem_trial`, as a dict:

  | `left`          | the steps that it may still take |
  | `per_predicate` | it gets this many more for each predicate that it finds it can reach |
  | `effects`       | `kept`; `undone`, where those that cannot be stop it; or `refused` |
  | `log`           | of undo.pl |
  | `has_effects`   | it has had one |
  | `known`         | see known_to_trial/3 |
  | `stopped`       | `no`, or why |
  | `depth`         | 1 if a goal of another trial has begun it, or else 0 |
*/

:- meta_predicate in_trial(+, 0, -), known_to_trial(+, -, 3).

% Other methods run side effects in their own order, so a grammar that reads what it has asserted
% is best left to Prolog.
steps_after_an_effect(300_000).

%!  may_begin_trial is semidet.
%
%   Each trial that is stopped repeats the parses inside it, so they must not nest deeply. And a
%   transaction would hide the copies that other threads make.

may_begin_trial :-
    ( current_trial(Outer) -> get_dict(depth, Outer, 0) ; true ),
    \+ current_transaction(_).

%!  new_trial(+Steps:integer, +StepsPerPredicate:nonneg, +Effects:oneof([kept,undone,refused]),
%!            -Trial:dict) is det.

new_trial(Steps, PerPredicate, Effects, Trial) :-
    empty_log(Log),
    ( current_trial(_) -> Depth = 1 ; Depth = 0 ),
    Trial = trial{left: Steps, per_predicate: PerPredicate, effects: Effects, log: Log,
                  has_effects: false, known: [], stopped: no, depth: Depth}.

%!  in_trial(+Trial:dict, :Goal, -Ending) is nondet.
%
%   Ending is `solved` for each solution of Goal. If the trial is stopped, there is one more
%   answer, stopped(Why), with Goal unbound and its changes undone.

in_trial(Trial, Goal, Ending) :-
    unreported_steps(Steps),
    (   current_trial(Outer)
    ->  spend(Steps)
    ;   Outer = none
    ),
    (   prolog_current_choice(Before),
        catch(running(Trial, Goal), Ball, caught(Ball, Trial)),
        get_dict(stopped, Trial, no),
        prolog_current_choice(After),
        ( After == Before -> ! ; true ),
        b_setval(packsem_trial, Outer),
        Ending = solved
    ;   get_dict(stopped, Trial, Why),
        Why \== no,
        get_dict(log, Trial, Log),
        undo(Log),
        Ending = stopped(Why)
    ).

running(Trial, Goal) :-
    b_setval(packsem_trial, Trial),
    call(Goal).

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
    is_dict(Trial).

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
        ( Left >= 0, get_dict(stopped, Trial, no) -> true ; stop_trial(steps) )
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

%!  known_to_trial(+Goal, -Counted, :Find) is det.
%
%   Counted is what the copy calls for Module:Goal. The first time that a trial meets its
%   predicate, call(Find, Module:Name/Arity, Head-Counted, Size) says so for the most general
%   Head, and how many predicates lie below it.

known_to_trial(Module:Goal, Counted, Find) :-
    functor(Goal, Name, Arity, _),
    (   current_trial(Trial)
    ->  get_dict(known, Trial, Known),
        (   memberchk(known(Name, Arity, Module, Template), Known)
        ->  true
        ;   call(Find, Module:Name/Arity, Template, Size),
            nb_set_dict(known, Trial, [known(Name, Arity, Module, Template)|Known]),
            get_dict(per_predicate, Trial, PerPredicate),
            Granted is -Size*PerPredicate,
            spend(Granted)
        ),
        copy_term(Template, Head-Counted),
        Goal =.. Parts,                                 % p() is p
        Head =.. Parts
    ;   Counted = Module:Goal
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
