:- module(test_why_no_parse, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module(support/checks).

/** <module> why_no_parse/2,3 */

s(s(NP,VP)) --> np(Num, NP), vp(Num, VP).
np(Num, np(N,Ms)) --> [the], noun(Num, N), mods(Ms).
vp(sg, sleep) --> [sleeps].
vp(pl, sleep) --> [sleep].
noun(Num, W) --> [W], { lexeme(W, Num) }.
mods([]) --> [].
mods([NP|Ms]) --> [near], np(_, NP), mods(Ms).
lexeme(dog, sg).
lexeme(dogs, pl).

row([]) --> [].
row([X|Xs]) --> [X], row(Xs).

matching --> row(Xs), [and], row(Xs), [end].

prints(Goal, Text) :-
    with_output_to(string(Output), Goal),
    ( sub_string(Output, _, _, _, Text) -> true ; expect(Output, containing(Text)) ).

:- begin_tests(why_no_parse).

test(sentence_with_a_parse, fail) :- why_no_parse(s(_), [the,dog,sleeps], _).
test(wrong_word, Position-Found-Unknown == 2-[the]-[]) :-
    why_no_parse(s(_), [the,dog,the,sleeps], no_parse(Position, Found, Expected, Unknown)),
    subset([[near], [sleeps]], Expected).
test(agreement, Position-Found == 2-[sleep]) :-
    why_no_parse(s(_), [the,dog,sleep], no_parse(Position, Found, Expected, _)),
    memberchk([sleeps], Expected),
    \+ memberchk([sleep], Expected).
test(ends_too_early, Position-Found == 3-end_of_input) :-
    why_no_parse(s(_), [the,dog,near], no_parse(Position, Found, Expected, _)),
    memberchk([the], Expected).
test(goes_on_too_long, Diagnosis == no_parse(3, [dog], [end_of_input], [])) :-
    why_no_parse(s(_), [the,dog,sleeps,dog], Diagnosis).
test(empty_input, Position-Found == 0-end_of_input) :-
    why_no_parse(s(_), [], no_parse(Position, Found, _, _)).
test(unknown_tokens, Position-Unknown == 1-[cat,snores]) :-
    why_no_parse(test_why_no_parse:s(_), [the,cat,near,the,dogs,snores,cat],
                 no_parse(Position, _, Expected, Unknown)),
    memberchk(noun//2, Expected).
test(printed) :-
    prints(why_no_parse(s(_), [the,cat,sleeps]), "position 1"),
    prints(why_no_parse(s(_), [the,cat,sleeps]), "Unknown tokens: cat").
test(clash_of_packed_arguments) :-
    why_no_parse(matching, [a,and,b,end], no_parse(Position, _, _, [])),
    Position >= 2.

:- end_tests(why_no_parse).
