:- use_module(library(packsem)).
:- use_module(bench(made_up_treebank)).
:- use_module(bench(report)).
:- use_module(bench(timing)).
:- initialization(main, main).

main(_) :-
    treebank(Rules, Corpus),
    load_rules(Rules, treebank),
    aggregate_all(count, member(rule(_, [_|_], _), Rules), Phrasal),
    aggregate_all(count, member(rule(_, word(_), _), Rules), Lexical),
    heading("The best parse of 40 words, by ~D rules and ~D words"-[Phrasal, Lexical], "CKY"),
    findall(Words, limit(3, ( member(Words, Corpus), length(Words, 40) )), Sentences),
    cky_results(Rules, Sentences, Results),
    pairs_keys_values(Results, Weights, Times),
    sum_list(Times, Theirs),
    once(( member(Short, Corpus), length(Short, 8) )),
    best([], Short, _),
    length(Sentences, Count),
    forall(member(Label-Options-Target, ["within(0)"-[within(0)]-2.5, "all readings"-[]-5]),
           measured(Label,
                    ( cpu_seconds(maplist(best(Options), Sentences, Weights), Ours),
                      Each is Ours/Count,
                      TheirEach is Theirs/Count,
                      slowdown(Label, Each, TheirEach, at_most(Target)) ))).

best(Options, Words, Wanted) :-
    Grammar = treebank,
    packed_semantics(Grammar:x0(_), Words, Readings, [cycles(skip)|Options]),
    once(packed_best(Readings, Weight)),
    ( var(Wanted) -> true ; abs(Weight-Wanted) < 1.0e-4 ).
