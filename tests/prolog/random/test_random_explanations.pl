:- module(test_random_explanations, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module(library(packsem/explain/ambiguities)).
:- use_module(library(packsem/explain/vocabulary)).
:- use_module(grammar_cases).
:- use_module(programs).

/** <module> The tools that explain a sentence, against phrase/2 on random DCGs */

outcome(Seed, Outcome) :-
    set_random(seed(Seed)),
    grammar_case(case(parse(Grammar, Start, Tokens), Verdict)),
    (   Verdict = solutions(Solutions)
    ->  catch(with_program([packsem:packed_weight/1], Grammar.loading, Grammar.program, Module,
                           compared(Module:Start, Tokens, Solutions, Outcome)),
              unfit_for_optimising,
              Outcome = skipped)
    ;   Outcome = skipped
    ).

compared(Start, Tokens, Solutions, Outcome) :-
    how_many(Solutions, Wanted),
    (   Wanted \== none,
        unknown_tokens(Start, Tokens, [Token|_])
    ->  Outcome = wrong(unknown(Token))
    ;   ( ambiguities(Start, Tokens, Rows) -> Listed = [reading|Rows] ; Listed = [] ),
        how_many(Listed, Got),
        (   memberchk(unseen(_), Listed)
        ->  Outcome = uncertain
        ;   Got == Wanted
        ->  Outcome = Got
        ;   Outcome = wrong(Got-Wanted)
        )
    ).

how_many([], Word) => Word = none.
how_many([_], Word) => Word = one.
how_many(_, Word) => Word = several.

:- begin_tests(random_explanations).

test(agree_with_the_oracle, Wrong == []) :-
    findall(Outcome-Seed, ( between(1, 600, Seed), outcome(Seed, Outcome) ), Outcomes),
    findall(Seed-What, member(wrong(What)-Seed, Outcomes), Wrong),
    % The comparison says little unless many cases of each kind are certain.
    forall(member(Kind, [none, one, several]),
           ( aggregate_all(count, member(Kind-_, Outcomes), Count), assertion(Count > 50) )).

:- end_tests(random_explanations).
