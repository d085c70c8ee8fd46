:- module(packsem_summary,
          [ start_summary/2,            % +Start, -Summary
            is_left_recursive/1         % +Goal
          ]).
:- reexport(closures, [start_key/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../program/cache').
:- use_module('../program/clauses').
:- use_module('../program/effects').
:- use_module('../program/predicates').
:- use_module(items).

/** <module> What is known of a grammar without compiling it */

%!  start_summary(+Start, -Summary) is det.
%
%   Start is Module:Body. Summary is summary(Effects, IsLeftRecursive), with the effects of
%   goal_effects/2 and a boolean.

start_summary(Module:Body, Summary) :-
    start_key(Module:Body, Key, Pattern),
    cached(summary(Key), Summary, summary(system:phrase(Module:Pattern, _, _), Summary)).

summary(Goal, summary(Effects, IsLeftRecursive)) :-
    goal_effects(Goal, Effects),
    ( is_left_recursive(Goal) -> IsLeftRecursive = true ; IsLeftRecursive = false ).

%!  is_left_recursive(+Goal) is semidet.
%
%   Goal reaches a nonterminal that can call itself before it reads a token. This is a guess, for
%   speed alone: it looks at no arguments, and so follows no closure.

is_left_recursive(Goal) :-
    reachable_predicates(Goal, Predicates),
    trie_new(Seen),
    catch(( forall(member(Predicate, Predicates), visit(Seen, Predicate, _)), fail ),
          packsem_left_recursion,
          true).

% Follows the calls that can come before any token. IsNullable is `true` if the nonterminal can
% end there.
visit(Seen, Called, IsNullable) :-
    (   definition(Called, Home:Head),
        functor(Head, _, Arity),
        Arity >= 2
    ->  (   trie_lookup(Seen, Home:Head, Status)
        ->  ( Status == open -> throw(packsem_left_recursion) ; IsNullable = Status )
        ;   trie_insert(Seen, Home:Head, open),
            findall(x, empty_rule(Seen, Home:Head), Empty),
            ( Empty == [] -> IsNullable = false ; IsNullable = true ),
            trie_update(Seen, Home:Head, IsNullable)
        )
    ;   IsNullable = false
    ).

% Dynamic facts are not read, or each change to them would start this anew.
empty_rule(Seen, Module:Head) :-
    is_readable(Module:Head),
    \+ ( is_table_of_facts(Module:Head),
         ( predicate_property(Module:Head, dynamic) ; \+ is_nonterminal(Module:Head) )
       ),
    normal_clause(Module:Head, Body, _),
    clause_items(Head, Body, _, Items),
    may_be_empty(Seen, Items).

may_be_empty(Seen, Items) :-
    maplist(item_may_be_empty(Seen), Items).

item_may_be_empty(Seen, Item) :-
    (   Item = call(Module:NonTerminal, _)
    ->  extended(NonTerminal, [_, _], Goal),
        visit(Seen, Module:Goal, IsNullable),
        IsNullable == true
    ;   Item = not(Items)
    ->  ignore(may_be_empty(Seen, Items))
    ;   ( Item = or(Either, Or) ; Item = if(_, If, Then, Or), append(If, Then, Either) )
    ->  include(may_be_empty(Seen), [Either, Or], [_|_])
    ;   Item \= token(_),
        Item \== goal(system:fail)
    ).
