:- module(test_random_next, []).
:- use_module(library(plunit)).
:- use_module(seeds).

/** <module> packed_next/4 on random DCGs, against trying every ending

`tests/run_random FROM TO next` runs more seeds.
*/

:- begin_tests(random_next).

test(agree_with_the_oracle) :-
    check_seeds(next, 100,
                [ case(several)-15,
                  trial(complete, agreed)-85,
                  trial(exact, agreed)-10
                ]).

:- end_tests(random_next).
