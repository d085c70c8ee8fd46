:- module(random_more_kinds, []).
:- use_module(library(prolog_wrap)).
:- use_module(call_cases).
:- use_module(interpreted_cases).
:- reexport(seeds).

/** <module> The kinds of case that aim at the interpreter, added to those of seeds.pl */

kind(calls, call_case, check_call_case, print_call_case).
kind(interpreted, interpreted_case, check_interpreted_case, print_interpreted_case).

:- Here = random_more_kinds,
   wrap_predicate(random_seeds:kind(Kind, Make, Check, Print), more, Usual,
                  (   Here:kind(Kind, M, C, P)
                  ->  [Make, Check, Print] = [Here:M, Here:C, Here:P]
                  ;   Usual
                  )).
