:- module(test_random_grammars, []).
:- use_module(library(plunit)).
:- use_module(programs).
:- use_module(seeds).

/** <module> Random DCGs against phrase/2

Each query is also compared with enumeration. `tests/run_random` runs more seeds.
*/

:- begin_tests(random_grammars).

test(agree_with_the_oracle, Failed == 0) :-
    run_seeds(grammars, 1, 2000, Totals),
    total(Totals, failed, Failed),
    % The comparison says little unless many cases are ambiguous.
    total(Totals, several, Ambiguous),
    assertion(Ambiguous > 500),
    total(Totals, refused, Refused),
    assertion(Refused < 10).
test(rule_that_prolog_miscompiles, throws(unfit_for_optimising)) :-
    with_program([], optimised_file, [(n(f(b)) --> { A is A+1 }, [a])], _, true).
test(the_same_goal_on_an_argument) :-
    with_program([], optimised_file, [(n(f(A)) --> { A is A+1 }, [a])], _, true).

:- end_tests(random_grammars).
