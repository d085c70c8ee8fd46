:- module(test_helper_predicates, []).
:- use_module(library(plunit)).
:- use_module(library(assoc)).
:- use_module(library(debug)).
:- use_module(library(option)).
:- use_module(library(yall)).
:- use_module(library(packsem)).
:- use_module('../random/forcing').
:- use_module('../support/checks').
:- use_module('../support/trees').

/** <module> Grammars whose helpers work on packed terms, with no declaration

In each, every tree over the tokens is one reading.
*/

% Leaf and Join say what a token means, and what two phrases mean together.
meaning(Leaf, Join, Meaning) --> [x], { call(Leaf, First) }, joined(Leaf, Join, First, Meaning).

joined(_, _, Meaning, Meaning) --> [].
joined(Leaf, Join, Left, Meaning) -->
    meaning(Leaf, Join, Right),
    { call(Join, Left, Right, Both) },
    joined(Leaf, Join, Both, Meaning).

rule(np:A, np:B, s:and(A, B)) :- !.
rule(s:A, _:B, np:that(A, B)) :- !.
rule(Category:A, _:B, Category:mod(A, B)).

glued([], List, List).
glued([X|Xs], List, [X|Rest]) :- glued(Xs, List, Rest).

merged(drs(R1, C1), drs(R2, C2), drs(Referents, [and(C1, C2)])) :- glued(R1, R2, Referents).

cleaned(A, B, Parts) :- delete([gap, left(A), right(B)], gap, Parts).

boxed(A, B, Boxes) :- maplist([X, box(X)]>>true, [A, B], Boxes).

feature(Name, [Name=Own|_], Value) :- !, Value = Own.
feature(Name, [_|Features], Value) :- feature(Name, Features, Value).

agreed(A, B, Both) :-
    feature(number, A, Number), feature(number, B, Number), feature(number, Both, Number),
    feature(sem, A, SA), feature(sem, B, SB), feature(sem, Both, t(SA, SB)).

dicts(A, B, Both) :-
    _{sem:SA, number:Number} :< A,
    get_dict(sem, B, SB),
    put_dict(_{sem:t(SA, SB)}, _{number:Number}, Both).

options(A, B, [sem(t(SA, SB))]) :- option(sem(SA), A), option(sem(SB), B, none).

assocs(A, B, Both) :-
    get_assoc(sem, A, SA), get_assoc(sem, B, SB), \+ get_assoc(case, A, _),
    list_to_assoc([number-sg, sem-t(SA, SB)], Both).

word_assoc(Assoc) :- list_to_assoc([sem-x], Assoc).

flattened(A, B, Words) :- append([[open], A, B], Words).

copied(A, B, t(A, Copy)) :- copy_term(B, Copy).

logged(A, B, t(A, B)) :- debug(test_helper_predicates, '~p and ~p', [A, B]).

grammar(meaning(=(np:x), rule, _)).
grammar(meaning(=(drs([r], [p])), merged, _)).
grammar(meaning(=([x]), cleaned, _)).
grammar(meaning(=(x), boxed, _)).
grammar(meaning(open_features, agreed, _)).
grammar(meaning(=(word{sem:x, number:sg}), dicts, _)).
grammar(meaning(=(x), logged, _)).
grammar(meaning(=([sem(x)]), options, _)).
grammar(meaning(word_assoc, assocs, _)).
grammar(meaning(=([x]), flattened, _)).
grammar(meaning(=(x), copied, _)).
grammar(counted(_)).
grammar(threaded(_)).
grammar(spelled(_)).

open_features([sem=x|_]).

counted(Tree) --> { b_setval(position, 0) }, meaning(next, [A, B, t(A, B)]>>true, Tree).

next(N) :- b_getval(position, N), M is N+1, b_setval(position, M).

threaded(Tree, Tokens, Rest) :- plain(Tokens, Rest, Tree).

plain(Tokens, Rest, Tree) :- append([x], Later, Tokens), more(Later, Rest, x, Tree).

more(Rest, Rest, Tree, Tree).
more(Tokens, Rest, Left, Tree) :-
    plain(Tokens, Later, Right),
    more(Later, Rest, t(Left, Right), Tree).

spelled(Tree) --> { entry(word(form(Words), Leaf)) }, Words, spelled_on(Leaf, Tree).

spelled_on(Tree, Tree) --> [].
spelled_on(Left, Tree) --> spelled(Right), spelled_on(t(Left, Right), Tree).

entry(word(form([x]), x)).
entry(word(form([x, y]), xy)).

:- packed_pure(det(key/2)).
key(Tree, Key) :- term_hash(Tree, Key).

keyed(Tree, Key) --> tree(Tree), { key(Tree, Key) }.

% A word may put a quantifier into the store.
store(Store) --> [x], { member(Own, [[], [every]]) }, stores(Rest), { append(Own, Rest, Store) }.

