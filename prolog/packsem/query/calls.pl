:- module(packsem_calls,
          [ call_on_readings/3,         % :Goal, +Readings0, -Readings
            call_on_readings/4,         % :Goal, +Readings0, -Readings, +Options
            filter_readings/4,          % :Test, @Term, +Readings0, -Readings
            filter_readings/5           % :Test, @Term, +Readings0, -Readings, +Options
          ]).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module('../goals/interpreter').
:- use_module('../goals/refusals').
:- use_module('../parse/options').
:- use_module('../parse/race').
:- use_module('../program/effects').
:- use_module(constraints).
:- use_module(each_reading).
:- use_module(enumeration).
:- use_module(readings).
:- use_module(results).
:- use_module(selection).
:- use_module(triggers).

/** <module> Goals on all readings at once

As with a sentence, Prolog takes a few readings one by one, the interpreter takes many, and the two
race in between. The _result_ of a method is a dEnv/3 goal, `none`, or unfollowed(Culprit). Options
may name a method, for the random tester.
*/

:- public leaving/3.
:- meta_predicate
    call_on_readings(0, +, -),
    call_on_readings(0, +, -, +),
    filter_readings(1, ?, +, -),
    filter_readings(1, ?, +, -, +).

%!  call_on_readings(:Goal, +Readings0, -Readings) is semidet.
%!  call_on_readings(:Goal, +Readings0, -Readings, +Options:list) is semidet.
%
%   A goal that the interpreter cannot follow is run on each value of its variables. If those
%   are many, or constraints or state are about, it waits for each reading as a constraint does.

call_on_readings(Goal, Readings0, Readings) :-
    call_on_readings(Goal, Readings0, Readings, []).

call_on_readings(Goal, Readings0, Readings, Options) :-
    on_all_readings(Goal, Readings0, Options, First),
    (   First = unfollowed(_),
        on_each_value(Goal, Readings0, Second)
    ->  Result = Second
    ;   Result = First
    ),
    (   Result = dEnv(_, _, _)
    ->  Readings = Result
    ;   Result = unfollowed(_),
        run_model(goal(system:(Trigger = [])), Readings0, [], Readings),
        shielded(Goal, Readings0, Goals),
        call_on_reading(Trigger, [Goals])
    ),
    Readings = dEnv(_, _, Vars),
    ( term_attvars(Vars, []) -> true ; has_reading(Readings) ).

