:- module(packsem_undo,
          [ is_undoable/1,              % +Goal
            is_repeatable/1,            % +Goal
            changed_clause/3,           % +Goal, -Head, -Body
            empty_log/1,                % -Log
            logged_call/2,              % +Log, +Goal
            undo/1                      % +Log
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).

/** <module> Takes back what a grammar has asserted, retracted or stored

Many grammars keep notes while they parse: a C grammar asserts each type name that it has seen.
If Prolog is stopped halfway, the next method must find the database as the caller left it.
transaction/1 would take back too much: also what a library has declared while it was autoloaded.

A goal is given as Module:Head, and is a built-in. A _log_ is log(Asserted, Saved), which
backtracking leaves alone. Asserted has clause references. Saved has clauses(Predicate, Clauses)
and value(Name, Value), as they were before the first retraction or nb_setval/2.
*/

%!  is_undoable(+Goal) is semidet.
%
%   Its Module is the one that defines it.

is_undoable(Module:Head) :-
    module_property(Module, class(system)),
    functor(Head, Name, Arity),
    memberchk(Name/Arity,
              [assert/1, asserta/1, assertz/1, retract/1, retractall/1, nb_setval/2]).

%!  is_repeatable(+Goal) is semidet.
%
%   Goal depends on lasting state, but nobody notices if it is run twice. Its Module is as
%   for is_undoable/1.

is_repeatable(Module:Head) :-
    (   Module == prolog_debug
    ->  true
    ;   functor(Head, Name, _),
        memberchk(Name, [ clause, recorded, instance, get_flag, nb_getval, current_predicate,
                          predicate_property, current_op, current_prolog_flag, current_input,
                          current_output, exists_file, getenv, get_time, statistics, thread_self,
                          garbage_collect, garbage_collect_atoms, trie_lookup, trie_gen
                        ])
    ).

%!  changed_clause(+Goal, -Head, -Body) is semidet.
%
%   The undoable Goal adds or removes clauses for Head, which is Module:Plain. Body is `true`
%   unless Goal names a rule. Fails if it does something else, or is going to raise an error.

changed_clause(Module:Goal, Home:Head, Body) :-
    compound_name_arguments(Goal, Name, [Argument]),
    strip_module(Module:Argument, Inner, Clause),
    callable(Clause),
    (   Name == retractall
    ->  Qualified-Body = Clause-true
    ;   is_rule(Clause, Qualified, Body)
    ->  true
    ;   Qualified-Body = Clause-true
    ),
    strip_module(Inner:Qualified, Home, Head),
    callable(Head),
    Head \= _:_.

is_rule((Head :- Body), Head, Body).
is_rule((Head => Body), Head, (!, Body)).

%!  empty_log(-Log) is det.

empty_log(log([], [])).

%!  logged_call(+Log, +Goal) is nondet.
%
%   Calls the undoable Goal, and notes in Log what it takes to undo that.

logged_call(Log, Module:Goal) :-
    (   asserting(Goal, Reference, WithReference)
    ->  call(Module:WithReference),
        push(1, Log, Reference)
    ;   (   overwritten(Module:Goal, Old),
            \+ ( arg(2, Log, Saved), memberchk(Old, Saved) )
        ->  content(Old),
            push(2, Log, Old)
        ;   true
        ),
        call(Module:Goal)
    ).

asserting(assert(Clause), Reference, assertz(Clause, Reference)).
asserting(asserta(Clause), Reference, asserta(Clause, Reference)).
asserting(assertz(Clause), Reference, assertz(Clause, Reference)).

overwritten(_:nb_setval(Name, _), Old) =>
    atom(Name),
    Old = value(Name, _).
overwritten(Goal, Old) =>
    changed_clause(Goal, Module:Head, _),
    '$get_predicate_attribute'(Module:Head, (dynamic), 1),
    ( '$get_predicate_attribute'(Module:Head, imported, Home) -> true ; Home = Module ),
    functor(Head, Name, Arity, _),
    Old = clauses(Home:Name/Arity, _).

content(value(Name, Value)) :-
    ( nb_current(Name, Old) -> Value = set(Old) ; Value = unset ).
content(clauses(Module:Name/Arity, Clauses)) :-
    functor(Head, Name, Arity),
    findall(Reference-(Head :- Body), clause(Module:Head, Body, Reference), Clauses).

% Copies the item, and not the list before it.
push(Position, Log, Item) :-
    arg(Position, Log, Items),
    nb_setarg(Position, Log, [Item]),
    arg(Position, Log, Cell),
    nb_linkarg(2, Cell, Items).

%!  undo(+Log) is det.

undo(log(Asserted, Saved)) :-
    maplist(erase_unless_erased, Asserted),
    sort(Asserted, New),
    maplist(restore(New), Saved).

restore(_, value(Name, set(Value))) =>
    nb_setval(Name, Value).
restore(_, value(Name, unset)) =>
    nb_delete(Name).
restore(New, clauses(Module:_, Clauses)) =>
    exclude(is_among(New), Clauses, Old),
    (   member(Retracted-_, Old),
        clause_property(Retracted, erased)
    ->  forall(member(Reference-Clause, Old),           % all of them, to keep their order
               ( erase_unless_erased(Reference), assertz(Module:Clause) ))
    ;   true
    ).

is_among(References, Reference-_) :-
    ord_memberchk(Reference, References).

erase_unless_erased(Reference) :-
    ( clause_property(Reference, erased) -> true ; erase(Reference) ).
