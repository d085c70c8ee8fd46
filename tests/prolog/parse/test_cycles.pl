:- module(test_cycles, []).
:- use_module(library(plunit)).
:- use_module(library(aggregate)).
:- use_module(library(packsem)).
:- use_module('../random/cyclic_grammars').
:- use_module('../support/checks').

/** <module> The option cycles(skip) */

skipping(NonTerminal, Tokens, Wanted) :-
    packed_semantics(NonTerminal, Tokens, Readings, [cycles(skip)]),
    arg(1, NonTerminal, Tree),
    findall(Tree, Readings, Got),
    same_answers(Got, Wanted).

a(a(T)) --> b(T).
a(x) --> [x].
b(b(T)) --> a(T).
b(y) --> [x].

runs([]) --> [].
runs([Run|Runs]) --> run(Run), runs(Runs).
run([]) --> [].
run([a|As]) --> [a], run(As).

clause_of(T) --> bar(_, T).
bar(two, up(T)) --> bar(one, T).
bar(one, same(T)) --> bar(one, T).
bar(one, x) --> [x].

% The branch contains itself over the first token, but no phrase does.
branching(b(T, End)) --> ( branching(T) | [x], { T = x } ), ending(End).
ending(none) --> [].
ending(y) --> [y].

% Only the list ends this cycle.
gapped(T) --> wanting([np,pp], T).
wanting([], v) --> [v].
wanting([Gap|Gaps], gap(Gap, T)) --> wanting(Gaps, T).

% This argument filters as well, but never ends the cycle.
picky(T) --> a(a(T)).

down(N) --> { N > 0, M is N-1 }, down(M).
down(0) --> a(_).

% The length of its list is looked at, and so the chart keeps more than features.
inspected(T) --> a(T), items(Items), { atomic_list_concat(Items, Atom), Atom \== '' }.
items([]) --> [].
items([Item|Items]) --> [Item], items(Items).

there(T) --> [x], back(T).
there(y) --> [x].
back(b(T)) --> again, there(T).
again, [x] --> [].

% A ring of N nonterminals, each of which may end it.
ring_text(N, Text) :-
    findall(Rules,
            ( between(1, N, I),
              Next is I mod N+1,
              format(string(Rules), "r~d(n(T)) --> r~d(T). r~d(x) --> [x].~n", [I, Next, I])
            ),
            Parts),
    atomic_list_concat(Parts, Text).

is_endless(Seed) :-
    cyclic_case(Seed, false, Case),
    Case = case(_, Tokens),
    with_case(Case, Module,
              catch(( packed_semantics(Module:start(_), Tokens, _), fail ),
                    error(resource_error(endless_ambiguity(_, _, _)), _),
                    true)).

% Fails if there are too many derivations to compare, and throws if they differ.
agrees_with_enumeration(Seed) :-
    cyclic_case(Seed, false, Case),
    acyclic_derivations(Case, Wanted),
    Case = case(_, Tokens),
    with_case(Case, Module,
              findall(Weight-Tree,
                      ( packed_semantics(Module:start(Tree), Tokens, Readings, [cycles(skip)]),
                        packed_best(Readings, Number),
                        ( Number == -1.0Inf -> Weight = Number ; Weight is float(Number) )
                      ),
                      Got)),
    catch(same_answers(Got, Wanted), Error, throw(seed(Seed, Error))).

:- begin_tests(cycles).

test(unit_rules) :-
    skipping(a(_), [x], [x, a(y)]),
    skipping(b(_), [x], [y, b(x)]).
test(items_that_can_be_empty) :- skipping(runs(_), [a,a], [[[a,a]], [[a],[a]]]).
test(features_tell_phrases_apart) :- skipping(clause_of(_), [x], [x, up(x)]).
test(a_branch_is_no_phrase) :- skipping(branching(_), [x,y], [b(x,y), b(b(x,none),y)]).
test(a_list_that_ends_the_cycle) :- skipping(gapped(_), [v], [gap(np, gap(pp, v))]).
test(a_filter_that_does_not) :- skipping(picky(_), [x], [y]).
test(what_goals_look_at_tells_phrases_apart) :- skipping(down(3), [x], [3,3]).
test(beside_a_goal_that_looks_deep) :- skipping(inspected(_), [x,u,v], [x, a(y)]).
test(through_pushback) :- skipping(there(_), [x], [y]).
test(a_long_ring, Count == 300) :-
    ring_text(300, Text),
    load_text(test_cycles_ring, Text),
    Module = test_cycles_ring,
    packed_semantics(Module:r1(_), [x], Readings, [cycles(skip)]),
    packed_count(Readings, Count).
test(the_error_names_the_option) :-
    message_contains(packed_semantics(a(_), [x], _, [cycles(error)]), ["cycles(skip)"]).
test(bad_values) :-
    raises(packed_semantics(a(_), [x], _, [cycles(_)]), instantiation_error),
    raises(packed_semantics(a(_), [x], _, [cycles(skip_all)]), domain_error(_, skip_all)).
test(many_random_grammars_have_cycles, true(Endless > 10)) :-
    aggregate_all(count, ( between(1, 50, Seed), is_endless(Seed) ), Endless).
test(random_grammars, true(Compared > 800)) :-
    aggregate_all(count, ( between(1, 1000, Seed), agrees_with_enumeration(Seed) ), Compared).

:- end_tests(cycles).
