:- module(packsem_matching,
          [ only_matches/2              % +Items, +Compilation
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../program/clauses').
:- use_module('../program/predicates').
:- use_module(items).
:- use_module(ledger).

/** <module> Goals that look at their arguments by unification alone

memberchk/2, \=/2 and a head before a cut all depend on when they run, but only
through what they try to unify. Such a goal can be run on a term with packed parts:
it is right unless it tries to bind one, and that can be watched for.
*/

%!  only_matches(+Items:list, +Compilation) is semidet.
%
%   Apart from unifying, Items at most test the tokens that they read.

only_matches(Items, Compilation) :-
    only_matches(Items, [], 3, Compilation).

only_matches([], _, _, _).
only_matches([Item|Items], Tokens0, Depth, Compilation) :-
    (   Item = token(Token)
    ->  Tokens = Token-Tokens0
    ;   Tokens = Tokens0,
        matches(Item, Tokens, Depth, Compilation)
    ),
    only_matches(Items, Tokens, Depth, Compilation).

matches(Item, Tokens, _, _) :-
    term_variables(Item, Variables),
    maplist(occurs_in(Tokens), Variables),
    !.
matches(not(Items), Tokens, Depth, Compilation) :-
    only_matches(Items, Tokens, Depth, Compilation).
matches(or(Either, Or), Tokens, Depth, Compilation) :-
    only_matches(Either, Tokens, Depth, Compilation),
    only_matches(Or, Tokens, Depth, Compilation).
matches(if(_, Condition, Then, Else), Tokens, Depth, Compilation) :-
    append(Condition, Then, Taken),
    matches(or(Taken, Else), Tokens, Depth, Compilation).
matches(goal(Goal), _, Depth, Compilation) :-
    definition(Goal, Predicate),
    depend_on(Compilation, Goal),
    is_matching(Predicate, Depth, Compilation).

is_matching(_:Head, _, _) :-
    memberchk(Head, [_ = _, _ \= _]),
    !.
is_matching(Module:memberchk(_, _), _, _) :-
    memberchk(Module, [system, lists, '$syspreds']),
    !.
is_matching(Predicate, _, _) :-
    is_table_of_facts(Predicate),
    !.
is_matching(Module:Head, Depth, Compilation) :-
    Depth > 0,
    Deeper is Depth-1,
    is_readable(Module:Head),
    predicate_property(Module:Head, number_of_clauses(Count)),
    Count =< 16,
    forall(program_clause(Module:Head, Body, _),
           ( goal_items(Module, Body, Items), only_matches(Items, [], Deeper, Compilation) )).
