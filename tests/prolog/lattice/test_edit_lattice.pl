:- module(test_edit_lattice, []).
:- use_module(library(plunit)).
:- use_module(library(packsem/lattice)).
:- use_module('../support/checks').
:- use_module(lattice_paths).

/** <module> edit_lattice/3, against Levenshtein's distance */

distance([], Tokens, Distance) => length(Tokens, Distance).
distance(Tokens, [], Distance) => length(Tokens, Distance).
distance([A|As], [B|Bs], Distance) =>
    maplist(distance, [As, As, [A|As]], [Bs, [B|Bs], Bs], [Both, Deleted, Inserted]),
    ( A == B -> Change = 0 ; Change = 1 ),
    Distance is min(Both+Change, 1+min(Deleted, Inserted)).

word_list(MaxLength, Tokens) :-
    between(0, MaxLength, Length),
    length(Tokens, Length),
    maplist(letter, Tokens).

letter(a).
letter(b).

:- begin_tests(edit_lattice).

test(best_path_weighs_the_distance, forall(( word_list(3, Typed), between(0, 2, MaxEdits) ))) :-
    edit_lattice(Typed, MaxEdits, Lattice),
    findall(Tokens-Weight, lattice_path(Lattice, Tokens, Weight), Paths),
    forall(word_list(5, Meant),
           (   distance(Typed, Meant, Distance),
               ( Distance =< MaxEdits -> Wanted is -Distance ; Wanted = none ),
               findall(Weight, member(Meant-Weight, Paths), Weights),
               ( max_list(Weights, Got) -> true ; Got = none ),
               expect(Got, Wanted)
           )).
test(bad_arguments) :-
    raises(edit_lattice([a|_], 1, _), instantiation_error),
    raises(edit_lattice("text", 1, _), type_error(list, _)),
    raises(edit_lattice([a], -1, _), type_error(nonneg, -1)).

:- end_tests(edit_lattice).
