:- module(packsem_facts,
          [ facts/5                     % +Measure, +Readings, @List, +Limit, -Pairs
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../core/native').
:- use_module(constraints).
:- use_module(measures).
:- use_module(readings).
:- use_module(selection).

/** <module> Which elements a list has, and in how many readings

The readings are split into _parts_ on which no constraint is left to wake: mostly
there is just one. A part is part(Pairs, Total), with Fact-Amount pairs.
*/

%!  facts(+Measure, +Readings, @List, +Limit:nonneg, -Pairs:list(pair)) is det.

facts(Measure, Readings0, List, Limit, Pairs) :-
    findall(Part,
            ( settle_below(Readings0, List, Limit, Readings, Open),
              part(Open, Measure, Readings, List, Limit, Part)
            ),
            Parts),
    (   Parts == []
    ->  Found = []
    ;   maplist(arg(1), Parts, Lists),
        append(Lists, Amounts),
        tally(Measure, Amounts, Tally),
        maplist(arg(2), Parts, Totals),
        sum_amounts(Measure, Totals, Total),
        shares(Measure, Total, Tally, Found)
    ),
    Pairs = Found.

part([], Measure, Readings, List, Limit, Part) :-
    query(Readings, [List], Limit, Query, _),
    observe_facts(Measure, Query, Outcome),
    (   Outcome = facts(NativePairs, NativeTotal)
    ->  amounts(Measure, [all-NativeTotal|NativePairs], [all-Total|Pairs]),
        Part = part(Pairs, Total)
    ;   Outcome == tangled
    ->  whole_list(Measure, Readings, List, [], Limit, Part)
    ;   no_list(List)
    ).
part([Variable|Variables], Measure, Readings, List, Limit, Part) :-
    Open = [Variable|Variables],
    values(Readings, Open, Limit, Pairs),
    length(Pairs, Values),
    pairs_values(Pairs, Counts),
    sum_list(Counts, Count),
    % Each value costs a filter that looks at all values.
    (   Count =< Values*Values
    ->  whole_list(Measure, Readings, List, Open, Limit, Part)
    ;   pairs_keys_values(Pairs, Keys, _),
        same_length(Keys, Verdicts),
        pairs_keys_values(Judged, Keys, Verdicts),
        select(Value-1, Judged, Others),
        \+ \+ Open = Value,
        pairs_values(Others, Rejected),
        maplist(=(0), Rejected),
        kept_values(Readings, Open, Verdicts, Limit, Kept, _),
        Open = Value,
        part([], Measure, Kept, List, Limit, Part)
    ).

% A part for each value of the whole list.
whole_list(Measure, Readings, List, Open, Limit, part(Pairs, Amount)) :-
    value_amounts(Measure, Readings, List, Open, Limit, Values),
    member(Value-Amount, Values),
    ( is_of_type(list_or_partial_list, Value) -> true ; no_list(Value) ),
    findall(Key-Fact, ( element(Value, Fact), variant_key(Fact, Key) ), Keyed),
    sort(1, @<, Keyed, Distinct),
    findall(Fact-Amount, member(_-Fact, Distinct), Pairs).

element(List, Element) :-
    nonvar(List),
    List = [First|Rest],
    ( Element = First ; element(Rest, Element) ).

no_list(List) :-
    throw(error(type_error(list, List), context(_, 'in at least one reading'))).
