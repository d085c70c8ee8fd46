:- module(test_distinct_values, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module(library(packsem)).
:- use_module('../support/checks').

/** <module> packed_best/3 against distinct/2 on packed_best/2 */

% A tree, its head word, and the tags and links as difference lists.
phrase_(leaf(Word, Tag), Word, [Tag|Tags]-Tags, Links-Links) -->
    [Word],
    { member(Tag-Weight, [n- -1, v- -2, n- -4]), packed_weight(Weight) }.
phrase_(node(Left, Right), Head, Tags0-Tags, [Head-Other|Links0]-Links) -->
    phrase_(Left, A, Tags0-Tags1, Links0-Links1),
    phrase_(Right, B, Tags1-Tags, Links1-Links),
    ( { Head-Other = A-B } | { Head-Other = B-A, packed_weight(-0.5) } ).

parsed(N, s(Tree, Head, Tags, Links), Readings) :-
    numlist(1, N, Tokens),
    packed_semantics(phrase_(Tree, Head, Tags-[], Links-[]), Tokens, Readings).

agrees(Term, Readings) :-
    findall(Weight-Term, distinct(Term, packed_best(Readings, Weight)), Wanted),
    findall(Weight-Term, packed_best(Readings, Weight, [distinct(Term)]), Got),
    same_answers(Got, Wanted),
    maplist(pairs_keys, [Got, Wanted], [GotWeights, WantedWeights]),
    expect(GotWeights, WantedWeights).

question(s(Tree, _, _, _), Tree).
question(s(_, Head, _, _), Head).
question(s(_, _, Tags, _), Tags).
question(s(_, _, _, Links), Links).
question(s(_, Head, [Tag|_], _), Head-Tag).
question(s(node(node(Part, _), _), _, _, _), Part).
question(s(_, 2, Tags, _), Tags).
question(s(_, Head, Tags, [_-Other|_]), Tags) :- dif(Head, 1), dif(Other, 3).
question(s(_, Head, _, _), Parity) :- freeze(Head, Parity is Head mod 2).
question(s(_, Head, _, _), Copy) :- freeze(Head, member(Copy, [Head, 0])).
question(Whole, Whole).
question(_, nothing).
question(_, _Unbound).

twice(f(X, X)) --> [a], { X = g(_) }.
twice(f(g(Y), g(Y))) --> [a].
twice(f(g(_), g(_))) --> [a].
twice(other) --> [a].

linked(Same, Same) --> [x].
linked(_, _) --> [x].

:- begin_tests(distinct_values).

test(each_value_once_with_its_best_weight) :-
    forall(( parsed(4, Semantics, Readings), question(Semantics, Term) ), agrees(Term, Readings)).
test(binds_a_whole_reading_of_that_weight) :-
    parsed(4, s(Tree, _, Tags, Links), Readings),
    forall(packed_best(Readings, Weight, [distinct(Tags)]),
           ( ground(Tree-Links), once(packed_best(Readings, Weight)) )).
test(variants_are_one_value_however_they_share, Count == 3) :-
    packed_semantics(twice(Term), [a], Readings),
    aggregate_all(count, packed_best(Readings, _, [distinct(Term)]), Count).
test(a_given_weight_is_tested_first, Heads == [2]) :-
    parsed(2, s(_, Head, _, _), Readings),
    findall(Head, packed_best(Readings, -3.5, [distinct(Head)]), Heads).
test(without_the_option_it_is_packed_best_2, Got == Wanted) :-
    parsed(2, Semantics, Readings),
    findall(Weight-Semantics, packed_best(Readings, Weight), Wanted),
    findall(Weight-Semantics, packed_best(Readings, Weight, []), Got).
test(no_reading, fail) :-
    parsed(3, s(Tree, 7, _, _), Readings),
    packed_best(Readings, _, [distinct(Tree)]).
test(options_are_a_list, error(type_error(list, distinct(_)))) :-
    parsed(1, _, Readings),
    packed_best(Readings, _, distinct(_)).

test(a_value_that_comes_from_the_callers_binding, Values =@= [_, given]) :-
    packed_semantics(( linked(Inner, Outer), linked(_, _) ), [x, x], Readings,
                     ['$first'(chart(features))]),
    Outer = given,
    findall(Inner, packed_best(Readings, _, [distinct(Inner)]), Found),
    msort(Found, Values).

:- end_tests(distinct_values).
