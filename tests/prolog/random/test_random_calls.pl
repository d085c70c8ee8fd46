:- module(test_random_calls, []).
:- use_module(library(plunit)).
:- use_module(seeds).

/** <module> Random goals on random results, against running them on each reading */

:- begin_tests(random_calls).

test(agree_with_the_oracle, Failed == 0) :-
    run_seeds(calls, 1, 2000, Totals),
    total(Totals, failed, Failed),
    % The comparison says little unless many cases are ambiguous.
    total(Totals, several, Ambiguous),
    assertion(Ambiguous > 1000).

:- end_tests(random_calls).
