:- module(udrs_graph, [write_udrs_graph/1]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> A scope description as a Graphviz graph of labels, holes and constraints */

%!  write_udrs_graph(@Udrs:list) is det.
%
%   Writes DOT with a box for each label, dashed if the label is still a variable. A solid
%   arrow goes from a quantifier to its holes, a dotted one up to a label that is at least
%   as high.

write_udrs_graph(Open) :-
    copy_term_nat(Open, Udrs),
    numbervars(Udrs, 0, _),
    findall(Label, label(Udrs, Label), Labels0),
    sort(Labels0, Labels),
    format("digraph udrs {~n  node [shape=box];~n"),
    forall(member(Label, Labels), write_box(Udrs, Label)),
    forall(edge(Udrs, Upper, Lower, Style), write_edge(Upper, Lower, Style)),
    format("}~n").

label(Udrs, Label) :-
    edge(Udrs, Upper, Lower, _),
    member(Label, [Upper, Lower]).
label(Udrs, Label) :-
    member(Label:_, Udrs).

edge(Udrs, Upper, Lower, 'style=dotted, dir=back') :-
    member(leq(Lower, Upper), Udrs).
edge(Udrs, Label, Hole, 'style=solid') :-
    member(Label:q(_, _, Restriction, Body), Udrs),
    member(Hole, [Restriction, Body]).

write_box(Udrs, Label) :-
    findall(Item, member(Label:Item, Udrs), Items),
    maplist(escaped, [Label|Items], [Name|Lines]),
    atomic_list_concat(Lines, '\\n', Text),
    ( atom(Label) -> Style = solid ; Style = dashed ),
    format("  \"~w\" [label=\"~w:\\n~w\", style=~w];~n", [Name, Name, Text, Style]).

write_edge(Upper, Lower, Style) :-
    maplist(escaped, [Upper, Lower], [From, To]),
    format("  \"~w\" -> \"~w\" [~w];~n", [From, To, Style]).

escaped(Term, Text) :-
    format(chars(Chars), "~W", [Term, [numbervars(true)]]),
    maplist(escaped_char, Chars, Parts),
    atomic_list_concat(Parts, Text).

escaped_char('"', Text) => Text = '\\"'.
escaped_char('\\', Text) => Text = '\\\\'.
escaped_char('&', Text) => Text = '&amp;'.
escaped_char(Char, Text) => Text = Char.
