:- module(packsem_draw_excerpt,
          [ forest_excerpt/4,           % +Forest, +MaxNodes, -Kept, -Total
            children/2                  % +Node, -Ids
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).

/** <module> The part of a forest that fits in a picture

The first tree is taken from the root down, as far as it fits. Further alternatives
are added only with a whole tree below them, those near the root first.
*/

%!  forest_excerpt(+Forest, +MaxNodes:positive_integer, -Kept:assoc, -Total:nonneg) is det.
%
%   Kept maps ids to nodes. Total is the number of nodes that the root leads to.

forest_excerpt(forest(Root, Nodes), MaxNodes, Kept, Total) :-
    empty_assoc(Empty),
    foldl(index_node, Nodes, Empty, Index),
    reachable([Root], Index, Empty-0, Reachable-Total),
    (   Total =< MaxNodes
    ->  Kept = Reachable
    ;   first_tree([Root], Index, Empty-MaxNodes, State, Others, _),
        alternatives(Others, Index, State, Kept)
    ).

index_node(Node, Index0, Index) :-
    arg(1, Node, Id),
    (   get_assoc(Id, Index0, _)
    ->  permission_error(redefine, forest_node, Id)
    ;   put_assoc(Id, Index0, Node, Index)
    ).

reachable([], _, State, State).
reachable([Id|Ids], Index, Seen0-Count0, State) :-
    (   get_assoc(Id, Seen0, _)
    ->  reachable(Ids, Index, Seen0-Count0, State)
    ;   get_assoc(Id, Index, Node)
    ->  put_assoc(Id, Seen0, Node, Seen),
        Count is Count0+1,
        children(Node, Children),
        append(Children, Ids, Agenda),
        reachable(Agenda, Index, Seen-Count, State)
    ;   existence_error(forest_node, Id)
    ).

% Breadth first. Others are the alternatives that were passed over.
first_tree([], _, State, State, [], whole).
first_tree([Id|Ids], Index, Kept0-Room0, State, Others, Extent) :-
    (   get_assoc(Id, Kept0, _)
    ->  first_tree(Ids, Index, Kept0-Room0, State, Others, Extent)
    ;   Room0 =:= 0
    ->  State-Others-Extent = (Kept0-0)-[]-cut
    ;   get_assoc(Id, Index, Node),
        put_assoc(Id, Kept0, Node, Kept),
        Room is Room0-1,
        (   Node = or(_, [First|Rest])
        ->  Agenda = [First|Ids],
            append(Rest, More, Others)
        ;   children(Node, Children),
            append(Ids, Children, Agenda),
            Others = More
        ),
        first_tree(Agenda, Index, Kept-Room, State, More, Extent)
    ).

alternatives(Agenda0, Index, State0, Kept) :-
    (   Agenda0 = [Id|Ids],
        first_tree([Id], Index, State0, State, Others, Extent),
        Extent == whole
    ->  append(Ids, Others, Agenda),
        alternatives(Agenda, Index, State, Kept)
    ;   State0 = Kept-_
    ).

%!  children(+Node, -Ids:list) is det.

children(leaf(_, _), []).
children(and(_, _, Daughters), Ids) :-
    pairs_keys(Daughters, Ids).
children(or(_, Ids), Ids).
