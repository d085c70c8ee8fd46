:- module(packsem_diagnosis,
          [ diagnosis/3,                % +Start, +Tokens, -Diagnosis
            print_diagnosis/2           % +Start, +Tokens
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(excerpts).
:- use_module(probes).
:- use_module(replay).
:- use_module(vocabulary).

/** <module> Tells the grammar writer why a sentence has no parse */

%!  diagnosis(+Start, +Tokens:list, -Diagnosis) is det.
%
%   See why_no_parse/3. Tokens has no reading. Prints a warning if Diagnosis is uncertain.

diagnosis(Start, Tokens, Diagnosis) :-
    diagnosis(Start, Tokens, Found, Doubts),
    ( Doubts == [] -> true ; print_message(warning, packsem(uncertain_diagnosis(Doubts))) ),
    Diagnosis = Found.

diagnosis(Start, Tokens, no_parse(Read, Found, Expected, Unknown), Doubts) :-
    replay(Start, Tokens, false, dead_end, Read-Wanted, AllDoubts),
    exclude(subsumes_term(delayed(_, _)), AllDoubts, Doubts),
    length(Before, Read),
    append(Before, After, Tokens),
    ( After = [Token|_] -> Found = [Token] ; Found = end_of_input ),
    map_list_to_pairs(rank, Wanted, Ranked),
    sort(Ranked, Sorted),
    pairs_values(Sorted, Expected),
    unknown_tokens(Start, After, Unknown).

dead_end(_, Read-Wanted) :-
    furthest(Read, Wanted).

rank(_//_, 1).
rank([_], 2).
rank(end_of_input, 3).

%!  print_diagnosis(+Start, +Tokens:list) is det.

print_diagnosis(Start, Tokens) :-
    diagnosis(Start, Tokens, Diagnosis, Doubts),
    input_kind(Tokens, Kind),
    print_diagnosis(Kind, Tokens, Diagnosis),
    (   Doubts == []
    ->  true
    ;   phrase(uncertainty(Doubts), Lines),
        print_message_lines(current_output, '', Lines)
    ).

print_diagnosis(Kind, Tokens, no_parse(Read, Found, Expected, Unknown)) :-
    (   Found == end_of_input,
        memberchk(end_of_input, Expected)
    ->  format("The rules cover all ~d tokens, but their arguments clash.~n", [Read])
    ;   place_text(Kind, Tokens, Read, Place),
        item_text(Kind, Found, Next),
        format("No rule gets further than ~w, before ~w.~n", [Place, Next]),
        ( Kind == text -> print_line(Tokens, Read) ; true ),
        (   \+ \+ memberchk(Found, Expected)
        ->  format("A rule has this token, but its features clash with what came before.~n")
        ;   true
        ),
        print_list('Expected', item_text(Kind), Expected)
    ),
    print_list('Unknown tokens', token_text(Kind), Unknown).

print_line(Tokens, Position) :-
    line_at(Tokens, Position, Before, After),
    reverse(Before, Backwards),
    at_most(60, Backwards, Reversed),
    reverse(Reversed, Left),
    at_most(30, After, Right),
    maplist(printable, [Left, Right], [LeftText, RightText]),
    length(Left, Width),
    format("    ~s~s~n    ~*c^~n", [LeftText, RightText, Width, 0' ]).

printable(Tokens, Codes) :-
    text_to_string(Tokens, String),
    string_codes(String, Raw),
    maplist(visible_code, Raw, Codes).

visible_code(Code, Shown) :-
    ( code_type(Code, cntrl) -> Shown = 32 ; Shown = Code ).

at_most(Most, List, Prefix) :-
    length(List, Length),
    Count is min(Most, Length),
    length(Prefix, Count),
    append(Prefix, _, List).

item_text(Kind, Item, Text) :-
    ( Item = [_] -> tokens_text(Kind, Item, Text) ; format(string(Text), "~q", [Item]) ).

token_text(text, Token, Text) :-
    tokens_text(text, [Token], Text).
token_text(tokens, Token, Text) :-
    tokens_text(tokens, [Token], List),
    sub_string(List, 1, _, 1, Text).

print_list(_, _, []) :-
    !.
print_list(Title, ToText, Items) :-
    at_most(20, Items, Shown),
    maplist(ToText, Shown, Texts),
    atomic_list_concat(Texts, ', ', Line),
    length(Items, Count),
    (   Count > 20
    ->  format("~w: ~w, and ~d more.~n", [Title, Line, Count-20])
    ;   format("~w: ~w.~n", [Title, Line])
    ).

:- multifile prolog:message//1.

prolog:message(packsem(uncertain_diagnosis(Doubts))) -->
    uncertainty(Doubts).

uncertainty(Doubts) -->
    [ 'The position and what is expected may be wrong. The diagnosis could not see'-[] ],
    doubt_lines(Doubts).
