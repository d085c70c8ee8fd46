:- module(packsem_postponed,
          [ with_postponed_goals/5      % +Rules0, +Start, -Rules, -Call, -Postponed
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/terms').

/** <module> Goals that wait for a whole reading

They are collected in a difference list, which is packed like any other argument.
query/triggers.pl runs them.
*/

%!  with_postponed_goals(+Rules0, +Start, -Rules, -Call, -Postponed:list) is det.
%
%   Threads the list through Rules0, if they have a step postponed(Goal, Step).

with_postponed_goals(rules(NonTerminals0, Rules0, Goals), Start, All, Call, Postponed) :-
    (   member(goal(_, _, _, Traits), Goals),
        memberchk(postponed, Traits)
    ->  maplist(with_two_more_arguments, NonTerminals0, NonTerminals),
        maplist(threaded_rule, Rules0, Rules),
        All = rules(NonTerminals, Rules, Goals),
        extended(Start, [Postponed, []], Call)
    ;   All = rules(NonTerminals0, Rules0, Goals),
        Call = Start,
        Postponed = []
    ).

with_two_more_arguments(nonterminal(Name, Arity0, IsSilent), nonterminal(Name, Arity, IsSilent)) :-
    Arity is Arity0+2.

threaded_rule(rule(Number, Head0, Steps0, Origin), rule(Number, Head, Steps, Origin)) :-
    extended(Head0, [Goals, Tail], Head),
    foldl(threaded_step, Steps0, Steps, Goals, Tail).

threaded_step(call(Call0, Number, IsTail), call(Call, Number, IsTail), Goals, Tail) :-
    !,
    extended(Call0, [Goals, Tail], Call).
threaded_step(postponed(Goal, Step), Step, [Goal|Tail], Tail) :-
    !.
threaded_step(Step, Step, Goals, Goals).
