:- module(random_seeds,
          [ run_seeds/4,                % +Kind, +From, +To, -Totals
            current_seed/1,             % -Seed
            total/3,                    % +Totals, ?Outcome, -Count
            print_totals/2              % +Kind, +Totals
          ]).
:- use_module(library(aggregate)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(time)).
:- use_module(call_cases).
:- use_module(forest_cases).
:- use_module(grammar_cases).
:- use_module(interpreted_cases).

/** <module> Running a range of seeds

A seed gives the same case on every run with one build of SWI-Prolog.
*/

%!  run_seeds(+Kind, +From, +To, -Totals) is det.
%
%   Checks the `grammars` or `forests` of the seeds From..To, and prints those
%   that fail. Totals is a list of Outcome-Count, where Outcome is `none`, `one`
%   or `several` (readings), skipped(Why), `refused` or `failed`.

run_seeds(Kind, From, To, Totals) :-
    % Small limits make a refusal quick.
    set_prolog_flag(packsem_memory_limit, 16_000_000),
    set_prolog_flag(stack_limit, 16_000_000),
    findall(Outcome, ( between(From, To, Seed), run_seed(Kind, Seed, Outcome) ), Outcomes),
    assertion(( length(Outcomes, Count), Count =:= To-From+1 )),
    msort(Outcomes, Sorted),
    clumped(Sorted, Totals).

%!  current_seed(-Seed) is det.
%
%   The one that was last started, in any thread.

current_seed(Seed) :-
    flag(random_seed, Seed, Seed).

kind(grammars, grammar_case, check_grammar_case, print_grammar_case).
kind(forests, forest_case, check_forest_case, print_forest_case).
kind(calls, call_case, check_call_case, print_call_case).
kind(interpreted, interpreted_case, check_interpreted_case, print_interpreted_case).

run_seed(Kind, Seed, Outcome) :-
    kind(Kind, Make, Check, Print),
    flag(random_seed, _, Seed),
    set_random(seed(Seed)),
    (   call(Make, Case)
    ->  true
    ;   existence_error(Kind, Seed)
    ),
    (   problem(call(Check, Case), Problem)
    ->  report(Problem, Kind, Seed, call(Print, Case), Outcome)
    ;   Case = case(_, Verdict),
        outcome(Verdict, Outcome)
    ).

report(Problem, _, _, _, refused) :-
    is_refusal(Problem),
    !.
report(Problem, Kind, Seed, PrintCase, failed) :-
    format("~n% Failed: tests/run_random ~d ~d ~w~n", [Seed, Seed, Kind]),
    call(PrintCase),
    \+ \+ print_problem(Problem),
    flush_output.

is_refusal(refused).
is_refusal(after(_, _, error(representation_error(filtered_frozen_goal), _))).

% A case takes milliseconds. The limit only turns a hang into a report.
problem(Check, Problem) :-
    catch(( call_with_time_limit(30, \+ \+ Check) -> fail ; Problem = check_failed ),
          Problem,
          true).

outcome(solutions([]), none).
outcome(solutions([_]), one).
outcome(solutions([_,_|_]), several).
outcome(skipped(Why), skipped(Why)).

print_problem(after(Sem, Steps, Problem)) :-
    !,
    copy_term_nat(Sem-Steps, Shown-ShownSteps),
    numbervars(Shown-ShownSteps, 0, _),
    print_comment(sem(Shown)),
    print_comment(steps(ShownSteps)),
    print_problem(Problem).
print_problem(mismatch(What, Details)) :-
    !,
    forall(member(Line, [mismatch(What)|Details]), print_comment(Line)).
print_problem(Problem) :-
    print_comment(Problem).

% The depth limit alone would unfold a cyclic term into gigabytes.
print_comment(Term) :-
    cyclic_term(Term),
    !,
    format("% ~W~n", [Term, [quoted(true), cycles(true)]]).
print_comment(Term) :-
    format("% ~W~n", [Term, [quoted(true), numbervars(true), max_depth(14)]]).

%!  total(+Totals, ?Outcome, -Count) is det.

total(Totals, Outcome, Count) :-
    aggregate_all(sum(N), member(Outcome-N, Totals), Count).

print_totals(Kind, Totals) :-
    findall(Count,
            ( member(Outcome, [ _, failed, refused, none, one, several, skipped(_),
                                skipped(limit), skipped(throws), skipped(cyclic)
                              ]),
              total(Totals, Outcome, Count)
            ),
            [All, Failed, Refused, None, One, Several, Skipped, Long, Throwing, Cyclic]),
    format("% ~d ~w: ~d failed, ~d refused; ~d with no reading, ~d with one, \c
            ~d with several; ~d skipped (~d too long, ~d throwing, ~d cyclic)~n",
           [All, Kind, Failed, Refused, None, One, Several, Skipped, Long, Throwing, Cyclic]).
