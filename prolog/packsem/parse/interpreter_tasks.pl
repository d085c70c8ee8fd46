:- module(packsem_interpreter_tasks,
          [ explaining_result/2         % +Job, -Outcome
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../goals/interpreter').
:- use_module('../program/predicates').
:- use_module(by_chart, [phrase_features/2]).
:- use_module(options).

/** <module> The tasks `derivations` and `failure`, by the interpreter

Their outcomes are those of the chart, in by_chart.pl. For them, cpp/swi/explain_predicates.cpp runs
the interpreter in these ways:

  | Run | Result |
  |---|---|
  | `traces` | traced(Nodes, HasWalks), or `[]` if there is no reading |
  | `furthest` | requests(Position, [], HasOtherUses), for the last position that is read |
  | requests(Position) | requests(_, Requests, HasOtherUses), where no token matches at Position |

Requests has List-Reader for each List that the input is unified with there, outside negations.
HasWalks is 1 if a goal has run inside the node of a phrase, and HasOtherUses is 1 if a goal that is
no unification has inspected the input.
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
    length(Tokens, End),
    run(traces, Run, Settings, First),
    (   First = traced(_, 1)-_,
        without_walks(Run, Settings, Exact)
    ->  derivations(Exact, End, Outcome)
    ;   derivations(First, End, Outcome)
    ).
explaining_result(job(failure, Start, Tokens, Rest, _, Settings), Outcome) :-
    (   ground(Tokens)
    ->  Run = run(Start, _, Rest, [input(Tokens)]),
        catch(failure(Run, Settings, Outcome), packsem_gave_up(Why), Outcome = Why)
    ;   Outcome = needs_paths(_)-[]
    ).

run(Task, run(Start, Tokens, Rest, Options), Settings, Outcome) :-
    interpreted(Task, Settings, sentence(Start, Tokens, Rest, waiting(_, _, _, [])), [], Tokens,
                Options, Outcome).

                 /*******************************
                 *          DERIVATIONS         *
                 *******************************/

% A goal such as sub_term/2 runs inside the nodes of the phrase that it walks, and its own choices
% are then mixed up with the phrase's. If every demand splits the readings instead, those choices
% stay in the rule that has the goal. That is exponential, and so is tried only briefly.
without_walks(Run, Settings0, Outcome) :-
    steps_for_splitting(Steps),
    with_tuning(Settings0, always_split, Splitting),
    with_tuning(Splitting, steps(Steps), Settings),
    catch(run(traces, Run, Settings, Outcome), packsem_out_of_steps, fail),
    Outcome = traced(_, _)-_.

derivations([]-Causes, _, Outcome) =>
    Outcome = explained(none)-Causes.
derivations(traced(Traced, HasWalks)-Causes, End, Outcome) =>
    last(Traced, or(Root, _)),
    phrase_owners(Traced, End, Owners),
    maplist(node(Owners), Traced, Nodes),
    (   HasWalks == 1
    ->  Outcome = explained(walked(derivations(Root, Nodes), Causes))-Causes
    ;   Outcome = explained(derivations(Root, Nodes))-Causes
    ).
derivations(GivenUp, _, Outcome) =>
    Outcome = GivenUp.

% The interpreter knows a phrase by its tokens. At the end of the input those are `[]`, which any
% helper may be given. So a predicate counts only if it is a DCG rule or has had other tokens.
phrase_owners(Traced, End, Owners) :-
    findall(Owner,
            ( member(node(_, rule(Owner, _), From, _, _), Traced),
              Owner = predicate(Module, Name, Arity),
              ( From < End -> true ; functor(Head, Name, Arity), is_nonterminal(Module:Head) )
            ),
            Repeated),
    sort(Repeated, Owners).

node(_, or(Id, Ids), Node) =>
    Node = or(Id, Ids).
node(Owners, node(Id, rule(Owner, Source), From, To, Traced), Node) =>
    Node = node(Id, What, From, To, Parts),
    (   ord_memberchk(Owner, Owners)
    ->  phrase_name(Owner, Shown),
        What = rule(Shown, Source)
    ;   Owner = predicate(_, Name, Arity)
    ->  What = rule(part_of(Owner), solution(Name/Arity, Source))
    ;   What = beginning
    ),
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

% Prolog marks the DCG rules of a file, but not those that were asserted.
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

% The first run finds how far the input is read. But a negation or a goal may have read further than
% any rule asks, so the last position with a request is searched for below that.
failure(Run, Settings, explained(failure(Position, next(Asked, IsExact)))-[]) :-
    requests(furthest, Run, Settings, requests(Furthest, _, HadOtherUses)),
    Beyond is Furthest+1,
    last_asking(Beyond, 1, Run, Settings, Position-requests(_, Requests, HasOtherUses)),
    convlist(asked, Requests, Asked),
    ( HadOtherUses-HasOtherUses == 0-0 -> IsExact = true ; IsExact = false ).

requests(Task, Run, Settings, Requests) :-
    run(Task, Run, Settings, Outcome),
    Outcome = Result-_,
    ( Result = requests(_, _, _) -> Requests = Result ; throw(packsem_gave_up(Outcome)) ).

% Goes back from Silent, where nothing is asked for, in steps that double, and then bisects.
last_asking(Silent, Step, Run, Settings, Last) :-
    Position is max(0, Silent-Step),
    requests(requests(Position), Run, Settings, Found),
    (   Found = requests(_, [], _),
        Position > 0
    ->  Longer is 2*Step,
        last_asking(Position, Longer, Run, Settings, Last)
    ;   bisect(Position-Found, Silent, Run, Settings, Last)
    ).

bisect(Asking-Requests, Silent, Run, Settings, Last) :-
    (   Silent =< Asking+1
    ->  Last = Asking-Requests
    ;   Middle is (Asking+Silent)//2,
        requests(requests(Middle), Run, Settings, Found),
        (   Found = requests(_, [], _)
        ->  bisect(Asking-Requests, Middle, Run, Settings, Last)
        ;   bisect(Middle-Found, Silent, Run, Settings, Last)
        )
    ).

asked([]-_, end_of_input).
asked([Token|_]-Owner, token(Token, Reader)) :-
    ( var(Token), phrase_name(Owner, Name), Name = _//_ -> Reader = Name ; Reader = [] ).
