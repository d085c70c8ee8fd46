:- module(packsem_selection,
          [ choices/4,                  % +Measure, +Readings, @Term, -Pairs
            total_weight/2,             % +Readings, -Total
            value_amounts/6,            % +Measure, +Readings, @Term, +Open, +Limit, -Pairs
            filter/4,                   % :Test, @Term, +Readings0, -Readings
            bind_common/1               % +Readings
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(common_part).
:- use_module(constraints).
:- use_module(counting).
:- use_module(measures).
:- use_module(readings).
:- use_module(triggers).
:- use_module(waking_scores).

/** <module> Choices, totals and filters, on checked arguments */

:- meta_predicate filter(1, ?, +, -).

%!  choices(+Measure, +Readings, @Term, -Pairs:list(pair)) is det.

choices(Measure, Readings, Term, Pairs) :-
    (   measured(Measure, Readings, Term, Amounts, Total),
        Amounts \== []
    ->  tally(Measure, Amounts, Tally),
        shares(Measure, Total, Tally, Found)
    ;   Found = []
    ),
    Pairs = Found.

%!  total_weight(+Readings, -Total:float) is det.

total_weight(Readings, Total) :-
    measured(weight, Readings, [], _, Found),
    Total = Found.

measured(Measure, Readings0, Term, Pairs, Total) :-
    (   term_attvars(Readings0-Term, [])
    ->  value_amounts(Measure, Readings0, Term, [], 0, Pairs)
    ;   findall(Pair,
                ( weighed(Measure, Readings0, Weighed),
                  settle(Weighed, Term, 0, Readings, Open, _),
                  value_amounts(Measure, Readings, Term, Open, 0, Found),
                  member(Pair, Found)
                ),
                Pairs)
    ),
    pairs_values(Pairs, Amounts),
    sum_amounts(Measure, Amounts, Total).

%!  value_amounts(+Measure, +Readings, @Term, +Open:list, +Limit:nonneg,
%!                -Pairs:list(pair)) is det.
%
%   Value-Amount for Term, once the constraints on the variables Open have woken.
%   A value may come more than once.

value_amounts(Measure, Readings, Term, Open, Limit, Pairs) :-
    term_variables(Term-Open, Observed),
    values(Measure, Readings, Observed, Limit, Raw),
    findall(Value-Amount, ( member(Observed-Amount, Raw), copy_term_nat(Term, Value) ), Pairs).

%!  filter(:Test, @Term, +Readings0, -Readings) is semidet.

filter(Test, Term, Readings0, Readings) :-
    settle(Readings0, Test-Term, 0, Settled, Open, _),
    term_variables(Test-Term-Open, Observed),
    values(Settled, Observed, 0, Pairs),
    maplist(verdict(Test, Term, Observed), Pairs, Verdicts),
    kept_values(Settled, Observed, Verdicts, 0, Readings, _).

verdict(Test, Term, Observed, Value-_, Verdict) :-
    findall(Passed, ( Observed = Value, ( call(Test, Term) -> Passed = 1 ; Passed = 0 ) ), All),
    sort(All, Distinct),
    (   Distinct = [_, _]
    ->  throw(error(representation_error(filtered_frozen_goal), context(packed_filter/4, _)))
    ;   sum_list(Distinct, Verdict)
    ).

%!  bind_common(+Readings) is semidet.

bind_common(Readings0) :-
    settle(Readings0, [], 0, Settled, Open, _),
    repeated_values(Settled, Open, Repeats, _),
    kept_values(Settled, Open, Repeats, 0, Readings, _),
    term_variables(Readings, Variables),
    copy_term_nat(Readings-Variables, Copy-Values),
    bind_shared(Copy),
    pairs_keys_values(Pairs0, Variables, Values),
    exclude(is_trigger, Pairs0, Pairs),
    pairs_keys_values(Pairs, Bound, Shared),
    arg(3, Readings, Vars),
    idle_triggers(Vars, [], Idle),
    Bound = Shared,
    maplist(keep_idle, Idle).

% Its goals must wait for a whole reading.
is_trigger(Variable-_) :-
    goal_on_reading(Variable, _).
