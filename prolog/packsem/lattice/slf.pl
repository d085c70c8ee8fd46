:- module(packsem_lattice_slf,
          [ slf_lattice/4               % +Lines, +Spelling, +Options, -Lattice
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module(faults).
:- use_module(lines).
:- use_module(paths).
:- use_module(slf_fields).
:- use_module(slf_scores).
:- set_prolog_flag(optimise, true).

/** <module> HTK's Standard Lattice Format (SLF)

    lmscale=12.0 wdpenalty=-2           header fields
    N=3 L=2                             the numbers of nodes and links
    I=1 W=box                           a node
    J=0 S=0 E=1 a=-310.2 l=-3.1         a link from node 0 to node 1

A word and its scores are on a link, or on the node that the link enters.

The main lattice may come after sub-lattices, each with a field SUBLAT=Name and ended by a line
with a full stop. A node with L=Name stands for a copy of one.
*/

%!  slf_lattice(+Lines:list(string), +Spelling, +Options:list, -Lattice) is det.
%
%   Lines and Spelling are those of source_lines/4. The states are the node numbers, `start`
%   before a start node that has a word, and Node/State inside a sub-lattice.

slf_lattice(Lines, Spelling, Options, Lattice) :-
    findall(Entry, ( data_line(Lines, Line, Text), entry(Spelling, Line, Text, Entry) ), Entries),
    lattices(Entries, Options, [], Lattice).

% Named has Name-Lattice for the sub-lattices so far.
lattices(Entries, Options, Named, Lattice) :-
    Entries = [Entry|_],
    arg(1, Entry, First),
    up_to_full_stop(Entries, HeaderFields, Nodes, Links, Rest),
    header(HeaderFields, Header),
    (   get_assoc('S', Header, Line-Name)
    ->  ( Rest == [] -> fault(Line, no_main_lattice) ; true ),
        select_option(start(_), Options, Inherited, _),
        lattice(First, Header, Nodes, Links, Named, Inherited, Part),
        lattices(Rest, Options, [Name-Part|Named], Lattice)
    ;   Rest = [Extra|_]
    ->  arg(1, Extra, Line),
        fault(Line, after_main_lattice)
    ;   lattice(First, Header, Nodes, Links, Named, Options, Lattice)
    ).

                 /*******************************
                 *             LINES            *
                 *******************************/

%   entry(+Spelling, +Line, +Text, -Entry) is det.
%
%   Entry is link(Line, From, To, Number, Label), node(Line, Number, SubLattice, Label),
%   header(Line, Fields) or full_stop(Line). Label is label(Word, Acoustic, Language, NGram,
%   Pronunciation). What the line does not give stays unbound.

entry(_, Line, ".", Entry) =>
    Entry = full_stop(Line).
entry(Spelling, Line, Text, Entry) =>
    line_fields(Spelling, Line, Text, Fields),
    (   memberchk('J'-_, Fields)
    ->  Entry = link(Line, _, _, _, Label),
        fill_in(Fields, Line, Entry, Label)
    ;   memberchk('I'-_, Fields)
    ->  Entry = node(Line, _, _, Label),
        fill_in(Fields, Line, Entry, Label)
    ;   maplist(header_field(Line), Fields, Located),
        Entry = header(Line, Located)
    ).

fill_in([], _, _, label(_, _, _, _, _)).
fill_in([Name-Value|Fields], Line, Entry, Label) :-
    (   slot(Name, Entry, Label, Slot)
    ->  ( var(Slot) -> true ; fault(Line, repeated(field, Name)) ),
        ( Name == 'S' -> integer_value(Line, Name, Value, Slot) ; Slot = Value )
    ;   functor(Entry, Kind, _),
        fault(Line, misplaced_field(Name, Kind))
    ),
    fill_in(Fields, Line, Entry, Label).

slot('I', node(_, Number, _, _), _, Number).
slot('L', node(_, _, SubLattice, _), _, SubLattice).
slot('S', link(_, From, _, _, _), _, From).
slot('E', link(_, _, To, _, _), _, To).
slot('J', link(_, _, _, Number, _), _, Number).
slot('W', _, label(Word, _, _, _, _), Word).
slot(a, _, label(_, Acoustic, _, _, _), Acoustic).
slot(l, _, label(_, _, Language, _, _), Language).
slot(n, _, label(_, _, _, NGram, _), NGram).
slot(r, _, label(_, _, _, _, Pronunciation), Pronunciation).

integer_value(Line, Name, Text, Integer) :-
    ( natural(Text, Integer) -> true ; fault(Line, not_an_integer(Name, Text)) ).

header_field(Line, Name-Given, Name-(Line-Value)) :-
    (   Name == 'L'
    ->  integer_value(Line, Name, Given, Value)
    ;   Name \== 'S',
        slot(Name, _, _, _)
    ->  fault(Line, misplaced_field(Name, header))
    ;   Name == dir,
        Given \== f
    ->  fault(Line, direction(Given))
    ;   Value = Given
    ).

up_to_full_stop([], [], [], [], []).
up_to_full_stop([Entry|Entries], Header, Nodes, Links, Rest) :-
    (   Entry = link(_, _, _, _, _)
    ->  Links = [Entry|More],
        up_to_full_stop(Entries, Header, Nodes, More, Rest)
    ;   Entry = node(_, _, _, _)
    ->  Nodes = [Entry|More],
        up_to_full_stop(Entries, Header, More, Links, Rest)
    ;   Entry = header(_, Fields)
    ->  append(Fields, More, Header),
        up_to_full_stop(Entries, More, Nodes, Links, Rest)
    ;   Header-Nodes-Links-Rest = []-[]-[]-Entries
    ).

header(Fields, Header) :-
    keysort(Fields, Sorted),
    (   nextto(Name-_, Name-(Line-_), Sorted)
    ->  fault(Line, repeated(field, Name))
    ;   list_to_assoc(Sorted, Header)
    ).

                 /*******************************
                 *           THE GRAPH          *
                 *******************************/

lattice(First, Header, Nodes, Links, Named, Options, lattice(Start, [End], Arcs)) :-
    must_be_complete(link, 4, 'L', Header, Links),
    ( Nodes == [] -> true ; must_be_complete(node, 2, 'N', Header, Nodes) ),
    must_have_words(First, Nodes, Links),
    node_table(Nodes, Header, Table),
    forall(member(Link, Links), must_join_nodes(Table, Link)),
    must_have_no_cycle(Links),
    (   Links == []
    ->  maplist(arg(2), Nodes, Sources),
        Sinks = Sources
    ;   path_ends(Links, Sources, Sinks)
    ),
    end_node(start, First, Header, Options, Sources, Table, StartNode),
    end_node(end, First, Header, [], Sinks, Table, node(_, End, _, _)),
    entrance(StartNode, Links, Start, AllLinks),
    scales(Header, Options, Scales),
    option(null_words(NullWords), Options, []),
    findall(Arc,
            (   member(Link, AllLinks),
                link_arc(Table, Scales, NullWords, Named, Link, Arc)
            ;   member(Node, Nodes),
                inner_arc(Named, Node, Arc)
            ),
            Arcs).

% The count in the header is how a file that was cut short is noticed.
must_be_complete(Kind, NumberIndex, CountField, Header, Entries) :-
    (   sort(NumberIndex, @=<, Entries, Sorted),
        nextto(Entry, Again, Sorted),
        arg(NumberIndex, Entry, Number),
        arg(NumberIndex, Again, Number)
    ->  arg(1, Again, Line),
        fault(Line, repeated(Kind, Number))
    ;   get_assoc(CountField, Header, Line-Promised),
        length(Entries, Count),
        Count =\= Promised
    ->  fault(Line, count(Kind, Promised, Count))
    ;   true
    ).

must_have_words(First, Nodes, Links) :-
    (   Nodes-Links == []-[]
    ->  fault(First, no_links)
    ;   Links = [link(Line, _, _, _, _)|_],
        \+ ( member(link(_, _, _, _, label(Word, _, _, _, _)), Links), nonvar(Word) ),
        \+ ( member(node(_, _, SubLattice, label(Word, _, _, _, _)), Nodes),
             ( nonvar(Word) ; nonvar(SubLattice) )
           )
    ->  fault(Line, no_words)
    ;   true
    ).

must_join_nodes(Table, link(Line, From, To, _, _)) :-
    ( var(From) -> fault(Line, no_value('S')) ; node(Table, Line, From, _) ),
    ( var(To) -> fault(Line, no_value('E')) ; node(Table, Line, To, _) ).

% Node definitions are optional. They are mostly numbered from 0 without gaps.
node_table([], Header, Table) =>
    ( get_assoc('N', Header, _-Count) -> Table = undefined(Count) ; Table = undefined(any) ).
node_table(Nodes, _, Table) =>
    sort(2, @<, Nodes, Sorted),
    length(Sorted, Count),
    (   last(Sorted, node(_, Last, _, _)),
        Last =:= Count-1
    ->  compound_name_arguments(Array, nodes, Sorted),
        Table = array(Count, Array)
    ;   map_list_to_pairs(arg(2), Sorted, Pairs),
        ord_list_to_assoc(Pairs, Assoc),
        Table = assoc(Assoc)
    ).

node(Table, Line, Number, Node) :-
    ( table_node(Table, Line, Number, Node) -> true ; fault(Line, no_such_node(Number)) ).

table_node(undefined(Count), Line, Number, node(Line, Number, _, label(_, _, _, _, _))) :-
    ( Count == any -> true ; Number < Count ).
table_node(array(Count, Array), _, Number, Node) :-
    Number < Count,
    Index is Number+1,
    arg(Index, Array, Node).
table_node(assoc(Assoc), _, Number, Node) :-
    get_assoc(Number, Assoc, Node).

% Which is `start` or `end`.
end_node(Which, First, Header, Options, Candidates, Table, Node) :-
    (   Option =.. [Which, Number],
        option(Option, Options)
    ->  Line = First
    ;   get_assoc(Which, Header, Line-Number)
    ->  true
    ;   Candidates = [One, Other|_]
    ->  fault(First, several_ends(Which, One, Other))
    ;   Candidates = [Number],
        Line = First
    ),
    node(Table, Line, Number, Node).

% No link enters the start node, so its word and scores need one of their own.
entrance(node(Line, Number, SubLattice, Label), Links, Start, AllLinks) :-
    Empty = label(_, _, _, _, _),
    (   var(SubLattice),
        ( Label =@= Empty ; Label =@= label('!NULL', _, _, _, _) )
    ->  Start-AllLinks = Number-Links
    ;   Start-AllLinks = start-[link(Line, start, Number, none, Empty)|Links]
    ).

link_arc(Table, Scales, NullWords, Named, link(Line, From, Number, _, Own), Arc) :-
    node(Table, Line, Number, Node),
    Node = node(_, _, _, Entered),
    link_word(Line, Own, Entered, Word),
    word_tokens(Word, NullWords, Tokens),
    link_weight(Scales, Line, Word, Own, Entered, Weight),
    ( sub_lattice(Named, Node, lattice(Start, _, _)) -> To = Number/Start ; To = Number ),
    Arc = arc(From, To, Tokens, Weight).

link_word(Line, label(Own, _, _, _, _), label(Entered, _, _, _, _), Word) :-
    (   ( var(Own) ; Own == '!NULL' )
    ->  ( var(Entered) -> Word = '!NULL' ; Word = Entered )
    ;   ( var(Entered) ; Entered == '!NULL' ; Entered == Own )
    ->  Word = Own
    ;   fault(Line, two_words(Own, Entered))
    ).

sub_lattice(Named, node(Line, _, Name, _), Lattice) :-
    nonvar(Name),
    ( memberchk(Name-Found, Named) -> Lattice = Found ; fault(Line, no_such_sub_lattice(Name)) ).

inner_arc(Named, Node, Arc) :-
    sub_lattice(Named, Node, lattice(_, [End], Arcs)),
    arg(2, Node, Number),
    (   member(arc(From, To, Tokens, Weight), Arcs),
        Arc = arc(Number/From, Number/To, Tokens, Weight)
    ;   Arc = arc(Number/End, Number, [], 0)
    ).
