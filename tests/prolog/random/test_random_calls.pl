:- module(test_random_calls, []).
:- use_module(library(plunit)).
:- use_module(seeds).

/** <module> Random goals on random results, against running them on each reading

`tests/run_random FROM TO calls` runs more seeds.
*/

:- begin_tests(random_calls).

test(agree_with_the_oracle) :-
    check_seeds(calls, 200,
                [ case(several)-50,
                  trial(prolog(try), agreed)-50,
                  trial(interpreter(default), agreed)-80,
                  trial(interpreter(always_split), agreed)-80,
                  trial(default, agreed)-85
                ]).

:- end_tests(random_calls).
