:- module(random_sums,
          [ check_sums/2,               % ?Sem, +Readings
            check_facts/2,              % ?List, +Readings
            mass/2,                     % +Weights, -Mass
            is_share_of/3               % +Whole, +Share, +Group
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(packsem)).
:- use_module(answers).
:- use_module(dice).
:- use_module(plans).

/** <module> Totals, probabilities and facts against sums over enumeration

The weights are those of packed_best/2, which is checked against the oracle.
*/

%!  check_sums(?Sem, +Readings) is det.

check_sums(Sem, Readings) :-
    findall(Weight, packed_best(Readings, Weight), Weights),
    mass(Weights, Mass),
    packed_total(Readings, Total),
    (   Mass =:= 0
    ->  holds(packed_total(Total), Total =:= -inf)
    ;   holds(packed_total(Total), close_to(Total, log(Mass))),
        check_probabilities(Sem, Readings)
    ),
    several(1, 4, random_focus(Sem), Parts),
    check_facts(Parts, Readings),
    random_focus(Sem, Tail),
    check_facts([Sem|Tail], Readings).

check_probabilities(Sem, Readings) :-
    random_focus(Sem, Term),
    findall(Weight-[Value], ( packed_best(Readings, Weight), plain_answer(Term, Value) ), Rows),
    packed_choices(Readings, Term, Pairs, [weighted(true)]),
    same_probabilities(packed_choices(Term), Pairs, Rows),
    answers(Sem, packed_random(Readings, [weighted(true)]), Drawn),
    answers(Sem, ( packed_best(Readings, Weight), Weight > -inf ), Possible),
    holds(packed_random, ( Drawn = [Answer], memberchk(Answer, Possible) )).

%!  check_facts(?List, +Readings) is det.

check_facts(List, Readings) :-
    findall(Weight-Facts, ( packed_best(Readings, Weight), facts_of(List, Facts) ), Rows),
    (   memberchk(_-no_list, Rows)
    ->  holds(packed_facts_raises(List),
              catch(( packed_facts(Readings, List, _), fail ), error(type_error(list, _), _), true))
    ;   findall(Fact, ( member(_-Facts, Rows), member(Fact, Facts) ), All),
        msort(All, Sorted),
        clumped(Sorted, Wanted),
        packed_facts(Readings, List, Counted),
        maplist(plain_answer, Counted, Got),
        same_bag(packed_facts(List), Got, Wanted),
        (   \+ ( member(Weight-_, Rows), Weight > -inf )
        ->  true
        ;   packed_facts(Readings, List, Pairs, [weighted(true)]),
            same_probabilities(packed_facts(List), Pairs, Rows)
        )
    ).

facts_of(List, Facts) :-
    (   is_of_type(list_or_partial_list, List)
    ->  findall(Fact, ( element(List, Element), plain_answer(Element, Fact) ), All),
        sort(All, Facts)
    ;   Facts = no_list
    ).

element(List, Element) :-
    nonvar(List),
    List = [First|Rest],
    ( Element = First ; element(Rest, Element) ).

% Rows has Weight-Values for each solution.
same_probabilities(What, Pairs, Rows) :-
    pairs_keys(Rows, Weights),
    mass(Weights, Whole),
    findall(Value-Weight, ( member(Weight-Values, Rows), member(Value, Values) ), Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(plain_answer, Pairs, Plain),
    msort(Plain, Got),
    holds(What, maplist(is_share_of(Whole), Got, Groups)).

%!  is_share_of(+Whole:float, +Share:pair, +Group:pair) is semidet.
%
%   Share is Value-Number, and Group is Value-Weights, whose mass is that part of Whole.

is_share_of(Whole, Value-Probability, Value-Weights) :-
    mass(Weights, Mass),
    close_to(Probability, Mass/Whole).

%!  mass(+Weights:list(number), -Mass:number) is det.

mass(Weights, Mass) :-
    findall(Term, ( member(Weight, Weights), Weight > -inf, Term is exp(Weight) ), Terms),
    sum_list(Terms, Mass).

close_to(Got, Wanted) :-
    abs(Got-Wanted) =< 1.0e-9*max(1, abs(Wanted)).
