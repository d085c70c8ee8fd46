:- module(test_unpackable, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module('../support/checks').

/** <module> Sentences in which nothing packs, so that Prolog is given its turn */

item(box(Ms)) --> [box], mods(Ms).
mods([]) --> [].
mods([Item|Ms]) --> [near], item(Item), mods(Ms).

hashed(Tree, Hash) --> item(Tree), { variant_sha1(Tree, Hash) }.

with_variables(Hash, f(X, X, _), X, 1.5) --> hashed(_, Hash).
accepted --> hashed(_, _).
rejected --> hashed(_, Hash), { Hash == none }.

% Only the flattest tree, which is one reading of hundreds, is special.
is_flat(box(Ms)) :- maplist(==(box([])), Ms).

constrains(Hash, X) --> hashed(Tree, Hash), { is_flat(Tree) -> dif(X, a) ; true }.
throws --> hashed(Tree, _), { is_flat(Tree) -> throw(flat) ; true }.

sentence([box|Tokens]) :-
    repeated(7, [near, box], Tokens).

:- begin_tests(unpackable).

test(as_phrase, forall(member(Start, [hashed(_, _), with_variables(_, _, _, _), accepted]))) :-
    sentence(Tokens),
    same_as_phrase(Start, Tokens).
test(no_reading, fail) :-
    sentence(Tokens),
    packed_semantics(rejected, Tokens, _).
test(constraint_in_one_reading, Count == 428) :-
    sentence(Tokens),
    packed_semantics(constrains(_, X), Tokens, Readings),
    aggregate_all(count, ( Readings, X = a ), Count).
test(exception, throws(flat)) :-
    sentence(Tokens),
    packed_semantics(throws, Tokens, _).

:- end_tests(unpackable).
