:- module(random_cycle_cases,
          [ cycle_case/1,               % -Case
            check_cycle_case/1,         % +Case
            print_cycle_case/1          % +Case
          ]).
:- use_module(library(lists)).
:- use_module(library(packsem)).
:- use_module(answers).
:- use_module(cyclic_grammars).
:- use_module(programs).
:- use_module(trials).
:- use_module('../support/methods').

/** <module> cycles(skip) by every method, against trying every split of the sentence */

%!  cycle_case(-Case) is det.
%
%   Case is case(Cyclic, Verdict), with a case of cyclic_grammars.pl.

cycle_case(case(Cyclic, Verdict)) :-
    Seed is random(1 << 30),
    cyclic_case(Seed, false, Cyclic),
    (   acyclic_derivations(Cyclic, Derivations)
    ->  Verdict = solutions(Derivations)
    ;   Verdict = stopped(limit, [])
    ).

%!  check_cycle_case(+Case) is det.
%
%   Makes a trial of each method that can end on a cyclic grammar, and one of the default route.

check_cycle_case(case(_, stopped(_, _))).
check_cycle_case(case(Cyclic, solutions(Wanted))) :-
    Cyclic = case(_, Tokens),
    with_case(Cyclic, Module,
              forall(( Method = default ; method(Method), Method \== prolog(all) ),
                     trial(Method, skips_cycles(Method, Module, Tokens, Wanted)))).

skips_cycles(Method, Module, Tokens, Wanted) :-
    method_options(Method, Options),
    findall(Weight-Tree,
            ( packed_semantics(Module:start(Tree), Tokens, Readings, [cycles(skip)|Options]),
              packed_best(Readings, Number),
              ( Number == -1.0Inf -> Weight = Number ; Weight is float(Number) )
            ),
            Got),
    same_bag(readings, Got, Wanted).

%!  print_cycle_case(+Case) is det.
%
%   Prints a source file in which case(Tree, Readings, Options) makes the call.

print_cycle_case(case(Cyclic, _)) :-
    Cyclic = case(_, Tokens),
    case_program(Cyclic, Rules),
    Case = (case(Tree, Readings, Options) :-
                packed_semantics(start(Tree), Tokens, Readings, [cycles(skip)|Options])),
    append(Rules, [Case], Program),
    print_program(asserted, Program).
