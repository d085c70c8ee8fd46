:- module(test_final_goals, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module('../support/checks').

/** <module> Goals after the start symbol of a large grammar */

term_expansion(many_words, Rules) :-
    findall(Rule,
            ( between(1, 120, Number),
              atom_concat(word, Number, Name),
              member(Rule, [(word(Number) --> Name), (Name --> [Number])])
            ),
            Unsorted),
    maplist(dcg_translate_rule, Unsorted, Clauses),
    predsort([Order, (A:-_), (B:-_)]>>compare(Order, A, B), Clauses, Rules).

many_words.

tree(Word) --> word(Word).
tree(A-B) --> tree(A), tree(B), { packed_weight(-1) }.

depth(Tree, 0) :- atomic(Tree).
depth(A-B, Depth) :- depth(A, X), depth(B, Y), Depth is 1+max(X, Y).

shallow(s(Tree), Depth) --> [go], tree(Tree), { depth(Tree, Depth), Depth < 4, packed_weight(Depth) }.
committed(Tree) --> tree(Tree), { depth(Tree, 2) }, !.

route(Start, Tokens, Passed) :-
    packsem_strategy:parse_sentence(pack, test_final_goals:Start, Tokens, [], _, _-Passed).

answers(Start, Tokens, Options, Start-Answers) :-
    packed_semantics(Start, Tokens, Readings, Options),
    findall(Start-Weight, packed_best(Readings, Weight), Found),
    msort(Found, Answers).

job(shallow(_, _), [go, 1, 2, 3, 4, 5, 6]).
job(shallow(s(_-_), 2), [go, 1, 2, 3, 4]).
job(( tree(Tree), { depth(Tree, Depth), Depth > 2 } ), [1, 2, 3, 4, 5]).
job(shallow(_, _), lattice(0, [2], [arc(0, 1, [go, 1, 2], 0), arc(1, 2, [3], -1), arc(1, 2, [], 0)])).

:- begin_tests(final_goals).

test(the_interpreter_parses_nothing, forall(job(Start, Tokens))) :-
    route(Start, Tokens, Passed),
    assertion(Passed = [chart(features)-passes(inspects(_))|_]).
test(as_by_the_interpreter, [forall(job(Start, Tokens)), true(Got =@= Wanted)]) :-
    copy_term(Start, Copy),
    answers(Start, Tokens, [], Got),
    answers(Copy, Tokens, ['$method'(interpreter(default))], Wanted).
test(no_reading_passes, fail) :-
    packed_semantics(shallow(_, 1), [go, 1, 2, 3], _).
test(a_cut_is_left_to_the_interpreter, fail) :-
    packsem_final_goals:final_goals(test_final_goals:committed(_), _, _).

:- end_tests(final_goals).
