:- module(random_forest_cases,
          [ forest_case/1,              % -Case
            check_forest_case/1,        % +Case
            print_forest_case/1         % +Case
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(library(packsem)).
:- use_module(dice).
:- use_module(oracle, [verdict/3]).
:- use_module(programs).
:- use_module(queries).
:- use_module(trials).

/** <module> forest_semantics/3 against tree-by-tree evaluation

A node takes its children from all earlier nodes, with repeats. So nodes are
shared, occur twice in one tree, or are out of the root's reach.
*/

%!  forest_case(-Case) is det.
%
%   Case is case(Forest, Verdict).

forest_case(case(forest(Root, Nodes), Verdict)) :-
    random_between(3, 12, Root),
    numlist(1, Root, Ids),
    random_member(Clashes, [0, 15, 40]),
    maplist(node(Clashes), Ids, Ordered),
    random_permutation(Ordered, Nodes),
    verdict(score(0, [])-Sem, tree(Ordered, Root, Sem), Verdict).

% Clashes is the percentage of daughters that are more than a fresh variable.
node(Clashes, Id, Node) :-
    ( Id =< 2 -> Kind = leaf ; weighted([1-leaf, 5-and, 5-or], Kind) ),
    node(Kind, Clashes, Id, Node).

node(leaf, _, Id, leaf(Id, Sem)) :-
    random_term(2, [_,_], Sem).
node(and, Clashes, Id, and(Id, Mother, Children)) :-
    weighted([1-0, 5-1, 12-2, 3-3], Count),
    length(Ids, Count),
    maplist(earlier(Id), Ids),
    same_length(Ids, Daughters),
    maplist(daughter(Clashes, [_,_]), Daughters),
    pairs_keys_values(Children, Ids, Daughters),
    term_variables(Daughters, Variables),
    (   chance(50)
    ->  Mother =.. [g|Variables]
    ;   random_term(2, [_|Variables], Mother)
    ).
node(or, _, Id, or(Id, Children)) :-
    weighted([1-0, 2-1, 16-2, 8-3, 1-5], Count),
    length(Children, Count),
    maplist(earlier(Id), Children).

% Recent nodes are preferred, which makes forests deep.
earlier(Id, Child) :-
    Child is Id-1-min(random(Id-1), random(Id-1)).

daughter(Clashes, Shared, Daughter) :-
    (   chance(Clashes)
    ->  random_term(1, Shared, Daughter)
    ;   true
    ).

tree(Nodes, Id, Sem) :-
    nth1(Id, Nodes, Stored),
    copy_term(Stored, Node),
    evaluate(Node, Nodes, Sem).

evaluate(leaf(_, Sem), _, Sem).
evaluate(and(_, Mother, Children), Nodes, Mother) :-
    maplist(child(Nodes), Children).
evaluate(or(_, Children), Nodes, Sem) :-
    member(Child, Children),
    tree(Nodes, Child, Sem).

child(Nodes, Id-Daughter) :-
    tree(Nodes, Id, Sem),
    Daughter = Sem.

%!  check_forest_case(+Case) is det.
%
%   Makes the trial of Case.

check_forest_case(case(Forest, solutions(Solutions))) :-
    trial(queries, check_packing(forest_semantics(Forest, Sem), Sem, Solutions)).
check_forest_case(case(Forest, stopped(_, _))) :-
    trial(ends, catch(ignore(forest_semantics(Forest, _, _)), error(_, _), true)).

%!  print_forest_case(+Case) is det.
%
%   Prints a source file in which case/2 makes the call.

print_forest_case(case(Forest, _)) :-
    print_program(file, [(case(Sem, Readings) :- forest_semantics(Forest, Sem, Readings))]).
