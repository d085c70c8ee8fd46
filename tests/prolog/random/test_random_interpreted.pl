:- module(test_random_interpreted, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module(cyclic_grammars).
:- use_module(forcing).
:- use_module(seeds).
:- use_module('../support/checks').

/** <module> Random DCGs by the interpreter, and packed_phrase/3, against phrase/3 */

% To the interpreter an argument is a feature only once a rule has looked at it.
has_one_feature(Seed) :-
    cyclic_case(Seed, false, Case),
    \+ ( sub_term(Feature, Case), Feature == b ).

% Fails if there are too many derivations to compare, and throws if they differ.
skips_cycles(Seed) :-
    cyclic_case(Seed, false, Case),
    acyclic_derivations(Case, Wanted),
    Case = case(_, Tokens),
    with_case(Case, Module,
              findall(Weight-Tree,
                      ( forced(packed_semantics(Module:start(Tree), Tokens, Readings,
                                                [cycles(skip)])),
                        packed_best(Readings, Number),
                        ( Number == -1.0Inf -> Weight = Number ; Weight is float(Number) )
                      ),
                      Got)),
    catch(same_answers(Got, Wanted), Error, throw(seed(Seed, Error))).

:- begin_tests(random_interpreted).

test(agree_with_the_oracle, Failed == 0) :-
    run_seeds(interpreted, 1, 700, Totals),
    total(Totals, failed, Failed),
    % The comparison says little unless many cases are ambiguous.
    total(Totals, several, Ambiguous),
    assertion(Ambiguous > 200),
    total(Totals, refused, Refused),
    assertion(Refused < 10).
test(cycles_are_skipped, true(Compared > 100)) :-
    aggregate_all(count, ( between(1, 300, Seed), has_one_feature(Seed), skips_cycles(Seed) ),
                  Compared).
test(features_that_take_turns) :- skips_cycles(717).

:- end_tests(random_interpreted).
