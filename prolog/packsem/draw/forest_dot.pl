:- module(packsem_draw_forest_dot,
          [ forest_dot/2                % +Shapes, -Dot
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(labels).
:- use_module(layout).

/** <module> A forest in DOT

An OR-node is one Graphviz node, a table with a cell for each alternative. Every node
has its position, which the layout `nop` keeps.
*/

%!  forest_dot(+Shapes:list, -Dot:string) is det.
%
%   Shapes are those of forest_shapes/5.

forest_dot(Shapes, Dot) :-
    findall(Name-Width, ( member(node(Name, Look), Shapes), width(Look, Width) ), Widths),
    findall(Mother-Daughter, member(edge(Mother:_, Daughter, _), Shapes), Arcs),
    findall(Name, member(bottom(Name), Shapes), Row),
    tree_layout(Widths, Arcs, Row, Points),
    with_output_to(string(Dot),
                   ( write_opening,
                     forall(member(Shape, Shapes), write_shape(Shape, Points)),
                     format('}~n')
                   )).

% Estimates, since only Graphviz knows the font.
width(rule(Label), Width) :-
    label_length(Label, Length),
    Width is 8*Length.
width(word(Label), Width) :-
    label_length(Label, Length),
    Width is 9*Length.
width(gap, 16).
width(box(Cells, Dropped), Width) :-
    ( Dropped =:= 0, Cells \== [] -> Note = 0 ; Note = 44 ),
    foldl(add_cell, Cells, Note, Width).

add_cell(_-Label, Width0, Width) :-
    width(rule(Label), Text),
    Width is Width0 + max(30, Text+10).

write_opening :-
    format('digraph forest {~n'),
    format('  graph [layout=nop, splines=line, outputorder=edgesfirst, size="40,40", pad=0.15, \c
                     fontname="Helvetica", fontsize=16];~n'),
    format('  node [shape=none, width=0, height=0, margin=0.02, style=filled, fillcolor=white, \c
                    fontname="Helvetica", fontsize=13];~n'),
    format('  edge [dir=none, color="#64748b"];~n').

write_shape(bottom(_), _).
write_shape(cut(Shown, Total), _) :-
    format('  labelloc=t; label="Cut down to ~D of ~D nodes";~n', [Shown, Total]).
write_shape(node(Name, Look), Points) :-
    memberchk(Name-point(X, Y), Points),
    format('  ~w [pos="~d,~d", ', [Name, X, Y]),
    write_look(Look),
    format('];~n').
write_shape(edge(Mother:Port, Daughter, Style), _) :-
    ( Port == none -> Foot = Mother ; Foot = Mother:Port ),
    ( Style == solid -> Attributes = '' ; Attributes = ' [style=dashed]' ),
    format('  ~w:s -> ~w:n~w;~n', [Foot, Daughter, Attributes]).

write_look(rule(Label)) :-
    label_html(Label, [], Html),
    format('label=<~s>', [Html]).
write_look(word(Label)) :-
    label_html(Label, [], Html),
    format('label=<~s>, fontname="Times-Italic", fontsize=16, fontcolor="#1d4ed8"', [Html]).
write_look(gap) :-
    format('label=<&#8230;>, fontcolor="#c2410c"').
write_look(box(Cells, Dropped)) :-
    format('margin=0, label=<<TABLE CELLBORDER="0" CELLSPACING="0" CELLPADDING="5" \c
                                    COLOR="#c2410c" BGCOLOR="#fff7ed"><TR>'),
    forall(( member(Port-Label, Cells), label_html(Label, [], Html) ),
           format('<TD PORT="~w" WIDTH="30">~s</TD>', [Port, Html])),
    (   Dropped > 0
    ->  format('<TD><FONT COLOR="#c2410c">+~D</FONT></TD>', [Dropped])
    ;   Cells == []
    ->  format('<TD>none</TD>')
    ;   true
    ),
    format('</TR></TABLE>>').
