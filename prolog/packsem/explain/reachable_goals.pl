:- module(packsem_reachable_goals,
          [ reachable_goals/4,          % +Calls, +Goals, +Top, -Reached
            goals_called/2              % +Goal, -Called
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../core/terms').
:- use_module('../program/clauses').
:- use_module('../program/predicates').
:- use_module(callees).

/** <module> The goals that a parser may run, though Prolog would not

library(sandbox) skips a clause whose head does not match its call. The parser may enter that
clause, if the arguments that clash are packed. So this walk enters every clause, and passes it
those parts of the arguments that fit.
*/

%!  reachable_goals(+Calls, +Goals, +Top:atom, -Reached:list) is det.
%
%   Goals is Module:List. Reached has the Module:Goal where the walk ends. It enters the
%   predicates of the module Top, and nonterminals outside the libraries. Calls is `specific`,
%   or `general` to pass no arguments.

reachable_goals(Calls, Module:Goals, Top, Reached) :-
    setup_call_cleanup(trie_new(Trie),
                       ( maplist(walk(walk(Calls, Top, Trie), Module), Goals),
                         findall(Goal, trie_gen(Trie, reached(Goal), _), Reached)
                       ),
                       trie_destroy(Trie)).

walk(Walk, Module, Goal0) :-
    copy_term_nat(Goal0, Goal),
    Walk = walk(_, Top, Trie),
    (   \+ callable(Goal)
    ->  reach(Walk, Module:Goal)
    ;   Goal = Other:Inner
    ->  ( Other == Top -> true ; reach(Walk, Module:Goal) ),
        ( atom(Other), current_module(Other) -> walk(Walk, Other, Inner) ; true )
    ;   memberchk(Goal, [true, _ = _, !])
    ->  true
    ;   Goal =.. [Name, Closure|Extra],
        memberchk(Name, [call, phrase, call_dcg]),
        predicate_property(Module:Goal, implementation_module(Home)),
        module_property(Home, class(system))
    ->  (   unfolded(Name, Closure, Extra, Body)
        ->  walk(Walk, Module, Body)
        ;   reach(Walk, Module:Goal)
        )
    ;   callee(Trie, Module:Goal, Callee),
        walk_callee(Callee, Walk, Module, Goal)
    ).

% Unlike callee/3, this keeps it plain whether a goal names a module.
unfolded(Name, Closure, Extra, Body) :-
    (   Name == call
    ->  applied(Closure, Extra, Body)
    ;   strip_module(Closure, _, Plain),
        nonvar(Plain),
        dcg_translate_rule((rule --> Closure), (_ :- Body))
    ).

applied(Module:Closure, Extra, Goal) => applied(Closure, Extra, Plain), Goal = Module:Plain.
applied(Closure, Extra, Goal) => callable(Closure), extended(Closure, Extra, Goal).

walk_callee(facts(_, _), _, _, _) =>
    true.
walk_callee(rules(Home:Call, IsNonTerminal), Walk, _, _),
        ( arg(2, Walk, Home) ; IsNonTerminal == true, \+ is_library(Home) ) =>
    enter(Walk, Home:Call).
walk_callee(_, Walk, Module, Goal) =>
    ( is_control(Goal) -> true ; reach(Walk, Module:Goal) ),
    goals_called(Module:Goal, Called),
    maplist(walk(Walk, Module), Called).

is_control(Goal) :-
    memberchk(Goal, [(_, _), (_ ; _), (_ -> _), (_ *-> _), \+ _]).

reach(walk(_, _, Trie), Goal) :-
    trie_update(Trie, reached(Goal), true).

% Arguments that keep growing end in the general call.
enter(Walk, Module:Goal) :-
    Walk = walk(Calls, _, Trie),
    (   Calls == specific,
        size_abstract_term(20, Goal, Short),
        Short =@= Goal,
        \+ ( trie_lookup(Trie, entries, Many), Many > 100_000 )
    ->  Call = Goal
    ;   general_head(Goal, Call)
    ),
    (   trie_insert(Trie, entered(Module:Call), true)
    ->  ( trie_lookup(Trie, entries, Count) -> More is Count+1 ; More = 1 ),
        trie_update(Trie, entries, More),
        general_head(Goal, Head),
        forall(program_clause(Module:Head, Body, _),
               ( pass_what_fits(Head, Call), walk(Walk, Module, Body) ))
    ;   true
    ).

% A variable that is offered two values may get either, and so stays open.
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
%   Goal is Module:Head. Called has a goal for each of its meta-arguments.

goals_called(Module:Goal, Called) :-
    (   Goal =.. [draw_forest, Source|_]
    ->  strip_module(Source, _, Plain),
        ( subsumes_term(phrase(_, _), Plain) -> Called = [Source] ; Called = [] )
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
