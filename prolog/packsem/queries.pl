:- module(packsem_queries,
          [ reading/1,                  % +Readings
            has_reading/1,              % +Readings
            count/2,                    % +Readings, -Count
            nth_reading/2,              % +Index, +Readings
            random_reading/1,           % +Readings
            best_reading/2,             % +Readings, -Weight
            choices/3,                  % +Readings, @Term, -Pairs
            filter/4,                   % :Test, @Term, +Readings0, -Readings
            bind_common/1               % +Readings
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module(common).
:- use_module(constraints).
:- use_module(native).
:- use_module(postponed).
:- use_module(readings).

/** <module> The queries of library(packsem), on checked arguments

Constraints wake only once a reading is complete: it is made in a copy of the
variables, which is then unified with them.
*/

:- meta_predicate filter(1, ?, +, -).

% What settling constraints may take where it only saves time.
optional_bytes(67108864).

%!  reading(+Readings) is nondet.

reading(Readings) :-
    query(Readings, [], 0, Query, Free),
    (   term_attvars(Free, [])
    ->  setup_call_cleanup(( open_stages(Query, Stages, Size) -> true ; Stages = none ),
                           plain_reading(Stages, Size, Query, Free),
                           ( Stages == none -> true ; close_stages(Stages) ))
    ;   constrained_reading(Readings, Query, Free)
    ).

plain_reading(none, _, Query, Free) :-
    !,
    enumerate(Query, Free).
plain_reading(Stages, Size, _, Free) :-
    compound_name_arguments(Free, Name, Variables),
    length(All, Size),
    append(Variables, _, All),
    compound_name_arguments(Mirror, Name, All),
    stages(Stages, Mirror).

% Prolog keeps the bindings of the earlier stages while it backtracks into the last.
stages(Stages, Mirror) :-
    stage(Stages, Mirror, More),
    (   More == true
    ->  stages(Stages, Mirror)
    ;   true
    ).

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

% Settled is `none` if there is no reading.
settled_if_cheap(Readings, Settled, KeepsOrder) :-
    optional_bytes(Limit),
    catch(( settle(Readings, [], Limit, Settled, _, KeepsOrder) -> true ; Settled = none ),
          error(_, _),
          fail).

%!  has_reading(+Readings) is semidet.

has_reading(Readings) :-
    \+ \+ reading(Readings).

%!  count(+Readings, -Count:nonneg) is det.

count(Readings0, Count) :-
    (   settle(Readings0, [], 0, Readings, Open, _)
    ->  repeated_values(Readings, Open, _, Total)
    ;   Total = 0
    ),
    Count = Total.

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

%!  best_reading(+Readings, -Weight:number) is nondet.

best_reading(Readings0, Weight) :-
    ( settled_if_cheap(Readings0, Readings, _) -> Readings \== none ; Readings = Readings0 ),
    query(Readings, [], 0, Query, Free),
    copy_term_nat(Free, Copy),
    enumerate_best(Query, Copy, Found),
    Free-Weight = Copy-Found.

%!  choices(+Readings, @Term, -Pairs:list(pair)) is det.

choices(Readings0, Term, Pairs) :-
    (   observed(Readings0, Term, Readings, Observed)
    ->  values(Readings, Observed, 0, Raw),
        findall(Key-(Value-Count),
                ( member(Observed-Count, Raw),
                  copy_term_nat(Term, Value),
                  variant_key(Value, Key)
                ),
                Keyed),
        keysort(Keyed, Sorted),
        group_pairs_by_key(Sorted, Groups),
        maplist(summed, Groups, Found)
    ;   Found = []
    ),
    Pairs = Found.

observed(Readings0, Term, Readings, Observed) :-
    settle(Readings0, Term, 0, Readings, Open, _),
    term_variables(Term-Open, Observed).

variant_key(Value, Key) :-
    copy_term(Value, Key),
    numbervars(Key, 0, _, [functor_name('$packsem variable')]).

summed(_-Pairs, Value-Count) :-
    Pairs = [Value-_|_],
    pairs_values(Pairs, Counts),
    sum_list(Counts, Count).

%!  filter(:Test, @Term, +Readings0, -Readings) is semidet.

filter(Test, Term, Readings0, Readings) :-
    observed(Readings0, Test-Term, Settled, Observed),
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
    Bound = Shared.

% Its goals must wait for a whole reading.
is_trigger(Variable-_) :-
    goals_on_reading(Variable, _).
