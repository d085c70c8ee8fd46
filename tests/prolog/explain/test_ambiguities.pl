:- module(test_ambiguities, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics)).
:- use_module(library(packsem/explain/ambiguities)).
:- use_module('../support/checks').

/** <module> packed_ambiguities/2,3 */

spaces --> [].
spaces --> " ", spaces.
call_ --> "f", spaces, "(", spaces, argument, ")".
argument --> spaces, integer(_).
gaps --> call_, "\n", call_.

item(box(Modifiers)) --> [box], modifiers(Modifiers).
modifiers([]) --> [].
modifiers([Item|Items]) --> [near], item(Item), modifiers(Items).

part(Part) --> item(Item), { sub_term(Part, Item) }.
stateful --> { setarg(1, count(0), 1) }, both.
flat --> item(box(Modifiers)), { maplist(==(box([])), Modifiers) }.

clause_ --> noun(Number), verb(Number).
noun(Number) --> [Word], { noun(Word, Number) }.
noun(sheep, sg).
noun(sheep, pl).
verb(sg) --> [sleeps].
verb(_) --> [slept].

either --> ( [one] ; [two] ; [one] ).
both --> [one].
both --> [one].
committed --> both, !.
conditional --> ( both -> [] ; [] ).
measured --> both, short(List), { size(List, _) }.
short([]) --> !.
size([], 0).
size([_|Xs], N) :- size(Xs, M), N is M+1.
itself --> [one].
itself --> itself.

tokens_first(Tokens, Rest) :- pieces(Tokens, Rest, _).
pieces(Tokens, Tokens, []).
pieces(Tokens, Rest, [Piece|Pieces]) :-
    member(Piece, [[go], [go,go]]),
    append(Piece, Middle, Tokens),
    pieces(Middle, Rest, Pieces).

% Only the second call of turn//0 has a choice.
turns --> { b_setval(test_turn, 0) }, turn, turn.
turn --> { b_getval(test_turn, Turn), b_setval(test_turn, 1), between(0, Turn, _) }.

rows(Start, Tokens, Rows) :-
    ambiguities(test_ambiguities:Start, Tokens, Rows).

phrases(Start, Tokens, Phrases) :-
    rows(Start, Tokens, Rows),
    maplist(phrase_of, Rows, Phrases).

phrase_of(ambiguity(Name, From, To, Rules), Name:From-To:Count) :-
    length(Rules, Count).

printed(Start, Tokens, Lines) :-
    with_output_to(string(Output), print_ambiguities(test_ambiguities:Start, Tokens)),
    split_string(Output, "\n", "", Lines).

location(Head, File:Line) :-
    clause(Head, _, Reference),
    clause_property(Reference, file(File)),
    clause_property(Reference, line_count(Line)).

boxes(N, [box|Tokens]) :-
    repeated(N, [near,box], Tokens).

:- begin_tests(packed_ambiguities).

test(no_reading, fail) :- rows(clause_, [sheep], _).
test(one_reading, Rows-Lines == []-["There is only one reading.", ""]) :-
    rows(item(_), [box,near,box], Rows),
    printed(item(_), [box,near,box], Lines).
test(two_clauses, Rows == [ambiguity(both//0, 0, 1, Rules)]) :-
    findall(rule(Location, []), location(both(_, _), Location), Rules),
    rows(both, [one], Rows).
test(two_branches, Parts == [[branch(1)], [branch(3)]]) :-
    rows(either, [one], [ambiguity(either//0, 0, 1, Rules)]),
    maplist(arg(2), Rules, Parts).
test(two_facts, Parts == [[solution(noun/2, 1)], [solution(noun/2, 2)]]) :-
    rows(clause_, [sheep,slept], [ambiguity(noun//1, 0, 1, Rules)]),
    maplist(arg(2), Rules, Parts).
test(not_what_the_context_rules_out, Rows == []) :- rows(clause_, [sheep,sleeps], Rows).
test(not_what_a_goal_rules_out, Rows == []) :- boxes(4, Tokens), rows(flat, Tokens, Rows).
test(not_what_is_committed, [forall(member(Start, [committed, conditional])), Rows == []]) :-
    rows(( both, { fail } ; Start ), [one], Rows).
test(smallest_first, Phrases == [modifiers//1:3-7:2, modifiers//1:1-7:3]) :-
    boxes(3, Tokens),
    phrases(item(_), Tokens, Phrases).
test(body_as_start, Phrases == [(',')//2:0-1:2]) :- phrases((spaces, spaces), ` `, Phrases).
test(endless_ambiguity, Rows == [unseen(cycle(itself//0, 0, 1))]) :- rows(itself, [one], Rows).
test(helper_on_an_empty_list_is_no_phrase, Phrases == [both//0:0-1:2]) :-
    phrases(measured, [one], Phrases).
test(plain_clauses, Phrases == [pieces/3:0-2:2]) :- phrases(tokens_first, [go,go], Phrases).
test(backtrackable_global, Phrases == [turn//0:0-0:2]) :- phrases(turns, [], Phrases).

% Any two or more modifiers in a row can be nested or not. With the first, it takes all.
test(without_listing_the_readings, Count == 277) :-
    boxes(25, Tokens),
    phrases(item(_), Tokens, Phrases),
    length(Phrases, Count).
test(solutions_of_a_walk, Phrases == [part//1:0-3:5]) :-
    boxes(1, Tokens),
    phrases(part(_), Tokens, Phrases).
test(says_which_walk_it_has_not_followed, Count == 92) :-
    boxes(15, Tokens),
    rows(part(_), Tokens, Rows),
    once(append(Ambiguities, [unseen(walk(_))], Rows)),
    include(subsumes_term(ambiguity(modifiers//1, _, _, _)), Ambiguities, Attachments),
    length(Attachments, Count).
test(grammar_that_only_prolog_runs, Rows == [unseen(only_prolog)]) :-
    rows(stateful, [one], Rows).
test(lattice) :-
    message_contains(rows(both, lattice(0, [1], [arc(0,1,[one],0)]), _), ["pick a path"]).

test(doubled_spaces, Lines == [ "call_//0 \"f( 1)\" at line 2, column 1, in 2 ways:", First, Second,
                                "    The same rules compete in 1 more.", "" ]) :-
    location(call_(_, _), Location),
    format(string(First), "    ~w: spaces//0 \"\", argument//0 \" 1\"", [Location]),
    format(string(Second), "    ~w: spaces//0 \" \", argument//0 \"1\"", [Location]),
    printed(gaps, `f (  12)\nf( 1)`, Lines).

test(bad_input) :-
    raises(rows(_, [], _), instantiation_error),
    raises(rows(both, [one|_], _), instantiation_error),
    raises(rows(42, [], _), type_error(callable, _)),
    raises(rows(no_such_rule, [], _), existence_error(procedure, _)).

:- end_tests(packed_ambiguities).
