:- module(packsem_excerpts,
          [ input_kind/2,               % +Tokens, -Kind
            place_text/4,               % +Kind, +Tokens, +Position, -Text
            line_at/4,                  % +Tokens, +Position, -Before, -After
            tokens_text/3,              % +Kind, +Tokens, -Text
            term_text/3                 % @Term, +MaxDepth, -Text
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Shows pieces of the input, as text if it is codes or characters */

%!  input_kind(+Tokens:list, -Kind) is det.
%
%   Kind is `text` or `tokens`.

input_kind(Tokens, Kind) :-
    (   Tokens \== [],
        ( maplist(is_code, Tokens) ; maplist(is_character, Tokens) )
    ->  Kind = text
    ;   Kind = tokens
    ).

% A list such as [1,2,3] is more likely numbers than control characters.
is_code(Token) :-
    integer(Token),
    (   between(32, 0x10ffff, Token)
    ->  \+ between(0xd800, 0xdfff, Token)
    ;   memberchk(Token, `\t\n\r`)
    ).

is_character(Token) :-
    atom(Token),
    atom_length(Token, 1).

is_newline(Token) :-
    memberchk(Token, [0'\n, '\n']).

%!  place_text(+Kind, +Tokens:list, +Position:nonneg, -Text:string) is det.
%
%   Lines and columns count from 1.

place_text(tokens, _, Position, Text) :-
    format(string(Text), "position ~d", [Position]).
place_text(text, Tokens, Position, Text) :-
    split_at(Position, Tokens, Read, _),
    include(is_newline, Read, Newlines),
    length([first|Newlines], Line),
    line_at(Tokens, Position, Before, _),
    length([first|Before], Column),
    format(string(Text), "line ~d, column ~d", [Line, Column]).

%!  line_at(+Tokens:list, +Position:nonneg, -Before:list, -After:list) is det.
%
%   Before and After are the two parts of the line that Position is in.

line_at(Tokens, Position, Before, After) :-
    split_at(Position, Tokens, Read, Unread),
    reverse(Read, Backwards),
    up_to_newline(Backwards, Reversed),
    reverse(Reversed, Before),
    up_to_newline(Unread, After).

split_at(Position, Tokens, Read, Unread) :-
    length(Read, Position),
    append(Read, Unread, Tokens).

up_to_newline([Token|Tokens], Line), \+ is_newline(Token) =>
    Line = [Token|Rest],
    up_to_newline(Tokens, Rest).
up_to_newline(_, Line) =>
    Line = [].

%!  tokens_text(+Kind, +Tokens:list, -Text:string) is det.
%
%   Text is quoted, and leaves out the middle if there are many.

tokens_text(Kind, Tokens, Text) :-
    (   Kind == text,
        ( Tokens == [] ; input_kind(Tokens, text) )
    ->  shortened(Tokens, 16, Parts),
        maplist(quoted_text, Parts, Texts)
    ;   shortened(Tokens, 4, Parts),
        maplist(quoted_tokens, Parts, Texts)
    ),
    atomic_list_concat(Texts, '...', Atom),
    atom_string(Atom, Text).

shortened(Tokens, Kept, Parts) :-
    length(Tokens, Length),
    (   Length > 2*Kept+2
    ->  split_at(Kept, Tokens, First, _),
        Skipped is Length-Kept,
        split_at(Skipped, Tokens, _, Last),
        Parts = [First, Last]
    ;   Parts = [Tokens]
    ).

quoted_text(Tokens, Text) :-
    text_to_string(Tokens, String),
    format(string(Text), "~q", [String]).

quoted_tokens(Tokens, Text) :-
    term_text(Tokens, 16, Text).

%!  term_text(@Term, +MaxDepth:positive_integer, -Text:string) is det.
%
%   Names the variables as listing/1 does, but without numbervars/3, after which a '$VAR' term of
%   the user's would look like one.

term_text(Term, MaxDepth, Text) :-
    copy_term_nat(Term, Copy),
    term_singletons(Copy, Singletons),
    maplist(binding('_'), Singletons, Anonymous),
    term_variables(Singletons-Copy, Variables),
    append(Singletons, Shared, Variables),
    foldl(numbered_binding, Shared, Named, 0, _),
    append(Anonymous, Named, Bindings),
    Options = [quoted(true), variable_names(Bindings), max_depth(MaxDepth)],
    format(string(Text), "~W", [Copy, Options]).

binding(Name, Variable, Name = Variable).

numbered_binding(Variable, Name = Variable, Number, Next) :-
    format(atom(Name), '~W', ['$VAR'(Number), [numbervars(true)]]),
    Next is Number+1.
