:- module(random_programs,
          [ with_program/4,             % +Imports, +Program, -Module, :Goal
            in_clean_module/3,          % +Clauses, -Module, :Goal
            print_program/1             % +Program
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(listing)).
:- use_module(library(modules)).
:- use_module(library(dif), []).
:- use_module(library(dcg/basics), []).
:- use_module(library(dcg/high_order), []).

/** <module> Loading and printing generated programs

A program is a list of DCG rules and clauses. Those written `elsewhere:Rule` go
to the module `elsewhere`, which is emptied after use and not destroyed, because
a clause cannot name a temporary module.
*/

:- meta_predicate
    with_program(+, +, -, 0),
    in_clean_module(+, -, 0).

%!  with_program(+Imports, +Program, -Module, :Goal) is semidet.
%
%   Runs Goal once while Program is in the temporary Module. Program sees
%   Imports, a list of Module:Name/Arity, and the DCG libraries.

with_program(Imports, Program, Module, Goal) :-
    fresh_name(Module),
    call_cleanup(in_temporary_module(Module, load(Imports, Program, Module), once(Goal)),
                 empty_elsewhere).

load(Imports, Program, Module) :-
    forall(( member(Import, Imports) ; library_import(Import) ), Module:import(Import)),
    (   memberchk(elsewhere:_, Program)
    ->  forall(member(Import, Imports), forward(Import)),
        forall(library_import(Import), elsewhere:import(Import))
    ;   true
    ),
    maplist(add(Module), Program).

% An import could not be replaced by the next program's.
forward(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    assertz(elsewhere:(Head :- Module:Head)).

% Nothing is left to the autoloader: the oracle's inference limit could stop it
% in the middle of a file.
library_import(Import) :-
    member(Import, [dif:dif/2, lists:append/3, lists:member/2]).
library_import(dcg_basics:Indicator) :-
    member(Indicator, [ digit/3, digits/3, integer/3, blanks/2, nonblanks/3, string/3,
                        string_without/4, remainder/3, eos/2
                      ]).
library_import(dcg_high_order:Indicator) :-
    member(Indicator, [sequence/4, sequence/5, optional/4]).

add(Module, Rule) :-
    translated(Rule, Clause),
    assertz(Module:Clause).

translated(Module:Rule, Module:Clause) :-
    !,
    translated(Rule, Clause).
translated((Head --> Body), Clause) :-
    !,
    dcg_translate_rule((Head --> Body), Clause).
translated(Clause, Clause).

empty_elsewhere :-
    forall(( current_predicate(elsewhere:Name/Arity),
             functor(Head, Name, Arity),
             predicate_property(elsewhere:Head, dynamic),
             \+ predicate_property(elsewhere:Head, imported_from(_))
           ),
           retractall(elsewhere:Head)).

%!  in_clean_module(+Clauses, -Module, :Goal) is semidet.
%
%   Runs Goal once while Clauses are in a module that sees only the system.

in_clean_module(Clauses, Module, Goal) :-
    fresh_name(Module),
    in_temporary_module(Module, load_clean(Clauses, Module), once(Goal)).

load_clean(Clauses, Module) :-
    set_module(Module:base(system)),
    forall(member(Clause, Clauses), assertz(Module:Clause)).

% A name is used once, so that no case depends on what an earlier one cached.
fresh_name(Module) :-
    flag(random_programs, Number, Number+1),
    atom_concat(random_program_, Number, Module).

%!  print_program(+Program) is det.
%
%   Prints Program as a source file.

print_program(Program) :-
    Libraries = [packsem, dcg/basics, dcg/high_order],
    forall(member(Library, Libraries), portray_clause((:- use_module(library(Library))))),
    (   memberchk(elsewhere:_, Program)
    ->  forall(member(Library, Libraries),
               portray_clause((:- use_module(elsewhere:library(Library)))))
    ;   true
    ),
    maplist(print_rule, Program).

print_rule(Rule) :-
    ( Rule = _:_ -> translated(Rule, Term) ; Term = Rule ),
    \+ \+ ( numbervars(Term, 0, _, [singletons(true)]),
            write_term(Term, [ quoted(true), numbervars(true), spacing(next_argument),
                               fullstop(true), nl(true)
                             ])
          ).
