:- module(test_random_growth, []).
:- use_module(library(plunit)).
:- use_module(seeds).

/** <module> The work of random jobs at two sizes, and beside that of Prolog

`tests/run_random FROM TO growth` runs more seeds.
*/

:- begin_tests(random_growth).

test(no_cliffs) :-
    check_seeds(growth, 30,
                [ trial(polynomial, agreed)-20,
                  trial(beside_prolog, agreed)-50
                ]).

:- end_tests(random_growth).
