:- module(packsem_reach,
          [ suits_the_chart/2,          % +Code, +Compilation
            may_push_back/2             % +Items, +Compilation
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../program/clauses').
:- use_module('../program/effects').
:- use_module('../program/predicates').
:- use_module(items).
:- use_module(ledger).

/** <module> What the parts of a grammar that Prolog runs can lead to */

%!  suits_the_chart(+Code, +Compilation) is semidet.
%
%   Code is goal(Goal) or reading(Goal, S0, S). The chart may share its solutions, and
%   loses nothing by leaving it to Prolog: it hides no ambiguity and no left recursion.
%   The variant `tabling` minds only the first.

suits_the_chart(Code, Compilation) :-
    arg(1, Code, Goal),
    reached(Goal, Compilation, Effects, Predicates),
    \+ memberchk(state, Effects),
    \+ memberchk(global, Effects),
    (   variant(Compilation, tabling)
    ->  true
    ;   \+ memberchk(unknown_call, Effects),
        \+ ( Code = reading(_, _, _),
             member(Predicate, Predicates),
             is_recursive(Predicate, Compilation)
           )
    ).

reached(Goal, Compilation, Effects, Predicates) :-
    (   acyclic_term(Goal),
        remembered(Compilation, reached(Goal), Effects-Predicates)
    ->  true
    ;   goal_effects(system:Goal, Effects, Predicates),
        maplist(depend_on(Compilation), Predicates),
        maplist(note_effect(Compilation), Effects),
        ( acyclic_term(Goal) -> remember(Compilation, reached(Goal), Effects-Predicates) ; true )
    ).

% In the user's own clauses.
is_recursive(Called, Compilation) :-
    definition(Called, Module:Head),
    \+ is_library(Module),
    \+ remembered(Compilation, flat(Module:Head), _),
    (   \+ predicate_property(Module:Head, number_of_rules(0)),
        is_readable(Module:Head),
        general_head(Head, Own),
        program_clause(Module:Own, Body, _),
        goal_effects(Module:Body, _, Predicates),
        memberchk(_:Head, Predicates)
    ->  true
    ;   remember(Compilation, flat(Module:Head), true),
        fail
    ).

%!  may_push_back(+Items:list, +Compilation) is semidet.
%
%   If none does, the parser knows that a left-recursive call must leave tokens for
%   its callers, which ends a recursion whose arguments grow.
%   Each nonterminal is searched once in a Compilation, so this succeeds for some
%   Items of a grammar that may push back, and not for all.

may_push_back(Items, Compilation) :-
    sub_item(Item, Items),
    (   Item = push_back(_)
    ;   Item = call(Module:NonTerminal, _),
        extended(NonTerminal, [_, _], Goal),
        depend_on(Compilation, Module:Goal),
        definition(Module:Goal, Predicate),
        predicate_pushes(Predicate, Compilation)
    ),
    !.

predicate_pushes(Module:Head, Compilation) :-
    Module \== dcg_basics,
    \+ remembered(Compilation, searched(Module:Head), _),
    remember(Compilation, searched(Module:Head), true),
    (   is_readable(Module:Head)
    ->  program_clause(Module:Head, Body, _),
        (   clause_items(Module, Head, Body, _, Items)
        ->  may_push_back(Items, Compilation)
        ;   true
        )
    ;   true
    ).
