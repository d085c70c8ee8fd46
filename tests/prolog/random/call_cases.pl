:- module(random_call_cases,
          [ call_case/1,                % -Case
            check_call_case/1,          % +Case
            print_call_case/1           % +Case
          ]).
:- use_module(library(aggregate), []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(packsem)).
:- use_module(dice).
:- use_module(grammar_trials, [mentions/2]).
:- use_module(oracle, [weighed_verdict/3]).
:- use_module(programs).
:- use_module(queries).
:- use_module(results).
:- use_module(tangles).
:- use_module(trials).
:- use_module(walkers).
:- use_module('../support/methods').

/** <module> packed_call/3 and packed_filter/4 against running the goals on each reading

A case is case(calls(Result, Helpers, Steps, Shown), Verdict), with a Result of results.pl.
A step is call(Goal), filter(Test, Term), or now(Goal) for what the user binds in between.
*/

%!  call_case(-Case) is det.

call_case(Case) :-
    random_result(Result),
    Result = result(_, _, Sem),
    term_variables(Sem, Terms),
    (   chance(25)
    ->  random_walkers(true, Walkers, Helpers),
        Callable = walkers(Walkers)
    ;   random_tangles(Names, Helpers),
        Callable = tangles(Names)
    ),
    weighted([ 10-[call], 6-[call, call], 1-[call, call, call], 2-[filter], 1-[call, filter],
               1-[filter, call], 2-[now, call], 1-[call, now, call], 1-[now, filter],
               2-[call, now]
             ], Kinds),
    foldl(step(Callable), Kinds, Steps, Terms, Shown),
    Calls = calls(Result, Helpers, Steps, Shown),
    verdict(Calls, Verdict),
    % A case with hardly a solution checks little.
    (   Verdict \= solutions([_, _|_]),
        chance(50)
    ->  call_case(Case)
    ;   Case = case(Calls, Verdict)
    ).

step(Callable, call, call(Goal), Terms, [Out|Terms]) :-
    goal(Callable, Terms, [Out], Plain),
    weighted([ 12-Plain, 1-(Plain, packed_weight(1)), 1-(Plain -> packed_tally(yes) ; true),
               1-(Plain, packed_tally(k) ; packed_weight(-0.5))
             ], Goal).
step(Callable, filter, filter(run_on(Goal), Terms), Terms, Terms) :-
    goal(Callable, Terms, [_], Goal).
step(_, now, now(Goal), Terms, Terms) :-
    random_member(X, Terms),
    random_member(Y, Terms),
    random_member(Value, [a, g(_, _), g(_, _), g(V, V), [_|_], g(a, _), f(_)]),
    weighted([4-(X = Value), 1-(X = Y), 2-dif(X, Value), 1-dif(X, Y), 1-freeze(X, dif(X, Value))],
             Goal).

goal(walkers(Walkers), Terms, Variables, Goal) :-
    random_member(Term, Terms),
    walker_goal(Walkers, Term, Variables, Goal).
goal(tangles(Names), Terms, Variables, Goal) :-
    random_between(0, 2, Depth),
    tangled_goal(Names, Terms, Variables, Depth, Plain),
    tangled_goal(Names, Terms, Variables, 0, Test),
    weighted([6-Plain, 1-once(Plain), 1-(Plain, Test -> true ; true), 1-(\+ (Plain, Test))], Goal).

verdict(Calls, Verdict) :-
    Calls = calls(result(_, Rules, Sem), Helpers, Steps, Shown),
    program(Rules, Helpers, Program),
    imports(random_oracle, Imports),
    with_program(Imports, asserted, Program, Module,
                 weighed_verdict(Shown, model(Module:start(Sem), Steps, Shown), Verdict)).

imports(Scorer, [Scorer:packed_weight/1, Scorer:packed_tally/1, aggregate:aggregate_all/3]).

program(Rules, Helpers, Program) :-
    append([Rules, Helpers, [(run_on(Goal, _) :- Goal)]], Program).

% A goal does not see the global variables of an earlier one.
model(Module:Start, Steps, Shown) :-
    phrase(Module:Start, []),
    maplist(model_step(Module), Steps),
    % Under the occurs check, memberchk/2 passes over an element and raises nothing.
    ( acyclic_term(Shown) -> true ; throw(error(occurs_check(_, _), _)) ).

model_step(Module, Step) :-
    b_setval(tangled, none),
    (   Step = filter(Test, Term)
    ->  \+ \+ call(Module:Test, Term)
    ;   arg(1, Step, Goal),
        call(Module:Goal)
    ).

%!  check_call_case(+Case) is det.
%
%   Makes a trial of the default route, and one of each policy of the interpreter.

check_call_case(case(Calls, Verdict)) :-
    Calls = calls(result(_, Rules, _), Helpers, _, _),
    program(Rules, Helpers, Program),
    imports(packsem, Imports),
    with_program(Imports, asserted, Program, Module,
                 ( ( chance(85) -> make_static(Module, Program) ; true ),
                   check(Verdict, Module, Calls)
                 )).

make_static(Module, Program) :-
    setof(Module:Name/Arity,
          Head^Body^( member((Head :- Body), Program), functor(Head, Name, Arity) ),
          Indicators),
    compile_predicates(Indicators).

check(stopped(Why, _), Module, Calls) :-
    (   Why == limit
    ->  true
    ;   trial(ends, catch(ignore(after_steps(default, Module, Calls, _)), error(_, _), true))
    ).
check(solutions(Solutions), Module, Calls) :-
    forall(member(Method, [default, prolog(try), interpreter(default), interpreter(always_split)]),
           trial(Method, agrees(Method, Module, Calls, Solutions))).

agrees(Method, Module, Calls, Solutions) :-
    arg(4, Calls, Shown),
    (   chance(4),
        \+ mentions(Calls, [dif, freeze, now])
    ->  check_packing(after_steps(Method, Module, Calls), Shown, Solutions)
    ;   expected(Solutions, Expected),
        check_readings(after_steps(Method, Module, Calls), Shown, Expected)
    ).

after_steps(Method, Module, calls(Result, _, Steps, _), Readings) :-
    packed_result(Result, Module, Readings0),
    foldl(library_step(Method, Module), Steps, Readings0, Readings),
    % The user's last binding may leave no reading, which the library has no chance to notice.
    ( last(Steps, now(_)) -> \+ \+ Readings ; true ).

library_step(Method, Module, call(Goal), Readings0, Readings) :-
    call_by(Method, Module:Goal, Readings0, Readings).
library_step(Method, Module, filter(Test, Term), Readings0, Readings) :-
    filter_by(Method, Module:Test, Term, Readings0, Readings).
library_step(_, _, now(Goal), Readings, Readings) :-
    call(Goal).

%!  print_call_case(+Case) is det.
%
%   Prints a source file in which case/2 makes the calls.

print_call_case(case(calls(result(How, Rules, Sem), Helpers, Steps, Shown), _)) :-
    (   How = forest(Forest)
    ->  First = forest_semantics(Forest, Sem, Readings0)
    ;   First = packed_semantics(start(Sem), [], Readings0)
    ),
    foldl(step_goal, Steps, Goals, Readings0, Readings),
    comma_list(Body, [First|Goals]),
    program(Rules, Helpers, Program0),
    append(Program0, [(case(Shown, Readings) :- Body)], Program),
    print_program(asserted, Program).

step_goal(call(Goal), packed_call(Goal, Readings0, Readings), Readings0, Readings).
step_goal(filter(Test, Term), packed_filter(Test, Term, Readings0, Readings), Readings0, Readings).
step_goal(now(Goal), Goal, Readings, Readings).
