:- module(test_random_grammars, []).
:- use_module(library(plunit)).
:- use_module(programs).
:- use_module(seeds).

/** <module> Random DCGs by every method, against phrase/3

`tests/run_random FROM TO grammars` runs more seeds.
*/

:- begin_tests(random_grammars).

test(agree_with_the_oracle) :-
    check_seeds(grammars, 60,
                [ case(several)-25,
                  trial(default, agreed)-80,
                  trial(queries, agreed)-15,
                  trial(prolog(try), agreed)-55,
                  trial(prolog(all), agreed)-55,
                  trial(chart(earley, general), agreed)-45,
                  trial(chart(cky, general), agreed)-5,
                  trial(interpreter(default), agreed)-75,
                  trial(interpreter(always_split), agreed)-75,
                  trial(order(default), agreed)-85,
                  trial(order(chart(earley, general)), agreed)-40,
                  trial(order(interpreter(default)), agreed)-80,
                  trial(packer(general), reached)-25,
                  trial(packer(direct), reached)-1,
                  trial(packer(flat), reached)-1,
                  trial(route(default, prolog(first)), reached)-55,
                  trial(route(default, chart(features)), reached)-5,
                  trial(route(default, interpreter), reached)-1
                ]).
test(rule_that_prolog_miscompiles, throws(unfit_for_optimising)) :-
    with_program([], optimised_file, [(n(f(b)) --> { A is A+1 }, [a])], _, true).
test(the_same_goal_on_an_argument) :-
    with_program([], optimised_file, [(n(f(A)) --> { A is A+1 }, [a])], _, true).

:- end_tests(random_grammars).
