:- module(packsem_pushback,
          [ may_push_back/2             % +Items, +Compilation
          ]).
:- use_module('../core/terms').
:- use_module('../program/clauses').
:- use_module('../program/predicates').
:- use_module(items).
:- use_module(ledger).

/** <module> Can a grammar put tokens back?

If not, the parser knows that a left-recursive call must leave tokens for its
callers, which ends a recursion whose arguments grow.
*/

%!  may_push_back(+Items:list, +Compilation) is semidet.
%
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
