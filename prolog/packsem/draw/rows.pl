:- module(packsem_draw_rows,
          [ term_rows/4                 % +Term, +MaxRows, -Rows, -Extent
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(labels).

/** <module> Breaks a term into the rows of a box */

width(56).

%!  term_rows(+Term, +MaxRows:positive_integer, -Rows:list(pair), -Extent) is det.
%
%   Term has marks for its variables. Rows has Depth-Label, and Extent is `whole` or
%   `cut`. A list has a row for each element, as the conditions of a DRS do. Any other
%   term is broken up only if it is too wide.

term_rows(Term, MaxRows, Rows, Extent) :-
    ( is_list(Term), Term \== [] -> Terms = Term ; Terms = [Term] ),
    maplist(item(0), Terms, Agenda),
    rows(Agenda, MaxRows, Rows, Extent).

item(Depth, Term, Depth-term([], Term)).

rows([], _, [], whole).
rows([Depth-Item|Items], Room, Rows, Extent) :-
    (   Room =:= 0
    ->  Rows-Extent = []-cut
    ;   row(Item, Depth, Label, Inner),
        append(Inner, Items, Agenda),
        Rows = [Depth-Label|More],
        Left is Room-1,
        rows(Agenda, Left, More, Extent)
    ).

row(closing(Text), _, [Text], []).
row(term(Prefix, Term), Depth, Label, Inner) :-
    width(Width),
    (   \+ fits(Term, Width),
        Deeper is Depth+1,
        opened(Term, Deeper, Own, Parts, Closing)
    ->  append(Parts, [Depth-closing(Closing)], Inner)
    ;   term_label(Term, Width, Own),
        Inner = []
    ),
    append(Prefix, Own, Label).

opened(Term, Depth, Opening, Parts, Closing) :-
    compound(Term),
    \+ is_dict(Term),
    (   Term = [_|_]
    ->  Opening-Closing = ["["]-"]",
        elements(Term, Depth, Parts)
    ;   compound_name_arguments(Term, Name, Arguments),
        width(Width),
        term_label(Name, Width, Functor),
        append(Functor, ["("], Opening),
        Closing = ")",
        maplist(item(Depth), Arguments, Parts)
    ).

elements(List, Depth, Parts) :-
    (   List = [Head|Tail]
    ->  item(Depth, Head, Part),
        Parts = [Part|More],
        elements(Tail, Depth, More)
    ;   List == []
    ->  Parts = []
    ;   Parts = [Depth-term(["| "], List)]
    ).
