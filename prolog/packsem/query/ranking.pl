:- module(packsem_ranking,
          [ best_reading/2,             % +Readings, ?Weight
            best_distinct_reading/3     % +Readings, @Term, ?Weight
          ]).
:- use_module(library(solution_sequences)).
:- use_module('../core/native').
:- use_module(constraints).
:- use_module(enumeration).
:- use_module(readings).
:- use_module(waking_scores).

/** <module> Readings by falling weight */

%!  best_reading(+Readings, ?Weight:number) is nondet.

best_reading(Readings0, Weight) :-
    prepared(Readings0, Readings),
    query(Readings, [], 0, Query, Free),
    copy_term_nat(Free, Copy),
    enumerate_best(Query, Copy, Found),
    bind_without_score(Free-Weight, Copy-Found).

prepared(Readings0, Readings) :-
    weighed_if_cheap(Readings0, Weighed),
    ( settled_if_cheap(Weighed, Readings, _) -> Readings \== none ; Readings = Weighed ).

%!  best_distinct_reading(+Readings, @Term, ?Weight:number) is nondet.
%
%   The solutions of `distinct(Term, best_reading(Readings, Weight))`.

best_distinct_reading(Readings, Term, Weight) :-
    (   ( nonvar(Weight) ; attvar(Weight) ; shares_variable(Weight, Readings-Term) )
    ->  distinct(Term, best_reading(Readings, Weight))
    ;   term_attvars(Readings-Term, [])
    ->  best_for_each_value(Readings, Term, Weight)
    ;   distinct(Term, best_for_each_constrained_value(Readings, Term, Weight))
    ).

best_for_each_value(Readings, Term, Weight) :-
    term_variables(Term, Observed),
    query(Readings, [Observed], 0, Query, Free),
    copy_term_nat(Free, Copy),
    enumerate_distinct(Query, Copy, Weight),
    bind_without_score(Free, Copy).

% A constraint may reject a reading or bind a part of Term, so readings are interchangeable only if
% they also agree on the variables of those that are still open.
best_for_each_constrained_value(Readings0, Term, Weight) :-
    weighed_if_cheap(Readings0, Weighed),
    optional_bytes(Limit),
    catch(settle_below(Weighed, Term, Limit, Readings, Open),
          error(_, _),
          ( Readings = Weighed, constrained_variables(Readings, Term, Open) )),
    best_for_each_value(Readings, Term-Open, Weight).
