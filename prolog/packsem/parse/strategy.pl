:- module(packsem_strategy,
          [ parse_sentence/5,           % +Task, +Start, +Tokens, +Options, -Outcome
            parse_sentence/6,           % +Task, +Start, +Tokens, +Options, -Outcome, -Route
            run_job/3,                  % +Job, -Outcome, -Route
            next_method/3               % +Method, +Why, -Next
          ]).
:- use_module(library(lists)).
:- use_module('../grammar/summary').
:- use_module(by_chart).
:- use_module(by_interpreter).
:- use_module(by_prolog).
:- use_module(jobs).
:- use_module(options).
:- use_module(race).
:- set_prolog_flag(optimise, true).

/** <module> Parses a sentence by the quickest method that gets it right

Each method does a job of jobs.pl, or passes with a reason. next_method/3 leads from that reason to
the next method. While the chart or the interpreter runs, Prolog races it (race.pl).
*/

%!  first_method(+Job, -Method) is det.

first_method(job(Task, _, _, _, _, settings(_, _, _, Tuning)), Method) :-
    (   Tuning = [Word|_],
        ( Word = only(Chosen) ; Word = first(Chosen) )
    ->  Method = Chosen
    ;   Task \== pack,
        needs_engine(Task)
    ->  Method = chart(features)
    ;   current_prolog_flag(occurs_check, false)
    ->  Method = prolog(first)
    ;   Method = prolog(all)
    ).

%!  next_method(+Method, +Why, -Next) is semidet.
%
%   The first row that fits counts. Without one, the last error that was passed is raised.

next_method(_,                     overtaken(Steps), prolog(steps(Steps))).
next_method(_,                     changes_rules,    prolog(all)).
next_method(_,                     tabled,           prolog(all)).
next_method(_,                     out_of_memory(_), prolog(last)).
next_method(prolog(first),         _,                chart(features)).
next_method(prolog(steps(_)),      _,                chart(features)).
next_method(chart(features),       inspects(_),      chart_then_call).
next_method(chart(features),       _,                interpreter).
next_method(chart_then_call,       _,                interpreter).
next_method(interpreter,           nothing_packs(_), prolog(long)).
next_method(prolog(long),          _,                patient_interpreter).
next_method(patient_interpreter,   Why,              Next) :- next_method(interpreter, Why, Next).
next_method(interpreter,           state(_),         prolog(all)).
next_method(interpreter,           input,            prolog(each_path)).
next_method(interpreter,           constraint(_),    chart(open_disequalities)).
next_method(interpreter,           _,                chart(tabling)).
next_method(chart(open_disequalities),      _,       chart(postponed_disequalities)).
next_method(chart(postponed_disequalities), _,       chart(tabling)).
next_method(chart(tabling),        _,                prolog(all)).

%!  parse_sentence(+Task, +Start, +Tokens, +Options:list, -Outcome) is semidet.
%!  parse_sentence(+Task, +Start, +Tokens, +Options:list, -Outcome, -Route) is det.
%
%   Start is Module:Body, and is not bound. Tokens and Options are those of packed_semantics/4.
%   The first fails where the Outcome would be `none`.

parse_sentence(Task, Start, Tokens, Options, Outcome) :-
    parse_sentence(Task, Start, Tokens, Options, Outcome, _),
    Outcome \== none.

parse_sentence(Task, Start, Tokens, Options, Outcome, Route) :-
    (   sentence_job(Task, Start, Tokens, Options, Job, _)
    ->  run_job(Job, Outcome, Route)
    ;   Outcome-Route = none-(prolog(all)-[])
    ).

%!  run_job(+Job, -Outcome, -Route) is nondet.
%
%   Is det but for the task in_order/1. Route is Method-Passed, with Method-passes(Why) for each
%   that passed, the last first. The interpreter is there as interpreter(Causes).
%
%   @throws packsem_passes(Why) if no method that may be tried can do the task.

run_job(Job, Outcome, Route) :-
    first_method(Job, First),
    (   Job = job(_, _, _, _, _, settings(Limit, skip, Margin, Tuning))
    ->  % The parser still reports a cycle that a growing feature may end, so that a more exact
        % method can try. If none ends it, it is skipped like the others.
        with_settings(Job, settings(Limit, skip_all, Margin, Tuning), Again),
        catch(route(First, Job, [], Outcome, Route),
              error(resource_error(endless_ambiguity(_, _, _)), _),
              route(First, Again, [], Outcome, Route))
    ;   route(First, Job, [], Outcome, Route)
    ).

route(Method, Job, Passed, Outcome, Route) :-
    answer(Method, Job, Passed, Answer),
    (   ( Answer = done(Found) -> By = Method ; Answer = done(Found, By) )
    ->  ( Found == solution -> count_solution(Job) ; true ),
        Outcome = Found,
        Route = By-Passed
    ;   Answer = passes(Why),
        Now = [Method-passes(Why)|Passed],
        (   following(Method, Why, Job, Now, Next)
        ->  route(Next, Job, Now, Outcome, Route)
        ;   give_up(Now)
        )
    ).

