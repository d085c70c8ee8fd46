:- module(packsem_draw_layout,
          [ tree_layout/4               % +Widths, +Arcs, +Row, -Points
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(clearance).

/** <module> Places the nodes of a forest as a linguist would

Each is centred over the stretch of the bottom row that it covers, one level above
its highest daughter. Graphviz's own layout shortens edges instead, and so hides
what a node spans. Lengths are in points.
*/

gap(22).

%!  tree_layout(+Widths:list(pair), +Arcs:list(pair), +Row:list, -Points:list(pair)) is det.
%
%   Widths has Name-Width for every node, the root first. Arcs has Mother-Daughter, and
%   Row the names along the bottom. Points has Name-point(X, Y).

tree_layout(Widths, Arcs, Row, Points) :-
    list_to_assoc(Widths, WidthOf),
    keysort(Arcs, SortedArcs),
    group_pairs_by_key(SortedArcs, Groups),
    list_to_assoc(Groups, Daughters),
    foldl(row_extent(WidthOf, Arcs), Row, RowExtents, 0, RowWidth),
    list_to_assoc(RowExtents, Extents0),
    pairs_keys(Widths, Names),
    foldl(extent(Daughters), Names, Extents0, Extents),
    maplist(wish(Extents, Arcs), Widths, Wishes),
    keysort(Wishes, SortedWishes),
    group_pairs_by_key(SortedWishes, Levels),
    length(Levels, Count),
    Rise is max(56, min(90, 0.55*RowWidth/Count)),
    maplist(level_points(Rise), Levels, PointLists),
    append(PointLists, Centred),
    clear_lines(Widths, Arcs, Row, Centred, Points).

% A word is given room for the leaves above it.
row_extent(WidthOf, Arcs, Name, Name-extent(0, [Centre]), Left, Right) :-
    findall(Width,
            ( ( Node = Name ; only_above(Arcs, Name, Node) ), get_assoc(Node, WidthOf, Width) ),
            Widths),
    max_list([56|Widths], Widest),
    gap(Gap),
    Right is Left+Widest+Gap,
    Centre is (Left+Right)/2.

only_above(Arcs, Name, Node) :-
    member(Node-Name, Arcs),
    \+ ( member(Node-Other, Arcs), Other \== Name ).

% extent(Level, Ends) has the outermost places below a node. It is entered before the
% daughters are visited, so that a cycle ends.
extent(Daughters, Name, Extents0, Extents) :-
    (   get_assoc(Name, Extents0, _)
    ->  Extents = Extents0
    ;   put_assoc(Name, Extents0, extent(0, []), Extents1),
        ( get_assoc(Name, Daughters, Below) -> true ; Below = [] ),
        foldl(extent(Daughters), Below, Extents1, Extents2),
        foldl(widen(Extents2), Below, extent(1, []), Extent),
        put_assoc(Name, Extents2, Extent, Extents)
    ).

widen(Extents, Daughter, extent(Level0, Ends0), extent(Level, Ends)) :-
    get_assoc(Daughter, Extents, extent(Lower, More)),
    Level is max(Level0, Lower+1),
    append(Ends0, More, Places),
    (   Places == []
    ->  Ends = []
    ;   min_list(Places, Left),
        max_list(Places, Right),
        Ends = [Left, Right]
    ).

wish(Extents, Arcs, Name-Width, Level-(Centre-(Name-Width))) :-
    get_assoc(Name, Extents, extent(Level, _)),
    centre(Extents, Arcs, Name, Centre).

% A node that covers nothing goes below a mother.
centre(Extents, Arcs, Name, Centre) :-
    get_assoc(Name, Extents, extent(Level, Ends)),
    (   Ends = [Left|_]
    ->  last(Ends, Right),
        Centre is (Left+Right)/2.0
    ;   member(Mother-Name, Arcs),
        get_assoc(Mother, Extents, extent(Higher, _)),
        Higher > Level
    ->  centre(Extents, Arcs, Mother, Centre)
    ;   Centre = 0.0
    ).

% Overlaps are pushed apart once to the right and once to the left, and the mean is taken.
level_points(Rise, Level-Wishes0, Points) :-
    keysort(Wishes0, Wishes),
    foldl(pushed(1), Wishes, Rights, -inf, _),
    reverse(Wishes, Backwards),
    foldl(pushed(-1), Backwards, Reversed, -inf, _),
    reverse(Reversed, Lefts),
    Y is round(max(0, Level*Rise - (Rise-40))),
    maplist(point(Y), Wishes, Lefts, Rights, Points).

pushed(Sign, Centre-(_-Width), X, Edge0, Edge) :-
    gap(Gap),
    Half is (Width+Gap)/2,
    Place is max(Sign*Centre - Half, Edge0) + Half,
    Edge is Place+Half,
    X is Sign*Place.

point(Y, _-(Name-_), Left, Right, Name-point(X, Y)) :-
    X is round((Left+Right)/2).
