:- module(packsem_draw_packed_dot,
          [ packed_dot/5                % @Term, +Readings, +MaxRows, +MaxChoices, -Dot
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(choices).
:- use_module(labels).
:- use_module(rows).

/** <module> A packed result in DOT

The conjunctive part is one table. Each open variable has a table of its values, tied
to the first row in which it occurs.
*/

%!  packed_dot(@Term, +Readings, +MaxRows:positive_integer, +MaxChoices:positive_integer,
%!             -Dot:string) is det.

packed_dot(Term, Readings, MaxRows, MaxChoices, Dot) :-
    term_variables(Term, Variables),
    copy_term_nat(Term-Variables, Marked-Marks),
    mark_variables(Marks, Names),
    term_rows(Marked, MaxRows, Rows, Extent),
    pairs_keys_values(Named, Names, Variables),
    include(is_shown(Rows), Named, Shown),
    open_choices(Readings, Shown, Total, Open),
    pairs_keys(Open, OpenNames),
    with_output_to(string(Dot),
                   ( write_opening,
                     write_common(Rows, Extent, OpenNames, Total),
                     forall(member(Name-Choices, Open),
                            write_variable(Rows, Total, MaxChoices, Name, Choices)),
                     write_column(OpenNames),
                     format('}~n')
                   )).

is_shown(Rows, Name-_) :-
    first_row(Rows, Name, _).

first_row(Rows, Name, Number) :-
    nth1(Number, Rows, _-Label),
    memberchk(variable(Name), Label),
    !.

write_opening :-
    format('digraph packed {~n'),
    format('  graph [rankdir=LR, nodesep=0.15, ranksep=0.7, splines=line, pad=0.15];~n'),
    format('  node [fontname="Helvetica", fontsize=13, shape=none, margin=0];~n'),
    format('  edge [dir=none, color="#c2410c"];~n').

write_common(Rows, Extent, OpenNames, Total) :-
    counted(Total, reading, Title),
    format('  common [label=<<TABLE CELLBORDER="0" CELLSPACING="0" CELLPADDING="3" \c
                                    COLOR="#64748b">~n'),
    format('    <TR><TD BGCOLOR="#e2e8f0">~s</TD></TR>~n', [Title]),
    forall(nth1(Number, Rows, Row), write_row(OpenNames, Number, Row)),
    (   Extent == cut
    ->  length(Rows, Count),
        counted(Count, row, Text),
        format('    <TR><TD BGCOLOR="#e2e8f0">Cut down to ~s</TD></TR>~n', [Text])
    ;   true
    ),
    format('  </TABLE>>];~n').

write_row(OpenNames, Number, Depth-Label) :-
    Indent is 1+3*Depth,
    format(string(Margin), '~*c', [Indent, 0xa0]),
    label_html([Margin|Label], OpenNames, Html),
    (   member(variable(Name), Label),
        memberchk(Name, OpenNames)
    ->  Colour = "#fff7ed"
    ;   Colour = "white"
    ),
    format('    <TR><TD PORT="r~d" ALIGN="LEFT" BGCOLOR="~s">~s</TD></TR>~n',
           [Number, Colour, Html]).

write_variable(Rows, Total, MaxChoices, Name, Choices) :-
    arg(1, Choices, Pairs),
    length(Pairs, Length),
    Count is min(Length, MaxChoices),
    length(Shown, Count),
    append(Shown, Hidden, Pairs),
    format('  v~w [label=<<TABLE CELLBORDER="0" CELLSPACING="0" CELLPADDING="3" \c
                                 COLOR="#c2410c" BGCOLOR="#fff7ed">~n', [Name]),
    maplist(write_choice(Name, Total), Shown),
    (   remainder(Choices, Hidden, Text)
    ->  format('    <TR><TD COLSPAN="3" ALIGN="LEFT"><FONT COLOR="#64748b">~s</FONT></TD></TR>~n',
               [Text])
    ;   true
    ),
    format('  </TABLE>>];~n'),
    first_row(Rows, Name, Number),
    format('  common:r~d:e -> v~w:w;~n', [Number, Name]).

write_choice(Name, Total, Value-Count) :-
    term_label(Value, 48, Label),
    label_html([variable(Name), " = "|Label], [Name], Html),
    format('    <TR><TD ALIGN="LEFT">~s</TD>', [Html]),
    (   Count == unknown
    ->  format('<TD></TD><TD></TD>')
    ;   counted(Count, reading, Text),
        Percent is (200*Count + Total) // (2*Total),
        (   Percent =:= 0
        ->  Share = '&lt;1'
        ;   Percent =:= 100, Count < Total
        ->  Share = '&gt;99'
        ;   Share = Percent
        ),
        forall(member(Cell-Unit, [Text-'', Share-'%']),
               format('<TD ALIGN="RIGHT"><FONT COLOR="#64748b">&#160;~w~w</FONT></TD>',
                      [Cell, Unit]))
    ),
    format('</TR>~n').

remainder(some(_), _, "Examples only: too many values to list").
remainder(all(_), Hidden, Text) :-
    Hidden \== [],
    length(Hidden, Length),
    counted(Length, 'more value', Values),
    pairs_values(Hidden, Counts),
    sum_list(Counts, Sum),
    counted(Sum, reading, Readings),
    format(string(Text), '~s, in ~s', [Values, Readings]).

write_column(Names) :-
    format('  { rank=same; edge [style=invis];'),
    forall(nextto(Upper, Lower, Names), format(' v~w -> v~w;', [Upper, Lower])),
    format(' }~n').
