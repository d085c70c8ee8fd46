:- module(test_facts, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module('../../../examples/grammars/pp_attachment').
:- use_module('../random/list_forests').
:- use_module('../random/sums').
:- use_module('../support/checks').

/** <module> packed_facts/3 */

% "0 by 1 by 2 ...", in which the two senses of "by" make lists of different lengths.
thing(I, [thing(I)|Facts], Rest) --> [I], { integer(I) }, others(I, Facts, Rest).
others(_, Facts, Facts) --> [].
others(I, [beside(I,J)|Facts], Rest) --> [by], thing(J, Facts, Mid), others(I, Mid, Rest).
others(I, [maker(J),made(J,I)|Facts], Rest) --> [by], thing(J, Facts, Mid), others(I, Mid, Rest).

things(N, [0|Tokens]) :-
    findall(Token, ( between(1, N, I), member(Token, [by,I]) ), Tokens).

% The sense of a head is decided in one definition, and read in those of its modifiers.
sensed(Sense, In, Out) --> sense(Sense), modifiers(Sense, In, Out).
sense(bank(I)) --> [I], { integer(I) }.
sense(shore(I)) --> [I], { integer(I) }.
modifiers(_, Out, Out) --> [].
modifiers(Head, [by(Head,Sense)|In], Out) -->
    [by], sensed(Sense, In, Mid), modifiers(Head, Mid, Out).

% Two lists, which the caller joins.
both(I, [thing(I)|Things], Things1, Links, Links1) -->
    [I], { integer(I) }, both_others(I, Things, Things1, Links, Links1).
both_others(_, Things, Things, Links, Links) --> [].
both_others(I, Things, Things2, [link(I,J)|Links], Links2) -->
    [by],
    ( { Things = Things0 } | { Things = [maker(J)|Things0] } ),
    both(J, Things0, Things1, Links, Links1),
    both_others(I, Things1, Things2, Links1, Links2).

any([]) --> [x].
any([a,b|_]) --> [x].
any([b,f(X,X),f(_,_),f(Y,Y)]) --> [x].
any(none) --> [x], [].

coins([]) --> [].
coins([Side|Sides]) --> [x], { member(Side, [head,tail]) }, coins(Sides).

toss(Number, First, Second, toss(Number, First, Second)).

agrees(NonTerminal, Tokens, List) :-
    packed_semantics(NonTerminal, Tokens, Readings),
    check_facts(List, Readings).

count_of(Fact, Pairs, Count) :-
    memberchk(Fact-Count, Pairs).

% Binds or constrains a variable now and then. Gives `several` if the case says much.
random_case(Seed, Outcome) :-
    set_random(seed(Seed)),
    list_forest(Forest),
    (   forest_semantics(Forest, s(_, _, List-Middle, Middle-[]), Readings),
        packed_count(Readings, Count),
        Count =< 300,
        term_variables(List, Variables),
        (   random_member(Variable, Variables),
            random_member(Step, [true, true, true, Variable = a, dif(Variable, b)])
        ->  call(Step)
        ;   true
        )
    ->  catch(check_facts(List, Readings), Error, throw(seed(Seed, Error))),
        ( Count > 1 -> Outcome = several ; Outcome = one )
    ;   Outcome = skipped
    ).

:- begin_tests(facts).

test(lists_that_do_not_line_up) :-
    things(4, Tokens),
    agrees(thing(_, Facts, []), Tokens, Facts).
test(lists_that_do_not_line_up_at_scale) :-
    things(25, Tokens),
    packed_semantics(thing(_, Facts, []), Tokens, Readings, [memory_limit(64_000_000)]),
    packed_facts(Readings, Facts, Pairs),
    catalan(25, Trees),
    catalan(24, Fewer),
    All is Trees*2^25,
    Last is Fewer*2^24,
    count_of(thing(25), Pairs, All),
    count_of(made(25, 24), Pairs, Last).
test(arguments_decided_by_a_sister) :-
    things(3, Tokens),
    agrees(sensed(_, Facts, []), Tokens, Facts).
test(arguments_decided_by_a_sister_at_scale, Count =:= Trees*2^19) :-
    things(20, Tokens),
    packed_semantics(sensed(_, Facts, []), Tokens, Readings, [memory_limit(64_000_000)]),
    packed_facts(Readings, Facts, Pairs),
    catalan(19, Trees),
    count_of(by(bank(0), shore(20)), Pairs, Count).
test(two_lists_joined) :-
    things(4, Tokens),
    agrees(both(_, Facts, Links, Links, []), Tokens, Facts).
test(two_lists_joined_at_scale, Count =:= Trees*2^20) :-
    things(20, Tokens),
    packed_semantics(both(_, Facts, Links, Links, []), Tokens, Readings),
    with_flag(packsem_memory_limit, 64_000_000, packed_facts(Readings, Facts, Pairs)),
    catalan(19, Trees),
    count_of(link(0, 20), Pairs, Count).
test(variants_count_once_and_a_list_may_be_partial, Pairs =@= [a-1, b-2, f(X,X)-1, f(_,_)-1]) :-
    packed_semantics(any(List), [x], All),
    packed_filter(\==(none), List, All, Readings),
    packed_facts(Readings, List, Pairs).
test(no_list) :-
    packed_semantics(any(List), [x], Readings),
    raises(packed_facts(Readings, List, _), type_error(list, _)),
    raises(packed_facts(Readings, [a|b], _), type_error(list, _)),
    Cycle = [a|Cycle],
    raises(packed_facts(Readings, Cycle, _), type_error(list, _)).
test(cyclic_fact, Count == 4) :-
    packed_semantics(any(_), [x], Readings),
    Fact = f(Fact),
    packed_facts(Readings, [Fact], [_-Count]).
test(no_reading, Pairs == []) :-
    packed_semantics(any(List), [x], Readings),
    List = [z],
    packed_facts(Readings, List, Pairs).
test(repeats_at_scale, Pairs == [head-Count, tail-Count]) :-
    repeated(200, [x], Tokens),
    packed_semantics(coins(Sides), Tokens, Readings),
    Count is 2^200-1,
    packed_facts(Readings, Sides, Pairs).
test(repeats_in_two_attachments_at_scale, Count =:= All*All-Without*Without) :-
    things(12, Half),
    append(Half, [and|Half], Tokens),
    packed_semantics((thing(_, Facts, Mid), [and], thing(_, Mid, [])), Tokens, Readings),
    packed_facts(Readings, Facts, Pairs),
    catalan(12, Trees),
    catalan(11, Fewer),
    All is Trees*2^12,
    Without is All-Fewer*2^11,
    count_of(beside(0, 12), Pairs, Count).
test(every_fact_needs_two_distant_choices, Counts == [Count]) :-
    repeated(40, [x], Half),
    append(Half, [and|Half], Tokens),
    packed_semantics((coins(Firsts), [and], coins(Seconds)), Tokens, Readings,
                     [memory_limit(2_000_000)]),
    numlist(1, 40, Numbers),
    maplist(toss, Numbers, Firsts, Seconds, Tosses),
    Tosses = [First|_],
    packed_facts(Readings, [First|Tosses], Pairs),
    length(Pairs, 160),
    Count is 2^78,
    pairs_values(Pairs, All),
    sort(All, Counts).
test(unnamed_referents) :-
    pp_sentence(3, Words),
    agrees(s(_, Udrs, []), Words, Udrs).
test(unnamed_referents_at_scale, Counts == [Count]) :-
    pp_sentence(25, Words),
    packed_semantics(s(_, Udrs, []), Words, Readings, [memory_limit(200_000_000)]),
    packed_facts(Readings, Udrs, Pairs),
    catalan(26, Count),
    pairs_values(Pairs, All),
    sort(All, Counts).
test(bindings_and_constraints_at_scale, [Bound, Constrained] == [Trees, Trees]) :-
    things(15, Tokens),
    packed_semantics(sensed(Head, Facts, []), Tokens, Readings, [memory_limit(200_000_000)]),
    catalan(14, Fewer),
    Trees is Fewer*2^14,
    Fact = by(bank(0), bank(15)),
    findall(Count,
            ( member(Step, [Head = bank(0), dif(Head, shore(0))]),
              Step,
              packed_facts(Readings, Facts, Pairs),
              count_of(Fact, Pairs, Count)
            ),
            [Bound, Constrained]).
test(frozen_goal_that_makes_a_fact) :-
    things(3, Tokens),
    packed_semantics(sensed(Head, Facts, [Extra]), Tokens, Readings),
    freeze(Head, member(Extra, [head(Head), other])),
    check_facts(Facts, Readings).
test(random_forests) :-
    findall(Outcome, ( between(1, 1500, Seed), random_case(Seed, Outcome) ), Outcomes),
    include(==(several), Outcomes, Ambiguous),
    length(Ambiguous, Count),
    assertion(Count > 700).
test(open_end_that_the_caller_has_aliased, Pairs == [x-2]) :-
    forest_semantics(forest(1, [or(1, [2,3]), leaf(2, X-X), leaf(3, _-[])]), End-Same, Readings),
    End = Same,
    packed_facts(Readings, [x|End], Pairs).

:- end_tests(facts).
