:- module(test_report, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module(support/checks).

/** <module> packed_report/1,2, and what packed_pure/1 changes in it */

s(s(NP,VP)) --> np(Num, NP), vp(Num, VP).
np(Num, np(N,Ms)) --> [the], noun(Num, N), mods(Ms).
vp(sg, sleep) --> [sleeps].
vp(pl, sleep) --> [sleep].
noun(Num, W) --> [W], { lexeme(W, Num) }.
mods([]) --> [].
mods([NP|Ms]) --> [near], np(_, NP), mods(Ms).
lexeme(dog, sg).
lexeme(dogs, pl).

measured(Size) --> row(Xs), { size(Xs, Size) }.
row([]) --> [].
row([X|Xs]) --> [X], row(Xs).
size([], 0).
size([_|Xs], s(N)) :- size(Xs, N).

:- packed_pure(vouched_size/2).
vouched(Size) --> row(Xs), { vouched_size(Xs, Size) }.
vouched_size([], 0).
vouched_size([X|Xs], s(N)) :- X \== bad, vouched_size(Xs, N).

:- packed_pure(double(+, ?)).
doubled(M, Xs) --> [N], { double(N, M) }, row(Xs).
double(0, 0) :- !.
double(s(N), s(s(M))) :- double(N, M).

countdown(0) --> [].
countdown(N) --> { N > 0, M is N-1 }, [_], countdown(M).

use(NonTerminal, Name, Position, Use) :-
    packed_report(NonTerminal, Rows),
    memberchk(argument(Name, Position, Found), Rows),
    Use = Found.

location(Head, File:Line) :-
    clause(Head, _, Reference),
    clause_property(Reference, file(File)),
    clause_property(Reference, line_count(Line)).

prints(Goal, Text) :-
    with_output_to(string(Output), Goal),
    ( sub_string(Output, _, _, _, Text) -> true ; expect(Output, containing(Text)) ).

:- begin_tests(packed_report).

test(tree_is_packed, Use == packed) :- use(s(_), np//2, 2, Use).
test(number_is_a_feature, Use == feature) :- use(s(_), np//2, 1, Use).
test(every_argument_once, Places == [mods-1, noun-1, noun-2, np-1, np-2, s-1, vp-1, vp-2]) :-
    packed_report(test_report:s(_), Rows),
    findall(Name-Position, member(argument(Name//_, Position, _), Rows), All),
    msort(All, Places).
test(names_the_goal_and_its_clause, Use =@= unpacked(size(_,_), Location)) :-
    location(measured(_,_,_), Location),
    use(measured(_), row//1, 1, Use).
test(inherited_argument) :- use(countdown(_), countdown//1, 1, passed_down(_, _:_)).
test(asserted_rule_has_no_location, Location == unknown) :-
    assertz(tools_asserted:(s(X, S0, S) :- t(X, S0, S), ground(X))),
    assertz(tools_asserted:t(a, S, S)),
    use(tools_asserted:s(_), t//1, 1, unpacked(_, Location)).
test(printed) :-
    location(measured(_,_,_), File:Line),
    format(string(Text), "row//1, argument 1: not packed, because of size(_,_) at ~w:~d",
           [File, Line]),
    prints(packed_report(measured(_)), Text).

:- end_tests(packed_report).

:- begin_tests(packed_pure).

test(frees_the_argument, Use == packed) :- use(vouched(_), row//1, 1, Use).
test(keeps_the_readings) :- same_on_all_strings(vouched(_), [good,bad], 3).
test(with_a_bound_result) :- same_on_all_strings(vouched(s(s(0))), [good,bad], 3).
test(with_modes) :- same_as_phrase(doubled(_, _), [s(s(0)),a]).
test(called_after_the_first_parse, Use == packed) :-
    load_text(tools_late, "s(N) --> r(L), { n(L, N) }. r([]) --> []. r([a|L]) --> [a], r(L).
                           n([], 0). n([_|L], s(N)) :- n(L, N)."),
    use(tools_late:s(_), r//1, 1, unpacked(_, _)),
    same_as_phrase(tools_late:s(_), [a]),
    packed_pure(tools_late:n/2),
    same_as_phrase(tools_late:s(_), [a]),
    use(tools_late:s(_), r//1, 1, Use).

:- end_tests(packed_pure).