stores([]) --> [].
stores(Store) --> store(First), stores(Rest), { append(First, Rest, Store) }.

% The conditions that a pronoun passes over differ from reading to reading.
text(Conditions, Conditions) --> [].
text(Before, After) --> sentence(Before, Between), text(Between, After).

sentence(Conditions, [thing(X), rolls(X)|Conditions]) --> [x].
sentence(Conditions, [thing(X), falls(X)|Conditions]) --> [x].
sentence(Conditions, [breaks(X)|Conditions]) --> [it], { member(thing(X), Conditions) }.

left_branching(Tree) --> tree(Tree), { \+ sub_term(t(_, t(_, _)), Tree) }.

% Its closure is qualified anew at each step.
:- meta_predicate mapped(2, +, -).
mapped(Map, x, Leaf) :- call(Map, x, Leaf).
mapped(Map, t(A, B), t(MA, MB)) :- mapped(Map, A, MA), mapped(Map, B, MB).

% The interpreter keeps holes for large meanings of words, until a goal looks at one.
wordy(Tree, Goal) --> words(Tree), { Goal }.

words(Tree) --> word(First), joined_words(First, Tree).

joined_words(Tree, Tree) --> [].
joined_words(Left, Tree) --> words(Right), joined_words(t(Left, Right), Tree).

word(Meaning) --> [x], { large(Meaning) }.

large(lam(X, Parts)) :- length(Parts, 200), maplist(=(p(X)), Parts).

first_word(Tree, Word) :- ( Tree = t(Left, _) -> first_word(Left, Word) ; Word = Tree ).

headed(head(Word, Modifiers)) --> word(Word), modifiers(Modifiers).

modifiers([]) --> [].
modifiers([Phrase|Phrases]) --> headed(Phrase), modifiers(Phrases).

noted --> word(Meaning), { flag(test_helper_predicates, N, N+1), Meaning = lam(_, _) }.

bound_outside(X, Meaning) --> [x], { large(lam(X, Meaning)) }.

overwritten(Value) -->
    tree(Tree),
    { sub_term(x, Tree), Box = box(0), setarg(1, Box, 1), arg(1, Box, Value) }.

:- begin_tests(helpers).

test(as_phrase, forall(grammar(Start))) :-
    same_as_phrase(Start, [x,x,x,x,x]).
test(packed, [forall(( grammar(Start) ; Start = keyed(_, _) )), Count == Wanted]) :-
    leaves(18, Tokens),
    count_in_little_memory(Start, Tokens, Count),
    catalan(17, Wanted).
test(store) :- same_as_phrase(store(_), [x,x,x,x,x]).
test(store_is_packed, Count == Wanted) :-
    leaves(14, Tokens),
    count_in_little_memory(store(_), Tokens, Count),
    catalan(13, Trees),
    Wanted is Trees*2**14.
test(pronoun) :- same_as_phrase(text([], _), [x,x,it,x,it]).
test(pronoun_is_packed, Count == Wanted) :-
    leaves(40, Sentences),
    append(Sentences, [it], Tokens),
    count_in_little_memory(text([], _), Tokens, Count),
    Wanted is 40*2**40.
test(search_for_a_pattern, Count == 1) :-
    leaves(18, Tokens),
    count_in_little_memory(left_branching(_), Tokens, Count).
test(own_meta_predicate_is_packed, Count == Wanted) :-
    trees(34, Tree, Readings0),
    packed_call(mapped(=, Tree, _), Readings0, Readings),
    packed_count(Readings, Count),
    catalan(33, Wanted).
test(large_words,
     forall(member(Goal, [ Tree = t(_, t(_, _)), first_word(Tree, lam(mia, _)),
                           ( first_word(Tree, Word), copy_term(Word, _) )
                         ]))) :-
    forced(same_as_phrase(wordy(Tree, Goal), [x,x,x,x])).
test(large_words_are_not_copied_about, Count == Wanted) :-
    leaves(30, Tokens),
    forced(packed_semantics(headed(_), Tokens, Readings, [memory_limit(90_000_000)])),
    packed_count(Readings, Count),
    catalan(29, Wanted).
test(large_word_that_shares_a_variable) :-
    forced(same_as_phrase((bound_outside(X, _), bound_outside(X, _), { X = mia }), [x,x])).
test(side_effect_before_a_look_at_a_large_word, Runs == 1) :-
    flag(test_helper_predicates, _, 0),
    forced(packed_semantics(noted, [x], _)),
    flag(test_helper_predicates, Runs, 0).
test(setarg_after_a_look) :- same_as_phrase(overwritten(_), [x,x,x,x]).
test(det_helper) :- same_as_phrase(keyed(_, _), [x,x,x,x,x]).
test(tokens_with_variables_are_packed, Count == Wanted) :-
    length(Tokens, 18),
    count_in_little_memory(tree(_), Tokens, Count),
    catalan(17, Wanted).

:- end_tests(helpers).
