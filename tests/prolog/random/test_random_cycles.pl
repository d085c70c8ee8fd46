:- module(test_random_cycles, []).
:- use_module(library(plunit)).
:- use_module(seeds).

/** <module> cycles(skip) on random cyclic grammars by every method

`tests/run_random FROM TO cycles` runs more seeds.
*/

:- begin_tests(random_cycles).

test(agree_with_the_oracle) :-
    check_seeds(cycles, 70,
                [ case(several)-15,
                  trial(chart(earley, general), agreed)-75,
                  trial(chart(cky, general), agreed)-5,
                  trial(interpreter(default), agreed)-75,
                  trial(default, agreed)-80
                ]).

:- end_tests(random_cycles).
