:- module(packsem_counting,
          [ count/2,                    % +Readings, -Count
            repeated_values/4,          % +Readings, +Open, -Repeats, -Total
            repeats_of_values/3,        % +Readings, +Open, -Repeats
            nth_reading/2,              % +Index, +Readings
            random_reading/2            % +Measure, +Readings
          ]).
:- use_module(library(apply)).
:- use_module(library(solution_sequences)).
:- use_module('../core/native').
:- use_module(constraints).
:- use_module(measures).
:- use_module(readings).
:- use_module(waking_scores).

/** <module> Counting readings, and binding one by its number or at random */

%!  count(+Readings, -Count:nonneg) is det.

count(Readings0, Count) :-
    (   term_attvars(Readings0, [])
    ->  unconstrained_count(Readings0, Total)
    ;   settle(Readings0, [], 0, Readings, Open, _)
    ->  repeated_values(Readings, Open, _, Total)
    ;   Total = 0
    ),
    Count = Total.

%!  repeated_values(+Readings, +Open:list, -Repeats:list(nonneg), -Total:nonneg) is det.
%
%   Repeats says how many solutions each value of the variables Open has.

repeated_values(Readings, Open, Repeats, Total) :-
    values(Readings, Open, 0, Pairs),
    maplist(repeats(Open), Pairs, Repeats),
    foldl(add_repeated, Pairs, Repeats, 0, Total).

%!  repeats_of_values(+Readings, +Open:list, -Repeats:list(nonneg)) is det.
%
%   The same for a foreign query, which takes `[]` to mean one solution for each reading.

repeats_of_values(Readings, Open, Repeats) :-
    ( Open == [] -> Repeats = [] ; repeated_values(Readings, Open, Repeats, _) ).

add_repeated(_-Count, Repeats, Sum0, Sum) :-
    Sum is Sum0 + Count*Repeats.

%!  nth_reading(+Index:positive_integer, +Readings) is semidet.

nth_reading(Index, Readings0) :-
    settle(Readings0, [], 0, Settled, Open0, KeepsOrder),
    (   KeepsOrder == true
    ->  Readings = Settled,
        Open = Open0
    ;   Readings = Readings0,
        constrained_variables(Readings, [], Open)
    ),
    repeats_of_values(Readings, Open, Repeats),
    Before is Index-1,
    bind_after(Before, Readings, Open, Repeats).

%!  random_reading(+Measure, +Readings) is semidet.

random_reading(count, Readings0) :-
    settle(Readings0, [], 0, Readings, Open, _),
    repeated_values(Readings, Open, Repeats, Total),
    Total > 0,
    Before is random(Total),
    bind_after(Before, Readings, Open, Repeats).
random_reading(weight, Readings0) :-
    weighed(weight, Readings0, Weighed),
    settle(Weighed, [], 0, Readings, Open, _),
    repeats_of_values(Readings, Open, Repeats),
    Seed is random(1<<55),
    query(Readings, [Open, Repeats, Seed], 0, Query, Free),
    copy_term_nat(Free, Copy),
    bind_drawn(Query, Copy, Solutions),
    ( Solutions =:= 0 -> impossible ; Before is random(Solutions) ),
    once(offset(Before, Free = Copy)).
