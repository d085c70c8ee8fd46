:- module(packsem_lattice_fst,
          [ fst_lattice/4               % +Lines, +Spelling, +Options, -Lattice
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module(faults).
:- use_module(lines).
:- use_module(paths).
:- set_prolog_flag(optimise, true).

/** <module> OpenFst's text format, as fstprint writes it and fstcompile reads it

    From To Label [Cost]                an arc of an acceptor
    From To Input Output [Cost]         an arc of a transducer
    State [Cost]                        a final state

The first line begins with the start state. A cost is a negated natural logarithm, and a cost of
Infinity means that the arc is not there, or that the state is not final.
*/

%!  fst_lattice(+Lines:list(string), +Spelling, +Options:list, -Lattice) is det.
%
%   Lines and Spelling are those of source_lines/4. A final state with a cost gets an empty arc
%   to the state `final`.

fst_lattice(Lines, Spelling, Options, lattice(Start, Finals, Arcs)) :-
    once(data_line(Lines, FirstLine, FirstText)),
    ( option(acceptor(IsAcceptor), Options) -> true ; is_acceptor(Lines, IsAcceptor) ),
    option(labels(Side), Options, output),
    findall(Entry,
            ( data_line(Lines, Line, Text), entry(IsAcceptor, Side, Spelling, Line, Text, Entry) ),
            Entries),
    partition(is_link, Entries, Links, FinalStates),
    must_have_no_cycle(Links),
    start_state(FirstLine, FirstText, Links, Options, Start),
    label_table(Links, Options, Table),
    option(null_words(NullWords), Options, []),
    final_states(FinalStates, FirstLine, Finals, FinalArcs),
    findall(Arc, ( member(Link, Links), arc(Table, NullWords, Link, Arc) ), Arcs, FinalArcs).

is_link(link(_, _, _, _, _)).

                 /*******************************
                 *     ACCEPTOR OR TRANSDUCER   *
                 *******************************/

% The file does not say which it is, but only an acceptor has arcs of three columns, and only a
% transducer of five. Otherwise the fourth columns have to be all costs or all labels.
is_acceptor(Lines, IsAcceptor) :-
    (   data_line(Lines, _, Text),
        columns(Text, Columns),
        ( Columns = [_, _, _] -> IsAcceptor = true ; Columns = [_, _, _, _, _], IsAcceptor = false )
    ->  true
    ;   fourth_column(Lines, Line, Column, Kind),
        memberchk(Kind, [cost, either])
    ->  (   fourth_column(Lines, _, _, cost),
            \+ fourth_column(Lines, _, _, word)
        ->  IsAcceptor = true
        ;   fault(Line, cost_or_label(Column))
        )
    ;   fourth_column(Lines, Line, Column, repeated_integer),
        \+ fourth_column(Lines, _, _, word)
    ->  fault(Line, cost_or_label(Column))
    ;   IsAcceptor = false
    ).

fourth_column(Lines, Line, Fourth, Kind) :-
    data_line(Lines, Line, Text),
    columns(Text, [_, _, Third, Fourth]),
    (   natural(Fourth, _)
    ->  ( Third == Fourth -> Kind = repeated_integer ; Kind = either )
    ;   Third == Fourth
    ->  Kind = word
    ;   ( decimal(Fourth, _) ; is_infinite(Fourth) )
    ->  Kind = cost
    ;   split_string(Fourth, "", "0123456789+-.,eE", [""]),
        \+ split_string(Fourth, "", "+-.,eE", [""])
    ->  Kind = either                           % perhaps a mistyped cost, such as 0,5
    ;   Kind = word
    ).

                 /*******************************
                 *             LINES            *
                 *******************************/

% Entry is link(Line, From, To, Label, Weight), or State-(Line-Weight) for a final state.
entry(IsAcceptor, Side, Spelling, Line, Text, Entry) :-
    columns(Text, [First|Columns]),
    state(Line, First, State),
    (   weight(Columns, Line, Weight)
    ->  Entry = State-(Line-Weight)
    ;   Columns = [Second|Rest],
        state(Line, Second, Next),
        label(IsAcceptor, Side, Rest, Spelled, Cost),
        weight(Cost, Line, Weight)
    ->  text_word(Spelling, Line, Spelled, Label),
        Entry = link(Line, State, Next, Label, Weight)
    ;   length([First|Columns], Count),
        fault(Line, columns(Count, IsAcceptor))
    ).

label(true, _, [Label|Cost], Label, Cost).
label(false, input, [Label, _|Cost], Label, Cost).
label(false, output, [_, Label|Cost], Label, Cost).

state(Line, Text, State) :-
    ( natural(Text, State) -> true ; fault(Line, not_a_state(Text)) ).

% Fails if there is more than one column.
weight([], _, 0).
weight([Text], Line, Weight) :-
    (   decimal(Text, Cost)
    ->  Weight is 0-Cost
    ;   is_infinite(Text)
    ->  Weight = impossible
    ;   fault(Line, not_a_number(cost, Text))
    ).

is_infinite(Text) :-
    memberchk(Text, ["Infinity", "inf"]).

                 /*******************************
                 *       STATES AND LABELS      *
                 *******************************/

% A start state in the middle of the graph, or outside it, is a sign of lines that were reordered.
start_state(Line, Text, Links, Options, Start) :-
    (   option(start(Start), Options)
    ->  true
    ;   columns(Text, [First|_]),
        natural(First, Start),
        (   (   memberchk(link(_, _, Start, _, _), Links)
            ;   Links \== [],
                \+ memberchk(link(_, Start, _, _, _), Links)
            )
        ->  fault(Line, doubtful_start(Start))
        ;   true
        )
    ).

final_states([], Line, _, _) =>
    fault(Line, no_final_state).
final_states(Entries, _, Finals, Arcs) =>
    keysort(Entries, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(final_weight, Groups, Weighted),
    findall(State, ( member(State-Weight, Weighted), is_zero(Weight) ), Free),
    findall(arc(State, final, [], Weight),
            ( member(State-Weight, Weighted), number(Weight), \+ is_zero(Weight) ),
            Arcs),
    ( Arcs == [] -> Finals = Free ; Finals = [final|Free] ).

final_weight(State-[_-Weight|Repeats], State-Weight) :-
    (   member(Line-Other, Repeats),
        Other \== Weight
    ->  fault(Line, repeated('final state', State))
    ;   true
    ).

is_zero(Weight) :-
    number(Weight),
    Weight =:= 0.

% Labels are words, unless all are integers. OpenFst reserves the number 0 for the null word.
label_table(Links, Options, Table) :-
    (   member(link(Line, _, _, Label, _), Links),
        \+ natural(Label, _)
    ->  ( option(symbols(_), Options) -> fault(Line, not_a_symbol(Label)) ; Table = words )
    ;   option(symbols(Source), Options)
    ->  locating_faults(Source, symbol_table(Source, Options, Words)),
        Table = symbols(Words)
    ;   Table = numbers
    ).

% It has no comments, since #0 is a common symbol.
symbol_table(Source, Options, Words) :-
    source_lines(Source, Options, Lines, Spelling),
    empty_assoc(Empty),
    findall(Line-Text, ( nth1(Line, Lines, Text), Text \== "" ), Entries),
    foldl(add_symbol(Spelling), Entries, Empty, Words).

add_symbol(Spelling, Line-Text, Words0, Words) :-
    (   columns(Text, [Spelled, Digits]),
        natural(Digits, Number)
    ->  true
    ;   fault(Line, symbol_line)
    ),
    text_word(Spelling, Line, Spelled, Word),
    ( get_assoc(Number, Words0, _) -> fault(Line, repeated(symbol, Number)) ; true ),
    put_assoc(Number, Words0, Word, Words).

arc(Table, NullWords, link(Line, From, To, Label, Weight), arc(From, To, Tokens, Weight)) :-
    Weight \== impossible,
    label_word(Table, Line, Label, Word),
    word_tokens(Word, NullWords, Tokens).

label_word(words, _, Label, Word) =>
    Word = Label.
label_word(_, _, '0', Word) =>
    Word = '<eps>'.
label_word(numbers, _, Label, Word) =>
    Word = Label.
label_word(symbols(Words), Line, Label, Word) =>
    natural(Label, Number),
    ( get_assoc(Number, Words, Word) -> true ; fault(Line, not_a_symbol(Label)) ).
