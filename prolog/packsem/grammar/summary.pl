:- module(packsem_summary,
          [ start_effects/2,            % +Start, -Effects
            is_left_recursive/1         % +Start
          ]).
:- reexport(closures, [start_key/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/scores').
:- use_module('../core/terms').
:- use_module('../program/cache').
:- use_module('../program/clauses').
:- use_module('../program/control').
:- use_module('../program/effects').
:- use_module('../program/predicates').
:- use_module(items).

/** <module> What is known of a grammar without compiling it */

%!  start_effects(+Start, -Effects:ordset) is det.
%
%   Start is Module:Body, and Effects are as from goal_effects/2.

start_effects(Module:Body, Effects) :-
    start_key(Module:Body, Key, Pattern),
    cached(start_effects(Key), Effects, goal_effects(system:phrase(Module:Pattern, _, _), Effects)).

%!  is_left_recursive(+Start) is semidet.
%
%   Start reaches rules on which Prolog would most likely not end, as `sum --> sum, [+], sum`: a
%   nonterminal calls itself before it reads a token, with no test on the way, with arguments that
%   allow it again, and with more to parse afterwards. This is a guess, for speed alone.
%   Rules that a `{}` goal calls do not count, since they mostly walk a term that is known.

is_left_recursive(Module:Body) :-
    dcg_items(Module, Body, Items),
    trie_new(Reached),
    trie_new(Seen),
    catch(( forall(nonterminal_below(Items, Reached, Predicate), visit(Seen, [], Predicate, _)),
            fail
          ),
          packsem_left_recursion,
          true).

nonterminal_below(Items, Reached, Predicate) :-
    sub_goal(call(Module:NonTerminal, _), Items),
    extended(NonTerminal, [_, _], Call),
    ( direct_call(Module:Call, Direct) -> Goal = Direct ; Goal = Module:Call ),
    definition(Goal, Called),
    trie_insert(Reached, Called),
    \+ is_table_of_facts(Called),
    is_readable(Called),
    (   Predicate = Called
    ;   Called = _:Head,
        normal_clause(Called, Body, _),
        clause_items(Head, Body, _, Below),
        nonterminal_below(Below, Reached, Predicate)
    ).

% Follows the calls that can come before any token. Path has call(Caller, Callee, IsLast) for those
% that have led here, the latest first. IsNullable is `true` if the nonterminal can end there.
visit(Seen, Path, Called, IsNullable) :-
    (   definition(Called, Home:Head),
        functor(Head, _, Arity),
        Arity >= 2
    ->  (   trie_lookup(Seen, Home:Head, Status)
        ->  ( Status == open, is_endless(Path, Home:Head) -> throw(packsem_left_recursion) ; true ),
            IsNullable = Status
        ;   trie_insert(Seen, Home:Head, open),
            findall(x, empty_rule(Seen, Path, Home:Head), Empty),
            ( Empty == [] -> IsNullable = false ; IsNullable = true ),
            trie_update(Seen, Home:Head, IsNullable)
        )
    ;   IsNullable = false
    ).

is_endless(Path, Predicate) :-
    once(( append(Later, [First|_], Path), First = call(Caller, _, _), \+ Caller \= Predicate )),
    append(Later, [First], Cycle),
    memberchk(call(_, _, false), Cycle),
    copy_term(Cycle, Again),
    append(Again, Cycle, Twice),
    \+ \+ foldl(made_by_callee, Twice, _, _).

made_by_callee(call(_:Caller, Callee, _), Callee, Caller).

% Dynamic facts are not read, or each change to them would start this anew.
empty_rule(Seen, Path, Module:Head) :-
    (   is_table_of_facts(Module:Head)
    ->  \+ predicate_property(Module:Head, dynamic),
        is_nonterminal(Module:Head)
    ;   is_readable(Module:Head)
    ),
    normal_clause(Module:Head, Body, _),
    clause_items(Head, Body, NonTerminal, Items),
    extended(NonTerminal, [_, _], Caller),
    may_be_empty(in(Seen, Path, Module:Caller), [], Items).

% After are the items that follow a branch.
may_be_empty(_, _, []).
may_be_empty(In, After, [Item|Items]) :-
    append(Items, After, Rest),
    item_may_be_empty(Item, In, Rest),
    may_be_empty(In, After, Items).

item_may_be_empty(call(Module:NonTerminal, _), in(Seen, Path, Caller), Rest) :-
    extended(NonTerminal, [_, _], Goal),
    ( touches_tokens(Rest) -> IsLast = false ; IsLast = true ),
    visit(Seen, [call(Caller, Goal, IsLast)|Path], Module:Goal, IsNullable),
    IsNullable == true.
item_may_be_empty(or(Either, Or), In, Rest) :-
    findall(x, ( member(Branch, [Either, Or]), may_be_empty(In, Rest, Branch) ), [_|_]).
item_may_be_empty(unify(A, B), _, _) :-
    unify_with_occurs_check(A, B).
item_may_be_empty(goal(_:Goal), _, _) :-
    score_goal(Goal).
