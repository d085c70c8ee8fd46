:- module(test_random_forests, []).
:- use_module(library(plunit)).
:- use_module(seeds).

/** <module> Random forests against tree-by-tree evaluation

Each query is also compared with enumeration. `tests/run_random` runs more seeds.
*/

:- begin_tests(random_forests).

test(agree_with_the_oracle, Failed == 0) :-
    run_seeds(forests, 1, 2000, Totals),
    total(Totals, failed, Failed),
    % The comparison says little unless many cases are ambiguous.
    total(Totals, several, Ambiguous),
    assertion(Ambiguous > 500).

:- end_tests(random_forests).
