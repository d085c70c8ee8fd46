:- module(random_seeds,
          [ kind/1,                     % ?Kind
            run_seeds/5,                % +Kind, +From, +To, +Options, -Totals
            check_seeds/3,              % +Kind, +Seeds, +Shares
            current_seed/1,             % -Seed
            total/3,                    % +Totals, ?Event, -Count
            print_totals/2              % +Kind, +Totals
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(answers).
:- use_module(call_cases).
:- use_module(cycle_cases).
:- use_module(forest_cases).
:- use_module(grammar_trials, [with_grammar/3]).
:- use_module(growth_cases).
:- use_module(next_cases).
:- use_module(parse_cases).
:- use_module(trials).

/** <module> The tester: a range of seeds, whose cases are checked in every way that applies

A seed gives the same cases on every run with one build of SWI-Prolog.
*/

% How the cases of a seed are made, and how each is checked and printed. Several cases of one seed
% share a grammar, since loading and compiling it takes longer than checking them.
kind(grammars, parse_cases(list), check_parse_case, print_parse_case).
kind(lattices, parse_cases(uncertain), check_parse_case, print_parse_case).
kind(next, next_cases, check_next_case, print_next_case).
kind(cycles, one(cycle_case), check_cycle_case, print_cycle_case).
kind(forests, one(forest_case), check_forest_case, print_forest_case).
kind(calls, one(call_case), check_call_case, print_call_case).
kind(growth, one(growth_case), check_growth_case, print_growth_case).

one(Make, [Case]) :-
    call(Make, Case).

smaller(Kind, Case, Smaller) :-
    memberchk(Kind-Reduce,
              [ grammars-smaller_parse_case, lattices-smaller_parse_case, next-smaller_next_case,
                growth-smaller_growth_case
              ]),
    call(Reduce, Case, Smaller).

%!  kind(?Kind:atom) is nondet.

kind(Kind) :-
    kind(Kind, _, _, _).

%!  run_seeds(+Kind, +From, +To, +Options, -Totals) is det.
%
%   Checks the cases of the seeds From..To, and prints those that fail. With the option
%   reduce(true), it first takes out of them whatever the failure does not need.
%   Totals is a list of Event-Count, with these events:
%
%     - case(Outcome), for each case: `failed`, `refused` by the default route, stopped(Why) if
%       the oracle did not end, or else its readings: `none`, `one`, `several` or `unknown`
%     - trial(Name, Result), for each trial: `agreed`, `passed`, `refused` or `failed`
%     - trial(Part, reached), for each case that some part of the library worked on

run_seeds(Kind, From, To, Options, Totals) :-
    % A left recursion that is left to Prolog then overflows quickly.
    set_prolog_flag(stack_limit, 32_000_000),
    Counts = counts([]),
    forall(between(From, To, Seed),
           ( run_seed(Kind, Seed, Options, Events), add_events(Events, Counts) )),
    arg(1, Counts, Totals),
    assertion(( total(Totals, case(_), Cases), Cases >= To-From+1 )).

%!  check_seeds(+Kind, +Seeds, +Shares:list(pair)) is det.
%
%   Runs the first so many Seeds. Throws if a case fails, if more than one in 50 is refused, or
%   if an event is too rare. Shares has Event-Percent for the least share of the cases that must have
%   it, so that a method which is no longer reached does not pass for a method which is right.

check_seeds(Kind, Seeds, Shares) :-
    run_seeds(Kind, 1, Seeds, [], Totals),
    total(Totals, case(_), Count),
    print_totals(Kind, Totals),
    total(Totals, case(failed), Failed),
    same(failed_cases, Failed, 0),
    total(Totals, case(refused), Refused),
    holds(few_are_refused, 50*Refused =< Count),
    forall(member(Event-Percent, Shares),
           ( total(Totals, Event, Seen), holds(often_enough(Event), 100*Seen >= Percent*Count) )).

add_events(Events, Counts) :-
    arg(1, Counts, Before),
    foldl(add_event, Events, Before, After),
    nb_setarg(1, Counts, After).

add_event(Event, Totals0, [Event-Count|Others]) :-
    ( selectchk(Event-Old, Totals0, Others) -> Count is Old+1 ; Count-Others = 1-Totals0 ).

%!  current_seed(-Seed) is det.
%
%   The one that was last started, in any thread.

current_seed(Seed) :-
    flag(random_seed, Seed, Seed).

run_seed(Kind, Seed, Options, Events) :-
    kind(Kind, Make, _, _),
    flag(random_seed, _, Seed),
    set_random(seed(Seed)),
    ( call(Make, Cases) -> true ; existence_error(Kind, Seed) ),
    Check = maplist(results(Kind, Seed), Cases, Results),
    (   Cases = [case(Subject, _), _|_]
    ->  arg(1, Subject, Grammar),
        with_grammar(Grammar, _, Check)
    ;   call(Check)
    ),
    maplist(case_events(Kind, Seed, Options), Cases, Results, Lists),
    append(Lists, Events).

case_events(Kind, Seed, Options, Case, Results, [case(Outcome)|Trials]) :-
    findall(trial(Name, Word), ( member(Name-Result, Results), functor(Result, Word, _) ), Trials),
    (   memberchk(_-failed(_), Results)
    ->  Outcome = failed,
        report(Kind, Seed, Options, Case-Results)
    ;   memberchk(default-refused, Results)
    ->  Outcome = refused
    ;   Case = case(_, Verdict),
        outcome(Verdict, Outcome)
    ).

% The checks draw random numbers too, and should draw the same for a reduced case.
results(Kind, Seed, Case, Results) :-
    kind(Kind, _, Check, _),
    Other is Seed + (1 << 40),
    set_random(seed(Other)),
    trial_results(call(Check, Case), Results).

outcome(unknown, Outcome) => Outcome = unknown.
outcome(solutions([]), Outcome) => Outcome = none.
outcome(solutions([_]), Outcome) => Outcome = one.
outcome(solutions(_), Outcome) => Outcome = several.
outcome(stopped(Why, _), Outcome) => functor(Why, Name, _), Outcome = stopped(Name).

report(Kind, Seed, Options, Found) :-
    ( option(reduce(true), Options) -> reduced(Kind, Seed, Found, Shown) ; Shown = Found ),
    Shown = Case-Results,
    findall(Name, member(Name-failed(_), Results), Names),
    format("~n% Failed: tests/run_random ~d ~d ~w~n% Trials that failed: ~q~n",
           [Seed, Seed, Kind, Names]),
    kind(Kind, _, _, Print),
    call(Print, Case),
    memberchk(_-failed(Problem), Results),
    \+ \+ print_problem(Problem),
    flush_output.

% Takes the first smaller case on which the same trial fails, for as long as there is one.
reduced(Kind, Seed, Case-Results, Smallest) :-
    (   memberchk(Name-failed(_), Results),
        Name \== case,
        smaller(Kind, Case, Smaller),
        results(Kind, Seed, Smaller, SmallerResults),
        memberchk(Name-failed(_), SmallerResults)
    ->  reduced(Kind, Seed, Smaller-SmallerResults, Smallest)
    ;   Smallest = Case-Results
    ).

print_problem(after(Sem, Steps, Problem)) =>
    copy_term_nat(Sem-Steps, Shown-ShownSteps),
    numbervars(Shown-ShownSteps, 0, _),
    print_comment(sem(Shown)),
    print_comment(steps(ShownSteps)),
    print_problem(Problem).
print_problem(mismatch(What, Details)) =>
    forall(member(Line, [mismatch(What)|Details]), print_comment(Line)).
print_problem(Problem) =>
    print_comment(Problem).

print_comment(Term) :-
    format("% ~W~n", [Term, [quoted(true), numbervars(true), max_depth(14)]]).

%!  total(+Totals, ?Event, -Count) is det.

total(Totals, Event, Count) :-
    aggregate_all(sum(N), member(Event-N, Totals), Count).

%!  print_totals(+Kind, +Totals) is det.

print_totals(Kind, Totals) :-
    findall(Count,
            ( member(Outcome, [ _, failed, refused, none, one, several, stopped(_),
                                stopped(limit), stopped(throws), stopped(cyclic)
                              ]),
              total(Totals, case(Outcome), Count)
            ),
            [All|Counts]),
    format("% ~d ~w: ~d failed, ~d refused; ~d with no reading, ~d with one, ~d with several; \c
            the oracle stopped on ~d (~d too long, ~d throwing, ~d cyclic)~n",
           [All, Kind|Counts]),
    findall(Name, ( member(trial(Name, Word)-_, Totals), Word \== reached ), Found),
    sort(Found, Names),
    Columns = [agreed, passed, refused, failed],
    print_row(trial, Columns),
    forall(member(Name, Names),
           ( findall(Count, ( member(Result, Columns), total(Totals, trial(Name, Result), Count) ),
                     Row),
             print_row(Name, Row)
           )),
    msort(Totals, Sorted),
    forall(member(trial(Part, reached)-Count, Sorted),
           format("% ~q was reached in ~d cases~n", [Part, Count])).

print_row(Name, Cells) :-
    format("% ~q~t~38|~t~w~9+~t~w~9+~t~w~9+~t~w~9+~n", [Name|Cells]).
