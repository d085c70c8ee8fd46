:- module(packsem_lattice_faults,
          [ fault/2,                    % +Line, +Cause
            locating_faults/2           % +Source, :Goal
          ]).
:- use_module(library(apply)).

/** <module> What can be wrong with a lattice file, and the message for each cause */

:- meta_predicate locating_faults(+, 0).

%!  fault(+Line:positive_integer, +Cause) is det.
%
%   Does not return.

fault(Line, Cause) :-
    throw(packsem_lattice_fault(Line, Cause)).

%!  locating_faults(+Source, :Goal) is det.
%
%   Calls Goal, and turns a fault/2 into a syntax error in Source.

locating_faults(Source, Goal) :-
    catch(Goal, packsem_lattice_fault(Line, Cause),
          ( source_name(Source, Name),
            throw(error(syntax_error(lattice(Cause)), file(Name, Line, -1, 0)))
          )).

source_name(string(_), Name) =>
    Name = '<string>'.
source_name(stream(Stream), Name) =>
    ( stream_property(Stream, file_name(File)) -> Name = File ; Name = '<stream>' ).
source_name(Source, Name), blob(Source, stream) =>
    source_name(stream(Source), Name).
source_name(Source, Name) =>
    absolute_file_name(Source, Name, [access(read)]).

:- multifile prolog:error_message//1.

prolog:error_message(syntax_error(lattice(Cause))) -->
    { cause(Cause, Format, Arguments0),
      maplist(shortened, Arguments0, Arguments)
    },
    [ 'Cannot read the lattice: ', Format-Arguments ].

shortened(Argument, Shown) :-
    (   ( string(Argument) ; atom(Argument) ),
        sub_string(Argument, 0, 60, After, Start),
        After > 0
    ->  string_concat(Start, "...", Shown)
    ;   Shown = Argument
    ).

% Either format
cause(empty, "there is nothing but blank lines and comments", []).
cause(binary, "this is not text. Print a compiled FST with fstprint; for UTF-16 without a byte \c
               order mark, use the option encoding(utf16le)", []).
cause(unknown_format(Text), "~q is neither fields of HTK's SLF (Name=Value) nor an arc of OpenFst \c
                             (From To Label). A comment begins with #", [Text]).
cause(not_utf8, "a word is not in UTF-8. Name the encoding, as in the option \c
                 encoding(iso_latin_1), and write its bytes without escapes", []).
cause(not_a_number(What, Text), "~w needs a finite number such as -1.5, not ~q", [What, Text]).
cause(repeated(Kind, Name), "the ~w ~w is given twice", [Kind, Name]).
cause(cycle(State), "this arc leads back to state ~w, and a lattice has no cycles", [State]).
% SLF
cause(not_a_field(Text), "~q is not of the form Name=Value. Put quotes around a word that has \c
                          spaces, and no spaces around the =", [Text]).
cause(misspelt_field(Name, Known), "there is no field ~w=. Is it ~w=?", [Name, Known]).
cause(misplaced_field(Name, Kind), "the field ~w= has no place in a ~w line. A node begins with \c
                                    I=, and a link with J=", [Name, Kind]).
cause(not_an_integer(Name, Text), "~w needs an integer from 0 up, not ~q", [Name, Text]).
cause(no_value(Name), "the field ~w= is missing or empty", [Name]).
cause(open_quote, "a quoted value does not end at its closing quote. Write \\\" for a quote \c
                   that belongs to a word", []).
cause(escape, "a backslash needs a character after it, or three octal digits", []).
cause(count(Kind, Promised, Count), "the header promises ~D ~ws, but there are ~D",
      [Promised, Kind, Count]).
cause(no_links, "there are no nodes (I=) and no links (J=)", []).
cause(no_words, "neither the links nor the nodes have words (W=)", []).
cause(no_such_node(Number), "there is no node ~d", [Number]).
cause(several_ends(Which, One, Other), "both node ~d and node ~d could be the ~w. Name one in the \c
                                        header, as in ~w=~d", [One, Other, Which, Which, One]).
cause(two_words(Own, Entered), "the link has the word ~q, but the node that it enters has ~q",
      [Own, Entered]).
cause(direction(Direction), "only forward lattices can be read, not dir=~w", [Direction]).
cause(base(Base), "~w is no base of logarithms", [Base]).
cause(negative_probability(Score), "base=0 says that scores are probabilities, but this one is ~w",
      [Score]).
cause(weight, "the weight is too large for a float", []).
cause(no_such_sub_lattice(Name), "no sub-lattice ~w has come before", [Name]).
cause(no_main_lattice, "after this sub-lattice, a line with a full stop and the main lattice are \c
                        missing. If this is a link, it lacks J=", []).
cause(after_main_lattice, "there is more after the end of the main lattice", []).
% OpenFst
cause(not_a_state(Text), "a state is an integer from 0 up, not ~q", [Text]).
cause(columns(Count, true), "~d columns are too many for an acceptor, whose arcs are \c
                             From To Label [Cost]", [Count]).
cause(columns(Count, false), "~d columns do not fit a transducer, whose arcs are \c
                              From To Input Output [Cost]", [Count]).
cause(cost_or_label(Text), "~q may be a cost or an output label. Say which with the option \c
                            acceptor(true) or acceptor(false)", [Text]).
cause(doubtful_start(State), "the first line makes ~d the start state, but the arcs do not begin \c
                              there. Put an arc from the start state first, or use the option \c
                              start(State)", [State]).
cause(no_final_state, "no line names a final state", []).
cause(symbol_line, "a line of a symbol table is a word and its number", []).
cause(not_a_symbol(Label), "the label ~q is not a number of the symbol table", [Label]).
