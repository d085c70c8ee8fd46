:- module(test_many_derivations, []).
:- use_module(library(plunit)).
:- use_module(library(aggregate)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module(library(packsem)).
:- use_module('../support/checks').

/** <module> Distinct values, and rules that may fail, with too little memory to enumerate */

:- op(400, yfx, \).

% Rules apply and compose meanings, and only the categories ever clash.
c(Category, Meaning) --> [Word], { entry(Word, Category, Meaning) }.
c(X, S) --> c(X/Y, A^S), c(Y, A).
c(X, S) --> c(Y, A), c(X\Y, A^S).
c(X/Z, A^S) --> c(X/Y, B^S), c(Y/Z, A^B).

entry(ann, np(agr(sg, 3)), ann).
entry(saw, (s\np(_))/np(_), Y^X^see(X, Y)).
entry(the, np(Agr)/n(Agr), N^the(N)).
entry(man, n(agr(sg, 3)), man).
entry(with, (n(Agr)\n(Agr))/np(_), Y^X^with(X, Y)).
entry(with, ((s\np(Agr))\(s\np(Agr)))/np(_), Y^(X^S)^X^with(S, Y)).

composed(N, Meaning, Readings) :-
    repeated(N, [with,the,man], Tokens),
    packed_semantics(c(s, Meaning), [ann,saw,the,man|Tokens], Readings,
                     [memory_limit(200_000_000), '$method'(chart(either, either))]).

% Tags and links are threaded side by side, and the links name the heads.
tagged(leaf, Word, [Tag|Tags]-Tags, Links-Links) -->
    [Word],
    { member(Tag-Weight, [n-0, v- -1]), packed_weight(Weight) }.
tagged(node(Left, Right), Head, Tags0-Tags, Links0-Links) -->
    tagged(Left, A, Tags0-Tags1, Links0-Links1),
    tagged(Right, B, Tags1-Tags, Links1-Links2),
    ( { Head = A, Links2 = [Head-B|Links] } | { Head = B, Links2 = [Head-A, turned|Links] } ).

long(s(Tree, Head, Tags, Links), Readings) :-
    numlist(1, 16, Tokens),
    packed_semantics(tagged(Tree, Head, Tags-[], Links-[]), Tokens, Readings,
                     [memory_limit(60_000_000)]).

values(Term, Readings, Most, Count) :-
    findall(Term, limit(Most, packed_best(Readings, _, [distinct(Term)])), Values),
    sort(Values, Set),
    length(Set, Count).

% The first daughter has three values, and the second would have 2^40 if it were asked alone.
lopsided(forest(top, [ and(top, Out, [few-f(Bits, In), many-m(Bits, In, Out)]),
                       or(few, [few(1), few(2), few(3)]),
                       and(many, m(Same, In1, Out1), [40-Same, use-u(In1, Out1)]),
                       or(use, [read, ignore]), leaf(read, u(In2, g(In2))), leaf(ignore, u(_, none)),
                       or(bit, [zero, one]), leaf(zero, 0), leaf(one, 1), leaf(0, [])
                     | Nodes
                     ])) :-
    findall(Node, lopsided_node(Node), Nodes).

lopsided_node(leaf(few(N), f(Bits, in(N)))) :-
    between(1, 3, N),
    findall(Bit, ( between(1, 40, I), Bit is getbit(I*I*7919, N) ), Bits).
lopsided_node(and(N, [Bit|Bits], [bit-Bit, M-Bits])) :-
    between(1, 40, N),
    M is N-1.

:- begin_tests(many_derivations).

test(composition_is_counted) :-
    composed(3, _, Few),
    aggregate_all(count, Few, Enumerated),
    packed_count(Few, Enumerated),
    composed(13, _, Many),
    packed_count(Many, Count),
    catalan(14, Meanings),
    assertion(Count > 1000*Meanings).
test(a_query_costs_little_more_than_enumeration, Count-Last == 6-none) :-
    lopsided(Forest),
    with_flag(packsem_memory_limit, 10_000_000,
              ( forest_semantics(Forest, Last, Readings),
                packed_count(Readings, Count),
                packed_nth(6, Readings)
              )).
test(meanings_of_a_categorial_grammar, Counts == [42, 50]) :-
    findall(Count, ( member(N, [4, 10]), composed(N, M, R), values(M, R, 50, Count) ), Counts).
test(one_argument_among_many, Counts == [20, 16, 20, 20, 2]) :-
    long(s(Tree, Head, Tags, Links), Readings),
    Tags = [First|_],
    findall(Count,
            ( member(Term, [Tree, Head, Tags, Links, First]), values(Term, Readings, 20, Count) ),
            Counts).

:- end_tests(many_derivations).
