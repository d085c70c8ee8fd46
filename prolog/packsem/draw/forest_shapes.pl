:- module(packsem_draw_forest_shapes,
          [ forest_shapes/5             % +Forest, +Sentence, +Labels, +MaxNodes, -Shapes
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(excerpt).
:- use_module(labels).
:- use_module(words).

/** <module> What the picture of a forest consists of */

%!  forest_shapes(+Forest, +Sentence, +Labels:atom, +MaxNodes:positive_integer,
%!                -Shapes:list) is det.
%
%   Sentence is sentence(Tokens, Spans), `lattice`, or `none` for a forest of the user's.
%   Shapes has
%
%     - node(Name, Look), the root first. Look is rule(Label), word(Label), `gap`, or
%       box(Cells, Dropped) with Port-Label for each cell
%     - edge(Name:Port, Name, Style), where Port may be `none`
%     - bottom(Name) for the bottom row, in order
%     - cut(Shown, Total) if nodes are left out

forest_shapes(Forest, Sentence, Labels, MaxNodes, Shapes) :-
    forest_excerpt(Forest, MaxNodes, Kept, Total),
    Forest = forest(Root, _),
    phrase(depth_first([Root], Kept), Nodes),
    places(Root, Nodes, Kept, Places),
    Picture = picture(Places, Sentence, Labels),
    length(Nodes, Shown),
    findall(Shape,
            (   member(Node, Nodes),
                ( node_shape(Picture, Node, Shape) ; branch_shape(Node, Places, Shape) )
            ;   bottom_shape(Sentence, Nodes, Places, MaxNodes, Shape)
            ;   Shown < Total,
                Shape = cut(Shown, Total)
            ),
            Shapes).

depth_first([], _) -->
    [].
depth_first([Id|Ids], Unseen0) -->
    (   { del_assoc(Id, Unseen0, Node, Unseen) }
    ->  [Node],
        { children(Node, Children), append(Children, Ids, Agenda) },
        depth_first(Agenda, Unseen)
    ;   depth_first(Ids, Unseen0)
    ).

% A place is node(Name), or cell(Box, Name, Node) inside an OR-node. An alternative
% that is used elsewhere too cannot be inside, and its cell only points to it.
places(Root, Nodes, Kept, Places) :-
    maplist(children, Nodes, ChildLists),
    append([[Root]|ChildLists], Used),
    msort(Used, Sorted),
    clumped(Sorted, Counts),
    list_to_assoc(Counts, Uses),
    foldl(own_place, Nodes, Pairs, 1, _),
    list_to_assoc(Pairs, Own),
    findall(Id-cell(Box, Name, Node),
            ( member(or(Or, Alternatives), Nodes),
              member(Id, Alternatives),
              get_assoc(Id, Uses, 1),
              get_assoc(Id, Kept, Node),
              Node \= or(_, _),
              get_assoc(Or, Own, node(Box)),
              get_assoc(Id, Own, node(Name))
            ),
            Cells),
    foldl(move, Cells, Own, Places).

own_place(Node, Id-node(Name), Number, Next) :-
    atom_concat(n, Number, Name),
    arg(1, Node, Id),
    Next is Number+1.

move(Id-Place, Places0, Places) :-
    put_assoc(Id, Places0, Place, Places).

is_drawn(Places, Id) :-
    get_assoc(Id, Places, _).

node_shape(Picture, Node, node(Name, Look)) :-
    Picture = picture(Places, _, _),
    arg(1, Node, Id),
    get_assoc(Id, Places, node(Name)),
    (   Node = or(_, Alternatives)
    ->  partition(is_drawn(Places), Alternatives, Drawn, Dropped),
        maplist(cell(Picture), Drawn, Cells),
        length(Dropped, Count),
        Look = box(Cells, Count)
    ;   node_label(Picture, Node, Label),
        Look = rule(Label)
    ).

cell(Picture, Id, Port-Label) :-
    Picture = picture(Places, _, _),
    get_assoc(Id, Places, Place),
    (   Place = cell(_, Port, Node)
    ->  node_label(Picture, Node, Label)
    ;   Place = node(Port),
        Label = ["\u2022"]
    ).

node_label(picture(_, Sentence, Labels), Node, Label) :-
    arg(2, Node, Semantics0),
    copy_term(Semantics0, Semantics),
    (   Sentence \== none,
        is_rule_part(Semantics)
    ->  Label = ["\u2022"]
    ;   Labels == category,
        \+ ( atom(Sentence), Node = leaf(_, _) ),
        category(Semantics, Category)
    ->  word_label(Category, 40, Label)
    ;   term_variables(Semantics, Variables),
        mark_variables(Variables, _),
        term_label(Semantics, 40, Label)
    ).

category(Semantics, Category) :-
    (   compound(Semantics)
    ->  \+ Semantics = [_|_],
        compound_name_arity(Semantics, Category, _)
    ;   atomic(Semantics),
        Category = Semantics
    ).

is_rule_part(Semantics) :-
    callable(Semantics),
    functor(Semantics, Name, Arity, _),
    (   Name == '$part'
    ->  true
    ;   memberchk(Name/Arity, [(',')/2, (;)/2, ('|')/2, '[|]'/2])
    ).

branch_shape(and(Id, _, Daughters), Places, Shape) :-
    foot(Places, Id, Foot),
    pairs_keys(Daughters, Children),
    (   member(Child, Children),
        get_assoc(Child, Places, node(Name)),
        Shape = edge(Foot, Name, solid)
    ;   \+ maplist(is_drawn(Places), Children),
        gap_name(Places, Id, Gap),
        member(Shape, [node(Gap, gap), edge(Foot, Gap, dashed)])
    ).
branch_shape(or(Id, Alternatives), Places, edge(Box:Name, Name, solid)) :-
    get_assoc(Id, Places, node(Box)),
    member(Child, Alternatives),
    get_assoc(Child, Places, node(Name)).

foot(Places, Id, Foot) :-
    get_assoc(Id, Places, Place),
    ( Place = cell(Box, Port, _) -> Foot = Box:Port ; Place = node(Name), Foot = Name:none ).

% What stands for the missing daughters of a node.
gap_name(Places, Id, Gap) :-
    foot(Places, Id, Name:Port),
    atomic_list_concat([gap, Name, Port], '_', Gap).

bottom_shape(Sentence, Nodes, Places, _, bottom(Name)) :-
    atom(Sentence),
    member(leaf(Id, _), Nodes),
    get_assoc(Id, Places, node(Name)).
bottom_shape(sentence(Tokens, Spans), Nodes, Places, MaxWords, Shape) :-
    word_row(sentence(Tokens, Spans), Nodes, MaxWords, Words, Links),
    (   member(Position-Label, Words),
        atom_concat(w, Position, Word),
        member(Shape, [node(Word, word(Label)), bottom(Word)])
    ;   member(Link-Position, Links),
        atom_concat(w, Position, Word),
        link_shape(Link, Places, Word, Shape)
    ).

link_shape(rule(Id), Places, Word, edge(Foot, Word, solid)) :-
    foot(Places, Id, Foot).
link_shape(gap(Id), Places, Word, edge(Gap:none, Word, dashed)) :-
    gap_name(Places, Id, Gap).
