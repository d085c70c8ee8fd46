:- module(test_random_forests, []).
:- use_module(library(plunit)).
:- use_module(seeds).

/** <module> Random forests against tree-by-tree evaluation, and each query against enumeration

`tests/run_random FROM TO forests` runs more seeds.
*/

:- begin_tests(random_forests).

test(agree_with_the_oracle) :-
    check_seeds(forests, 1000,
                [ case(several)-40,
                  trial(queries, agreed)-90
                ]).

:- end_tests(random_forests).
