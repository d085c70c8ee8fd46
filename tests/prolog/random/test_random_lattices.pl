:- module(test_random_lattices, []).
:- use_module(library(plunit)).
:- use_module(seeds).

/** <module> Random DCGs on lattices and open lists, against phrase/3 on each path

`tests/run_random FROM TO lattices` runs more seeds.
*/

:- begin_tests(random_lattices).

test(agree_with_the_oracle) :-
    check_seeds(lattices, 40,
                [ case(several)-40,
                  trial(default, agreed)-85,
                  trial(prolog(try), agreed)-50,
                  trial(chart(earley, general), agreed)-50,
                  trial(chart(cky, general), agreed)-2,
                  trial(interpreter(default), agreed)-70,
                  trial(within, agreed)-10
                ]).

:- end_tests(random_lattices).
