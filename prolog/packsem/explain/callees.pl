:- module(packsem_callees,
          [ callee/3                    % +Cache, +Goal, -Callee
          ]).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../program/predicates').

/** <module> What an interpreter has to do for a goal that is no control construct */

%!  callee(+Cache:trie, +Goal, -Callee) is det.
%
%   Goal is Module:Head. Callee is one of
%
%     - body(Body), for call/N, phrase/3 and the like, with a known closure
%     - rules(Home:Call, IsNonTerminal) or facts(Home:Call, IsNonTerminal), if the clauses can be
%       read. Call is what they receive. IsNonTerminal is a boolean or `maybe`.
%     - `builtin`, for one that calls no other goal, or `opaque`

callee(Cache, Module:Goal, Callee) :-
    functor(Goal, Name, Arity, _),
    (   trie_lookup(Cache, callee(Module, Name, Arity), Known)
    ->  Sort = Known
    ;   sort_of(Module:Goal, Sort),
        trie_insert(Cache, callee(Module, Name, Arity), Sort)
    ),
    callee_of_sort(Sort, Module, Goal, Callee).

sort_of(Goal, Sort) :-
    (   definition(Goal, Home:Head)
    ->  truth(predicate_property(Home:Head, meta_predicate(_)), IsMeta),
        (   module_property(Home, class(system))
        ->  Sort = system(IsMeta)
        ;   is_readable(Home:Head)
        ->  is_non_terminal(Home:Head, IsNonTerminal),
            ( is_table_of_facts(Home:Head) -> Form = facts ; Form = rules ),
            Sort = clauses(Form, Home, IsMeta, IsNonTerminal)
        ;   Sort = opaque
        )
    ;   Sort = opaque
    ).

% Nothing marks a rule that was asserted.
is_non_terminal(Module:Head, IsNonTerminal) :-
    (   predicate_property(Module:Head, non_terminal)
    ->  IsNonTerminal = true
    ;   predicate_property(Module:Head, dynamic),
        functor(Head, _, Arity, _),
        Arity >= 2
    ->  IsNonTerminal = maybe
    ;   IsNonTerminal = false
    ).

truth(Goal, Truth) :-
    ( call(Goal) -> Truth = true ; Truth = false ).

callee_of_sort(opaque, _, _, opaque).
callee_of_sort(system(IsMeta), Module, Goal, Callee) :-
    (   unfolded(Goal, Module, Body)
    ->  Callee = body(Body)
    ;   IsMeta == true
    ->  Callee = opaque
    ;   Callee = builtin
    ).
callee_of_sort(clauses(Form, Home, IsMeta, IsNonTerminal), Module, Goal, Callee) :-
    (   IsMeta == true,
        Goal =.. [Name|Arguments],
        append(Own, [Before, After], Arguments)
    ->  NonTerminal =.. [Name|Own],
        with_qualified_arguments(Module:NonTerminal, Qualified),
        extended(Qualified, [Before, After], Call)
    ;   Call = Goal
    ),
    Callee =.. [Form, Home:Call, IsNonTerminal].

unfolded(once(Goal), Module, Body) => Body = Module:(Goal -> true).
unfolded($(Goal), Module, Body) => Body = Module:(Goal -> true).
unfolded(ignore(Goal), Module, Body) => Body = Module:(Goal -> true ; true).
unfolded(not(Goal), Module, Body) => Body = Module:(\+ Goal).
unfolded(forall(Each, Goal), Module, Body) => Body = Module:(\+ (Each, \+ Goal)).
unfolded(phrase(Rule, List), Module, Body) => translated(Module:Rule, List, [], Body).
unfolded(phrase(Rule, List, Rest), Module, Body) => translated(Module:Rule, List, Rest, Body).
unfolded(call_dcg(Rule, List, Rest), Module, Body) => translated(Module:Rule, List, Rest, Body).
unfolded(Goal, Module, Body) => direct_call(Module:Goal, Body).

% The translation leaves out the module that is being loaded.
translated(Rule, List, Rest, Source:Body) :-
    strip_module(Rule, Module, Plain),
    nonvar(Plain),
    '$current_source_module'(Source),
    dcg_translate_rule((rule --> Module:Plain), (rule(List, Rest) :- Body)).
