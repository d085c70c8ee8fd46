:- module(packsem_lattice,
          [ read_lattice/2,             % +Source, -Lattice
            read_lattice/3,             % +Source, -Lattice, +Options
            edit_lattice/3              % +Tokens, +MaxEdits, -Lattice
          ]).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(core/errors).
:- use_module(core/tracing).
:- use_module(lattice/faults).
:- use_module(lattice/fst).
:- use_module(lattice/lines).
:- use_module(lattice/slf).

/** <module> Lattices from a speech recogniser, and of the likely corrections of a sentence

packed_semantics/3 takes lattice(Start, Finals, Arcs) in place of a list of tokens, and parses
all its paths at once. This finds the best hypothesis that the grammar accepts:

    ?- read_lattice('utterance.slf', Lattice),
       packed_semantics(command(Command), Lattice, Readings, [tokens(Words)]),
       once(packed_best(Readings, _)).

With edit_lattice(Typed, 2, Lattice) as the first goal, it finds the smallest repair of a sentence.
*/

:- predicate_options(read_lattice/3, 3,
                     [ format(oneof([slf, fst])), encoding(atom), null_words(list(atom)),
                       acscale(number), lmscale(number), wdpenalty(number),
                       acceptor(boolean), labels(oneof([input, output])), symbols(any),
                       start(nonneg)
                     ]).

%!  read_lattice(+Source, -Lattice) is det.
%!  read_lattice(+Source, -Lattice, +Options:list) is det.
%
%   Reads HTK's Standard Lattice Format (SLF) or OpenFst's text format. Source is a file, which may
%   be compressed with gzip, stream(Stream) or string(Text). Words are atoms, null words and
%   sentence marks are empty arcs, and weights are natural logarithms. Options are
%
%     - format(+Format)
%       `slf` or `fst`. By default the first line decides.
%     - encoding(+Encoding)
%       Of a file without a byte order mark. The default is `utf8`.
%     - null_words(+Words)
%       More words to leave out, such as '<sil>'.
%     - acscale(+Factor), lmscale(+Factor), wdpenalty(+Weight)
%       Replace those of an SLF header.
%     - acceptor(+Boolean)
%       Whether an arc of OpenFst has one label or two, where the columns leave that open.
%     - labels(+Side)
%       The words of a transducer are its `output` labels (the default), or its `input` labels.
%     - symbols(+Source)
%       OpenFst's symbol table, if the labels are numbers.
%     - start(+State)
%       The start state, in place of the one that the file implies.
%
%   @error syntax_error(lattice(Cause)), with the file and the line as its context.

read_lattice(Source, Lattice) :-
    read_lattice(Source, Lattice, []).

read_lattice(Source, Lattice, Options) :-
    must_be_options(Options),
    forall(( member(Option, Options), option_type(Option, Type, Value) ), must_be(Type, Value)),
    locating_faults(Source, source_lattice(Source, Options, Found)),
    Lattice = Found.

option_type(format(Format), oneof([slf, fst]), Format).
option_type(encoding(Encoding), atom, Encoding).
option_type(null_words(Words), list(atom), Words).
option_type(acscale(Factor), number, Factor).
option_type(lmscale(Factor), number, Factor).
option_type(wdpenalty(Weight), number, Weight).
option_type(acceptor(IsAcceptor), boolean, IsAcceptor).
option_type(labels(Side), oneof([input, output]), Side).
option_type(start(State), nonneg, State).

source_lattice(Source, Options, Lattice) :-
    source_lines(Source, Options, Lines, Spelling),
    ( data_line(Lines, Line, Text) -> true ; fault(1, empty) ),
    ( option(format(Format), Options) -> true ; line_format(Line, Text, Format) ),
    (   Format == slf
    ->  slf_lattice(Lines, Spelling, Options, Lattice)
    ;   fst_lattice(Lines, Spelling, Options, Lattice)
    ).

line_format(Line, Text, Format) :-
    columns(Text, [First|_]),
    (   natural(First, _)
    ->  Format = fst
    ;   sub_string(First, _, _, _, "=")
    ->  Format = slf
    ;   fault(Line, unknown_format(Text))
    ).

%!  edit_lattice(+Tokens:list, +MaxEdits:nonneg, -Lattice) is det.
%
%   The paths of Lattice are the ways to change Tokens by at most MaxEdits insertions, deletions
%   and substitutions, each of which weighs -1. A new token is a variable, which the grammar
%   binds. Several paths may spell the same list: packed_best/3 gives each list once.
%
%   A state is Position-Edits, for so many of Tokens used up with so many edits.

edit_lattice(Tokens, MaxEdits, Lattice) :-
    must_be(list, Tokens),
    must_be(nonneg, MaxEdits),
    length(Tokens, Length),
    findall(Length-Edits, between(0, MaxEdits, Edits), Finals),
    findall(Arc, edit_arc(Tokens, Length, MaxEdits, Arc), Arcs),
    Lattice = lattice(0-0, Finals, Arcs).

edit_arc(Tokens, _, MaxEdits, arc(Position-Edits, Next-Edits, [Token], 0)) :-
    nth0(Position, Tokens, Token),
    Next is Position+1,
    between(0, MaxEdits, Edits).
edit_arc(_, Length, MaxEdits, arc(Position-Edits, Next-More, Written, -1)) :-
    between(0, Length, Position),
    between(1, MaxEdits, More),
    Edits is More-1,
    edit(_, Used, Written),
    Next is Position+Used,
    Next =< Length.

% edit(?Name, ?TokensUsedUp, ?TokensWritten)
edit(substitution, 1, [_]).
edit(deletion, 1, []).
edit(insertion, 0, [_]).
