:- module(random_forcing,
          [ forced/1                    % :Goal
          ]).
:- use_module(library(error)).
:- use_module(library(prolog_wrap)).
:- use_module(library(packsem), []).

/** <module> Small cases by the interpreter, which quicker methods would otherwise take */

:- meta_predicate forced(0).
:- thread_local is_forced/0.

%!  forced(:Goal) is semidet.
%
%   Runs Goal once. Its parses, filters and calls of packed_phrase/3 try the interpreter first.

forced(Goal) :-
    setup_call_cleanup(asserta(is_forced, Reference), once(Goal), erase(Reference)).

override(Module:Head, Forced) :-
    ( current_predicate(_, Module:Head) -> true ; existence_error(procedure, Module:Head) ),
    wrap_predicate(Module:Head, forced, Usual, ( random_forcing:is_forced -> Forced ; Usual )).

:- override(packsem_strategy:first_method(_, Method), Method = patient_interpreter).
:- override(packsem_calls:has_few_values(_, _), fail).
