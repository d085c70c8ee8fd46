:- module(chart_jobs,
          [ chart_answer/5,             % +Task, :Body, +Input, ?Rest, -Answer
            chart_answer/6              % +Task, :Body, +Input, ?Rest, +Tuning, -Answer
          ]).
:- use_module(library(packsem), []).
:- use_module(library(packsem/parse/by_chart)).

/** <module> Gives a job straight to the chart, so that no other method can answer for it */

:- meta_predicate chart_answer(+, :, +, ?, -), chart_answer(+, :, +, ?, +, -).

%!  chart_answer(+Task, :Body, +Input, ?Rest, -Answer) is nondet.
%!  chart_answer(+Task, :Body, +Input, ?Rest, +Tuning:list, -Answer) is nondet.
%
%   As by_chart/3, but a packed result is readings(Readings), with its common part bound.

chart_answer(Task, Body, Input, Rest, Answer) :-
    chart_answer(Task, Body, Input, Rest, [], Answer).

chart_answer(Task, Body, Input, Rest, Tuning, Answer) :-
    term_variables(Body-Rest-Task, Variables),
    by_chart(features, job(Task, Body, Input, Rest, Variables, settings(0, error, none, Tuning)),
             Found),
    (   Found = done(packed(Values, none, Readings))
    ->  Variables = Values,
        Answer = readings(Readings)
    ;   Answer = Found
    ).
