:- module(random_list_forests,
          [ list_forest/1               % -Forest
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(dice).

/** <module> Random forests that thread difference lists of facts

A node means s(Made, Given, In1-Out1, In2-Out2): it decides Made, mostly just reads
Given, and has two lists. A mother strings its daughters' lists together in any order,
drops some, and lets sisters read each other.
*/

%!  list_forest(-Forest) is det.

list_forest(forest(Root, Nodes)) :-
    random_between(4, 10, Root),
    numlist(1, Root, Ids),
    maplist(node, Ids, Nodes).

node(Id, Node) :-
    ( Id =< 2 -> Kind = and(0) ; weighted([1-and(0), 1-and(1), 5-and(2), 1-and(3), 7-or], Kind) ),
    node(Kind, Id, Node).

node(or, Id, or(Id, Children)) :-
    several(2, 3, earlier(Id), Children).
node(and(Count), Id, and(Id, s(Made, Given, First, Second), Children)) :-
    several(Count, Count, earlier(Id), Ids),
    several(Count, Count, daughter, Daughters),
    pairs_keys_values(Children, Ids, Daughters),
    maplist(arg(1), Daughters, Below),
    Variables = [Given, _|Below],
    maplist(arg(2), Daughters, Read),
    maplist(argument(Variables), Read),
    argument(Variables, Made),
    maplist(arg(3), Daughters, Firsts),
    maplist(arg(4), Daughters, Seconds),
    several(0, 3, fact(Variables), Own),
    append([Firsts, Seconds, Own], All),
    exclude(is_dropped, All, Kept),
    random_permutation(Kept, Shuffled),
    partition(comes_first, Shuffled, Early, Late),
    joined(Early, First),
    joined(Late, Second).

earlier(Id, Child) :-
    Child is Id-1-min(random(Id-1), random(Id-1)).

daughter(s(_, _, _-_, _-_)).

is_dropped(_) :- chance(10).
comes_first(_) :- chance(65).

argument(Variables, Argument) :-
    ( chance(65) -> random_member(Argument, Variables) ; random_member(Argument, [a, b, c]) ).

fact(Variables, [Fact|Tail]-Tail) :-
    argument(Variables, X),
    argument(Variables, Y),
    random_between(1, 6, N),
    weighted([1-X, 3-p(X), 4-r(X, Y), 4-q(N, X), 1-r(g(X), g(X)), 1-r(g(X), g(Y))], Fact).

joined(Lists, In-Out) :-
    foldl(join, Lists, In, Out).

join(In-Out, In, Out).
