:- module(packsem_cuts,
          [ nonterminal_clauses/3,      % +Pattern, +Variant, -Clauses
            without_cuts/3,             % +Items, +Else, -Pure
            drop_cuts/2,                % +Items, -Pure
            goal_only_clause/2          % +Pattern, -Clause
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../program/clauses').
:- use_module('../program/control').
:- use_module('../program/late_scores').
:- use_module('../program/predicates').
:- use_module(items).

/** <module> Reads the clauses of a nonterminal, and gets rid of their cuts

A clause is clause(Head, Items, Reference).
*/

%!  nonterminal_clauses(+Pattern, +Variant:atom, -Clauses:list) is semidet.
%
%   The clauses that match Module:NonTerminal. Fails if Prolog or the interpreter has to run them,
%   or Prolog would do it better. The Variant is as for read_rules/4.

nonterminal_clauses(Module:Pattern, Variant, Clauses) :-
    extended(Pattern, [_, _], Goal),
    definition(Module:Goal, Predicate),
    is_readable(Predicate),
    findall(Clause, read_clause(Module:Goal, Variant, Clause), Read),
    \+ memberchk(unreadable, Read),
    include(has_top_level_cut, Read, Cutting),
    (   ( Cutting == [] ; Variant == prefix )
    ->  true
    ;   \+ is_lexical(Module:Pattern, Read, Cutting)
    ),
    ( Variant == report -> maplist(unguarded_clause, Read, Clauses) ; Clauses = Read ).

% The interpreter packs the phrases in a guard like any others, so a report must not blame them as
% it would a goal.
unguarded_clause(clause(Head, Items, Reference), clause(Head, Plain, Reference)) :-
    unguarded(Items, Plain).

unguarded(Items, Plain) :-
    exclude(==(cut), Items, Others),
    maplist(unguarded_item, Others, Plain).

unguarded_item(Item0, Item) :-
    (   Item0 = not(Negated),
        sub_goal(call(_, _), Negated)
    ->  map_bodies(unguarded, or(Negated, []), Item)
    ;   Item0 = if(_, If, Then, Else),
        sub_goal(call(_, _), If)
    ->  append(If, Then, Either),
        map_bodies(unguarded, or(Either, Else), Item)
    ;   map_bodies(unguarded, Item0, Item)
    ->  true
    ;   Item = Item0
    ).

read_clause(Module:Goal, Variant, Clause) :-
    normal_clause(Module:Goal, Body, Reference),
    (   clause_items(Goal, Body, Head, Written),
        acyclic_term(Head),
        (   has_inner_cut(Written)
        ->  memberchk(Variant, [prefix, report]),
            drop_cuts(Written, Items)
        ;   Items = Written
        )
    ->  scores_last(Items, Ordered),
        Clause = clause(Head, Ordered, Reference)
    ;   Clause = unreadable
    ).

has_top_level_cut(clause(_, Items, _)) :-
    memberchk(cut, Items).

% Nothing is lost by leaving digits//1 to Prolog, or a long list of words.
is_lexical(Module:Pattern, _, _) :-
    is_library(Module),
    \+ ( compound(Pattern), arg(_, Pattern, Closure), nonvar(Closure) ).
is_lexical(_, Clauses, Cutting) :-
    length(Cutting, Count),
    Count > 8,
    \+ ( member(clause(_, Items, _), Clauses), sub_goal(call(_, _), Items) ).

%!  without_cuts(+Items:list, +Else:list, -Pure:list) is det.
%
%   What precedes a cut becomes the condition of an if-then-else, so that Prolog runs only that
%   part. Else stands for the later clauses. Items have no cut inside a branch.

without_cuts(Items, Else, Pure) :-
    (   append(Condition, [cut|Rest], Items)
    ->  without_cuts(Rest, [goal(system:fail)], Then),
        Pure = [if(->, Condition, Then, Else)]
    ;   Pure = Items
    ).

%!  drop_cuts(+Items:list, -Pure:list) is det.
%
%   Pure has the solutions of Items, and also those that the cuts would prune.

drop_cuts(Items, Pure) :-
    exclude(==(cut), Items, Others),
    maplist(drop_inner_cuts, Others, Pure).

drop_inner_cuts(or(Either, Or), Pure) =>
    map_bodies(drop_cuts, or(Either, Or), Pure).
drop_inner_cuts(if(Arrow, If, Then0, Else0), Pure) =>
    maplist(drop_cuts, [Then0, Else0], [Then, Else]),
    Pure = if(Arrow, If, Then, Else).
drop_inner_cuts(Item, Pure) =>
    Pure = Item.

%!  goal_only_clause(+Pattern, -Clause) is semidet.
%
%   The nonterminal is just a name for some goals. Each use must run them anew, or two calls of
%   gensym/2 at one position would give one name.

goal_only_clause(Module:Pattern, clause(Head, Items, Reference)) :-
    extended(Pattern, [_, _], Goal),
    predicate_property(Module:Goal, number_of_clauses(1)),
    \+ predicate_property(Module:Goal, number_of_rules(0)),
    nonterminal_clauses(Module:Pattern, plain, [clause(Head, Items, Reference)]),
    Items \== [],
    forall(member(Item, Items), memberchk(Item, [goal(_), unify(_, _)])).
