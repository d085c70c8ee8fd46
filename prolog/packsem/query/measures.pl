:- module(packsem_measures,
          [ measure_option/2,           % +Options, -Measure
            sum_amounts/3,              % +Measure, +Amounts, -Sum
            tally/3,                    % +Measure, +Pairs, -Tally
            shares/4,                   % +Measure, +Total, +Pairs, -Shares
            variant_key/2,              % @Value, -Key
            impossible/0
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module('../core/errors').

/** <module> Amounts of readings

Under the _Measure_ `count`, an amount is a number of readings. Under `weight` it is
the logarithm of the sum of their exp(Weight), a float.
*/

%!  measure_option(+Options:list, -Measure:atom) is det.

measure_option(Options, Measure) :-
    must_be_options(Options),
    option(weighted(Weighted), Options, false),
    must_be(boolean, Weighted),
    ( Weighted == true -> Measure = weight ; Measure = count ).

%!  sum_amounts(+Measure, +Amounts:list(number), -Sum:number) is det.

sum_amounts(count, Counts, Sum) :-
    sum_list(Counts, Sum).
sum_amounts(weight, Logarithms, Sum) :-
    exclude(is_nothing, Logarithms, Finite),
    (   max_member(Largest, Finite)
    ->  maplist(probability(Largest), Finite, Scaled),
        sum_list(Scaled, Factor),
        Sum is Largest+log(Factor)
    ;   Sum is -inf
    ).

% Arithmetic refuses to compute with it.
is_nothing(Logarithm) :-
    Logarithm =:= -inf.

probability(Total, Logarithm, Probability) :-
    (   is_nothing(Logarithm)
    ->  Probability = 0.0
    ;   Probability is exp(min(0.0, Logarithm-Total))
    ).

%!  tally(+Measure, +Pairs:list(pair), -Tally:list(pair)) is det.
%
%   Sorts Value-Amount pairs, and sums those whose values are variants.

tally(Measure, Pairs, Tally) :-
    map_list_to_pairs(key_of_pair, Pairs, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(summed(Measure), Groups, Tally).

key_of_pair(Value-_, Key) :-
    variant_key(Value, Key).

summed(Measure, _-Pairs, Value-Sum) :-
    Pairs = [Value-_|_],
    pairs_values(Pairs, Amounts),
    ( Amounts = [Sum] -> true ; sum_amounts(Measure, Amounts, Sum) ).

%!  variant_key(@Value, -Key) is det.

variant_key(Value, Key) :-
    copy_term(Value, Key),
    numbervars(Key, 0, _, [functor_name('$packsem variable')]).

%!  shares(+Measure, +Total:number, +Pairs:list(pair), -Shares:list(pair)) is det.
%
%   Counts stay as they are, and weights become probabilities. There are readings,
%   and Total is their amount.

shares(count, _, Pairs, Pairs).
shares(weight, Total, Pairs, Shares) :-
    ( is_nothing(Total) -> impossible ; true ),
    pairs_keys_values(Pairs, Values, Logarithms),
    maplist(probability(Total), Logarithms, Probabilities),
    pairs_keys_values(Shares, Values, Probabilities).

%!  impossible is det.

impossible :-
    throw(error(evaluation_error(undefined),
                context(_, 'there are no probabilities: every reading weighs minus infinity'))).
