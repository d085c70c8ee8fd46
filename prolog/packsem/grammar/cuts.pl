:- module(packsem_cuts,
          [ nonterminal_clauses/2,      % +Pattern, -Clauses
            without_cuts/3,             % +Clauses, +Pattern, -Rules
            goal_only_clause/2          % +Pattern, -Clause
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../program/clauses').
:- use_module('../program/predicates').
:- use_module(early_unifications).
:- use_module(items).

/** <module> Reads the clauses of a nonterminal, and gets rid of their cuts

A clause is clause(Head, Items, Reference).
*/

%!  nonterminal_clauses(+Pattern, -Clauses:list) is semidet.
%
%   The clauses that match Module:NonTerminal. Fails if Prolog has to run them, or
%   would do it better.

nonterminal_clauses(Module:Pattern, Clauses) :-
    extended(Pattern, [_, _], Goal),
    definition(Module:Goal, Predicate),
    is_readable(Predicate),
    findall(Clause, read_clause(Module:Goal, Clause), Clauses),
    \+ memberchk(unreadable, Clauses),
    include(has_cut, Clauses, Cutting),
    (   Cutting == []
    ->  true
    ;   \+ is_lexical(Module:Pattern, Clauses, Cutting)
    ).

read_clause(Module:Goal, Clause) :-
    program_clause(Module:Goal, Body, Reference),
    (   clause_items(Module, Goal, Body, Head, Items),
        \+ has_inner_cut(Items),
        acyclic_term(Head)
    ->  Clause = clause(Head, Items, Reference)
    ;   Clause = unreadable
    ).

has_cut(clause(_, Items, _)) :-
    memberchk(cut, Items).

% Nothing is lost by leaving digits//1 to Prolog, or a long list of words.
is_lexical(Module:Pattern, _, _) :-
    is_library(Module),
    \+ ( compound(Pattern), arg(_, Pattern, Closure), nonvar(Closure) ).
is_lexical(_, Clauses, Cutting) :-
    length(Cutting, Count),
    Count > 8,
    \+ ( member(clause(_, Items, _), Clauses), sub_item(call(_, _), Items) ).

%!  without_cuts(+Clauses:list, +Pattern:callable, -Rules:list) is det.
%
%   What precedes a cut becomes the condition of an if-then-else, so only that
%   part is run by Prolog. The later clauses are its else branch, as an item
%   clauses(Head, Pattern, Clauses).

without_cuts([], _, []).
without_cuts([Clause|Clauses], Pattern, [Rule|Rules]) :-
    Clause = clause(Head, Items, Reference),
    (   has_cut(Clause)
    ->  copy_term(Pattern, General),
        unfolded_head(General, Head, Guarded, Items),
        (   Clauses == []
        ->  Else = [goal(system:fail)]
        ;   Else = [clauses(General, Pattern, Clauses)]
        ),
        committed(Guarded, Else, Body),
        Rule = clause(General, Body, Reference),
        Rules = []
    ;   Rule = Clause,
        without_cuts(Clauses, Pattern, Rules)
    ).

committed(Items, Else, Body) :-
    (   append(Condition, [cut|Rest], Items)
    ->  committed(Rest, [goal(system:fail)], Then),
        Body = [if(->, Condition, Then, Else)]
    ;   Body = Items
    ).

%!  goal_only_clause(+Pattern, -Clause) is semidet.
%
%   The nonterminal is just a name for some goals. Each use must run them anew,
%   or two calls of gensym/2 at one place would give one name.

goal_only_clause(Module:Pattern, clause(Head, Items, Reference)) :-
    extended(Pattern, [_, _], Goal),
    predicate_property(Module:Goal, number_of_clauses(1)),
    is_readable(Module:Goal),
    \+ \+ ( extended(Pattern, [S0, _], Rule),
            program_clause(Module:Rule, Body, _),
            var(S0),
            Body \== true
          ),
    nonterminal_clauses(Module:Pattern, [clause(Head, Items, Reference)]),
    Items \== [],
    forall(member(Item, Items), Item = goal(_)).
