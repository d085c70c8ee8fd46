:- module(test_random_explanations, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module(library(packsem/explain/ambiguities)).
:- use_module(library(packsem/explain/tasks)).
:- use_module(library(packsem/explain/vocabulary)).
:- use_module('../support/checks').
:- use_module(explained_grammars).
:- use_module(grammar_cases).
:- use_module(programs).

/** <module> The tools that explain a sentence, on random DCGs

On the tester's grammars, with all their constructs, phrase/2 can only say whether there are
ambiguities at all. On small grammars, a brute force lists every derivation and every request for a
token, and so checks the positions and rules that the tools name.
*/

                 /*******************************
                 *       AGAINST PHRASE/2       *
                 *******************************/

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

                 /*******************************
                 *    AGAINST THE BRUTE FORCE   *
                 *******************************/

explained(Seed, Outcome) :-
    set_random(seed(Seed)),
    explained_grammar(Rules),
    findall(Tokens, ( between(1, 8, _), explained_sentence(Tokens) ), Sentences),
    rules_text(Rules, Text),
    atom_concat(explained_, Seed, Module),
    load_text(Module, Text),
    member(Tokens, Sentences),
    member(Start, [s(_, _), s(y, t([_|_]))]),
    findall(Tree, limit(200, derivation(Rules, Start, Tokens, Tree)), Trees),
    \+ length(Trees, 200),
    (   Trees == []
    ->  failure_outcome(Rules, Module:Start, Tokens, Outcome)
    ;   ambiguity_outcome(Trees, Module:Start, Tokens, Outcome)
    ).

% What could have come is what is asked for if the token there matches nothing. That may change what
% a negation says, and so lead further than phrase/2 gets. The chart answers for large grammars. It
% may overlook a clash of trees.
failure_outcome(Rules, Module:Start, Tokens, Outcome) :-
    requests(Rules, Start, Tokens, Requests),
    last([0-none|Requests], Furthest-_),
    once(( between(0, Furthest, Back),
           Least is Furthest-Back,
           ( Least =:= 0 ; asked_at(Least, Rules, Start, Tokens, [_|_]) )
         )),
    why_no_parse(Module:Start, Tokens, no_parse(Position, _, Expected, _)),
    asked_at(Position, Rules, Start, Tokens, Asked),
    (   \+ ( names_what_is_asked(Expected, Asked),
             ( Position =:= Least ; Position > Least, Asked \== [] )
           )
    ->  Outcome = wrong(failure(Start, Tokens, Least, Asked))
    ;   \+ ( member(rule(_, _, Body), Rules), memberchk(word(_), Body) ),
        method_answer(chart(all_memory), failure, Module:Start, Tokens, Answer),
        Answer = done(failure(ByChart, next(Next, _)))
    ->  findall(Item, ( member(One, Next), asked_item(One, Item) ), Items),
        (   ByChart == Position,
            sort(Items, Asked)
        ->  Outcome = same_by_chart
        ;   may_clash(Rules, Start),
            ( ByChart > Position ; ByChart =:= Position, subset(Asked, Items) )
        ->  Outcome = failure
        ;   Outcome = wrong(chart(Start, Tokens, Position, Asked))
        )
    ;   Outcome = failure
    ).

% A look-up inside a phrase may be shown by its words, or as any token.
names_what_is_asked(Expected, Asked) :-
    (   selectchk(word, Asked, Others)
    ->  forall(member(Item, Others), ( member(Same, Expected), Same == Item )),
        forall(member(Item, Expected), ( Item = [_] ; memberchk(Item, Others) ))
    ;   sort(Expected, Asked)
    ).

asked_at(Position, Rules, Start, Tokens, Asked) :-
    length(Prefix, Position),
    once(append(Prefix, _, Tokens)),
    append(Prefix, [nothing], Blocked),
    requests(Rules, Start, Blocked, Requests),
    findall(Item, member(Position-Item, Requests), Asked).

asked_item(end_of_input, end_of_input).
asked_item(token(Token, _), [Token]).

may_clash(Rules, Start) :-
    (   arg(2, Start, Tree),
        nonvar(Tree)
    ->  true
    ;   member(rule(_, Head, _), Rules),
        arg(2, Head, t([First, Second|_])),
        First == Second
    ->  true
    ).

% Wherever two derivations first differ, a row has both ways. A row has only ways that some
% derivation takes.
ambiguity_outcome(Trees, Start, Tokens, Outcome) :-
    findall(Way, ( append(_, [One|Others], Trees), member(Other, Others), parting(One, Other, Way) ),
            Needed),
    findall(Way, ( member(Tree, Trees), way_in(Tree, Way) ), Possible),
    (   packed_ambiguities(Start, Tokens, Rows),
        foldl(row_ways, Rows, Listed, []),
        subset(Needed, Listed),
        subset(Listed, Possible)
    ->  ( Rows == [] -> Outcome = unambiguous ; Outcome = ambiguous )
    ;   Outcome = wrong(ambiguities(Start, Tokens))
    ).

row_ways(ambiguity(Name, From, To, Rules), Ways, Rest) :-
    Rules = [_, _|_],
    findall(way(phrase(Name, From, To), Line, Parts), member(rule(_:Line, Parts), Rules),
            Ways, Rest).

parting(One, Other, Way) :-
    maplist(top_way, [One, Other], [Left, Right]),
    (   Left \== Right
    ->  member(Way, [Left, Right])
    ;   maplist(arg(3), [One, Other], [Lefts, Rights]),
        pairs_keys_values(Pairs, Lefts, Rights),
        member(A-B, Pairs),
        A \== B
    ->  parting(A, B, Way)
    ).

top_way(node(Phrase, Line, Daughters), way(Phrase, Line, Parts)) :-
    maplist(arg(1), Daughters, Parts).

way_in(Tree, Way) :-
    ( top_way(Tree, Way) ; arg(3, Tree, Daughters), member(One, Daughters), way_in(One, Way) ).

:- begin_tests(random_explanations).

test(agree_with_the_oracle, Wrong == []) :-
    findall(Outcome-Seed, ( between(1, 600, Seed), outcome(Seed, Outcome) ), Outcomes),
    findall(Seed-What, member(wrong(What)-Seed, Outcomes), Wrong),
    % The comparison says little unless many cases of each kind are certain.
    forall(member(Kind, [none, one, several]),
           ( aggregate_all(count, member(Kind-_, Outcomes), Count), assertion(Count > 50) )).

test(agree_with_the_brute_force, Wrong == []) :-
    findall(Outcome-Seed, ( between(1, 200, Seed), explained(Seed, Outcome) ), Outcomes),
    findall(Seed-What, member(wrong(What)-Seed, Outcomes), Wrong),
    forall(member(Kind, [failure, same_by_chart, unambiguous, ambiguous]),
           ( aggregate_all(count, member(Kind-_, Outcomes), Count), assertion(Count > 100) )).

:- end_tests(random_explanations).
