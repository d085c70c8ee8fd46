:- module(test_chart_growth, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics)).
:- use_module(library(packsem)).
:- use_module(library(solution_sequences)).
:- use_module('../support/chart_jobs').
:- use_module('../support/checks').

/** <module> Grammars on which the chart's work stays small, judged by its counted steps */

:- meta_predicate steps(0, -), is_linear(1).

steps(Goal, Steps) :-
    packsem_native:work_done(work(Before, _, _, _, _)),
    once(Goal),
    packsem_native:work_done(work(After, _, _, _, _)),
    Steps is After-Before.

is_linear(Job) :-
    steps(call(Job, 10), _),
    steps(call(Job, 200), Small),
    steps(call(Job, 1600), Large),
    assertion(Large < 14*Small).

counts(Body, Tokens, Wanted) :-
    \+ \+ ( chart_answer(pack, Body, Tokens, [], readings(Readings)),
            packed_count(Readings, Count),
            assertion(Count =:= Wanted)
          ).

skip --> [] | [_], skip.
anything --> any, anything.
anything --> [].
any --> [_].
total(N) --> [N], { integer(N) }.
total(A+B) --> total(A), [+], [B], { integer(B) }.
found(T) --> string(_), total(T), string(_).
two(A-B) --> anything, [a(A)], anything, [b(B)], anything.

matches(Body, N) :-
    repeated(N, [so,1,+,2,it,is], Tokens),
    counts(Body, Tokens, 3*N).
pairs(N) :-
    repeated(N, [a(1),x,b(2)], Tokens),
    counts(two(_), Tokens, N*(N+1)//2).
last_match(N) :-
    repeated(N, [so,1,+,2], Tokens),
    Skip is 3*N-1,
    chart_answer(in_order(Skip), (skip, total(Last)), Tokens, _, done(solution)),
    Last == 2.
first_match(N) :-
    repeated(N, [so,1,+,2], Tokens),
    chart_answer(in_order(0), (skip, total(First)), Tokens, _, done(solution)),
    First == 1.

:- op(400, yfx, \).
sign(C, S) --> [W], { entry(W, C, S) }.
sign(X, S) --> sign(X/Y, A^S), sign(Y, A).
sign(X, S) --> sign(Y, A), sign(X\Y, A^S).
sign(X/Z, A^S) --> sign(X/Y, B^S), sign(Y/Z, A^B).
entry(go, s/np, X^go(X)).
entry(far, np/np, X^far(X)).
entry(home, np, home).
entry(now, s\s, X^now(X)).

tree(x) --> [x].
tree(t(A,B)) --> tree(A), tree(B).
walked --> tree(T), { \+ sub_term(twig, T) }, [end].

% A goal needs the whole tree of one quoted phrase, and of no other.
sum(1) --> [x].
sum(A+B) --> sum(A), sum(B).
quoting(N-T) --> [<], sum(Q), [>], { N is Q }, sum(T).

:- begin_tests(chart_growth).

test(searching_a_text) :-
    is_linear(matches((skip, total(_), skip))),
    is_linear(matches(found(_))).
test(a_gap_between_two_matches) :- is_linear(pairs).
test(the_first_match) :- is_linear(first_match).
test(the_last_match) :- last_match(30).
test(categories_are_features, true(Nodes < 1000)) :-
    repeated(12, [far], Fars),
    append([go|Fars], [home,now], Tokens),
    chart_answer(pack, sign(s, _), Tokens, [], readings(Readings)),
    catalan(13, Count),
    packed_count(Readings, Count),
    packed_statistics(Readings, Statistics),
    memberchk(and_nodes(Nodes), Statistics).
test(only_the_demanded_phrase_is_taken_apart) :-
    repeated(25, [x], Xs),
    catalan(24, Count),
    with_flag(packsem_memory_limit, 20_000_000, counts(quoting(_), [<,x,x,x,>|Xs], 2*Count)).
test(next_tokens_after_a_goal_that_walks_a_tree) :-
    repeated(25, [x], Xs),
    with_flag(packsem_memory_limit, 20_000_000, chart_answer(next, walked, Xs, [], done(next(Next, _)))),
    msort(Next, [token(end, _), token(x, _)]).
test(many_solutions_in_bounded_memory, Count == 20000) :-
    repeated(30, [x], Xs),
    with_flag(packsem_memory_limit, 2_000_000,
              aggregate_all(count, limit(20000, chart_answer(in_order(0), tree(_), Xs, [], done(_))),
                            Count)).

:- end_tests(chart_growth).
