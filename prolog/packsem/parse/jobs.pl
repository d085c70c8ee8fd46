:- module(packsem_jobs,
          [ sentence_job/6,             % +Task, +Start, +Tokens, +Options, -Job, -Then
            with_task/3,                % +Job0, +Task, -Job
            with_settings/3             % +Job0, +Settings, -Job
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module('../input/input').
:- use_module(options).

/** <module> What a parsing method is asked to do

A _job_ is job(Task, Module:Body, Input, Rest, Variables, Settings), with an Input of
input/input.pl and the Settings of options.pl. Variables are those that the readings decide.
A method answers done(Outcome), or passes(Why) if it cannot do the job. Except under in_order/1,
it binds nothing, and the Outcome is `none` if there is no reading.

  | Task | Outcome |
  |---|---|
  | `pack` | packed(Values, Waiting, Readings): values for Variables, and Waiting as in results.pl |
  | pack(Path) | the same, where Path, one of Variables, is the tokens on a path of the automaton |
  | in_order(Skip) | `solution`, with Variables bound, for each of phrase/3 but the first Skip |
  | `spanned_forest` | as from sentence_forest/3 |
  | `derivations`, `failure`, `next` | see by_chart.pl |
*/

%!  sentence_job(+Task, +Start, +Tokens, +Options:list, -Job, -Then) is semidet.
%
%   Tokens and Options are as for packed_semantics/4. Fails if Tokens stands for no list. Then is
%   the equation that gives the caller its tokens, once Variables have their values.

sentence_job(Task, Start, Tokens, [], Job, true) :-
    is_list(Tokens),
    acyclic_term(Tokens),
    arg(2, Start, Body),
    nonvar(Body),
    !,                                                  % short sentences notice each call
    parse_settings([], Settings),
    decided_variables(Start-Tokens, Variables),
    Job = job(Task, Start, Tokens, [], Variables, Settings).
sentence_job(Task0, Start, Tokens, Options, job(Task, Start, Input, Rest, Variables, Settings),
             Then) :-
    parse_settings(Options, Settings),
    input_options(Options, Rest, Wanted, MaxLength),
    Start = _:Body,
    ( var(Body) -> instantiation_error(Body) ; true ),
    ( Wanted == none -> true ; Wanted = tokens(List) ),
    ( is_lattice(Tokens) -> true ; List = Tokens ),
    parser_input(Tokens, fits(List, MaxLength), Input, _),
    (   Input = automaton(_, _)
    ->  (   Task0 == pack,
            ( Wanted \== none ; List == Tokens )
        ->  Task-Then = pack(Path)-(Path = List)
        ;   Task-Then-Path = Task0-true-[]
        ),
        term_attvars(Input, Constrained),
        decided_variables(Start-Rest-Path-Constrained, Variables)
    ;   List = Input,
        Task-Then = Task0-true,
        decided_variables(Start-Input-Rest, Variables)
    ).

% They include those that a frozen goal may bind.
decided_variables(Term, Variables) :-
    term_variables(Term, Own),
    term_attvars(Own, Constrained),
    (   Constrained == []
    ->  Variables = Own
    ;   maplist(frozen_goals, Constrained, Goals),
        term_variables(Own-Goals, Variables)
    ).

frozen_goals(Variable, Goals) :-
    convlist(get_attr(Variable), [freeze, when], Goals).

%!  with_task(+Job0, +Task, -Job) is det.
%!  with_settings(+Job0, +Settings, -Job) is det.

with_task(job(_, Start, Input, Rest, Variables, Settings), Task,
          job(Task, Start, Input, Rest, Variables, Settings)).

with_settings(job(Task, Start, Input, Rest, Variables, _), Settings,
              job(Task, Start, Input, Rest, Variables, Settings)).
