:- module(packsem_facts,
          [ facts/5                     % +Measure, +Readings, @List, +Limit, -Pairs
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../core/native').
:- use_module(constraints).
:- use_module(measures).
:- use_module(readings).
:- use_module(selection).
:- use_module(waking_scores).

/** <module> Which elements a list has, and in how many readings

The readings are split into _parts_ on which no constraint is left to wake: mostly
there is just one. A part is part(Pairs, Total), with Fact-Amount pairs.
*/

%!  facts(+Measure, +Readings, @List, +Limit:nonneg, -Pairs:list(pair)) is det.
%
%   A Limit of 0 is the result's own.

facts(Measure, Readings0, List, Limit, Pairs) :-
    findall(Part,
            ( weighed(Measure, Readings0, Weighed),
              settle_below(Weighed, List, Limit, Readings, Open),
              part(Open, Measure, Readings, List, Limit, Part)
            ),
            Parts),
    (   Parts == []
    ->  Found = []
    ;   joined(Measure, Parts, Tally, Total),
        shares(Measure, Total, Tally, Found)
    ),
    Pairs = Found.

joined(Measure, Parts, Tally, Total) :-
    maplist(arg(1), Parts, Lists),
    append(Lists, Amounts),
    tally(Measure, Amounts, Tally),
    maplist(arg(2), Parts, Totals),
    sum_amounts(Measure, Totals, Total).

part([], Measure, Readings, List, Limit, Part) :-
    (   Limit > 0
    ->  traced(Measure, Readings, Limit, List, Outcome)
    ;   environment_bytes(Readings, Size),
        Bytes is (16<<20) + 64*Size,
        catch(traced(Measure, Readings, Bytes, List, Outcome),
              error(resource_error(packsem_memory), _),
              Outcome = tangled)
    ),
    ( Outcome == tangled -> in_pieces(Measure, Readings, Limit, List, Part) ; Part = Outcome ).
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

% Outcome is a part, or `tangled`. Fails if there is no reading.
traced(Measure, Readings, Limit, List, Outcome) :-
    query(Readings, [List], Limit, Query, _),
    observe_facts(Measure, Query, Found),
    (   Found = facts(NativePairs, NativeTotal)
    ->  amounts(Measure, [all-NativeTotal|NativePairs], [all-Total|Pairs]),
        Outcome = part(Pairs, Total)
    ;   Found == no_list
    ->  no_list(List)
    ;   Outcome = Found
    ).

% Tracing all facts at once is costly if many need values from far apart. But an element
% can be observed by itself, and only those that have a fact in common need each other.
in_pieces(Measure, Readings, Limit, List, part(Pairs, Total)) :-
    must_be_list(List),
    pieces(List, Pieces),
    foldl(add_piece(Measure, Readings, Limit), Pieces, [], Groups),
    maplist(group_part(Measure, Readings, Limit), Groups, Parts),
    joined(Measure, Parts, Pairs, _),
    Parts = [part(_, Total)|_].

% A list for each element, and last the tail.
pieces(List, Pieces) :-
    (   nonvar(List),
        List = [Element|Rest]
    ->  Pieces = [[Element]|More],
        pieces(Rest, More)
    ;   Pieces = [List]
    ).

add_piece(Measure, Readings, Limit, Piece, Groups, [Group|Apart]) :-
    piece_part(Measure, Readings, Limit, Piece, Part),
    Part = part(Pairs, _),
    pairs_keys(Pairs, Facts),
    maplist(variant_key, Facts, Unsorted),
    sort(Unsorted, Own),
    partition(overlaps(Own), Groups, Touching, Apart),
    foldl(merge_groups, Touching, group(Own, Piece, Part), Group).

overlaps(Own, group(Keys, _, _)) :-
    ord_intersect(Own, Keys).

merge_groups(group(Keys1, List1, _), group(Keys2, List2, _), group(Keys, List, _)) :-
    ord_union(Keys1, Keys2, Keys),
    append(List1, List2, List).

group_part(Measure, Readings, Limit, group(_, List, Part), Part) :-
    ( var(Part) -> piece_part(Measure, Readings, Limit, List, Part) ; true ).

piece_part(Measure, Readings, Limit, List, Part) :-
    (   \+ ( is_list(List), List = [_] ),
        traced(Measure, Readings, Limit, List, Part),
        Part \== tangled
    ->  true
    ;   findall(Value, whole_list(Measure, Readings, List, [], Limit, Value), Parts),
        Parts \== [],
        joined(Measure, Parts, Pairs, Total),
        Part = part(Pairs, Total)
    ).

% A part for each value of the whole list.
whole_list(Measure, Readings, List, Open, Limit, part(Pairs, Amount)) :-
    value_amounts(Measure, Readings, List, Open, Limit, Values),
    member(Value-Amount, Values),
    must_be_list(Value),
    findall(Key-Fact, ( element(Value, Fact), variant_key(Fact, Key) ), Keyed),
    sort(1, @<, Keyed, Distinct),
    findall(Fact-Amount, member(_-Fact, Distinct), Pairs).

element(List, Element) :-
    nonvar(List),
    List = [First|Rest],
    ( Element = First ; element(Rest, Element) ).

must_be_list(List) :-
    ( is_of_type(list_or_partial_list, List) -> true ; no_list(List) ).

no_list(List) :-
    throw(error(type_error(list, List), context(_, 'in at least one reading'))).
