:- module(packsem_interpreter,
          [ interpreted/6               % +Task, +Settings, +Goal, @Wanted, @Given, -Outcome
          ]).
:- use_module(library(lists)).
:- use_module('../core/native', []).
:- use_module('../core/scores').
:- use_module('../program/effects').
:- use_module(chart_goals, [is_interrupt/1, pass_on/1]).
:- use_module(definitions).

/** <module> Runs a goal on terms with holes, by way of cpp/goals */

:- public define/3, run_for_interpreter/3, call_if_pure/1.

%!  interpreted(+Task, +Settings, +Goal, @Wanted, @Given, -Outcome) is det.
%
%   Goal is a model_clause/2, and is not bound. Task says what to make of the values
%   that Wanted has in its solutions.
%
%     | Task | Given | Result |
%     |---|---|---|
%     | `pack` | the tokens | as from pack_sentence/3 |
%     | `pack_or_give_up` | the tokens | the same, or nothing_packs(Id) |
%     | `spanned_forest` | the tokens | as from sentence_forest/3 |
%     | in_order(From, To) | the tokens | solutions(List), in Prolog's order, from 0 |
%     | call(Name, Env) | its variables | packed(Wanted, Name, Env, Vars), after each reading |
%
%   Outcome is Result-Causes, with Label-Count for each goal that kept cases apart.
%   Other results are `none`, out_of_memory(Limit, Id), endless(Id, From, To), and with the
%   label or id of the culprit unfollowed/1, growth/1 and cut_in_left_recursion/1.

interpreted(Task, Settings, Goal, Wanted, Given, Outcome) :-
    Goal =.. [Name|List],
    length(List, Arity),
    compound_name_arguments(Arguments, v, List),
    Terms = terms(model(Name, Arity), Arguments, Wanted, Given),
    (   memberchk(Task, [pack, pack_or_give_up]),
        Settings = settings(_, _, none, _)
    ->  Mood = hopeful
    ;   Task = call(_, _)
    ->  Mood = trusting
    ;   Mood = careful
    ),
    in_mood(Mood, Task, Settings, Terms, Outcome).

in_mood(Mood, Task, Settings, Terms, Outcome) :-
    Context = context(Mood, _),
    catch(interpret(job(Task, Settings, Context, Terms), Result, Causes),
          packsem_outcome(Result),
          true),
    (   (   Result = postponed_too_early(_)
        ;   Result = goal_error(_),
            arg(2, Context, Hoped),
            Hoped == true
        )
    ->  in_mood(careful, Task, Settings, Terms, Outcome)
    ;   Result = goal_error(Ball)
    ->  throw(Ball)
    ;   ignore(Causes = []),
        Outcome = Result-Causes
    ).

%!  define(+Context, +Request, -Definition) is det.
%!  run_for_interpreter(?Arguments, +Goal, -Score) is nondet.
%
%   The counterparts of PrologHost in cpp/swi/prolog_host.h.

define(Context, '$part'(Id, Pattern, Flag), Definition) :-
    ( Flag == 1 -> ReadsTokens = true ; ReadsTokens = false ),
    interpreter_definition(Id, Pattern, ReadsTokens, Context, Definition).

run_for_interpreter(Arguments, Goal, Score) :-
    Progress = progress(_),
    catch(scored(Goal, Score), Ball, thrown(Ball, Progress)),
    nb_setarg(1, Progress, solved),
    ( term_attvars(Arguments, []) -> true ; give_up(constraint) ).

% All solutions are taken at once, and Prolog might have stopped before this one.
thrown(Ball, progress(Solved)) :-
    ( ( var(Solved) ; is_interrupt(Ball) ) -> pass_on(Ball) ; give_up(goal) ).

%!  call_if_pure(+Goal) is nondet.
%
%   For a goal whose closures were not known when it was read.

call_if_pure(Goal) :-
    goal_effects(Goal, Effects, _),
    (   ( memberchk(state, Effects) ; memberchk(global, Effects) )
    ->  give_up(state)
    ;   call(Goal)
    ).

give_up(Why) :-
    throw(packsem_outcome(unfollowed(goal(Why, rule(model, none))))).
