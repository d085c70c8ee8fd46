:- module(packsem_reachable_goals,
          [ reachable_goals/4,          % +Calls, +Goals, +Top, -Reached
            goals_called/2              % +Goal, -Called
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../core/terms').
:- use_module('../program/clauses').
:- use_module('../program/control').
:- use_module('../program/predicates').

/** <module> The goals that a parser may run, though Prolog would not

library(sandbox) skips a clause whose head does not match its call. The parser may enter that
clause, if the arguments that clash are packed. So this walk enters every clause, and passes it
those parts of the arguments that fit.

A _walk_ is walk(Calls, Top, Trie), with the arguments of reachable_goals/4 and what it has seen.
*/

%!  reachable_goals(+Calls, +Goals, +Top:atom, -Reached:list) is det.
%
%   Goals is Module:List. Reached has the Module:Goal where the walk ends, which the sandbox has to
%   check. It enters the predicates of the module Top, and nonterminals outside the libraries.
%   Calls is `specific`, or `general` to pass no arguments.

reachable_goals(Calls, Module:Goals, Top, Reached) :-
    setup_call_cleanup(trie_new(Trie),
                       ( maplist(walk_goal(walk(Calls, Top, Trie), Module), Goals),
                         findall(Goal, trie_gen(Trie, reached(Goal), _), Reached)
                       ),
                       trie_destroy(Trie)).

walk_goal(Walk, Module, Goal) :-
    copy_term_nat(Goal, Plain),
    (   normal_body(Module, Plain, Body)
    ->  walk_body(Walk, Module, Body)
    ;   reach(Walk, Module:call(Plain))
    ).

% The sandbox restricts calls into another module, so such a call is handed to it as it is written.
walk_body(Walk, Caller, Body) :-
    forall(sub_goal(goal(Module:Goal), Body),
           (   ( Module == Caller ; arg(2, Walk, Module) ; Module:Goal == system:fail )
           ->  walk_call(Walk, Module, Goal)
           ;   reach(Walk, Caller:(Module:Goal)),
               ( current_module(Module) -> walk_call(Walk, Module, Goal) ; true )
           )).

walk_call(Walk, Module, Goal) :-
    (   called_body(Module:Goal, Body)
    ->  walk_body(Walk, Module, Body)
    ;   definition(Module:Goal, Home:Head),
        is_readable(Home:Head),
        ( is_table_of_facts(Home:Head) ; is_entered(Home:Head, Walk) )
    ->  qualified_goal(Module:Goal, Call),
        enter(Walk, Home:Call)
    ;   reach(Walk, Module:Goal),
        ( is_meta_call(Goal) -> Called = [] ; goals_called(Module:Goal, Called) ),
        maplist(walk_goal(Walk, Module), Called)
    ).

% Its closure is not known, so goals_called/2 would give the same goal again.
is_meta_call(Goal) :-
    functor(Goal, Name, _, _),
    memberchk(Name, [call, phrase, call_dcg]).

is_entered(Home:Head, walk(_, Top, _)) :-
    ( Home == Top -> true ; is_nonterminal(Home:Head), \+ is_library(Home) ).

reach(walk(_, _, Trie), Goal) :-
    trie_update(Trie, reached(Goal), true).

% Walks the clauses of Goal, once for each variant. Arguments may grow for ever, so a large call is
% replaced by the most general one.
enter(Walk, Module:Goal) :-
    Walk = walk(Calls, _, Trie),
    (   Calls == specific,
        size_abstract_term(20, Goal, Short),
        Short =@= Goal,
        \+ ( trie_lookup(Trie, entries, Many), Many > 100_000 )
    ->  Call = Goal
    ;   general_head(Goal, Call)
    ),
    (   \+ is_table_of_facts(Module:Goal),
        trie_insert(Trie, entered(Module:Call), true)
    ->  ( trie_lookup(Trie, entries, Count) -> More is Count+1 ; More = 1 ),
        trie_update(Trie, entries, More),
        general_head(Goal, Head),
        forall(normal_clause(Module:Head, Body, _),
               ( pass_what_fits(Head, Call), walk_body(Walk, Module, Body) ))
    ;   true
    ).

% Binds the variables of Head to their counterparts in Call, ignoring clashes. One that has two, as
% in p(X, X) against p(a, b), may get either, and so stays unbound.
pass_what_fits(Head, Call) :-
    phrase(offers(Head, Call), Offers),
    keysort(Offers, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(take_sole_offer, Groups).

offers(Pattern, Term) -->
    (   { var(Pattern) }
    ->  [Pattern-Term]
    ;   { compound(Pattern), compound(Term), general_head(Pattern, Same), general_head(Term, Same) }
    ->  { compound_name_arguments(Pattern, _, Patterns), compound_name_arguments(Term, _, Terms) },
        foldl(offers, Patterns, Terms)
    ;   { term_variables(Pattern, Variables), pairs_keys(Open, Variables) },
        Open
    ).

take_sole_offer(Variable-Offers) :-
    ( sort(Offers, [Value]) -> Variable = Value ; true ).

%!  goals_called(+Goal, -Called:list) is det.
%
%   Goal is Module:Head. Called has a goal for each of its meta-arguments. draw_forest/2,3 and
%   packed_report/1,2 run a first argument phrase(NonTerminal, Tokens) as it is, whatever their
%   declarations say.

goals_called(Module:Goal, Called) :-
    (   Goal =.. [Name, Subject|_],
        memberchk(Name, [draw_forest, packed_report]),
        strip_module(Subject, _, Plain),
        subsumes_term(phrase(_, _), Plain)
    ->  Called = [Subject]
    ;   predicate_property(Module:Goal, meta_predicate(Declaration))
    ->  Goal =.. [_|Arguments],
        Declaration =.. [_|Kinds],
        foldl(goal_called, Kinds, Arguments, Called, [])
    ;   Called = []
    ).

goal_called(Kind, Closure) -->
    (   { Kind == (//) }
    ->  [phrase(Closure, _, _)]
    ;   { Kind == (^), nonvar(Closure), Closure = _^Inner }
    ->  goal_called(^, Inner)
    ;   { memberchk(Kind, [0, ^]) }
    ->  [Closure]
    ;   { integer(Kind) }
    ->  { length(Extra, Kind), Goal =.. [call, Closure|Extra] },
        [Goal]
    ;   []
    ).
