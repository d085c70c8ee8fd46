:- module(packsem_counting,
          [ count/2,                    % +Readings, -Count
            repeated_values/4,          % +Readings, +Open, -Repeats, -Total
            nth_reading/2,              % +Index, +Readings
            random_reading/1            % +Readings
          ]).
:- use_module(library(apply)).
:- use_module(constraints).
:- use_module(readings).

/** <module> Counting readings, and binding one by its number */

%!  count(+Readings, -Count:nonneg) is det.

count(Readings0, Count) :-
    (   settle(Readings0, [], 0, Readings, Open, _)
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
    ( Open == [] -> Repeats = [] ; repeated_values(Readings, Open, Repeats, _) ),
    Before is Index-1,
    bind_after(Before, Readings, Open, Repeats).

%!  random_reading(+Readings) is semidet.

random_reading(Readings0) :-
    settle(Readings0, [], 0, Readings, Open, _),
    repeated_values(Readings, Open, Repeats, Total),
    Total > 0,
    Before is random(Total),
    bind_after(Before, Readings, Open, Repeats).
