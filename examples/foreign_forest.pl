% Packed semantics for the chart of another parser, which knows nothing about meanings.

:- use_module(checkout).
:- use_module(library(packsem)).

:- initialization(main, main).

% The chart for "time flies like an arrow": edge(Category/From/To, Word or Daughters).
edge(n/0/1, time).
edge(n/1/2, flies).
edge(v/1/2, flies).
edge(v/2/3, like).
edge(p/2/3, like).
edge(det/3/4, an).
edge(n/4/5, arrow).
edge(np/0/1, [n/0/1]).
edge(np/0/2, [n/0/1, n/1/2]).
edge(np/3/5, [det/3/4, n/4/5]).
edge(pp/2/5, [p/2/3, np/3/5]).
edge(vp/1/5, [v/1/2, pp/2/5]).
edge(vp/2/5, [v/2/3, np/3/5]).
edge(s/0/5, [np/0/1, vp/1/5]).
edge(s/0/5, [np/0/2, vp/2/5]).

% One semantic rule for each rule of that parser's grammar.
rule(s:Event, [np:X, vp:X^Event]).
rule(np:N, [n:N]).
rule(np:kind(Kind, N), [n:Kind, n:N]).
rule(np:some(N), [det:_, n:N]).
rule(pp:manner(P, X), [p:P, np:X]).
rule(vp:X^event(V, X, object(Y)), [v:V, np:Y]).
rule(vp:X^event(V, X, Manner), [v:V, pp:Manner]).

% A constituent is an OR-node over the edges that build it.
node(or(Constituent, Edges)) :-
    distinct(Constituent, edge(Constituent, _)),
    findall(Constituent-Body, edge(Constituent, Body), Edges).
node(leaf(Constituent-Word, Word)) :-
    edge(Constituent, Word),
    atom(Word).
node(and(Category/From/To-Children, Mother, Daughters)) :-
    edge(Category/From/To, Children),
    rule(Category:Mother, Meanings),
    maplist(daughter, Children, Meanings, Daughters).

daughter(Category/From/To, Category:Meaning, Category/From/To-Meaning).

main(_) :-
    findall(Node, node(Node), Nodes),
    forest_semantics(forest(s/0/5, Nodes), Meaning, Readings),
    \+ \+ ( numbervars(Meaning, 0, _), format("Shared: ~p~n", [Meaning]) ),
    forall(Readings, format("Reading: ~p~n", [Meaning])).
