:- module(test_tallies, []).
:- use_module(library(plunit)).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(packsem)).
:- use_module('../support/checks').
:- use_module('../support/methods').

/** <module> packed_expected/2 and packed_reweight/3 against sums over the trees */

% The tree shows what has been counted, and so is the judge.
tree(Tree) --> leaf(Leaf), grown(Leaf, Tree).

grown(Tree, Tree) --> [].
grown(Left, Tree) -->
    tree(Right),
    { packed_tally(node), packed_weight(-1) },
    grown(node(Left, Right), Tree).

leaf(a) --> [_], { packed_tally(leaf(a)), packed_tally(leaf(a)) }.
leaf(Word) --> [Word], { packed_tally(leaf(Word)), packed_weight(-2) }.

key_in(a, leaf(a)).
key_in(a, leaf(a)).
key_in(Word, leaf(Word)) :- integer(Word).
key_in(node(_, _), node).
key_in(node(Left, Right), Key) :- ( key_in(Left, Key) ; key_in(Right, Key) ).

weight_of(Tree, Added, Weight) :-
    aggregate_all(sum(One),
                  ( key_in(Tree, Key),
                    ( member(Key-One, [node- -1|Added]) ; Key = leaf(N), integer(N), One = -2 )
                  ),
                  Weight).

summed(Tree, Readings, Added, Pairs) :-
    findall(Tree-Mass, ( Readings, weight_of(Tree, Added, W), Mass is exp(W) ), All),
    aggregate_all(sum(Mass), member(_-Mass, All), Total),
    findall(Key-Mean,
            aggregate(sum(Mass/Total), One^( member(One-Mass, All), key_in(One, Key) ), Mean),
            Pairs).

agrees(Tree, Readings, Added) :-
    summed(Tree, Readings, Added, Wanted),
    has_means(Readings, Wanted).

has_means(Readings, Wanted) :-
    packed_expected(Readings, Got),
    ( maplist(is_close, Got, Wanted) -> true ; throw(got(Got, wanted(Wanted))) ).

is_close(Key-X, Key-Y) :-
    abs(X-Y) < 1.0e-9.

trees(Tree, Readings) :-
    packed_semantics(tree(Tree), [1,2,3,4], Readings).

narrowed(Tree, Readings, Readings) :- Tree = node(a, _).
narrowed(node(Left, _), Readings, Readings) :- dif(Left, a).
narrowed(node(Left, _), Readings, Readings) :- freeze(Left, ( true ; Left == a )).
narrowed(node(Left, _), Readings0, Readings) :- packed_filter(compound, Left, Readings0, Readings).
narrowed(Tree, Readings0, Readings) :- packed_call(key_in(Tree, leaf(2)), Readings0, Readings).

unsure(a) --> [x], { packed_weight(-1) }.
unsure(b) --> [x], { packed_weight(-2), packed_tally(b) }.

open_key(a) --> [x], { packed_tally(a) }.
open_key(b) --> [x], { packed_tally(f(_)) }.

nested(Tag) --> [y], { packed_phrase(unsure(Tag), [x]) }.

on_waking(Tag, Readings) :-
    packed_semantics(unsure(Tag), [x], Readings),
    freeze(Tag, ( Tag == a -> packed_tally(late), packed_weight(-5) ; true )).

:- begin_tests(tallies).

test(by_every_method) :-
    aggregate_all(count,
                  ( method(Method),
                    catch(packed_semantics(tree(Tree), [1,2,3], Readings, ['$method'(Method)]),
                          packsem_passes(_), fail),
                    agrees(Tree, Readings, [])
                  ),
                  Count),
    assertion(Count >= 6).
test(after_bindings_constraints_and_filters) :-
    forall(( trees(Tree, All), narrowed(Tree, All, Readings) ), agrees(Tree, Readings, [])).
test(reweighting_adds_up_and_leaves_the_original) :-
    trees(Tree, Readings0),
    packed_reweight([leaf(a)-0.25, unused-3, leaf(a)-0.5], Readings0, Readings1),
    packed_reweight([leaf(2)-log(3)], Readings1, Readings),
    agrees(Tree, Readings, [leaf(a)-0.75, leaf(2)-log(3)]),
    agrees(Tree, Readings0, []),
    findall(Tree, Readings0, Order),
    findall(Tree, Readings, Order).
test(integer_weights_stay_integers, Weight == 37) :-
    trees(_, Readings0),
    packed_reweight([leaf(a)-5, unused-0.5], Readings0, Readings),
    once(packed_best(Readings, Weight)).
test(minus_infinity_spares_other_readings_and_keeps_the_key, Count-Total == 2 - -1.0) :-
    packed_semantics(unsure(_), [x], Readings0),
    packed_reweight([b-log(0)], Readings0, Readings),
    has_means(Readings, [b-0]),
    packed_count(Readings, Count),
    packed_total(Readings, Total).
test(within_a_margin) :-
    packed_semantics(tree(_), [1,2,3], Readings, [within(0)]),
    has_means(Readings, [node-2, leaf(a)-6]).
test(no_reading_no_key, Pairs == []) :-
    trees(Tree, Readings),
    Tree = node(7, _),
    packed_expected(Readings, Pairs).
test(no_probabilities, error(evaluation_error(undefined))) :-
    trees(_, Readings0),
    packed_reweight([node- -inf], Readings0, Readings),
    packed_expected(Readings, _).
test(an_open_key_names_its_rule) :-
    packed_semantics(open_key(Tag), [x], Readings),
    message_contains(packed_expected(Readings, _), ["open_key//1"]),
    raises(packed_reweight([], Readings, _), instantiation_error),
    Tag = a,
    has_means(Readings, [a-1]).
test(bad_pairs,
     forall(member(Pairs-Error,
                   [ _-instantiation_error, [a-1|_]-instantiation_error, a-type_error(list, a),
                     [a]-type_error(pair, a), [f(_)-1]-instantiation_error,
                     [a-_]-instantiation_error, [a-b]-type_error(evaluable, b/0),
                     [a-inf]-evaluation_error(undefined), [a-nan]-evaluation_error(undefined)
                   ]))) :-
    trees(_, Readings),
    raises(packed_reweight(Pairs, Readings, _), Error).
test(a_nested_packed_phrase_brings_its_scores) :-
    packed_semantics(nested(_), [y], Readings),
    has_means(Readings, [b-(1/(1+e))]).
test(a_waiting_goal_counts, All == [b- -2, a- -6]) :-
    on_waking(Tag, Readings),
    has_means(Readings, [b-(1/(1+exp(-4))), late-(1/(1+exp(4)))]),
    packed_total(Readings, Total),
    is_close(total-Total, total-log(exp(-2)+exp(-6))),
    packed_choices(Readings, Tag, Choices, [weighted(true)]),
    packed_facts(Readings, [Tag], Facts, [weighted(true)]),
    forall(member(Pairs, [Choices, Facts]),
           maplist(is_close, Pairs, [a-(1/(1+exp(4))), b-(1/(1+exp(-4)))])),
    findall(Tag-Weight, packed_best(Readings, Weight, [distinct(Tag)]), All),
    findall(Tag-Weight, packed_best(Readings, Weight), All).
test(a_waiting_goal_cannot_be_reweighted, error(permission_error(score, waiting_goal, _))) :-
    on_waking(_, Readings),
    packed_reweight([late-1], Readings, _).

:- end_tests(tallies).
