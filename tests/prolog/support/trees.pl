:- module(trees,
          [ tree//1,                    % -Tree
            leaves/2,                   % +N, -Tokens
            trees/3,                    % +N, -Tree, -Readings
            count_in_little_memory/3    % :NonTerminal, +Tokens, -Count
          ]).
:- use_module(library(packsem)).
:- use_module(checks).

/** <module> All binary trees over N leaves, for goals to work on */

:- meta_predicate count_in_little_memory(//, +, -).

%!  tree(-Tree)// is nondet.
%
%   Not left-recursive, so that phrase/2 can be the judge.

tree(Tree) --> [x], grown(x, Tree).

grown(Tree, Tree) --> [].
grown(Left, Tree) --> tree(Right), grown(t(Left, Right), Tree).

branching(x) --> [x].
branching(t(Left, Right)) --> branching(Left), branching(Right).

leaves(N, Tokens) :-
    repeated(N, [x], Tokens).

%!  trees(+N:positive_integer, -Tree, -Readings) is det.
%
%   Goals on Readings have too little memory to enumerate them.

trees(N, Tree, Readings) :-
    leaves(N, Tokens),
    packed_semantics(branching(Tree), Tokens, Readings, [memory_limit(30_000_000)]).

count_in_little_memory(NonTerminal, Tokens, Count) :-
    with_flag(packsem_memory_limit, 30_000_000, count_readings(NonTerminal, Tokens, Count)).
