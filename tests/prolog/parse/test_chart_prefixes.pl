:- module(test_chart_prefixes, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics)).
:- use_module('../support/chart_jobs').
:- use_module('../support/checks').

/** <module> What the chart says can follow a prefix, and where a sentence fails */

next_is(Body, Prefix, Wanted) :-
    chart_answer(next, Body, Prefix, [], done(next(List, _))),
    plain(List, Got),
    assertion(Got =@= Wanted).

plain(List, Sorted) :-
    findall(Next, ( member(One, List), ( One = token(T, _) -> Next = [T] ; Next = One ) ), All),
    sort(All, Sorted).

s --> np(N), [V], { verb(V, N) }, ( [] | np(_) ).
np(N) --> [D], { det(D, N) }, noun(N).
np(N) --> np(N), [of], np(_).
noun(N) --> [W], { word(W, N) }.
det(a, sg).
det(the, _).
word(dog, sg).
word(dogs, pl).
verb(sees, sg).
verb(see, pl).

% The word is chosen in one rule, and agreement is tested two rules above it.
late --> subject(N), predicate(M), { agree(N, M) }.
subject(sg) --> [it].
predicate(M) --> any(W), { verb(W, M) }.
any(W) --> [W].
agree(sg, sg).
agree(pl, pl).

branched --> [W], { W = yes ; W = no }.
numbered --> [item], [N], { number(N) }.
numbered --> [item,none].
strict --> [go], ( [home] | { throw(lost) } ).
deeper(N) --> { M is N+1 }, deeper(M), [+].
deeper(_) --> [n].
twice, [X] --> [X].
peeking --> twice, [a], [b].
entries --> entry(noun), entry(verb).
entry(Category) --> { listed(Category, [form:Words]) }, Words.
listed(noun, [form:[wild,cats]]).
listed(verb, [form:[purr]]).
noisy --> [quiet] | [loud], { flag(test_chart_prefixes, N, N+1) }.
committed --> [a], !, [x].
committed --> [b].
ended --> [a], ( eos | [b] ).
comment --> [#], remainder(_).
% The cut is only reached if the rest, which is [], fits the head.
hasty([_|Rest], Rest) :- !.
hasty([b,a|Rest], Rest).

:- begin_tests(chart_prefixes).

test(words_from_facts) :- next_is(s, [], [[a], [the]]).
test(agreement) :-
    next_is(s, [a], [[dog]]),
    next_is(s, [the,dogs,of,a,dog], [[of], [see]]).
test(end_of_input) :- next_is(s, [a,dog,sees], [end_of_input, [a], [the]]).
test(dead_end) :- next_is(s, [a,dogs], []).
test(agreement_after_the_word) :- next_is(late, [it], [[sees]]).
test(words_in_branches) :- next_is(branched, [], [[no], [yes]]).
test(a_test_that_needs_the_token) :- next_is(numbered, [item], [[_], [none]]).
test(a_branch_that_throws) :- next_is(strict, [go], [[home]]).
test(arguments_that_grow) :- next_is(deeper(0), [n,+], [end_of_input, [+]]).
test(pushback) :- next_is(peeking, [a], [[b]]).
test(a_test_for_the_end) :- next_is(ended, [a], [end_of_input, [b]]).
test(a_goal_that_takes_the_rest) :- next_is(comment, [#,a], [end_of_input, [_]]).
test(a_cut_that_depends_on_the_rest) :- next_is(hasty, [b], [end_of_input, [_]]).
test(behind_a_cut) :- next_is(committed, [], [[a], [b]]).
test(no_side_effect_for_a_word_that_is_only_offered, Runs == 0) :-
    next_is(noisy, [], [[loud], [quiet]]),
    flag(test_chart_prefixes, Runs, Runs).
test(failure_inside_a_word_of_several_tokens, Position-List == 1-[token(cats, [])]) :-
    chart_answer(failure, entries, [wild,purr,cats], [], done(failure(Position, next(List, _)))).
test(failure, Position-List == 1-[token(dog, noun//1)]) :-
    chart_answer(failure, s, [a,dogs,see], [], done(failure(Position, next(List, true)))).
test(failure_at_the_end, Position-Next == 2-[[of], [sees]]) :-
    chart_answer(failure, s, [a,dog], [], done(failure(Position, next(List, true)))),
    plain(List, Next).

:- end_tests(chart_prefixes).