% A method that takes over skips the solutions that have been given.
count_solution(job(Task, _, _, _, _, _)) :-
    Task = in_order(Before),
    Given is Before+1,
    nb_setarg(1, Task, Given).

% An engine's error may lie in a derivation that Prolog would not reach, and so a more exact engine
% is asked. But Prolog is not, since it may never get there.
following(Method, Why, job(Task, _, _, _, _, Settings), Passed, Next) :-
    \+ forced_method(Settings, _),
    Task \== next,                                      % only the chart reads a prefix
    once(next_method(Method, Why, Next)),
    (   Next = prolog(How)
    ->  \+ needs_engine(Task),
        \+ ( memberchk(How, [all, each_path, last]), memberchk(_-passes(error(_)), Passed) )
    ;   true
    ).

needs_engine(derivations).
needs_engine(failure).
needs_engine(next).

give_up(Passed) :-
    (   member(Why, [error(Error), out_of_memory(Error)]),
        memberchk(_-passes(Why), Passed)
    ->  throw(Error)
    ;   Passed = [_-passes(Why)|_],
        throw(packsem_passes(Why))
    ).

                 /*******************************
                 *          THE METHODS         *
                 *******************************/

% It needs queries, and so is in query/final_goals.pl.
:- multifile chart_then_call/2.

answer(chart_then_call, Job, _, Answer) :-
    !,
    chart_then_call(Job, Answer).
answer(prolog(each_path), Job, _, Answer) :-
    !,
    arg(6, Job, Settings),
    path_by_path(list_solution(Settings), Job, Answer).
answer(prolog(How), Job, _, Answer) :-
    !,
    by_prolog(How, Job, Answer).
answer(Engine, Job0, Passed, Answer) :-
    doubting(Engine, Passed, Job0, Job),
    (   Job = job(in_order(_), Start, _, _, _, _),
        start_effects(Start, Effects),
        memberchk(tabled, Effects)
    ->  Answer = passes(tabled)                         % a table has an order of its own
    ;   needed_more_time(Passed),
        packing_steps(Engine, Job, Lead)
    ->  raced(rival(Job), Lead, tuned_engine(Engine, Job), Answer)
    ;   Engine == interpreter
    ->  engine(patient_interpreter, Job, Answer)
    ;   engine(Engine, Job, Answer)
    ).

% The engines may be able to parse a path as a list, though not the lattice that has it.
list_solution(settings(Limit, Cycles, _, _), Start, Tokens, Rest) :-
    term_variables(Start-Tokens-Rest, Variables),
    duplicate_term(in_order(0), Task),
    run_job(job(Task, Start, Tokens, Rest, Variables, settings(Limit, Cycles, none, [])), _, _).

% Where one engine has met an error, the next may well fill the memory on its way there. After a
% cycle, the interpreter is only asked whether whole arguments rule it out.
doubting(Engine, Passed, Job0, Job) :-
    (   memberchk(_-passes(error(Error)), Passed),
        (   Engine == chart(tabling)
        ;   subsumes_term(error(resource_error(endless_ambiguity(_, _, _)), _), Error)
        )
    ->  arg(6, Job0, Given),
        with_little_memory(Given, Little),
        ( Engine == interpreter -> refusing_cycles(Little, Settings) ; Settings = Little ),
        with_settings(Job0, Settings, Job)
    ;   Job = Job0
    ).

needed_more_time(Passed) :-
    member(prolog(_)-passes(Why), Passed),
    memberchk(Why, [steps, readings]),
    !.

% Prolog cannot give solutions from inside an engine. It starts once more, with ample steps.
rival(Job, Steps, Answer) :-
    (   arg(1, Job, in_order(_))
    ->  (   once(by_prolog(steps(Steps), Job, Found)),
            Found = passes(_)
        ->  Answer = Found
        ;   Ample is 4*Steps,
            Answer = passes(overtaken(Ample))
        )
    ;   by_prolog(steps(Steps), Job, Found),
        ( Found = done(Outcome) -> Answer = done(Outcome, prolog(rival)) ; Answer = Found )
    ).

tuned_engine(Engine, Job0, Word, Answer) :-
    arg(6, Job0, Settings0),
    with_tuning(Settings0, Word, Settings),
    with_settings(Job0, Settings, Job),
    engine(Engine, Job, Answer).

engine(chart(How), Job, Answer) :-
    by_chart(How, Job, Answer).
engine(interpreter, Job, Answer) :-
    by_interpreter(impatient, Job, Answer).
engine(patient_interpreter, Job, Answer) :-
    by_interpreter(patient, Job, Answer).
