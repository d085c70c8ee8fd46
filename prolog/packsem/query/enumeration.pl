:- module(packsem_enumeration,
          [ reading/1,                  % +Readings
            scored_reading/2,           % +Readings, -Score
            has_reading/1,              % +Readings
            settled_if_cheap/3          % +Readings, -Settled, -KeepsOrder
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../core/native').
:- use_module('../core/scores').
:- use_module(constraints).
:- use_module(counting).
:- use_module(readings).
:- use_module(triggers).
:- use_module(waking_scores).

/** <module> dEnv/3

Constraints wake only once a reading is complete: it is made in a copy of the
variables, which is then unified with them.
*/

%!  reading(+Readings) is nondet.

reading(Readings) :-
    query(Readings, [], 0, Query, Free),
    (   term_attvars(Free, [])
    ->  plain_reading(Readings, Query, Free)
    ;   constrained_reading(Readings, Query, Free)
    ).

%!  scored_reading(+Readings, -Score) is nondet.
%
%   As reading/1. Score is that of the reading, with what the goals that it wakes add.

scored_reading(Readings, Score) :-
    Readings = dEnv(_, Env, Vars),
    (   has_scores(Env)
    ->  reading_with_score(Readings, Score)
    ;   term_attvars(Vars, [])
    ->  Score = 0,
        reading(Readings)
    ;   scored(reading(Readings), Score)
    ).

% Neighbouring readings differ in their last few choices, but Prolog undoes all that
% a foreign predicate binds. So those choices are made here, from tables of rows.
plain_reading(dEnv(Name, Env, _), Query, Free) :-
    Cache = cache(Name, Env, _),
    enumerate_partly(Query, Free, Calls),
    make_calls(Calls, Cache).

make_calls([], _).
make_calls([Name-Arguments|Calls], Cache) :-
    table(Cache, Name, Arguments, table(InUse, Rows)),
    (   var(InUse)
    ->  InUse = true,
        member(Arguments, Rows)
    ;   arg(2, Cache, Env),
        row(Name, Env, Arguments)
    ),
    ( Calls == [] -> true ; make_calls(Calls, Cache) ).

% Rows are used without being copied, and so only once in a reading.
table(Cache, Name, Arguments, Table) :-
    Cache = cache(Top, Env, Tables),
    (   var(Tables)
    ->  functor(Empty, tables, Top),
        nb_setarg(3, Cache, Empty),
        table(Cache, Name, Arguments, Table)
    ;   Index is Name+1,
        (   arg(Index, Tables, Known),
            nonvar(Known)
        ->  true
        ;   compound_name_arity(Arguments, Functor, Arity),
            compound_name_arity(Row, Functor, Arity),
            findall(Row, row(Name, Env, Row), Rows),
            nb_setarg(Index, Tables, table(_, Rows))
        ),
        arg(Index, Tables, Table)
    ).

row(Name, Env, Row) :-
    compound_name_arguments(Row, _, Vars),
    query(dEnv(Name, Env, Vars), [], 0, Query, Free),
    enumerate(Query, Free).

% When the constraints reject many readings in a row, they are settled, and the
% enumeration goes on without trying them all.
constrained_reading(Readings, Query, Free) :-
    duplicate_term(progress(0, 0), Progress),
    copy_term_nat(Free, Copy),
    enumerate(Query, Copy),
    (   Free = Copy
    *-> count_up(1, Progress, _),
        nb_setarg(2, Progress, 0)
    ;   count_up(2, Progress, 1000),
        settled_if_cheap(Readings, Settled, KeepsOrder)
    ->  !,
        Settled \== none,
        arg(1, Progress, Done),
        readings_after(Done, KeepsOrder, Readings, Settled, Free)
    ).

readings_after(Done, true, _, Settled, Free) :-
    !,
    query(Settled, [], 0, Query, _),
    copy_term_nat(Free, Copy),
    offset(Done, ( enumerate(Query, Copy), Free = Copy )).
readings_after(Done, false, Readings, Settled, _) :-
    count(Settled, Count),
    First is Done+1,
    between(First, Count, Index),
    nth_reading(Index, Readings).

count_up(Position, Counters, Count) :-
    arg(Position, Counters, Before),
    After is Before+1,
    nb_setarg(Position, Counters, After),
    Count = After.

%!  settled_if_cheap(+Readings, -Settled, -KeepsOrder:boolean) is semidet.
%
%   Settled is `none` if there is no reading.
settled_if_cheap(Readings, Settled, KeepsOrder) :-
    optional_bytes(Limit),
    catch(( settle(Readings, [], Limit, Settled, _, KeepsOrder) -> true ; Settled = none ),
          error(_, _),
          fail).

%!  has_reading(+Readings) is semidet.

has_reading(Readings) :-
    arg(3, Readings, Vars),
    idle_triggers(Vars, [], Idle),
    \+ \+ ( maplist(del_attrs, Idle), reading(Readings) ).
