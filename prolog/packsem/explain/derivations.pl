:- module(packsem_derivations,
          [ competing_ways/2            % +Derivations, -Ways
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- set_prolog_flag(optimise, true).

/** <module> The pass over a forest that finds where its readings part

Two readings first differ inside some call that both make, and that ends at the same place in both.
There they take different _ways_: another clause, another division of the words, another branch or
another solution of a goal. A phrase that only contains such a call is not ambiguous itself.

One call may have several nodes, since a parser keeps answers with different features apart. In
"the sheep slept", noun(sg) and noun(pl) are two nodes with one way each. They are known to answer
the same call because their mothers use the same clause and agree on all that comes before them.
So the pass goes down from the root with one set of such _rivals_ at a time.

A way is Clause-Steps. A _step_ is phrase(Name, From, To)-Id for a daughter, branch(N)-0, or
solution(Goal, Which)-0. Which is the number of the solution, or a list of the choices that Goal
made on its way there.
*/

% A helper that walks a packed term can have exponentially many solutions, and a few show the point.
most_solutions(100).

%!  competing_ways(+Derivations, -Ways:list(pair)) is det.
%
%   Derivations is the outcome of the task `derivations`. Ways has
%   phrase(Name, From, To)-way(Clause, Parts) for each way of a call that has more than one.
%   Parts are those of packed_ambiguities/3. The body that the parse began with has the key
%   `start`, and the Clause `none`.

competing_ways(derivations(Root, NodeList), Ways) :-
    compound_name_arguments(Nodes, nodes, NodeList),
    setup_call_cleanup(trie_new(Seen), visit([[Root]], Nodes, Seen, Ways), trie_destroy(Seen)).

% The agenda has sets of rivals, and Seen those that have been visited.
visit([], _, _, []).
visit([Rivals|Agenda0], Nodes, Seen, Found) :-
    (   trie_insert(Seen, Rivals)
    ->  findall(Way, ( member(Id, Rivals), way(Id, Nodes, Way) ), Ways),
        daughters(Ways, Daughters),
        append(Daughters, Agenda0, Agenda),
        (   Ways = [_, _|_],
            shown_ways(Ways, Shown),
            Shown = [_, _|_]
        ->  Rivals = [First|_],
            ( label(First, Nodes, Phrase) -> true ; Phrase = start ),
            foldl(with_key(Phrase), Shown, Found, More)
        ;   Found = More
        ),
        visit(Agenda, Nodes, Seen, More)
    ;   visit(Agenda0, Nodes, Seen, Found)
    ).

with_key(Key, Value, [Key-Value|Pairs], Pairs).

% A set of rivals for each call that Ways make. A call is known by its clause, the steps before it,
% and its own label.
daughters(Ways, Daughters) :-
    foldl(way_calls, Ways, Pairs, []),
    sort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_values(Groups, Daughters).

way_calls(Clause-Steps) -->
    step_calls(Steps, [Clause]).

step_calls([], _) -->
    [].
step_calls([Label-Id|Steps], Before) -->
    ( { Id == 0 } -> [] ; [[Label|Before]-Id] ),
    step_calls(Steps, [Label-Id|Before]).

                 /*******************************
                 *      THE WAYS OF A NODE      *
                 *******************************/

% A parser may spread one rule over several nodes, for its first steps and for its branches, and
% these are put together again. A `later_clauses` node says only that a clause failed before its
% cut.
way(Id, Nodes, Clause-Steps) :-
    alternative(Id, Nodes, What, Children),
    (   What = rule(_, later_clauses),
        last(Children, Others)
    ->  way(Others, Nodes, Clause-Steps)
    ;   ( What = rule(_, Source), compound(Source) -> arg(1, Source, Clause) ; Clause = none ),
        rule_steps(What, Children, Nodes, Steps, [])
    ).

alternative(Id, Nodes, What, Children) :-
    arg(Id, Nodes, Node),
    (   Node = or(_, Ids)
    ->  member(One, Ids),
        alternative(One, Nodes, What, Children)
    ;   Node = node(_, What, _, _, Children)
    ).

rule_steps(What, Children, Nodes) -->
    (   { What = solution(Goal, Number) }
    ->  [solution(Goal, Number)-0]
    ;   { What = rule(_, solution(Goal, Number)) }
    ->  { most_solutions(Most), limit(Most, daughter_steps(Children, Nodes, Inner, [])) },
        [solution(Goal, [Number|Inner])-0]
    ;   ( { What = rule(_, branch(_, Number)) } -> [branch(Number)-0] ; [] ),
        daughter_steps(Children, Nodes)
    ).

daughter_steps([], _) -->
    [].
daughter_steps([Id|Ids], Nodes) -->
    (   { compound(Id) }
    ->  [Id-0]
    ;   { label(Id, Nodes, Label) }
    ->  [Label-Id]
    ;   { alternative(Id, Nodes, What, Children) },
        rule_steps(What, Children, Nodes)
    ),
    daughter_steps(Ids, Nodes).

% Fails for a node that is only a part of its mother's rule.
label(Id, Nodes, Label) :-
    arg(Id, Nodes, Node),
    (   Node = or(_, [First|_])
    ->  label(First, Nodes, Label)
    ;   Node = node(_, What, From, To, _),
        (   What = rule(Qualified, _)
        ->  Qualified \= part_of(_)
        ;   What = cycle(Qualified)
        ),
        strip_module(Qualified, _, Name),
        Label = phrase(Name, From, To)
    ).

                 /*******************************
                 *         WAYS AS SHOWN        *
                 *******************************/

% Turns steps into the parts of packed_ambiguities/3. A goal that never has a second solution tells
% no ways apart, and is left out.
shown_ways(Ways, Shown) :-
    keysort(Ways, Sorted),
    group_pairs_by_key(Sorted, ByClause),
    findall(way(Clause, Parts), ( member(Clause-Steps, ByClause), parts(Steps, Parts) ), All),
    findall(Goal, ( member(way(_, Parts), All), member(solution(Goal, N), Parts), N > 1 ), Found),
    sort(Found, Choosing),
    findall(way(Clause, Kept),
            ( member(way(Clause, Parts), All), exclude(is_only_solution(Choosing), Parts, Kept) ),
            Repeated),
    sort(Repeated, Shown).

is_only_solution(Choosing, solution(Goal, _)) :-
    \+ memberchk(Goal, Choosing).

% StepLists are what is left of the ways that agree so far. A solution that is known by its choices
% is numbered by its rank among those that follow the same steps.
parts(StepLists, []) :-
    memberchk([], StepLists).
parts(StepLists, [Part|Parts]) :-
    findall(Step-Steps, member([Step|Steps], StepLists), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, ByStep),
    nth1(Rank, ByStep, (Label-_)-Rests),
    ( Label = solution(Goal, [_|_]) -> Part = solution(Goal, Rank) ; Part = Label ),
    parts(Rests, Parts).
