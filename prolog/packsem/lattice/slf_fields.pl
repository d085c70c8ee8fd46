:- module(packsem_lattice_slf_fields,
          [ line_fields/4               % +Spelling, +Line, +Text, -Fields
          ]).
:- use_module(library(apply)).
:- use_module(library(dcg/basics)).
:- use_module(library(lists)).
:- use_module(faults).
:- use_module(lines).
:- set_prolog_flag(optimise, true).

/** <module> The fields of one line of HTK's Standard Lattice Format

A field is Name=Value. A value may be in single or double quotes. A backslash protects the next
character, or begins a byte in three octal digits, which is how HTK writes what is not ASCII.
*/

%!  line_fields(+Spelling, +Line:positive_integer, +Text:string, -Fields:list(pair)) is det.
%
%   Fields has Name-Value for the fields that bear on words, paths or weights. Name is the short
%   name, if there is one. Value is a number or, for a word, an atom. `L` is the number of links
%   in a header but names a sub-lattice in a node, and `S` likewise has two meanings, so these
%   are left as strings.

line_fields(Spelling, Line, Text, Fields) :-
    (   split_string(Text, "\"'\\#", "", [_])
    ->  columns(Text, Columns),
        plain_fields(Columns, Spelling, Line, Fields)
    ;   ( Spelling == bytes -> string_codes(Text, Bytes) ; string_bytes(Text, Bytes, utf8) ),
        phrase(quoted_fields(Line, Fields), Bytes)
    ).

plain_fields([], _, _, []).
plain_fields([Column|Columns], Spelling, Line, Fields) :-
    (   sub_atom(Column, Before, 1, After, =)
    ->  sub_atom(Column, 0, Before, _, Name),
        sub_string(Column, _, After, 0, Value),
        field(Name, Value, Spelling, Line, Fields, More)
    ;   fault(Line, not_a_field(Column))
    ),
    plain_fields(Columns, Spelling, Line, More).

quoted_fields(Line, Fields) -->
    whites,
    (   ( eos ; "#", remainder(_) )
    ->  { Fields = [] }
    ;   string_without(`= \t`, NameCodes),
        { atom_codes(Name, NameCodes) },
        ( "=" -> [] ; { fault(Line, not_a_field(Name)) } ),
        value(Line, Bytes),
        { string_codes(Value, Bytes),
          field(Name, Value, bytes, Line, Fields, More)
        },
        quoted_fields(Line, More)
    ).

% PocketSphinx writes words such as 'em without an escape, so a lone apostrophe is part of a word.
value(Line, Bytes) -->
    (   [Quote],
        { memberchk(Quote, `"'`) },
        escaped([Quote], Line, Bytes),
        [Quote],
        \+ nonblank(_)
    ->  []
    ;   "\""
    ->  { fault(Line, open_quote) }
    ;   escaped(` \t`, Line, Bytes)
    ).

escaped(Ends, Line, Bytes) -->
    (   "\\"
    ->  escape(Line, Byte),
        { Bytes = [Byte|More] },
        escaped(Ends, Line, More)
    ;   [Byte],
        { \+ memberchk(Byte, Ends) }
    ->  { Bytes = [Byte|More] },
        escaped(Ends, Line, More)
    ;   { Bytes = [] }
    ).

escape(Line, Byte) -->
    (   octal(A), octal(B), octal(C), { A < 4 }
    ->  { Byte is 64*A + 8*B + C }
    ;   \+ octal(_),
        [Byte]
    ->  []
    ;   { fault(Line, escape) }
    ).

octal(Digit) -->
    [Code],
    { between(0'0, 0'7, Code), Digit is Code-0'0 }.

% The format lets a reader ignore the fields that it does not know. One that differs from a known
% name only in case is more likely a slip, after which words or scores would be missing.
field(Name, Text, Spelling, Line, Fields, More) :-
    (   field_type(Name, Short, Type)
    ->  (   Type == ignored
        ->  Fields = More
        ;   typed_value(Type, Spelling, Line, Name, Text, Value),
            Fields = [Short-Value|More]
        )
    ;   ( upcase_atom(Name, Known) ; downcase_atom(Name, Known) ),
        field_type(Known, _, Type),
        Type \== ignored
    ->  fault(Line, misspelt_field(Name, Known))
    ;   atom_codes(Name, [First|Codes]),
        forall(member(Code, [First|Codes]), ( Code < 128, code_type(Code, csym) ))
    ->  Fields = More
    ;   fault(Line, not_a_field(Name))
    ).

typed_value(natural, _, Line, Name, Text, Value) :-
    ( natural(Text, Value) -> true ; fault(Line, not_an_integer(Name, Text)) ).
typed_value(decimal, _, Line, Name, Text, Value) :-
    ( decimal(Text, Value) -> true ; fault(Line, not_a_number(Name, Text)) ).
typed_value(word, Spelling, Line, Name, Text, Value) :-
    ( Text == "" -> fault(Line, no_value(Name)) ; text_word(Spelling, Line, Text, Value) ).
typed_value(string, _, _, _, Text, Text).

% field_type(?Name, ?ShortName, ?Type)
field_type('N', 'N', natural).
field_type('NODES', 'N', natural).
field_type('L', 'L', string).
field_type('LINKS', 'L', string).
field_type('SUBLAT', 'S', string).
field_type(start, start, natural).
field_type(end, end, natural).
field_type(dir, dir, word).
field_type(base, base, decimal).
field_type(acscale, acscale, decimal).
field_type(lmscale, lmscale, decimal).
field_type(ngscale, ngscale, decimal).
field_type(prscale, prscale, decimal).
field_type(wdpenalty, wdpenalty, decimal).
field_type(lmpen, wdpenalty, decimal).
field_type('I', 'I', natural).
field_type('J', 'J', natural).
field_type('S', 'S', string).
field_type('START', 'S', string).
field_type('E', 'E', natural).
field_type('END', 'E', natural).
field_type('W', 'W', word).
field_type('WORD', 'W', word).
field_type(a, a, decimal).
field_type(acoustic, a, decimal).
field_type(l, l, decimal).
field_type(language, l, decimal).
field_type(n, n, decimal).
field_type(ngram, n, decimal).
field_type(r, r, decimal).
field_type(t, t, ignored).
field_type(v, v, ignored).
field_type(d, d, ignored).
field_type(s, s, ignored).
field_type(p, p, ignored).
