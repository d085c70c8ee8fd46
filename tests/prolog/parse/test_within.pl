:- module(test_within, []).
:- use_module(library(plunit)).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(dif)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(random)).
:- use_module(library(packsem)).
:- use_module('../random/cyclic_grammars').
:- use_module('../support/checks').

/** <module> The option within(Margin) */

:- meta_predicate kept(//, +, +, +).

kept(Module:NonTerminal, Tokens, Margin, Wanted) :-
    packed_semantics(Module:NonTerminal, Tokens, Readings, [within(Margin)]),
    arg(1, NonTerminal, Tree),
    findall(Tree, Readings, Got),
    same_answers(Got, Wanted).

tag(noun) --> [w], { packed_weight(-1) }.
tag(verb) --> [w], { packed_weight(-2) }.
tag(name) --> [w], { packed_weight(-4) }.
two(A-B) --> tag(A), tag(B).

tied(a) --> { packed_weight(0.1), packed_weight(0.2), packed_weight(0.3) }.
tied(b) --> { packed_weight(0.3), packed_weight(0.2), packed_weight(0.1) }.

weighed(W) --> [Ws], { member(W, Ws), packed_weight(W) }.

:- packed_pure(no_noun/1).
no_noun(Tag) :- Tag \== noun.
checked(Tag) --> tag(Tag), { no_noun(Tag) }.
different(A-B) --> { dif(A, B) }, tag(A), tag(B).

% Of its many trees, the best lean to the left. Those that end in a pair lose one point.
tree(x) --> [x].
tree(L*R) --> tree(L), right(R).
right(x) --> [x].
right(L*R) --> tree(L), right(R), { packed_weight(-1) }.
ending_in_a_pair(L*(x*x)) --> [x], tree(L*(x*x)).

% A choice is a rule on some tokens, with the place where its last daughter begins.
choices(word(_), From, To) -->
    { To is From+1 }.
choices(t(Rule, Parts), From, To) -->
    part_choices(Parts, From, To, From, Last),
    [choice(Rule, From, Last, To)].

part_choices([], To, To, Last, Last) --> [].
part_choices([Part|Parts], From, To, Last0, Last) -->
    choices(Part, From, Middle),
    { Part = word(_) -> Last1 = Last0 ; Last1 = From },
    part_choices(Parts, Middle, To, Last1, Last).

choices_of(Trees, Choices) :-
    findall(Choice,
            ( member(Tree, Trees), phrase(choices(Tree, 0, _), All), member(Choice, All) ),
            Found),
    sort(Found, Choices).

% Succeeds if the margin drops a reading, and throws if the result is wrong.
prunes_as_enumeration_does(Seed, Filters) :-
    cyclic_case(Seed, Filters, Case),
    Case = case(_, Tokens),
    random_member(Margin, [0, 0, 0.5, 1, 3]),
    % A cycle through a filter is first tried for an end, for as long as memory lasts.
    Options = [cycles(skip), memory_limit(8000000)],
    with_case(Case, Module,
              ( packed_semantics(Module:start(Tree), Tokens, All, Options),
                packed_count(All, Count),
                Count < 3000,
                findall(Weight-Tree, packed_best(All, Weight), Ranked),
                findall(Kept,
                        ( packed_semantics(Module:start(Kept), Tokens, Some,
                                           [within(Margin)|Options]),
                          Some
                        ),
                        Got)
              )),
    Ranked = [Best-_|_],
    findall(Near, ( member(W-Near, Ranked), ( W == Best -> true ; W >= Best-Margin ) ), Wanted),
    findall(Any, member(_-Any, Ranked), Possible),
    maplist(sort, [Wanted, Got, Possible], [WantedSet, GotSet, PossibleSet]),
    ord_subtract(WantedSet, GotSet, Lost),
    ord_subtract(GotSet, PossibleSet, Invented),
    maplist(choices_of, [Got, Wanted], [GotChoices, WantedChoices]),
    ord_subtract(GotChoices, WantedChoices, Needless),
    expect(Seed-Lost-Invented-Needless, Seed-[]-[]-[]),
    GotSet \== PossibleSet.

:- begin_tests(within).

test(the_best_alone) :- kept(two(_), [w,w], 0, [noun-noun]).
test(choices_still_combine) :- kept(two(_), [w,w], 1, [noun-noun, noun-verb, verb-noun, verb-verb]).
test(no_bound) :- kept(tag(_), [w], inf, [noun, verb, name]).
test(ties_survive_rounding) :- kept(tied(_), [], 0, [a, b]).
test(large_integers_do_not_tie) :-
    kept(weighed(_), [[1000000000000000, 1000000000000001]], 0, [1000000000000001]).
test(probability_zero) :-
    kept(weighed(_), [[log(0), -5]], 100, [-5]),
    kept(weighed(_), [[log(0), log(0.0)]], 0, [log(0), log(0.0)]).
test(weights_stay, Weight == -2) :-
    packed_semantics(two(_), [w,w], Readings, [within(0)]),
    once(packed_best(Readings, Weight)).
test(the_best_under_a_bound_start) :- kept(two(name-_), [w,w], 0, [name-noun]).
test(the_best_that_a_vouched_goal_allows) :- kept(checked(_), [w], 0, [verb]).
test(the_best_that_dif_allows) :- kept(different(_), [w,w], 0, [noun-verb, verb-noun]).
test(the_best_that_the_callers_constraints_allow, Tags == [verb]) :-
    dif(Tag, noun),
    packed_semantics(tag(Tag), [w], Readings, [within(0)]),
    findall(Tag, Readings, Tags).
test(a_crowded_chart, Count-Weight == 1-0) :-
    repeated(70, [x], Tokens),
    packed_semantics(tree(_), Tokens, Readings, [within(0)]),
    packed_count(Readings, Count),
    once(packed_best(Readings, Weight)).
test(a_crowded_chart_whose_best_tree_fails, Count-Weight == 1-(-1)) :-
    repeated(45, [x], Tokens),
    packed_semantics(ending_in_a_pair(_), Tokens, Readings, [within(0)]),
    packed_count(Readings, Count),
    once(packed_best(Readings, Weight)).
test(a_weight_that_is_no_number) :-
    message_contains(packed_semantics(weighed(_), [[1, heavy]], _, [within(0)]), ["weighed//1"]).
test(bad_margins) :-
    raises(packed_semantics(tag(_), [w], _, [within(_)]), instantiation_error),
    raises(packed_semantics(tag(_), [w], _, [within(near)]), type_error(number, near)),
    raises(packed_semantics(tag(_), [w], _, [within(-1)]), domain_error(_, -1)).
test(random_grammars, [forall(member(Filters, [false, true])), true(Pruned > 100)]) :-
    aggregate_all(count, ( between(1, 600, Seed), prunes_as_enumeration_does(Seed, Filters) ),
                  Pruned).

:- end_tests(within).
