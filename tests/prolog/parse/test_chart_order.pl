:- module(test_chart_order, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics)).
:- use_module(library(solution_sequences)).
:- use_module('../support/chart_jobs').
:- use_module('../support/checks').

/** <module> The chart lists the solutions of phrase/3 in Prolog's order */

listed(Body, Tokens, Rest, Skip, Tuning, Solutions) :-
    findall(Body-Rest,
            ( chart_answer(in_order(Skip), Body, Tokens, Rest, Tuning, Answer),
              expect(Answer, done(solution))
            ),
            Solutions).

in_order(Body, Tokens, Rest, Tuning) :-
    findall(Body-Rest, phrase(Body, Tokens, Rest), Wanted),
    Wanted = [_, _|Later],
    listed(Body, Tokens, Rest, 0, Tuning, Got),
    assertion(Got =@= Wanted),
    listed(Body, Tokens, Rest, 2, Tuning, GotLater),
    assertion(GotLater =@= Later).

% The phrases of one call end in different places, and Prolog interleaves them.
three(t(A,B,C)) --> some(A), some(B), some(C).
some(two) --> [x,x].
some(more(T)) --> [x], some(T).
some(one) --> [x].

tagged([]) --> [].
tagged([W/T|Ts]) --> [W], { tag(W, T) }, ( { T = n } | [] ), tagged(Ts).
tag(x, v).
tag(x, n).

tree(x) --> [x].
tree(t(A,B)) --> tree(A), tree(B).

% Nearly all trees of the forest fail, and the only reading comes last.
leaning(T) --> tree(T), [=], comb(T).
comb(x) --> [x].
comb(t(T,x)) --> [x], comb(T).
copy(Xs) --> row(Xs), row(Xs).
row([]) --> [].
row([a|Xs]) --> [x], row(Xs).
row([b|Xs]) --> [x], row(Xs).

skip --> [] | [_], skip.
greedy --> [_], greedy | [].
pair(A-B) --> skip, [a(A)], greedy, [a(B)], string(_).

checked(T) --> some(T), { T == one -> throw(too_short) ; true }, [end].
counted(N) --> [x], { flag(test_chart_order, N, N+1) }.
numbered(N) --> tree(_), { between(1, inf, N) }.

:- begin_tests(chart_order).

test(phrases_of_several_lengths) :-
    repeated(7, [x], Tokens),
    forall(member(Table, [earley, cky]), in_order(three(_), Tokens, [], [Table])).
test(goals_and_branches) :- in_order(tagged(_), [x,x,x], [], []).
test(with_a_rest) :- in_order(three(_), [x,x,x,x,x,y], _, []).
test(gaps) :- in_order(pair(_), [a(1),b,a(2),a(3),b,a(4),b], [], []).
test(left_recursion, Trees == [t(x,t(x,x)), t(t(x,x),x)]) :-
    findall(T, chart_answer(in_order(0), tree(T), [x,x,x], [], _), Trees).
test(rules_that_fail) :-
    repeated(10, [x], Tokens),
    in_order(copy(_), Tokens, [], []).
test(one_reading_among_many_trees, Solutions == [leaning(Comb)-[]]) :-
    repeated(20, [x], Xs),
    once(phrase(comb(Comb), Xs)),
    append(Xs, [=|Xs], Tokens),
    listed(leaning(_), Tokens, [], 0, [], Solutions).
test(an_error_that_lookahead_would_hide) :-
    catch(chart_answer(in_order(0), checked(_), [x,x,end], [], Answer), too_short, fail),
    Answer \= done(_).
test(a_goal_with_endlessly_many_solutions) :-
    chart_answer(in_order(0), numbered(_), [x,x], [], passes(inspects(_))).
test(side_effects, Answer == passes(effects)) :-
    chart_answer(in_order(0), counted(_), [x], [], Answer).
test(no_choice_point_after_the_last) :-
    chart_answer(in_order(0), tree(_), [x,x], [], done(solution)).

:- end_tests(chart_order).
