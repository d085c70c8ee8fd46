:- module(random_results,
          [ random_result/1,            % -Result
            packed_result/3             % +Result, +Module, -Readings
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(library(packsem)).
:- use_module(dice).
:- use_module(list_forests).

/** <module> Packed results with a few dozen readings, for goals to work on

A result is result(How, Rules, Sem). Its readings are those of start(Sem) over no tokens,
and How says what packs them: forest(Forest), or with scores `parser` or `interpreter`.
*/

%!  random_result(-Result) is det.

random_result(result(How, [(start(Top) --> node(Root, Top))|Rules], Sem)) :-
    repeat,
    weighted([4-trees, 2-scopes, 2-lists, 4-contexts], Kind),
    forest(Kind, Forest, Sem),
    Forest = forest(Root, Nodes),
    foldl(count, Nodes, [], [_-Count|_]),
    between(2, 40, Count),
    !,
    weighted([6-forest(Forest), 1-parser, 1-interpreter], How),
    copy_term(Nodes, Copies),
    foldl(rules(How), Copies, Rules, []).

forest(lists, Forest, s(_, _, _-Tail, _-_)) :-
    list_forest(Forest),
    ( chance(70) -> Tail = [] ; true ).
forest(Kind, forest(Root, Nodes), Sem) :-
    Kind \== lists,
    random_between(5, 10, Root),
    numlist(1, Root, Ids),
    maplist(node(Kind), Ids, Nodes),
    memberchk(Kind-Sem, [trees-_, scopes-(_^_), contexts-(b^_)]).

node(Kind, Id, Node) :-
    ( Id =< 2 -> Shape = 0 ; weighted([1-0, 2-1, 6-2, 7-or], Shape) ),
    (   Shape == or
    ->  several(2, 3, earlier(Id), Children),
        Node = or(Id, Children)
    ;   several(Shape, Shape, earlier(Id), Ids),
        meaning(Kind, Shape, Mother, Daughters),
        pairs_keys_values(Children, Ids, Daughters),
        Node = and(Id, Mother, Children)
    ).

earlier(Id, Child) :-
    Child is Id-1-min(random(Id-1), random(Id-1)).

meaning(trees, Shape, Tree, Parts) :-
    tree(Shape, _, Tree, Parts).
meaning(scopes, Shape, Bound^Tree, Daughters) :-
    tree(Shape, Bound, Tree, Parts),
    maplist(scoped([Bound, Bound, Bound, _, a]), Parts, Daughters).
% A daughter is given a packed term, and puts it anywhere in its own.
meaning(contexts, 0, Given^Tree, []) :-
    random_member(Tree,
                  [Given, f(Given), g(Given, a), g(b, Given), g(Given, _), [a|Given], [Given]]).
meaning(contexts, 1, Given^Tree, [Passed^Part]) :-
    tree(1, a, Tree, [Part]),
    random_member(Passed, [Given, f(Given), g(Given, g(a, b)), [b|Given]]).
meaning(contexts, 2, Given^Tree, Daughters) :-
    random_member(Tree-Daughters,
                  [ Y-[Given^X, X^Y], Y-[X^Y, Given^X], g(Y, a)-[Given^X, X^Y],
                    Y-[a^X, g(Given, X)^Y], g(X, Y)-[Given^X, b^Y]
                  ]).

scoped(Arguments, Part, Argument^Part) :-
    random_member(Argument, Arguments).

tree(0, V, Tree, []) :-
    weighted([4-a, 3-b, 2-[], 1-1, 4-V, 1-f(V), 1-g(V, V), 1-g(a, _), 1-[V], 1-p(V)], Tree).
tree(1, V, Tree, [X]) :-
    random_member(Tree, [f(X), f(X), g(X, X), g(V, X), g(X, a), [a|X], [V|X], [X], X]).
tree(2, V, Tree, [X, Y]) :-
    weighted([6-g(X, Y), 3-[X|Y], 2-t(X, Y), 1-[X, Y], 1-g(Y, g(V, X)), 1-X], Tree).

count(or(Id, Children), Counts, [Id-Sum|Counts]) :-
    foldl(counted(+, Counts), Children, 0, Sum).
count(and(Id, _, Children), Counts, [Id-Product|Counts]) :-
    pairs_keys(Children, Ids),
    foldl(counted(*, Counts), Ids, 1, Product).

counted(Operator, Counts, Id, Before, After) :-
    memberchk(Id-Count, Counts),
    ( Operator == (+) -> After is Before+Count ; After is Before*Count ).

rules(How, or(Id, Children)) -->
    foldl(alternative(How, Id), Children).
rules(_, and(Id, Mother, Children)) -->
    { foldl(daughter, Children, [], Body) },
    [(node(Id, Mother) --> Body)].

alternative(How, Id, Child) -->
    {   How = forest(_)
    ->  Weighing = []
    ;   random_between(-2, 2, W),
        weighted([3-{packed_weight(W)}, 1-{packed_tally(W)}], Weighing)
    },
    [(node(Id, Sem) --> Weighing, node(Child, Sem))].

daughter(Id-Sem, Before, (Before, node(Id, Sem))).

%!  packed_result(+Result, +Module:atom, -Readings) is semidet.
%
%   The rules of Result are in Module.

packed_result(result(forest(Forest), _, Sem), _, Readings) :-
    forest_semantics(Forest, Sem, Readings).
packed_result(result(parser, _, Sem), Module, Readings) :-
    packed_semantics(Module:start(Sem), [], Readings).
packed_result(result(interpreter, _, Sem), Module, Readings) :-
    packed_semantics(Module:start(Sem), [], Readings, ['$method'(interpreter(default))]).
