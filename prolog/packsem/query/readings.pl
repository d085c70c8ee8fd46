:- module(packsem_readings,
          [ checked_readings/2,         % +Readings0, -Readings
            query/5,                    % +Readings, +Extras, +Limit, -Query, -Free
            values/4,                   % +Readings, @Observed, +Limit, -Pairs
            values/5,                   % +Measure, +Readings, @Observed, +Limit, -Pairs
            unconstrained_count/2,      % +Readings, -Count
            amounts/3,                  % +Measure, +NativePairs, -Pairs
            kept_values/6,              % +Readings0, @Observed, +Repeats, +Limit,
                                        % -Readings, -KeepsOrder
            bind_after/4,               % +Before, +Readings, @Observed, +Repeats
            environment_bytes/2,        % +Readings, -Bytes
            optional_bytes/1,           % -Limit
            shares_variable/2           % @A, @B
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../core/native').

/** <module> A dEnv/3 goal as the foreign predicates take it

These ignore constraints on the variables. A Limit of 0 is the result's own.
*/

%!  checked_readings(+Readings0, -Readings) is det.
%
%   Readings is an unqualified dEnv/3 goal with a proper list of variables.

checked_readings(Readings0, dEnv(Name, Env, Vars)) :-
    strip_module(Readings0, _, Readings),
    (   var(Readings)
    ->  instantiation_error(Readings)
    ;   Readings = dEnv(Name, Env, Vars)
    ->  definition_arity(Name, Env, Arity),
        (   is_list(Vars),
            length(Vars, Arity)
        ->  true
        ;   must_be(list_or_partial_list, Vars),
            ( length(Vars, Arity) -> true ; domain_error(list_of_length(Arity), Vars) )
        )
    ;   type_error(readings, Readings)
    ).

%!  query(+Readings, +Extras:list, +Limit:nonneg, -Query, -Free:compound) is det.

query(dEnv(Name, Env, Vars), Extras, Limit, query(Name, Env, Limit, Terms), Free) :-
    term_variables(Vars, List),
    compound_name_arguments(Free, v, List),
    (   List == Vars,
        ground(Extras)
    ->  length(Vars, Count),
        Terms =.. [terms, _, Count|Extras]
    ;   Terms =.. [terms, Free, Vars|Extras]
    ).

%!  values(+Readings, @Observed, +Limit:nonneg, -Pairs:list(pair)) is det.
%!  values(+Measure, +Readings, @Observed, +Limit:nonneg, -Pairs:list(pair)) is det.
%
%   Value-Amount for the values of Observed, which have variables of their own. The
%   default Measure is `count`; see measures.pl.

values(Readings, Observed, Limit, Pairs) :-
    values(count, Readings, Observed, Limit, Pairs).

values(Measure, Readings, Observed, Limit, Pairs) :-
    query(Readings, [Observed], Limit, Query, _),
    observe(Measure, Query, NativePairs),
    amounts(Measure, NativePairs, Pairs).

%!  unconstrained_count(+Readings, -Count:nonneg) is det.

unconstrained_count(Readings, Count) :-
    query(Readings, [], 0, Query, _),
    count_readings(Query, Native),
    natural(Count, Native).

%!  amounts(+Measure, +NativePairs:list(pair), -Pairs:list(pair)) is det.

amounts(weight, Pairs, Pairs).
amounts(count, NativePairs, Pairs) :-
    pairs_keys_values(NativePairs, Values, NativeCounts),
    maplist(natural, Counts, NativeCounts),
    pairs_keys_values(Pairs, Values, Counts).

%!  kept_values(+Readings0, @Observed, +Repeats:list(nonneg), +Limit:nonneg,
%!              -Readings, -KeepsOrder:boolean) is semidet.
%
%   Repeats has a number for each pair of values/4, and 0 drops its readings.

kept_values(Readings0, Observed, Repeats, Limit, Readings, KeepsOrder) :-
    (   memberchk(0, Repeats)
    ->  query(Readings0, [Observed, Repeats], Limit, Query, _),
        keep_values(Query, Name, Env, KeepsOrder),
        arg(3, Readings0, Vars),
        Readings = dEnv(Name, Env, Vars)
    ;   Repeats \== [],
        Readings = Readings0,
        KeepsOrder = true
    ).

%!  bind_after(+Before:nonneg, +Readings, @Observed, +Repeats:list(nonneg)) is semidet.
%
%   Binds the solution that has Before others before it. Repeats says how many
%   solutions a reading has, for each pair of values/4. The default is 1.

bind_after(Before, Readings, Observed, Repeats) :-
    natural(Before, Index),
    query(Readings, [Observed, Repeats, Index], 0, Query, Free),
    copy_term_nat(Free, Copy),
    bind_nth(Query, Copy, NativeRepeat),
    natural(Repeat, NativeRepeat),
    once(offset(Repeat, Free = Copy)).

%!  environment_bytes(+Readings, -Bytes:nonneg) is det.

environment_bytes(Readings, Bytes) :-
    query(Readings, [], 0, Query, _),
    sizes(Query, sizes(_, _, _, _, _, Bytes)).

%!  optional_bytes(-Limit:positive_integer) is det.
%
%   What a step may take if the query can do without it.

optional_bytes(67108864).

%!  shares_variable(@A, @B) is semidet.

shares_variable(A, B) :-
    maplist(term_variables, [A, B, A-B], [InA, InB, InBoth]),
    maplist(length, [InA, InB, InBoth], [CountA, CountB, Count]),
    Count < CountA+CountB.

%!  natural(+Integer:nonneg, -Native) is det.
%!  natural(-Integer:nonneg, +Native) is det.

natural(Integer, Native) :-
    (   integer(Native)
    ->  Integer = Native
    ;   nonvar(Native)
    ->  foldl(add_digit, Native, 0-0, Integer-_)
    ;   digits(Integer, Native)
    ).

add_digit(Digit, Sum0-Shift0, Sum-Shift) :-
    Sum is Sum0 + (Digit << Shift0),
    Shift is Shift0+32.

digits(Integer, [Digit|Digits]) :-
    Digit is Integer /\ 0xffffffff,
    Rest is Integer >> 32,
    ( Rest =:= 0 -> Digits = [] ; digits(Rest, Digits) ).
