:- module(packsem_lattice_lines,
          [ source_lines/4,             % +Source, +Options, -Lines, -Spelling
            data_line/3,                % +Lines, -Number, -Text
            columns/2,                  % +Text, -Columns
            natural/2,                  % +Text, -Integer
            decimal/2,                  % +Text, -Number
            text_word/4,                % +Spelling, +Line, +Text, -Word
            bytes_word/3,               % +Line, +Bytes, -Word
            word_tokens/3               % +Word, +NullWords, -Tokens
          ]).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(utf8)).
:- use_module(faults).
:- if(exists_source(library(zlib))).
:- autoload(library(zlib), [gzopen/4]).
:- endif.
:- set_prolog_flag(optimise, true).

/** <module> What both lattice formats are made of: lines, columns, numbers and words

A file that is taken for UTF-8 is read as bytes, and only its words are decoded. Prolog's own
decoder goes on after a wrong byte, and so would garble the words of a Latin-1 file.
*/

%!  source_lines(+Source, +Options:list, -Lines:list(string), -Spelling) is det.
%
%   Lines have no white space at either end. Spelling is `bytes` if they have yet to be decoded,
%   and else `characters`.

source_lines(Source, Options, Lines, Spelling) :-
    source_text(Source, Options, Text, Spelling),
    ( sub_string(Text, _, _, _, "\0\") -> fault(1, binary) ; true ),
    (   sub_string(Text, _, _, _, "\n")
    ->  split_string(Text, "\n", " \t\r\x1a\", [Marked|Others])
    ;   split_string(Text, "\r", " \t", [Marked|Others])
    ),
    byte_order_mark(Spelling, Mark),
    ( string_concat(Mark, Bare, Marked) -> true ; Bare = Marked ),
    split_string(Bare, "", " \t", [First]),
    Lines = [First|Others].

byte_order_mark(characters, "\uFEFF").
byte_order_mark(bytes, "\xEF\\xBB\\xBF\").

source_text(Source, _, _, _), var(Source) =>
    instantiation_error(Source).
source_text(string(Given), _, Text, Spelling) =>
    text_to_string(Given, Text),
    Spelling = characters.
source_text(stream(Stream), _, Text, Spelling) =>
    stream_text(Stream, Text, Spelling).
source_text(Source, Options, Text, Spelling), blob(Source, stream) =>
    source_text(stream(Source), Options, Text, Spelling).
source_text(Source, Options, Text, Spelling) =>
    absolute_file_name(Source, File, [access(read)]),
    setup_call_cleanup(open_file(File, Stream),
                       ( set_encoding(Stream, Options), stream_text(Stream, Text, Spelling) ),
                       close(Stream)).

set_encoding(Stream, Options) :-
    (   stream_property(Stream, bom(true))
    ->  stream_property(Stream, encoding(Encoding))
    ;   option(encoding(Encoding), Options, utf8)
    ),
    ( Encoding == utf8 -> Read = octet ; Read = Encoding ),
    set_stream(Stream, encoding(Read)).

open_file(File, Stream) :-
    (   file_name_extension(_, gz, File),
        exists_source(library(zlib))
    ->  gzopen(File, read, Stream, [])
    ;   open(File, read, Stream, [bom(true)])
    ).

stream_text(Stream, Text, Spelling) :-
    read_string(Stream, _, Text),
    ( stream_property(Stream, encoding(octet)) -> Spelling = bytes ; Spelling = characters ).

%!  data_line(+Lines:list(string), -Number:positive_integer, -Text:string) is nondet.
%
%   Text is a line that is neither blank nor a comment.

data_line(Lines, Number, Text) :-
    nth1(Number, Lines, Text),
    string_code(1, Text, First),
    First =\= 0'#.

%!  columns(+Text:string, -Columns:list(string)) is det.
%
%   Any run of spaces and tabs separates two columns.

columns(Text, Columns) :-
    split_string(Text, " \t", " \t", Columns).

%!  natural(+Text:string, -Integer:nonneg) is semidet.

natural(Text, Integer) :-
    split_string(Text, "", "0123456789", [""]),
    atom_number(Text, Integer).

%!  decimal(+Text:string, -Number:number) is semidet.
%
%   Text is a finite number as C writes it. Prolog's other notations, such as 0'a, are not.

decimal(Text, Number) :-
    split_string(Text, "", "0123456789+-.eE", [""]),
    (   atom_number(Text, Found)
    ->  Number = Found
    ;   split_string(Text, ".", "", [Whole, Fraction]),
        with_digits_on_both_sides(Whole, Fraction, Parts),
        atomics_to_string(Parts, Complete),
        atom_number(Complete, Number)
    ).

% Prolog reads neither .5 nor 5.
with_digits_on_both_sides(Whole, Fraction, Parts) :-
    (   string_code(1, Fraction, Code),
        code_type(Code, digit)
    ->  memberchk(Whole, ["", "-", "+"]),
        Parts = [Whole, "0.", Fraction]
    ;   Parts = [Whole, ".0", Fraction]
    ).

%!  text_word(+Spelling, +Line:positive_integer, +Text:string, -Word:atom) is det.
%!  bytes_word(+Line:positive_integer, +Bytes:list(nonneg), -Word:atom) is det.
%
%   Bytes have to be UTF-8.

text_word(characters, _, Text, Word) :-
    atom_string(Word, Text).
text_word(bytes, Line, Text, Word) :-
    string_codes(Text, Bytes),
    bytes_word(Line, Bytes, Word).

bytes_word(Line, Bytes, Word) :-
    (   is_ascii(Bytes)
    ->  atom_codes(Word, Bytes)
    ;   phrase(utf8_codes(Codes), Bytes),
        forall(member(Code, Codes), ( Code < 0xd800 ; between(0xe000, 0x10ffff, Code) )),
        atom_codes(Word, Codes),
        string_bytes(Word, Again, utf8),
        Again == Bytes
    ->  true
    ;   fault(Line, not_utf8)
    ).

is_ascii([]).
is_ascii([Byte|Bytes]) :-
    Byte < 128,
    is_ascii(Bytes).

%!  word_tokens(+Word:atom, +NullWords:list(atom), -Tokens:list(atom)) is det.
%
%   Tokens is empty for a null word, a sentence mark or one of NullWords.

word_tokens(Word, NullWords, Tokens) :-
    ( ( is_null_word(Word) ; memberchk(Word, NullWords) ) -> Tokens = [] ; Tokens = [Word] ).

is_null_word('!NULL').
is_null_word('<eps>').
is_null_word('<epsilon>').
is_null_word('<s>').
is_null_word('</s>').
is_null_word('!ENTER').
is_null_word('!EXIT').
is_null_word('!SENT_START').
is_null_word('!SENT_END').
is_null_word('SENT-START').
is_null_word('SENT-END').