on_each_value(Goal, Readings0, Result) :-
    term_attvars(Goal-Readings0, []),
    goal_effects(Goal, Effects),
    \+ memberchk(state, Effects),
    \+ memberchk(unknown_call, Effects),
    current_prolog_flag(occurs_check, false),
    has_few_values(Goal, Readings0),
    (   memberchk(constraint, Effects)
    ->  run_model(whole(packsem_calls:leaving(Goal, Left, Trigger)),
                  Readings0, [], Result),
        call_on_reading(Trigger, [Left])
    ;   run_model(whole(Goal), Readings0, [], Result)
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
%!  filter_readings(:Test, @Term, +Readings0, -Readings, +Options:list) is semidet.
%
%   Tests that have few values to try, or that cannot be followed, are run on each.

filter_readings(Test, Term, Readings0, Readings) :-
    filter_readings(Test, Term, Readings0, Readings, []).

filter_readings(Test, Term, Readings0, Readings, Options) :-
    (   ( Options == [] -> \+ has_few_values(Test-Term, Readings0) ; true ),
        goal_effects(system:call(Test, Term), Effects),
        \+ memberchk(lasting, Effects),
        on_all_readings(system:(\+ \+ call(Test, Term)), Readings0, Options, Result),
        Result \= unfollowed(_)
    ->  Result = dEnv(_, _, _),
        Readings = Result
    ;   filter(Test, Term, Readings0, Readings)
    ).

has_few_values(Term, Readings) :-
    term_variables(Term, Observed),
    catch(values(Readings, Observed, 4194304, _), error(resource_error(packsem_memory), _), fail).

on_all_readings(Goal, Readings0, Options, Result) :-
    parse_settings(Options, Settings),
    (   forced_method(Settings, Method)
    ->  arg(4, Settings, Tuning),
        forced_result(Method, Goal, Readings0, Tuning, Result),
        ( Result = unfollowed(Why) -> throw(packsem_passes(Why)) ; true )
    ;   current_prolog_flag(occurs_check, false),
        term_attvars(Goal-Readings0, [])
    ->  on_plain_readings(Goal, Readings0, Result)
    ;   interpreted_on(Goal, Readings0, [], Result)
    ).

forced_result(Method, Goal, Readings0, Tuning, Result) :-
    (   Method == patient_interpreter
    ->  interpreted_on(Goal, Readings0, Tuning, Result)
    ;   Method == prolog(first),
        term_attvars(Goal-Readings0, []),
        on_each_reading(Goal, Readings0, steps(100_000), Answer),
        Answer = done(_)
    ->  answer_result(Answer, Goal, Readings0, Result)
    ;   Result = unfollowed(Method)
    ).

on_plain_readings(Goal, Readings0, Result) :-
    on_each_reading(Goal, Readings0, first, First),
    (   First = passes(Why),
        memberchk(Why, [readings, steps])
    ->  Error = error(resource_error(packsem_memory), _),
        catch(raced(rival(Goal, Readings0), 0, engine(Goal, Readings0), Answer),
              Error,
              ( on_each_reading(Goal, Readings0, last, Answer), Answer = done(_) ; throw(Error) ))
    ;   First = passes(_)
    ->  engine(Goal, Readings0, steps(0), Answer)
    ;   Answer = First
    ),
    !,
    answer_result(Answer, Goal, Readings0, Result).

rival(Goal, Readings0, Steps, Answer) :-
    on_each_reading(Goal, Readings0, steps(Steps), Answer).

engine(Goal, Readings0, Word, result(Result)) :-
    run_model(goal(Goal), Readings0, [Word], Result).

answer_result(result(Result), _, _, Result).
answer_result(done(Outcome), Goal, dEnv(_, _, Vars), Result) :-
    term_variables(Vars-Goal, Variables),
    ( bind_outcome(Outcome, Variables, Readings) -> Result = Readings ; Result = none ).

% Constraints that are settled reject no more readings, and stay on their variables.
interpreted_on(Goal, Readings0, Tuning, Result) :-
    (   \+ current_prolog_flag(occurs_check, false)
    ->  Result = unfollowed(occurs_check)
    ;   term_attvars(Goal-Readings0, [])
    ->  run_model(goal(Goal), Readings0, Tuning, Result)
    ;   constrained_variables(Readings0, Goal, Constrained),
        arg(3, Readings0, Vars),
        term_variables(Vars, Decided),
        term_variables(Decided-Constrained, Decided0),
        Decided0 == Decided,
        % Asking about a variable has each constraint checked for ground values.
        ( settle(Readings0, _, 0, Settled, Open, _) -> Open == [] ; Settled = none )
    ->  ( Settled == none -> Result = none ; run_model(goal(Goal), Settled, Tuning, Result) )
    ;   Result = unfollowed(constraints)
    ).

run_model(Goal, dEnv(Name0, Env0, Vars0), Tuning, Result) :-
    term_variables(Vars0-Goal, Variables),
    copy_term_nat(Variables-Vars0-Goal, Copies-Given-Plain),
    compound_name_arguments(Wanted, v, Copies),
    interpreted(call(Name0, Env0), settings(0, error, none, Tuning), Plain, Wanted, Given,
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
           tell_of(Culprit, '~w told ~D cases apart', [Cases])),
    (   Outcome = unfollowed(Culprit)
    ->  tell_of(Culprit, '~w cannot be followed, so the goal runs on each reading', [])
    ;   true
    ).

tell_of(Culprit, Format, Arguments) :-
    culprit_text(Culprit, Text),
    print_message(debug(packsem), format(Format, [Text|Arguments])).
