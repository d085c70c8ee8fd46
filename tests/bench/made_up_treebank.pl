:- module(made_up_treebank,
          [ treebank/2,                 % -Rules, -Sentences
            load_rules/2,               % +Rules, +Module
            cky_results/3               % +Rules, +Sentences, -Results
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(process)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(readutil)).

/** <module> A probabilistic grammar, read off random trees

Like a real one it has thousands of flat rules, most of them rare, and unary rules that
form cycles. Symbols and words are numbers: first the start, then phrases, then tags.
A rule is rule(Symbol, Body, Weight), where Body is word(Word) or a list of symbols.
*/

trees(4000).
phrases(24).
tags(40).

%!  treebank(-Rules:list, -Sentences:list(list)) is det.

treebank(Rules, Sentences) :-
    set_random(seed(1)),
    trees(Count),
    findall(Uses, ( between(1, Count, _), phrase(tree, Uses) ), Trees),
    maplist(words_of, Trees, Sentences),
    append(Trees, All),
    msort(All, Sorted),
    group_pairs_by_key(Sorted, BySymbol),
    findall(Rule, ( member(Symbol-Bodies, BySymbol), rule(Symbol, Bodies, Rule) ), Rules).

words_of(Uses, Words) :-
    findall(Word, member(_-word(Word), Uses), Words).

rule(Symbol, Bodies, rule(Symbol, Body, Weight)) :-
    length(Bodies, All),
    clumped(Bodies, Counted),
    member(Body-Count, Counted),
    Weight is log(Count/All).

% The list of Symbol-Body for the rules that it uses.
tree --> [0-[1, 2, 1]], subtrees([1, 2, 1], 1).

subtrees([], _) --> [].
subtrees([Symbol|Symbols], Depth) -->
    (   { phrases(Last), Symbol > Last }
    ->  { word(Symbol, Word) },
        [Symbol-word(Word)]
    ;   { daughters(Symbol, 0, Depth, Daughters), Deeper is Depth+1 },
        [Symbol-Daughters],
        subtrees(Daughters, Deeper)
    ),
    subtrees(Symbols, Depth).

% Each mother and elder sister have their own favourites.
daughters(Mother, Elder, Depth, [Symbol|Symbols]) :-
    Rank is floor(-log(random_float)/1.3),
    Hash is (Mother*7919 + Elder*104729 + Rank*1299709)**3 mod 1000003,
    Skewed is (Hash mod 1000 / 1000)**3,
    phrases(Phrases),
    tags(Tags),
    (   Hash//1000 mod 100 < 42,
        Depth < 9
    ->  Symbol is 1 + floor(Phrases*Skewed)
    ;   Symbol is 1 + Phrases + floor(Tags*Skewed)
    ),
    ( Elder =:= 0 -> Stop = 0.15 ; Stop = 0.65 ),
    ( maybe(Stop) -> Symbols = [] ; daughters(Mother, Symbol, Depth, Symbols) ).

% Some words have a second tag.
word(Tag, Word) :-
    ( maybe(0.03) -> Owner is Tag+1 ; Owner = Tag ),
    Word is 1000*Owner + floor(999**random_float).

%!  load_rules(+Rules:list, +Module:atom) is det.
%
%   Loads them as a DCG that builds trees, in which the start is x0//1.

load_rules(Rules, Module) :-
    with_output_to(string(Text),
                   ( portray_clause((:- use_module(library(packsem)))),
                     forall(member(Rule, Rules), ( dcg_rule(Rule, Dcg), portray_clause(Dcg) )) )),
    setup_call_cleanup(open_string(Text, In), load_files(Module:Module, [stream(In)]), close(In)).

dcg_rule(rule(Symbol, Body, Weight), (Head --> Dcg)) :-
    (   Body = word(Word)
    ->  Trees-Items = [Word]-[[Word]]
    ;   maplist(nonterminal, Body, Trees, Items)
    ),
    nonterminal(Symbol, Tree, Head),
    functor(Head, Name, _),
    Tree =.. [Name|Trees],
    append(Items, [{packed_weight(Weight)}], All),
    comma_list(Dcg, All).

nonterminal(Symbol, Tree, NonTerminal) :-
    atom_concat(x, Symbol, Name),
    NonTerminal =.. [Name, Tree].

%!  cky_results(+Rules:list, +Sentences:list(list), -Results:list(pair)) is det.
%
%   BestWeight-Seconds for each sentence, by viterbi_cky.cpp.

cky_results(Rules, Sentences, Results) :-
    process_create(build('tests/bench/viterbi_cky'), [], [stdin(pipe(To)), stdout(pipe(From))]),
    call_cleanup(( forall(member(Rule, Rules), write_rule(To, Rule)),
                   forall(member(Words, Sentences), write_list(To, 's 0', Words)) ),
                 close(To)),
    same_length(Sentences, Results),
    call_cleanup(maplist(read_result(From), Results), close(From)).

write_rule(To, rule(Symbol, Body, Weight)) :-
    (   Body = word(Word)
    ->  format(To, "w ~w ~d ~d~n", [Weight, Symbol, Word])
    ;   format(atom(Start), "r ~w ~d", [Weight, Symbol]),
        write_list(To, Start, Body)
    ).

write_list(To, Start, Numbers) :-
    length(Numbers, Count),
    atomic_list_concat([Start, Count|Numbers], ' ', Line),
    writeln(To, Line).

read_result(From, Weight-Seconds) :-
    read_line_to_string(From, Line),
    split_string(Line, " ", "", Fields),
    maplist(number_string, [Weight, Seconds], Fields).
