:- module(packsem_compilation,
          [ new_compilation/3,          % +Module, +Variant, -Compilation
            variant/2,                  % +Compilation, ?Variant
            next_number/3,              % +Compilation, +Counter, -Number
            remembered/3,               % +Compilation, +Key, -Value
            remember/3,                 % +Compilation, +Key, +Value
            shown_name/3                % +Compilation, +NonTerminal, -Name
          ]).

/** <module> The counters and tables that are kept while one grammar is compiled

Backtracking does not undo them.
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

%!  shown_name(+Compilation, +NonTerminal, -Name) is det.
%
%   Name//Arity, with its module if that is not the start symbol's.

shown_name(compilation(Caller, _, _, _), Module:NonTerminal, Shown) :-
    functor(NonTerminal, Name, Arity),
    ( Module == Caller -> Shown = Name//Arity ; Shown = Module:Name//Arity ).
