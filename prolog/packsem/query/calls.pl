:- module(packsem_calls,
          [ call_on_readings/3,         % :Goal, +Readings0, -Readings
            filter_readings/4           % :Test, @Term, +Readings0, -Readings
          ]).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module('../goals/interpreter').
:- use_module('../goals/refusals').
:- use_module('../program/effects').
:- use_module(constraints).
:- use_module(enumeration).
:- use_module(readings).
:- use_module(selection).
:- use_module(triggers).

/** <module> Goals on all readings at once */

:- public leaving/3.
:- meta_predicate
    call_on_readings(0, +, -),
    filter_readings(1, ?, +, -).

%!  call_on_readings(:Goal, +Readings0, -Readings) is semidet.
%
%   A goal that the interpreter cannot follow is run on each value of its variables. If those
%   are many, or constraints or state are about, it waits for each reading as a constraint does.

call_on_readings(Goal, Readings0, Readings) :-
    interpreted_on(Goal, Readings0, First),
    (   First = unfollowed(_),
        on_each_value(Goal, Readings0, Second)
    ->  Result = Second
    ;   Result = First
    ),
    (   Result = dEnv(_, _, _)
    ->  Readings = Result
    ;   Result = unfollowed(_),
        after_each(Trigger = [], Readings0, Readings),
        shielded(Goal, Readings0, Goals),
        call_on_reading(Trigger, [Goals])
    ),
    Readings = dEnv(_, _, Vars),
    ( term_attvars(Vars, []) -> true ; has_reading(Readings) ).

on_each_value(Goal, Readings0, Result) :-
    term_attvars(Goal-Readings0, []),
    goal_effects(Goal, Effects, _),
    \+ memberchk(state, Effects),
    \+ memberchk(unknown_call, Effects),
    current_prolog_flag(occurs_check, false),
    has_few_values(Goal, Readings0),
    (   memberchk(constraint, Effects)
    ->  run_model(whole(packsem_calls:leaving(Goal, Left, Trigger)),
                  Readings0, Result),
        call_on_reading(Trigger, [Left])
    ;   run_model(whole(Goal), Readings0, Result)
    ).

leaving(Goal, Constraints, []) :-
    copy_term(Goal, Copy),
    call(Copy),
    copy_term(Copy, Goal, Constraints).

% The goal does not see what the caller binds later, of the variables that are its own.
shielded(Goal, Readings0, [Copy, Copies = Own]) :-
    term_attvars(Goal-Readings0, Constrained),
    maplist(get_attrs, Constrained, Attributes),
    term_variables(Readings0-Constrained-Attributes, Shared),
    term_variables(Shared-Goal, All),
    append(Shared, Own, All),
    copy_term_nat(Shared-Own-Goal, Shared-Copies-Copy).

%!  filter_readings(:Test, @Term, +Readings0, -Readings) is semidet.
%
%   Tests that have few values to try, or that cannot be followed, are run on each.

filter_readings(Test, Term, Readings0, Readings) :-
    (   \+ has_few_values(Test-Term, Readings0),
        goal_effects(system:call(Test, Term), Effects, _),
        \+ memberchk(lasting, Effects),
        interpreted_on(system:(\+ \+ call(Test, Term)), Readings0, Result),
        Result \= unfollowed(_)
    ->  Result = dEnv(_, _, _),
        Readings = Result
    ;   filter(Test, Term, Readings0, Readings)
    ).

has_few_values(Term, Readings) :-
    term_variables(Term, Observed),
    catch(values(Readings, Observed, 4194304, _), error(resource_error(packsem_memory), _), fail).

% Constraints that are settled reject no more readings, and stay on their variables.
interpreted_on(Goal, Readings0, Result) :-
    (   \+ current_prolog_flag(occurs_check, false)
    ->  Result = unfollowed(occurs_check)
    ;   term_attvars(Goal-Readings0, [])
    ->  run(Goal, Readings0, Result)
    ;   constrained_variables(Readings0, Goal, Constrained),
        arg(3, Readings0, Vars),
        term_variables(Vars, Decided),
        term_variables(Decided-Constrained, Decided0),
        Decided0 == Decided,
        % Asking about a variable has each constraint checked for ground values.
        ( settle(Readings0, _, 0, Settled, Open, _) -> Open == [] ; Settled = none )
    ->  ( Settled == none -> Result = none ; run(Goal, Settled, Result) )
    ;   Result = unfollowed(constraints)
    ).

after_each(Goal, Readings0, Readings) :-
    run(system:Goal, Readings0, Readings).

run(Goal, Readings0, Result) :-
    run_model(goal(Goal), Readings0, Result).

run_model(Goal, dEnv(Name0, Env0, Vars0), Result) :-
    term_variables(Vars0-Goal, Variables),
    copy_term_nat(Variables-Vars0-Goal, Copies-Given-Plain),
    compound_name_arguments(Wanted, v, Copies),
    interpreted(call(Name0, Env0), settings(0, error, none, []), Plain, Wanted, Given,
                Outcome-Causes),
    ( debugging(packsem) -> tell(Outcome, Causes) ; true ),
    (   Outcome = packed(Open, Name, Env, Vars)
    ->  compound_name_arguments(Open, v, Variables),
        Result = dEnv(Name, Env, Vars)
    ;   Outcome = out_of_memory(Limit, _)
    ->  out_of_memory(Causes, Limit)
    ;   Result = Outcome
    ).

tell(Outcome, Causes) :-
    costliest_first(Causes, Sorted),
    forall(member(Culprit-Cases, Sorted),
           ( culprit_text(Culprit, Text), debug(packsem, '~w told ~D cases apart', [Text, Cases]) )),
    (   Outcome = unfollowed(Culprit)
    ->  culprit_text(Culprit, Text),
        debug(packsem, '~w cannot be followed, so the goal runs on each reading', [Text])
    ;   true
    ).
