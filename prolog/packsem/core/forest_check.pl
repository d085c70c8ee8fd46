:- module(packsem_forest_check,
          [ must_be_forest/1            % @Forest
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(errors).

/** <module> Checks the shape of a forest term */

%!  must_be_forest(@Forest) is det.
%
%   How the nodes refer to each other is checked when they are sorted.

must_be_forest(Forest) :-
    must_be(nonvar, Forest),
    must_be_acyclic(Forest),
    (   Forest = forest(Root, Nodes)
    ->  must_be_id(Root),
        must_be(list, Nodes),
        maplist(must_be_node, Nodes)
    ;   type_error(forest, Forest)
    ),
    (   term_attvars(Forest, [Constrained|_])
    ->  type_error(free_of_attvar, Constrained)
    ;   true
    ).

must_be_node(Node) :-
    (   var(Node)
    ->  instantiation_error(Node)
    ;   Node = leaf(Id, _)
    ->  true
    ;   Node = and(Id, _, Daughters)
    ->  must_be(list, Daughters),
        maplist(must_be_daughter, Daughters)
    ;   Node = or(Id, Children)
    ->  must_be(list, Children),
        maplist(must_be_id, Children)
    ;   type_error(forest_node, Node)
    ),
    must_be_id(Id).

must_be_daughter(Daughter) :-
    (   nonvar(Daughter),
        Daughter = Id-_
    ->  must_be_id(Id)
    ;   must_be(pair, Daughter)
    ).

must_be_id(Id) :-
    ( ground(Id) -> true ; instantiation_error(Id) ).
