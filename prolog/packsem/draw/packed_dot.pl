:- module(packsem_draw_packed_dot,
          [ packed_dot/6                % +Measure, @Term, +Readings, +MaxRows, +MaxChoices, -Dot
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../query/counting').
:- use_module(choices).
:- use_module(labels).
:- use_module(ragged_lists).
:- use_module(rows).

/** <module> A packed result in DOT

The conjunctive part is one table. Each open variable has a table of its values, tied
to the first row in which it occurs. So has each list that does not line up, for the
facts that only some readings have. An _Amount_ is a count or, as a float, a probability.
*/

%!  packed_dot(+Measure, @Term, +Readings, +MaxRows:positive_integer,
%!             +MaxChoices:positive_integer, -Dot:string) is det.

packed_dot(Measure, Term0, Readings, MaxRows, MaxChoices, Dot) :-
    count(Readings, Total),
    with_facts(Measure, Readings, Total, Term0, Term, Tables0),
    exclude(has_no_facts, Tables0, Tables),
    term_variables(Term, Variables),
    copy_term_nat(Term-Variables-Tables, Marked-Marks-MarkedTables),
    mark_variables(Marks, Names),
    term_rows(Marked, MaxRows, Rows, Extent),
    maplist(fact_table, MarkedTables, FactTables),
    pairs_keys_values(Named, Names, Variables),
    include(is_shown(Rows), Named, Shown),
    exclude(has_table(FactTables), Shown, Plain),
    open_choices(Measure, Readings, Total, Plain, ValueTables),
    append(FactTables, ValueTables, Open),
    pairs_keys(Open, OpenNames),
    with_output_to(string(Dot),
                   ( write_opening,
                     write_common(Rows, Extent, OpenNames, Total),
                     maplist(write_table(Rows, Total, MaxRows), FactTables),
                     maplist(write_table(Rows, Total, MaxChoices), ValueTables),
                     write_column(OpenNames),
                     format('}~n')
                   )).

has_no_facts(_-[]).

fact_table(Mark-Pairs, Name-facts(Marked)) :-
    variable_mark(Name, Mark),
    findall(One, ( member(Fact-Amount, Pairs), marked_choice((Fact-[])-Amount, One) ), Marked).

has_table(Tables, Name-_) :-
    memberchk(Name-_, Tables).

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

write_table(Rows, Total, Most, Name-Choices) :-
    arg(1, Choices, Pairs),
    length(Pairs, Length),
    Count is min(Length, Most),
    length(Shown, Count),
    append(Shown, Hidden, Pairs),
    format('  v~w [label=<<TABLE CELLBORDER="0" CELLSPACING="0" CELLPADDING="3" \c
                                 COLOR="#c2410c" BGCOLOR="#fff7ed">~n', [Name]),
    (   Choices = facts(_)
    ->  format(string(Title), '~w: also in the list, in some readings', [Name]),
        write_note(Title),
        Prefix = []
    ;   Prefix = [variable(Name), " = "]
    ),
    maplist(write_choice(Name, Prefix, Total), Shown),
    ( remainder(Choices, Hidden, Text) -> write_note(Text) ; true ),
    format('  </TABLE>>];~n'),
    ( first_row(Rows, Name, Number) -> true ; length(Rows, Number) ),
    format('  common:r~d:e -> v~w:w;~n', [Number, Name]).

write_note(Text) :-
    format('    <TR><TD COLSPAN="3" ALIGN="LEFT"><FONT COLOR="#64748b">~s</FONT></TD></TR>~n',
           [Text]).

write_choice(Name, Prefix, Total, Value-Amount) :-
    term_label(Value, 48, Own),
    append(Prefix, Own, Label),
    label_html(Label, [Name], Html),
    format('    <TR><TD ALIGN="LEFT">~s</TD>', [Html]),
    (   Amount == unknown
    ->  format('<TD></TD><TD></TD>')
    ;   amount_text(Amount, Text),
        ( float(Amount) -> percent(Amount, 1, Percent) ; percent(Amount, Total, Percent) ),
        forall(member(Cell-Unit, [Text-'', Percent-'%']),
               format('<TD ALIGN="RIGHT"><FONT COLOR="#64748b">&#160;~w~w</FONT></TD>',
                      [Cell, Unit]))
    ),
    format('</TR>~n').

amount_text(Amount, Text) :-
    (   float(Amount)
    ->  format(string(Text), 'probability ~3g', [Amount])
    ;   counted(Amount, reading, Text)
    ).

percent(Part, Whole, Percent) :-
    Rounded is (truncate(200*Part) + Whole) // (2*Whole),
    (   Rounded =:= 0, Part > 0
    ->  Percent = '&lt;1'
    ;   Rounded =:= 100, Part < Whole
    ->  Percent = '&gt;99'
    ;   Percent = Rounded
    ).

remainder(some(_), _, "Examples only: too many values to list").
remainder(facts(_), Hidden, Text) :-
    Hidden \== [],
    length(Hidden, Length),
    counted(Length, 'more fact', Text).
remainder(all(_), Hidden, Text) :-
    Hidden \== [],
    length(Hidden, Length),
    counted(Length, 'more value', Values),
    pairs_values(Hidden, Amounts),
    sum_list(Amounts, Sum),
    amount_text(Sum, Amount),
    ( float(Sum) -> Word = with ; Word = in ),
    format(string(Text), '~s, ~w ~s', [Values, Word, Amount]).

write_column(Names) :-
    format('  { rank=same; edge [style=invis];'),
    forall(nextto(Upper, Lower, Names), format(' v~w -> v~w;', [Upper, Lower])),
    format(' }~n').
