:- module(test_lattice_input, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module('../lattice/lattice_paths').
:- use_module('../support/checks').

/** <module> A lattice or an open list in place of the tokens */

noun(box).
noun(fox).

item(n(Noun, Mods)) --> [Noun], { noun(Noun) }, mods(Mods).
mods([]) --> [].
mods([Item|Mods]) --> [near], item(Item), mods(Mods).

committed(box) --> [box], !, anything(_).
committed(other) --> anything(_).

anything([]) --> [].
anything([Token|Tokens]) --> [Token], anything(Tokens).

peeked(Token-Item) --> peek(Token), item(Item).
peek(Token), [Token] --> [Token].

measured(Length-Item) --> left(Length), item(Item).
left(Length, Tokens, Tokens) :- length(Tokens, Length).

frozen_noun --> { freeze(Token, noun(Token)) }, [Token].

pair(Word) --> [Word], { noun(Word) }.
pair(A-B) --> pair(A), pair(B).

lattice(branching,
        lattice(s, [d, e, f, d],
                [ arc(s, a, [box], -1), arc(s, a, [fox], -2), arc(s, z, [], -3), arc(z, a, [box], 0),
                  arc(s, dead, [box], 0), arc(lost, a, [fox], 0), arc(a, b, [near], 0),
                  arc(a, b, [near], -1), arc(b, d, [_], -4), arc(d, e, [near, box], -1),
                  arc(d, f, [], -5), arc(e, f, [near, fox], 0)
                ])).
lattice(one_path, lattice(0, [3], [arc(0, 1, [box], 0), arc(1, 3, [near, fox], 0)])).
lattice(one_weighted_path, lattice(2, [0], [arc(1, 0, [near, fox], -2), arc(2, 1, [box], -1)])).
lattice(own_variables, lattice(0, [2], [arc(0, 1, [X, near, X], 0), arc(1, 2, [near, X], 0)])).
lattice(start_is_final, lattice(0, [0, 1], [arc(0, 1, [box], -1)])).

% Tokens may be a pattern that the paths must fit.
as_on_each_path(Start, Lattice, Tokens, Options) :-
    findall(Start-Tokens-Weight,
            ( lattice_path(Lattice, Tokens, Weight),
              \+ ( memberchk(max_length(Most), Options), length(Tokens, Length), Length > Most ),
              phrase(Start, Tokens)
            ),
            Wanted),
    findall(Start-Tokens-Weight,
            ( packed_semantics(Start, Lattice, Readings, [tokens(Tokens)|Options]),
              packed_best(Readings, Weight)
            ),
            Got),
    same_answers(Got, Wanted).

:- begin_tests(lattice_input).

test(as_on_each_path,
     forall(( lattice(_, Lattice),
              member(Start, [item(_), committed(_), anything(_), peeked(_), measured(_)])
            ))) :-
    as_on_each_path(Start, Lattice, _, []).
test(paths_that_fit, forall(member(Tokens, [[fox|_], [_, _, fox], [X, near, X|_], [], [cat|_]]))) :-
    lattice(branching, Lattice),
    as_on_each_path(item(_), Lattice, Tokens, []).
test(short_paths, forall(between(0, 8, Most))) :-
    forall(( lattice(_, Lattice), member(Start, [anything(_), item(_)]) ),
           as_on_each_path(Start, Lattice, _, [max_length(Most)])).
test(the_margin_is_from_the_best_path_that_fits, Weights == [-6]) :-
    lattice(branching, Lattice),
    packed_semantics(item(_), Lattice, Readings, [tokens([fox, _, fox]), within(0)]),
    findall(Weight, packed_best(Readings, Weight), Weights).
test(the_variables_of_a_lattice_stay_free, true(var(X))) :-
    packed_semantics(item(_), lattice(0, [1], [arc(0, 1, [X], 0)]), Readings),
    once(Readings).
test(no_path, fail) :-
    packed_semantics(anything(_), lattice(0, [2], [arc(0, 1, [a], 0)]), _).
test(no_arcs, Tokens == []) :-
    packed_semantics(anything(Tokens), lattice(0, [0], []), _).
test(tokens_of_a_list, Tokens == [box]) :-
    packed_semantics(item(_), [box], _, [tokens(Tokens)]).
test(an_open_list, forall(member(Tokens, [_, [fox|_], [_, near|_], [X, near, X|_]]))) :-
    findall(Item-Tokens, ( between(0, 5, N), length(Tokens, N), phrase(item(Item), Tokens) ), Wanted),
    findall(Item-Tokens, ( packed_semantics(item(Item), Tokens, R, [max_length(5)]), R ), Got),
    same_answers(Got, Wanted).
test(a_list_that_is_too_long, fail) :-
    member(Tokens, [[box, near, box], [box, near, box|_]]),
    packed_semantics(item(_), Tokens, _, [max_length(2)]).
test(refused,
     forall(member(Lattice-Formal,
                   [ lattice(0, [1], [arc(0, 1, [a], 0), arc(1, 0, [a], 0)])-domain_error(acyclic_lattice, 0),
                     lattice(0, [1], [arc(0, 1, [a], 0), arc(2, 2, [], 0)])-domain_error(acyclic_lattice, 2),
                     lattice(0, [1], [edge(0, 1, a)])-type_error(arc, edge(0, 1, a)),
                     lattice(0, [1], [arc(0, 1, a, 0)])-type_error(arc, arc(0, 1, a, 0)),
                     lattice(0, [1], [arc(0, 1, [a], heavy)])-type_error(number, heavy),
                     lattice(0, [1], [arc(0, 1, [a], 1.5NaN)])-type_error(number, _),
                     lattice(0, [1], [arc(0, 1, [a], _)])-instantiation_error,
                     lattice(0, [1], [arc(0, f(_), [a], 0)])-instantiation_error,
                     lattice(0, 1, [])-type_error(list, 1),
                     lattice(0, [1], _)-instantiation_error
                   ]))) :-
    raises(packed_semantics(anything(_), Lattice, _), Formal).
test(bad_options) :-
    raises(packed_semantics(item(_), _, _, [max_length(many)]), type_error(_, many)),
    raises(packed_semantics(item(_), [box], _, [tokens(box)]), type_error(_, box)).

test(left_recursion_on_an_arc_that_repeats_its_variable,
     [ forall(member(Cycles, [error, skip])),
       true(Pairs == [box-0, (box-box)- -1, (fox-fox)- -1])
     ]) :-
    Lattice = lattice(0, [1], [arc(0, 1, [X, X], -1), arc(0, 1, [box], 0)]),
    packed_semantics(pair(Pair), Lattice, Readings, [cycles(Cycles)]),
    findall(Pair-Weight, packed_best(Readings, Weight), Found),
    msort(Found, Pairs).

test(an_open_token_keeps_its_constraint, true(Nouns == [box, fox])) :-
    packed_semantics(frozen_noun, Tokens, Readings, [max_length(1), '$first'(chart(features))]),
    findall(Noun, ( Readings, member(Noun, [box, near, fox]), Tokens = [Noun] ), Nouns).

:- end_tests(lattice_input).
