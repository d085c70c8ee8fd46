:- module(packsem_ledger,
          [ new_compilation/3,          % +Module, +Variant, -Compilation
            variant/2,                  % +Compilation, ?Variant
            next_number/3,              % +Compilation, +Counter, -Number
            remembered/3,               % +Compilation, +Key, -Value
            remember/3,                 % +Compilation, +Key, +Value
            depend_on/2,                % +Compilation, +Predicate
            dependencies/2,             % +Compilation, -Dependencies
            note_effect/2,              % +Compilation, +Effect
            effects/2,                  % +Compilation, -Effects
            shown_name/3                % +Compilation, +NonTerminal, -Name
          ]).
:- use_module('../core/terms').
:- use_module('../program/changes', [predicate_mark/2]).

/** <module> The counters and tables of one reading of a grammar

They are not undone on backtracking.
*/

%!  new_compilation(+Module:atom, +Variant:atom, -Compilation) is det.

new_compilation(Module, Variant, compilation(Module, Variant, Table, Counters)) :-
    trie_new(Table),
    duplicate_term(counters(0, 0), Counters).

%!  variant(+Compilation, ?Variant:atom) is semidet.

variant(compilation(_, Variant, _, _), Variant).

%!  next_number(+Compilation, +Counter:oneof([nonterminal,goal]), -Number:nonneg) is det.

next_number(compilation(_, _, _, Counters), Counter, Number) :-
    counter(Counter, Index),
    arg(Index, Counters, Number),
    Next is Number+1,
    nb_setarg(Index, Counters, Next).

counter(nonterminal, 1).
counter(goal, 2).

%!  remembered(+Compilation, +Key, -Value) is semidet.
%!  remember(+Compilation, +Key, +Value) is det.
%
%   Keys are compared as variants.

remembered(compilation(_, _, Table, _), Key, Value) :-
    trie_lookup(Table, Key, Value).

remember(compilation(_, _, Table, _), Key, Value) :-
    trie_update(Table, Key, Value).

%!  depend_on(+Compilation, +Predicate) is det.
%
%   To be called before Predicate is read, so that no change slips by.

depend_on(Compilation, Module:Goal) :-
    general_head(Goal, Head),
    (   remembered(Compilation, mark(Module:Head), _)
    ->  true
    ;   predicate_mark(Module:Head, Mark),
        remember(Compilation, mark(Module:Head), Mark)
    ).

%!  dependencies(+Compilation, -Dependencies:list) is det.
%
%   As program_stamp/2 takes them.

dependencies(Compilation, Dependencies) :-
    Compilation = compilation(_, _, Table, _),
    findall(Dependency,
            ( trie_gen(Table, mark(Predicate), Mark),
              (   remembered(Compilation, kind(Predicate), facts),
                  \+ remembered(Compilation, phrases(Predicate), _)
              ->  Dependency = facts(Mark)
              ;   Dependency = Mark
              )
            ),
            Dependencies).

%!  note_effect(+Compilation, +Effect:atom) is det.
%!  effects(+Compilation, -Effects:ordset) is det.
%
%   Those of goal_effects/3, for the whole grammar.

note_effect(Compilation, Effect) :-
    remember(Compilation, effect(Effect), true).

effects(compilation(_, _, Table, _), Effects) :-
    findall(Effect, trie_gen(Table, effect(Effect), _), Found),
    sort(Found, Effects).

%!  shown_name(+Compilation, +NonTerminal, -Name) is det.
%
%   Name//Arity, with its module if that is not the start's.

shown_name(compilation(Caller, _, _, _), Module:NonTerminal, Shown) :-
    functor(NonTerminal, Name, Arity),
    ( Module == Caller -> Shown = Name//Arity ; Shown = Module:Name//Arity ).
