:- module(test_random_interpreted, []).
:- use_module(library(plunit)).
:- use_module(random/more_kinds).

/** <module> Random DCGs by the interpreter, and packed_phrase/3, against phrase/3 */

:- begin_tests(random_interpreted).

test(agree_with_the_oracle, Failed == 0) :-
    run_seeds(interpreted, 1, 700, Totals),
    total(Totals, failed, Failed),
    % The comparison says little unless many cases are ambiguous.
    total(Totals, several, Ambiguous),
    assertion(Ambiguous > 200),
    total(Totals, refused, Refused),
    assertion(Refused < 10).

:- end_tests(random_interpreted).
