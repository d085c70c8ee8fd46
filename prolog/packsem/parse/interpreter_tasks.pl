:- module(packsem_interpreter_tasks,
          [ explaining_result/2         % +Job, -Outcome
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../goals/interpreter').
:- use_module('../program/predicates').
:- use_module(by_chart, [phrase_features/2]).
:- use_module(options).

/** <module> The tasks `derivations` and `failure`, by the interpreter

It runs these tasks of its own for them, in cpp/swi/explain_predicates.cpp:

  | Task | Result |
  |---|---|
  | `traces` | traced(Nodes, HasWalks), or `[]` if there is no reading |
  | `furthest` | requests(State, [], HasOtherUses): the last state at which a token is asked for |
  | requests(State) | the same, with List-Reader for each way in which it is asked for there |
*/

% Enough for some hundreds of readings.
steps_for_splitting(50_000).

%!  explaining_result(+Job, -Outcome) is semidet.
%
%   Outcome is Result-Causes, as from interpreted/7. Result is explained(Explanation) with the
%   outcome of the task, unless the interpreter gave up. Fails for any other task.

explaining_result(job(derivations, Start, Tokens, Rest, _, Settings), Outcome) :-
    (   Settings = settings(_, error, _, _)
    ->  Options = []
    ;   phrase_features(Start, Features),
        Options = [features(Features)]
    ),
    Run = run(Start, Tokens, Rest, Options),
    run(traces, Run, Settings, First),
    (   First = traced(_, 1)-_,
        without_walks(Run, Settings, Exact)
    ->  derivations(Exact, Outcome)
    ;   derivations(First, Outcome)
    ).
explaining_result(job(failure, Start, Tokens, Rest, _, Settings), Outcome) :-
    (   ground(Tokens)
    ->  Run = run(Start, _, Rest, [input(Tokens)]),
        run(furthest, Run, Settings, First),
        (   First = requests(State, _, HasOtherUses)-_
        ->  failure(State, HasOtherUses, Run, Settings, Outcome)
        ;   Outcome = First
        )
    ;   Outcome = needs_paths(_)-[]
    ).

run(Task, run(Start, Tokens, Rest, Options), Settings, Outcome) :-
    interpreted(Task, Settings, sentence(Start, Tokens, Rest, waiting(_, _, _, [])), [], Tokens,
                Options, Outcome).

                 /*******************************
                 *          DERIVATIONS         *
                 *******************************/

% A goal that walks a node makes its choices inside that node, where they cannot be told from
% those that the reading dictates. If every demand splits, they are all in the rule of the goal.
without_walks(Run, Settings0, Outcome) :-
    steps_for_splitting(Steps),
    with_tuning(Settings0, always_split, Splitting),
    with_tuning(Splitting, steps(Steps), Settings),
    catch(run(traces, Run, Settings, Outcome), packsem_out_of_steps, fail),
    Outcome = traced(_, _)-_.

derivations([]-Causes, Outcome) =>
    Outcome = explained(none)-Causes.
derivations(traced(Traced, HasWalks)-Causes, Outcome) =>
    last(Traced, or(Root, _)),
    maplist(node, Traced, Nodes),
    (   HasWalks == 1
    ->  Outcome = explained(walked(derivations(Root, Nodes), Causes))-Causes
    ;   Outcome = explained(derivations(Root, Nodes))-Causes
    ).
derivations(GivenUp, Outcome) =>
    Outcome = GivenUp.

node(or(Id, Ids), or(Id, Ids)).
node(node(Id, rule(Owner, Source), From, To, Traced), node(Id, What, From, To, Parts)) :-
    ( phrase_name(Owner, Name) -> What = rule(Name, Source) ; What = beginning ),
    convlist(part, Traced, Parts).

% A branch of an if-then-else is no choice, and has no number.
part(Id, Part), integer(Id) =>
    Part = Id.
part(branch(Source), Part) =>
    Source = branch(_, Number),
    Part = branch(Number).
part(solution(Label, Choices), Part) =>
    (   Label = goal(Goal, _)
    ->  true
    ;   Label = predicate(_, Name, Arity)
    ->  Goal = Name/Arity
    ;   Goal = call/1
    ),
    Part = solution(Goal, Choices).

% Nothing marks a rule that was asserted.
phrase_name(predicate(Module, Name, Arity), Shown) :-
    functor(Head, Name, Arity),
    (   ( is_nonterminal(Module:Head) ; predicate_property(Module:Head, dynamic), Arity >= 2 )
    ->  Own is Arity-2,
        Shown = Name//Own
    ;   Shown = Name/Arity
    ).

                 /*******************************
                 *            FAILURE           *
                 *******************************/

% A second run has nothing match at State, and so sees all that is asked for there. If that is
% nothing, a goal or a negation got so far, and the state before is tried.
failure(State, HadOtherUses, Run, Settings, Outcome) :-
    run(requests(State), Run, Settings, Found),
    (   Found = requests(_, [], _)-_,
        State > 0
    ->  Before is State-1,
        failure(Before, HadOtherUses, Run, Settings, Outcome)
    ;   Found = requests(_, Requests, HasOtherUses)-Causes
    ->  convlist(asked, Requests, Asked),
        ( HadOtherUses-HasOtherUses == 0-0 -> IsExact = true ; IsExact = false ),
        Outcome = explained(failure(State, next(Asked, IsExact)))-Causes
    ;   Outcome = Found
    ).

asked([]-_, end_of_input).
asked([Token|_]-Owner, token(Token, Reader)) :-
    ( var(Token), phrase_name(Owner, Name), Name = _//_ -> Reader = Name ; Reader = [] ).
