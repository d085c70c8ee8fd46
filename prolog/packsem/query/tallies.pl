:- module(packsem_tallies,
          [ expected_tallies/2,         % +Readings, -Pairs
            reweighted/3                % +Pairs, +Readings0, -Readings
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module('../core/errors').
:- use_module('../core/native').
:- use_module('../core/scores').
:- use_module(constraints).
:- use_module(counting).
:- use_module(measures).
:- use_module(readings).
:- use_module(waking_scores).

/** <module> Expected counts of tallies, and new weights for their keys */

%!  expected_tallies(+Readings, -Pairs:list(pair)) is det.

expected_tallies(Readings, Pairs) :-
    (   term_attvars(Readings, [])
    ->  means(Readings, [], Means)
    ;   findall(Found, constrained_means(Readings, Found), [Means])
    ->  true
    ;   Means = []
    ),
    keysort(Means, Sorted),
    Pairs = Sorted.

constrained_means(Readings0, Means) :-
    weighed(weight, Readings0, Weighed),
    settle(Weighed, [], 0, Readings, Open, _),
    means(Readings, Open, Means).

means(Readings, Open, Means) :-
    repeats_of_values(Readings, Open, Repeats),
    query(Readings, [Open, Repeats], 0, Query, _),
    ( expected_counts(Query, Found) -> Means = Found ; impossible ).

%!  reweighted(+Pairs:list(pair), +Readings0, -Readings) is det.

reweighted(Pairs, Readings0, Readings) :-
    query(Readings0, [], 0, Query, _),
    (   reweight(Query, Pairs, Env)
    ->  true
    ;   must_be(list, Pairs),
        maplist(evaluated_pair, Pairs, Evaluated),
        reweight(Query, Evaluated, Env)
    ),
    must_not_score_on_waking(Readings0),
    Readings0 = dEnv(Name, _, Vars),
    Readings = dEnv(Name, Env, Vars).

evaluated_pair(Pair, Key-Value) :-
    must_be(pair, Pair),
    Pair = Key-Weight,
    must_be_acyclic(Pair),
    must_be(ground, Pair),
    (   weight_value(Weight, Value)
    ->  true
    ;   catch(_ is Weight, error(evaluation_error(_), _), true),       % for its type errors
        format(atom(Message), 'the weight of ~q is no number below infinity', [Key]),
        throw(error(evaluation_error(undefined), context(packed_reweight/3, Message)))
    ).
