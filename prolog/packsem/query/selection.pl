:- module(packsem_selection,
          [ best_reading/2,             % +Readings, -Weight
            choices/3,                  % +Readings, @Term, -Pairs
            filter/4,                   % :Test, @Term, +Readings0, -Readings
            bind_common/1               % +Readings
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../core/native').
:- use_module(common_part).
:- use_module(constraints).
:- use_module(counting).
:- use_module(enumeration).
:- use_module(readings).
:- use_module(triggers).

/** <module> Ranking, choices and filters, on checked arguments */

:- meta_predicate filter(1, ?, +, -).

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
    arg(3, Readings, Vars),
    idle_triggers(Vars, [], Idle),
    Bound = Shared,
    maplist(keep_idle, Idle).

% Its goals must wait for a whole reading.
is_trigger(Variable-_) :-
    goal_on_reading(Variable, _).
