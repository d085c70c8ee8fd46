:- module(test_report, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics), [number//1]).
:- use_module(library(packsem)).
:- use_module('../support/checks').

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
size(Xs, Size) :- !, term_to_atom(Xs, Text), atom_length(Text, Size).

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

plain(box(Ms)) --> [box], others(Ms).
others([]) --> [].
others([T|Ts]) --> [near], plain(T), others(Ts).
top(T) --> plain(T), { T \= box([]) }.
walk(N) --> plain(T), { leaves(T, N) }.
counter(T) --> { b_setval(test_report, 0) }, plain(T), { b_getval(test_report, 0) }.
hash(H) --> plain(T), { variant_sha1(T, H) }.
state(T) --> { Box = box(0), setarg(1, Box, 1) }, plain(T).
frozen(T) --> { freeze(T, true) }, plain(T).

committed(T) --> plain(T), ( [stop], ! ; [] ).
committed_word(W) --> noun(_, W), ( [stop], ! ; [] ).

:- det(checked//1).
checked(T) --> plain(T), [stop], !.
around_checked(T) --> checked(T).

searched_inside(Acts, Acts) --> { has(start, Acts) }.
searched_inside(Acts0, Acts) --> [s], { is_act(Act) }, searched_inside([Act|Acts0], Acts).
threaded(Acts, Acts) --> [].
threaded(Acts0, Acts) -->
    [s], { is_act(Act), Acts1 = [Act|Acts0], has(start, Acts1) }, threaded(Acts1, Acts).
searched_after(Acts) --> gathered([start], Acts), { has(start, Acts) }.
gathered(Acts, Acts) --> [].
gathered(Acts0, Acts) --> act(Act), gathered([Act|Acts0], Acts).
handed_on(_) --> [].
handed_on(Acts) --> act(_), { has(start, Acts) }, handed_on(Acts).
act(walks) --> [s].
act(talks) --> [s].

is_act(walks).
is_act(talks).

has(X, [Y|_]) :- X == Y.
has(X, [_|Ys]) :- has(X, Ys).

% Far fewer alternatives than readings, but one for each sequence of the leading acts.
skewed(Acts, Rest) --> searched_inside([start], Acts), [and], gathered([], Rest).

:- packed_pure(has_walk/1).
has_walk(Acts) :- msort(Acts, Sorted), last(Sorted, walks).
walking(Acts) --> gathered([], Acts), { has_walk(Acts) }.

sum(A+B) --> factor(A), [+], !, sum(B).
sum(A) --> factor(A).
factor(A) --> ( [<], sum(A) -> [>] ; \+ sum(_), [A] ).
hash_in_guard --> plain(T), { variant_sha1(T, _) }, !.

sorted_inside(Acts) --> { msort(Acts, _) }.
sorted_inside(Acts) --> act(Act), sorted_inside([Act|Acts]).
new_each_time(_) --> [].
new_each_time(Seen) --> act(Act), { \+ memberchk(Act, Seen) }, new_each_time([Act|Seen]).
sorted_after(Sorted) --> row(Xs), { sort(Xs, Sorted) }.

twice(T) --> plain(T), [and], plain(T).
joined(In, Out) --> gathered(In, Middle), [and], gathered(Middle, Out).

itself --> [s] | itself.

value(object(P)) --> "{", pair(P), "}".
value(N) --> number(N).
pair(K-V) --> value(key(K)), ":", value(V).

skip --> [] | [_], skip.

leaves(box([]), 1).
leaves(box([T|Ts]), N) :- maplist(leaves, [T|Ts], Ns), sum_list(Ns, N).

boxes(N, [box|Tokens]) :-
    repeated(N, [near,box], Tokens).

size_of_result(Start, N, Alternatives) :-
    boxes(N, Tokens),
    findall(Statistics,
            ( packed_semantics(Start, Tokens, Readings), packed_statistics(Readings, Statistics) ),
            [Statistics]),
    memberchk(alternatives(Alternatives), Statistics).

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

verdict_starts(Subject, Words) :-
    with_output_to(string(Output), packed_report(Subject)),
    ( sub_string(Output, 0, _, _, Words) -> true ; expect(Output, starting(Words)) ).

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
    assertz(tools_asserted:(s(X, S0, S) :- t(X, S0, S), variant_sha1(X, _))),
    assertz(tools_asserted:t(a, S, S)),
    use(tools_asserted:s(_), t//1, 1, unpacked(_, Location)).
test(printed) :-
    location(measured(_,_,_), File:Line),
    format(string(Text),
           "~w:~d: size(_,_) may need, for term_to_atom/2, all of argument 1 of row//1",
           [File, Line]),
    prints(packed_report(measured(_)), Text),
    prints(packed_report(measured(_)), "packed_pure(det(").
test(each_cause_once, Lines == 4) :-
    with_output_to(string(Output), packed_report((measured(_), measured(_), s(_)))),
    split_string(Output, "\n", "", Parts),
    length(Parts, Lines).

% Doubling the sentence squares the readings, and must not square the result.
test(verdict_agrees_with_growth, forall(member(How, [plain, top, walk, counter, hash, state, frozen,
                                                     committed]))) :-
    Start =.. [How, _],
    with_output_to(string(Verdict), packed_report(Start)),
    maplist(size_of_result(Start), [5, 10], [Small, Large]),
    ( Large < 100*Small -> Word = "Packed" ; Word = "Not packed" ),
    ( sub_string(Verdict, 0, _, _, Word) -> true ; expect(How-Verdict, How-Word) ),
    boxes(8, Tokens),
    with_output_to(string(Happened), packed_report(phrase(Start, Tokens))),
    ( sub_string(Happened, 0, _, _, Word) -> true ; expect(How-Happened, How-Word) ).
test(rows_of_a_sentence, Method-Count == prolog-1430) :-
    boxes(8, Tokens),
    packed_report(phrase(hash(_), Tokens), [method(Method), readings(Count), _, cases(Text, _)]),
    sub_atom(Text, 0, _, _, 'variant_sha1/2 in hash/3 at ').
test(search_in_what_is_passed_down, forall(member(Name, [searched_inside, threaded]))) :-
    Start =.. [Name, [start], _],
    verdict_starts(Start, "Perhaps not packed"),
    format(string(Cause), "inspects what is passed down as argument 1 of ~w//2", [Name]),
    prints(packed_report(Start), Cause),
    repeated(8, [s], Tokens),
    verdict_starts(phrase(Start, Tokens), "Not packed"),
    prints(packed_report(phrase(Start, Tokens)), Cause).
test(harmless_search, forall(member(Start, [searched_after(_), handed_on([start])]))) :-
    verdict_starts(Start, "Packed"),
    repeated(12, [s], Tokens),
    verdict_starts(phrase(Start, Tokens), "Packed").
test(cut_in_a_branch_is_packed, Use == packed) :-
    use(committed(_), committed//1, 1, Use).
test(nonterminal_that_prolog_runs_is_named) :-
    prints(packed_report(around_checked(_)), "has Prolog run checked//1"),
    use(around_checked(_), checked//1, 1, unpacked(checked(_), _:_)).
test(cut_in_a_branch_after_one_word) :-
    verdict_starts(committed_word(_), "Packed").
test(phrases_in_guards_are_no_goals) :-
    verdict_starts(sum(_), "Packed: no goal"),
    use(sum(_), factor//1, 1, packed).
test(goal_in_a_guard_is_named) :-
    prints(packed_report(hash_in_guard), ": variant_sha1(_,_) may need").
test(built_in_on_what_is_passed_down,
     forall(member(Start, [sorted_inside([]), new_each_time([])]))) :-
    verdict_starts(Start, "Perhaps not packed").
test(sorting_needs_the_whole_list) :-
    prints(packed_report(sorted_after(_)), "for sort/2, all of argument 1 of row//1").
test(results_that_are_unified) :-
    verdict_starts(twice(_), "Perhaps not packed"),
    location(twice(_,_,_), File:Line),
    format(string(Text), "~w:~d: plain(A),plain(A) unifies two results", [File, Line]),
    prints(packed_report(twice(_)), Text).
test(threaded_argument_is_no_result) :-
    verdict_starts(joined(_, _), "Packed: no goal").
test(pattern_for_a_result_is_no_accumulator) :-
    verdict_starts(value(_), "Packed").
test(search_is_not_blamed) :-
    repeated(150, [s], Tokens),
    verdict_starts(phrase((skip, act(_), skip), Tokens), "Packed").
test(sentence_that_would_not_end) :-
    boxes(40, Tokens),
    with_output_to(string(Output), packed_report(phrase(hash(_), Tokens))),
    forall(member(Text, ["Not packed", "variant_sha1/2 in hash/3 at ", "packed_pure"]),
           prints(write(Output), Text)).
test(sentence_beyond_the_budget) :-
    boxes(200, Tokens),
    with_flag(packsem_memory_limit, 100_000,
              verdict_starts(phrase(plain(_), Tokens), "Not packed within the memory budget")).
test(low_budget_blames_no_recursion, fail) :-
    boxes(100, Tokens),
    with_flag(packsem_memory_limit, 1_000_000,
              with_output_to(string(Output), packed_report(phrase(committed(_), Tokens)))),
    prints(write(Output), "memory budget"),
    sub_string(Output, _, _, _, "see that its recursion ends").
test(cycle) :-
    verdict_starts(phrase(itself, [s]), "Nothing to pack"),
    prints(packed_report(phrase(itself, [s])), "cycles(skip), as itself//0 derives itself").
test(partial_list) :-
    message_contains(packed_report(phrase(plain(_), [box|_])), ["complete list", "packed_next/3"]).
test(postponed_goals_count, Count == 7) :-
    packed_report(phrase(walking(_), [s,s,s]), [_, readings(Count)|_]),
    prints(packed_report(phrase(walking(_), [s,s,s])), "there were 8").
test(many_alternatives_for_the_length) :-
    repeated(13, [s], Leading),
    append(Leading, [and,s,s,s], Tokens),
    with_output_to(string(Output), packed_report(phrase(skewed(_, _), Tokens))),
    sub_string(Output, 0, _, _, "Poorly packed"),
    once(sub_string(Output, _, _, _, "argument 1 of searched_inside//2")).
test(short_sentence_is_packed_though_prolog_is_quicker, Method-Count == chart-2) :-
    boxes(2, Tokens),
    packed_report(phrase(plain(_), Tokens), [method(Method), readings(Count)|_]).
test(state_is_named_with_a_remedy) :-
    boxes(3, Tokens),
    location(state(_,_,_), File:Line),
    format(string(Place), "~w:~d", [File, Line]),
    forall(member(Text, ["Not packed by Prolog", Place, "Thread it through an argument"]),
           prints(packed_report(phrase(state(_), Tokens)), Text)).
test(lattice, Count == 3) :-
    Lattice = lattice(0, [1,2], [arc(0,1,[box,near,box],0), arc(1,2,[near,box],0)]),
    packed_report(phrase(plain(_), Lattice), [_, readings(Count)|_]),
    verdict_starts(phrase(plain(_), Lattice), "Packed").
test(sentence_without_a_reading) :-
    prints(packed_report(phrase(plain(_), [near])), "no reading").

:- end_tests(packed_report).

:- begin_tests(packed_pure).

test(frees_the_argument, Use == packed) :- use(vouched(_), row//1, 1, Use).
test(keeps_the_readings) :- same_on_all_strings(vouched(_), [good,bad], 3).
test(with_a_bound_result) :- same_on_all_strings(vouched(s(s(0))), [good,bad], 3).
test(with_modes) :- same_as_phrase(doubled(_, _), [s(s(0)),a]).
test(called_after_the_first_parse, Use == packed) :-
    load_text(tools_late, "s(N) --> r(L), { n(L, N) }. r([]) --> []. r([a|L]) --> [a], r(L).
                           n(L, N) :- variant_sha1(L, N)."),
    use(tools_late:s(_), r//1, 1, unpacked(_, _)),
    same_as_phrase(tools_late:s(_), [a]),
    packed_pure(tools_late:n/2),
    same_as_phrase(tools_late:s(_), [a]),
    use(tools_late:s(_), r//1, 1, Use).

:- end_tests(packed_pure).
