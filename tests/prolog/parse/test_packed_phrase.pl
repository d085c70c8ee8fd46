:- module(test_packed_phrase, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics)).
:- use_module(library(lazy_lists)).
:- use_module(library(pure_input)).
:- use_module(library(solution_sequences)).
:- use_module(library(packsem)).
:- use_module('../support/checks').
:- use_module('../support/trees').

/** <module> Standing in for phrase/2,3 */

words([Word|Words]) --> letters(Codes), { atom_codes(Word, Codes) }, blanks, words(Words).
words([]) --> [].

letters([Code|Codes]) --> [Code], { code_type(Code, alpha) }, ( letters(Codes) ; { Codes = [] } ).

sum(Left+N) --> sum(Left), "+", integer(N).
sum(N) --> integer(N).

% Prolog tries every tree before it gets to the second rule.
ended(tree(Tree)) --> tree(Tree), [never].
ended(other) --> remainder(_).

tagged(Tag) --> [w(cat, Tag)], { member(Tag, [noun, verb]) }.

same_order(Start, List, Rest) :-
    findall(Start-List-Rest, limit(500, phrase(Start, List, Rest)), Wanted),
    findall(Start-List-Rest, limit(500, packed_phrase(Start, List, Rest)), Got),
    expect(Got, Wanted).

same_with_rest(Start, Tokens, Rest) :-
    Shown = Start-Tokens-Rest,
    findall(Shown, phrase(Start, Tokens, Rest), Wanted),
    findall(Shown, ( packed_semantics(Start, Tokens, Readings, [rest(Rest)]), Readings ), Got),
    same_answers(Got, Wanted).

with_file(Text, File, Goal) :-
    setup_call_cleanup(( tmp_file_stream(text, File, Out), write(Out, Text), close(Out) ),
                       once(Goal),
                       delete_file(File)).

:- begin_tests(packed_phrase).

test(longest_match_first, Words == [hello, big, world]) :-
    once(packed_phrase(words(Words), `hello big world`)).
test(order) :-
    same_order(words(_), `hello big`, []),
    same_order(words(_), `hello big`, _).
test(order_once_prolog_is_too_slow) :-
    leaves(9, Tokens),
    same_order(( ended(_) ; tree(_) ; ended(_) ), Tokens, []).
test(left_recursion, Sums == [1+2+3-[], 1+2-`+3`, 1-`+2+3`]) :-
    findall(Sum-Rest, packed_phrase(sum(Sum), `1+2+3`, Rest), Sums).
test(past_endless_backtracking, Found == [other]) :-
    leaves(30, Tokens),
    with_flag(packsem_memory_limit, 30_000_000,
              findall(How, packed_phrase(ended(How), Tokens), Found)).
test(generates) :- same_order(tree(_), _, []).
test(partial_list) :- same_order(tagged(_), [_|_], _).
test(lazy_list, Words == [to, be]) :-
    setup_call_cleanup(open_string("to be", In),
                       ( stream_to_lazy_list(In, List), once(packed_phrase(words(Words), List)) ),
                       close(In)).
test(under_phrase_from_file, Words == [to, be]) :-
    with_file("to be", File, phrase_from_file(packed_phrase(words(Words)), File)).
test(errors_of_phrase,
     forall(member(Start-List-Rest, [_-[]-[], 1-[]-[], []-a-[], []-[]-a, {_ is a}-[]-[]]))) :-
    catch(phrase(Start, List, Rest), error(Formal, _), true),
    assertion(nonvar(Formal)),
    raises(packed_phrase(Start, List, Rest), Formal).
test(interrupted) :-
    is_interrupted(packed_phrase(( sum(_), { repeat, fail } ), `1`)).
test(rest, forall(member(Rest, [[], _, [x], [_|_], [y]]))) :-
    same_with_rest(tree(_), [x,x,x,x], Rest).
test(tokens_with_variables) :-
    same_with_rest(( tagged(_), tagged(_) ), [w(cat, _), _], []),
    same_with_rest(( tagged(_), tagged(_) ), [w(cat, Same), w(_, Same)], []).
test(refused_input_has_a_remedy) :-
    message_contains(packed_semantics(tree(_), [x|_], _),
                     ["packed_semantics/3", "packed_phrase/2"]),
    message_contains(packed_semantics(tree(_), "x", _), ["packed_semantics/3", "string_codes/2"]),
    message_contains(packed_semantics(tree(_), [x], []), ["rest("]).

:- end_tests(packed_phrase).
