:- module(packsem_interpreter,
          [ interpreted/6,              % +Task, +Settings, +Goal, @Wanted, @Given, -Outcome
            interpreted/7               % the same, with +Options before -Outcome
          ]).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module('../core/native', []).
:- use_module('../core/scores').
:- use_module('../program/effects').
:- use_module(chart_goals, [is_interrupt/1]).
:- use_module(definitions).
:- autoload(step_trace, [print_step/4]).

/** <module> Runs a goal on terms with holes, by way of cpp/goals

The _speculation level_ says what the translation of a clause may take for granted. At `trusting`,
catch/3 catches nothing. At `hopeful`, also nothing inspects the results of a helper that is
declared pure, which is therefore postponed. If either turns out wrong, the goal runs again at
`careful`.
*/

:- public answer_interpreter/3, run_for_interpreter/4, call_if_pure/1.

%!  interpreted(+Task, +Settings, +Goal, @Wanted, @Given, -Outcome) is det.
%!  interpreted(+Task, +Settings, +Goal, @Wanted, @Given, +Options:list, -Outcome) is nondet.
%
%   Goal is a model_clause/2, and is not bound. Task says what to make of the values that Wanted has
%   in its solutions. Only in_order/1 leaves a choice point, and it fails after its last solution.
%
%     | Task | Given | Result |
%     |---|---|---|
%     | `pack` | the tokens | as from pack_sentence/2 |
%     | `spanned_forest` | the tokens | as from sentence_forest/3 |
%     | in_order(Skip) | the tokens | solution(Values, Score), for each but the first Skip |
%     | call(Name, Env) | its variables | packed(Wanted, Name, Env, Vars), after each reading |
%
%   Options are
%
%     - `impatient`: give up with nothing_packs(Culprit) where Prolog would be quicker
%     - input(Automaton): Given is a variable of Goal that stands for its paths
%     - on_readings(Closure): is called now and then with a number of readings that Prolog would
%       have to go through
%     - features(Pairs): as from phrase_features/2, for cycles(skip)
%
%   Outcome is Result-Causes, with Label-Count for each goal that kept cases apart. Other results
%   are `none`, out_of_memory(Limit, Busiest), endless(Id, From, To), needs_paths(_), and with the
%   label or id of the culprit unfollowed/1, growth/1 and cut_in_left_recursion/1.

interpreted(Task, Settings, Goal, Wanted, Given, Outcome) :-
    interpreted(Task, Settings, Goal, Wanted, Given, [], Outcome).

interpreted(Task, Settings, Goal, Wanted, Given, Options, Outcome) :-
    (   Task == pack,
        Settings = settings(_, _, none, _)
    ->  Level = hopeful
    ;   ( Task = call(_, _) ; Task = in_order(_) )
    ->  Level = trusting
    ;   Level = careful
    ),
    % The count of solutions is a copy, since the caller keeps one too.
    ( Task = in_order(Skip) -> Own = in_order(Skip) ; Own = Task ),
    at_level(Level, job(Own, Settings, Goal, Wanted, Given, Options), Outcome),
    % A run at the next level goes on after the solutions that have been given.
    ( Own = in_order(Before) -> Count is Before+1, nb_setarg(1, Own, Count) ; true ).

at_level(Level, Job, Outcome) :-
    foreign_job(Level, Job, Context, Foreign),
    catch(run_foreign(Foreign, Result, Causes), packsem_outcome(Result), Causes = []),
    (   (   Result = postponed_too_early(_)
        ;   Result = goal_error(_),
            arg(2, Context, IgnoresCatch),
            IgnoresCatch == true
        )
    ->  at_level(careful, Job, Outcome)
    ;   Result = goal_error(Ball)
    ->  throw(Ball)
    ;   Outcome = Result-Causes
    ).

% As in cpp/swi/interpretation.h.
foreign_job(Level, job(Task, Settings, Goal, Wanted, Given, Options), Context,
            job(Task, Settings, session(Program, Context, Options), Terms, Input, Flags)) :-
    Context = context(Level, _),
    compound_name_arguments(Goal, Name, List),
    compound_name_arity(Goal, Name, Arity),
    compound_name_arguments(Arguments, v, List),
    Terms = terms(model(Name, Arity), Arguments, Wanted, Given),
    List = [First|_],
    strip_module(First, Module, _),
    interpreter_program(Module, Program),
    (   memberchk(input(Automaton), Options)
    ->  Input = Automaton
    ;   Task = call(_, _)
    ->  Input = none
    ;   Input = list
    ),
    ( debugging(packsem(interpreter)) -> Flags = [trace|Options] ; Flags = Options ).

run_foreign(Job, Result, Causes) :-
    (   arg(1, Job, in_order(_))
    ->  interpret_in_order(Job, Result, Causes)
    ;   arg(1, Job, Task),
        memberchk(Task, [traces, furthest, requests(_)])     % see parse/interpreter_tasks.pl
    ->  explain(Job, Result, Causes)
    ;   interpret(Job, Result, Causes)
    ).

%!  answer_interpreter(+Request, +Session, -Answer) is det.
%!  run_for_interpreter(?Arguments, +Goal, -Score, -Ending) is nondet.
%
%   The counterparts of PrologHost in cpp/swi/prolog_host.h. Ending is `last`, `more`, or
%   thrown(Ball) in place of a solution.

answer_interpreter(definition(Id, Pattern, ReadsTokens), session(Program, Context, _), Found) :-
    interpreter_definition(Program, Id, Pattern, ReadsTokens, Context, Found).
answer_interpreter(features(Id), session(_, _, Options), Masks) :-
    (   Id = predicate(_, Name, Arity),
        memberchk(features(Pairs), Options),
        memberchk(Name/Arity-Own, Pairs)
    ->  Masks = Own
    ;   Masks = []
    ).
answer_interpreter(readings(Count), session(_, _, Options), []) :-
    ( memberchk(on_readings(Closure), Options) -> call(Closure, Count) ; true ).
answer_interpreter(trace(Event, Label, Subject, Unknowns), _, []) :-
    print_step(Event, Label, Subject, Unknowns).

run_for_interpreter(Arguments, Goal, Score, Ending) :-
    prolog_current_choice(Before),
    catch(scored(Goal, Score), Ball, ( is_interrupt(Ball) -> throw(Ball) ; Ending = thrown(Ball) )),
    prolog_current_choice(After),
    (   nonvar(Ending)
    ->  true
    ;   term_attvars(Arguments, [_|_])
    ->  give_up(constraint)
    ;   Before == After
    ->  Ending = last
    ;   Ending = more
    ).

%!  call_if_pure(+Goal) is nondet.
%
%   For a goal whose closures were not known when it was read.

call_if_pure(Goal) :-
    goal_effects(Goal, Effects),
    (   ( memberchk(state, Effects) ; memberchk(global, Effects) )
    ->  give_up(state)
    ;   call(Goal)
    ).

give_up(Why) :-
    throw(packsem_outcome(unfollowed(goal(Why, rule(model, none))))).
