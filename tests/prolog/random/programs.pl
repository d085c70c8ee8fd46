:- module(random_programs,
          [ with_program/5,             % +Imports, +Loading, +Program, -Module, :Goal
            in_clean_module/3,          % +Clauses, -Module, :Goal
            print_program/2             % +Loading, +Program
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(listing)).
:- use_module(library(modules)).
:- use_module(library(dif), []).
:- use_module(library(occurs), [contains_var/2]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module(library(yall), []).
:- use_module(library(dcg/basics), []).
:- use_module(library(dcg/high_order), []).
:- use_module(library(packsem), []).
:- use_module('../support/checks', [with_flag/3]).

/** <module> Loading and printing generated programs

A program is a list of DCG rules and clauses. Those written `elsewhere:Rule` go
to the module `elsewhere`, which is emptied after use and not destroyed, because
a clause cannot name a temporary module.
*/

:- meta_predicate
    with_program(+, +, +, -, 0),
    in_clean_module(+, -, 0).

%!  with_program(+Imports, +Loading, +Program, -Module, :Goal) is semidet.
%
%   Runs Goal once while Program is in the temporary Module. Program sees
%   the DCG libraries, the library's weights and tallies, and Imports, a list of
%   Module:Name/Arity that may replace those two. Loading is `asserted`, `file` or
%   `optimised_file`: only clauses from a file are optimised.
%
%   @throws unfit_for_optimising if Prolog would not compile Program properly.

with_program(Imports, Loading, Program, Module, Goal) :-
    fresh_name(Module),
    call_cleanup(in_temporary_module(Module, load(Imports, Loading, Program, Module), once(Goal)),
                 ( memberchk(elsewhere:_, Program) -> empty_elsewhere ; true )).

load(Given, Loading, Program, Module) :-
    append(Given, [packsem:packed_weight/1, packsem:packed_tally/1], All),
    sort(2, @<, All, Imports),
    forall(( member(Import, Imports) ; library_import(Import) ), Module:import(Import)),
    (   memberchk(elsewhere:_, Program)
    ->  forall(member(Import, Imports), forward(Import)),
        forall(library_import(Import), elsewhere:import(Import))
    ;   true
    ),
    partition(is_asserted(Loading), Program, Asserted, Written),
    maplist(add(Module), Asserted),
    ( Written == [] -> true ; load_as_file(Loading, Written, Module) ).

is_asserted(asserted, _).
is_asserted(_, elsewhere:_).

load_as_file(optimised_file, Program, Module) :-
    member(Rule, Program),
    evaluates_own_new_result(Module, Rule),
    throw(unfit_for_optimising).
load_as_file(Loading, Program, Module) :-
    with_output_to(string(Text),
                   ( print_directives(Loading),
                     forall(member(Rule, Program), format("~k.~n", [Rule]))
                   )),
    Hook = (user:thread_message_hook(Message, _, _) :- random_programs:note_unfit(Message)),
    setup_call_cleanup(( open_string(Text, Stream), asserta(Hook, Reference) ),
                       load_files(Module:Module, [stream(Stream), silent(true)]),
                       ( erase(Reference), close(Stream) )),
    ( unfit(Module) -> retractall(unfit(_)), throw(unfit_for_optimising) ; true ).

print_directives(Loading) :-
    (   Loading == optimised_file
    ->  format(":- style_check(-singleton).~n:- set_prolog_flag(optimise, true).~n")
    ;   format(":- style_check([-singleton, -no_effect]).~n")
    ).

% The optimiser refuses arithmetic on a new variable. After a test on one, such as var/1,
% it leaves the variable's slot uninitialised.
:- thread_local unfit/1.

note_unfit(Message) :-
    memberchk(Message, [error(instantiation_error, _), compiler_warnings(_, _)]),
    prolog_load_context(module, Module),
    sub_atom(Module, 0, _, _, random_program_),
    assertz(unfit(Module)).

% It overlooks the new variable in `A is A+1`, and reads its slot before anything is in it. With
% another result in place of A, it tells whether A is new.
evaluates_own_new_result(Module, Rule) :-
    mapsubterms(with_other_result, Rule, Changed),
    Changed \== Rule,
    translated(Changed, (Head :- Body)),
    catch(( with_flag(optimise, true, assertz(Module:(trial(Head) :- Body), Reference)),
            erase(Reference),
            fail
          ),
          error(instantiation_error, _),
          true).

with_other_result(Result is Expression, _ is Expression) :-
    var(Result),
    contains_var(Result, Expression).

% An import could not be replaced by the next program's.
forward(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    assertz(elsewhere:(Head :- Module:Head)).

% Nothing is left to the autoloader: the oracle's inference limit could stop it
% in the middle of a file.
library_import(Import) :-
    member(Import, [ dif:dif/2, occurs:sub_term/2, yall:(>>)/4, yall:(>>)/5,
                     packsem:packed_phrase/2
                   ]).
library_import(lists:Indicator) :-
    member(Indicator, [ append/2, append/3, delete/3, flatten/2, last/2, max_list/2, member/2,
                        reverse/2, select/3, subtract/3, sum_list/2
                      ]).
library_import(apply:Indicator) :-
    member(Indicator, [exclude/3, foldl/4, maplist/2, maplist/3]).
library_import(dcg_basics:Indicator) :-
    member(Indicator, [ digit/3, digits/3, integer/3, blanks/2, nonblanks/3, string/3,
                        string_without/4, remainder/3, eos/2
                      ]).
library_import(dcg_high_order:Indicator) :-
    member(Indicator, [sequence/4, sequence/5, sequence/7, optional/4, foreach/4, foreach/5]).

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

%!  print_program(+Loading, +Program) is det.
%
%   Prints Program as a source file.

print_program(Loading, Program) :-
    Libraries = [packsem, dcg/basics, dcg/high_order],
    forall(member(Library, Libraries), portray_clause((:- use_module(library(Library))))),
    (   memberchk(elsewhere:_, Program)
    ->  forall(member(Library, Libraries),
               portray_clause((:- use_module(elsewhere:library(Library)))))
    ;   true
    ),
    (   Loading == asserted
    ->  portray_clause((:- set_prolog_flag(optimise_unify, false)))
    ;   true
    ),
    print_directives(Loading),
    maplist(print_rule, Program).

print_rule(Rule) :-
    ( Rule = _:_ -> translated(Rule, Term) ; Term = Rule ),
    \+ \+ ( numbervars(Term, 0, _, [singletons(true)]),
            write_term(Term, [ quoted(true), numbervars(true), spacing(next_argument),
                               fullstop(true), nl(true)
                             ])
          ).
