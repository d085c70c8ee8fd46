:- module(packsem_draw_labels,
          [ variable_mark/2,            % ?Name, ?Mark
            mark_variables/2,           % +Variables, -Names
            term_label/3,               % +Term, +Width, -Label
            fits/2,                     % +Term, +Width
            word_label/3,               % +Word, +Width, -Label
            label_length/2,             % +Label, -Length
            label_html/3,               % +Label, +Highlighted, -Html
            counted/3                   % +Count, +Noun, -Text
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Terms and words as text in Graphviz's HTML-like labels

A _Label_ is a list of strings and variable(Name). Its HTML is ASCII, so that no
stream's encoding can spoil it.
*/

:- dynamic stored_key/1.
:- volatile stored_key/1.

%!  variable_mark(?Name:atom, ?Mark) is semidet.
%
%   Mark stands for a variable in the terms that this module takes.

variable_mark(Name, variable_mark(Key, Name)) :-
    mark_key(Key).

% A blob that no term of the user's can contain, so that none is taken for a mark.
mark_key(Key) :-
    ( stored_key(_) -> true ; trie_new(New), assertz(stored_key(New)) ),
    once(stored_key(Stored)),
    Key = Stored.

%!  mark_variables(+Variables:list, -Names:list(atom)) is det.
%
%   Binds Variables to marks with the names A, B and so on.

mark_variables(Variables, Names) :-
    foldl(mark_variable, Variables, Names, 0, _).

mark_variable(Variable, Name, Number, Next) :-
    format(atom(Name), '~W', ['$VAR'(Number), [numbervars(true)]]),
    variable_mark(Name, Variable),
    Next is Number+1.

%!  term_label(+Term, +Width:positive_integer, -Label:list) is det.
%
%   Label ends in an ellipsis if Term needs more than Width characters.

term_label(Term, Width, Label) :-
    written(Term, _, Whole),
    clipped(Whole, Width, Label).

%!  fits(+Term, +Width:positive_integer) is semidet.

fits(Term, Width) :-
    written(Term, 0, Whole),
    clipped(Whole, Width, Whole).

% Quoting escapes control characters, so one of them can set off the variables.
written(Term, Depth, Label) :-
    ( write_length(Term, _, [max_length(4000), cycles(true)]) -> Depth = 0 ; Depth = 8 ),
    format(string(Text), '~W',
           [ Term,
             [ quoted(true), character_escapes(true), numbervars(false), max_depth(Depth),
               portray_goal(packsem_draw_labels:write_mark)
             ]
           ]),
    split_string(Text, "\x1\", "", Parts),
    alternating(Parts, Label).

:- public write_mark/2.

write_mark(Mark, _Options) :-
    variable_mark(_, Any),
    subsumes_term(Any, Mark),
    variable_mark(Name, Mark),
    format('\x1\~w\x1\', [Name]).

alternating([Before|Parts], [Before|Label]) :-
    (   Parts = [String, After|Rest]
    ->  atom_string(Name, String),
        string_length(Before, Last),
        phrase(( space(Before, Last), [variable(Name)], space(After, 1) ), Label, More),
        alternating([After|Rest], More)
    ;   Label = []
    ).

% The writer does not separate portrayed text from an operator such as `is`.
space(Text, Index) -->
    ( { string_code(Index, Text, Code), code_type(Code, csym) } -> [" "] ; [] ).

clipped([], _, []).
clipped([Part|Parts], Width, Label) :-
    part_length(Part, Length),
    (   Length =< Width
    ->  Left is Width-Length,
        Label = [Part|More],
        clipped(Parts, Left, More)
    ;   Part = variable(_)
    ->  Label = ["\u2026"]
    ;   sub_string(Part, 0, Width, _, Start),
        Label = [Start, "\u2026"]
    ).

%!  word_label(+Word, +Width:positive_integer, -Label:list) is det.
%
%   As term_label/3, but text is quoted only if it would be invisible.

word_label(Word, Width, Label) :-
    (   ( atom(Word) ; string(Word) ),
        \+ normalize_space(string(""), Word)
    ->  atom_string(Word, Text),
        clipped([Text], Width, Label)
    ;   term_label(Word, Width, Label)
    ).

%!  label_length(+Label:list, -Length:nonneg) is det.

label_length(Label, Length) :-
    maplist(part_length, Label, Lengths),
    sum_list(Lengths, Length).

part_length(Part, Length) :-
    ( Part = variable(Text) -> true ; Text = Part ),
    string_length(Text, Length).

%!  label_html(+Label:list, +Highlighted:list(atom), -Html:string) is det.
%
%   Highlighted are names of variables.

label_html(Label, Highlighted, Html) :-
    with_output_to(string(Html), maplist(write_part(Highlighted), Label)).

write_part(Highlighted, Part) :-
    (   Part = variable(Name)
    ->  (   memberchk(Name, Highlighted)
        ->  format('<FONT COLOR="#c2410c"><B>~w</B></FONT>', [Name])
        ;   write(Name)
        )
    ;   string_codes(Part, Codes),
        maplist(write_code, Codes)
    ).

write_code(Code) :-
    (   escape(Code, Text)
    ->  write(Text)
    ;   between(32, 126, Code)
    ->  put_code(Code)
    ;   unprintable(Code)
    ->  format('\\\\x~16r\\\\', [Code])
    ;   format('&#~d;', [Code])
    ).

escape(0'&, '&amp;').
escape(0'<, '&lt;').
escape(0'>, '&gt;').
escape(0'", '&quot;').
escape(0'\\, '\\\\').
escape(0'], '&#93;').                  % Graphviz cannot read a label that is just this.
escape(0'\n, '\\\\n').
escape(0'\t, '\\\\t').

unprintable(Code) :- Code < 0xa0.
unprintable(Code) :- between(0xd800, 0xdfff, Code).
unprintable(Code) :- between(0xfffe, 0xffff, Code).

%!  counted(+Count:nonneg, +Noun:atom, -Text:string) is det.
%
%   Text is Count and Noun, in the plural if need be. A huge count keeps three digits.

counted(Count, Noun, Text) :-
    ( Count =:= 1 -> Ending = '' ; Ending = s ),
    (   Count < 10^15
    ->  format(string(Text), '~D ~w~w', [Count, Noun, Ending])
    ;   number_codes(Count, [First, Second, Third|Rest]),
        length([Second, Third|Rest], Exponent),
        format(string(Text), '~c.~c~ce~d ~ws', [First, Second, Third, Exponent, Noun])
    ).
