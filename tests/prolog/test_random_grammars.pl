:- module(test_random_grammars, []).
:- use_module(library(plunit)).
:- use_module(random/seeds).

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

:- end_tests(random_grammars).
