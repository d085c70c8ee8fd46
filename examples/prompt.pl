% A prompt for a controlled language. It completes a word, says what can come next, or offers
% "did you mean", all from the one DCG in grammars/loans.pl.
% usage: swipl examples/prompt.pl

:- use_module(checkout).
:- use_module(library(isub)).
:- use_module(library(packsem)).
:- use_module(library(packsem/lattice)).
:- use_module(grammars/loans).

:- initialization(main, main).

main(_) :-
    format("Type a sentence such as \"every student returns a book\", or its beginning.~n"),
    prompt(_, '> '),
    converse.

converse :-
    read_line_to_string(user_input, Line),
    (   Line == end_of_file
    ->  nl
    ;   line_words(Line, Words),
        respond(Words),
        converse
    ).

line_words(Line, Words) :-
    string_lower(Line, Lower),
    split_string(Lower, " \t", ".\r", Parts),
    exclude(==(""), Parts, Strings),
    maplist(atom_string, Words, Strings).

respond(Words) :-
    (   packed_phrase(statement(Meaning), Words)
    ->  format("Understood: ~q~n", [Meaning])
    ;   next_words(Words, '', Next)
    ->  show("Next:", Next)
    ;   append(Before, [Begun], Words),
        next_words(Before, Begun, Completions)
    ->  show("Complete it as:", Completions)
    ;   repairs(Words, Repairs)
    ->  format("Did you mean~n"),
        forall(limit(3, member(Repair, Repairs)), show("   ", Repair))
    ;   why_no_parse(statement(_), Words)
    ).

show(Title, Words) :-
    atomic_list_concat([Title|Words], ' ', Text),
    writeln(Text).

% The words that can follow Before and start with Begun. Fails if there is none.
next_words(Before, Begun, Words) :-
    packed_next(statement(_), Before, Next),
    findall(Word, ( member([Word], Next), sub_atom(Word, 0, _, _, Begun) ), Words),
    Words \== [].

% The sentences that are the fewest edits away, the most similar spelling first.
repairs(Typed, Repairs) :-
    edit_lattice(Typed, 2, Lattice),
    packed_semantics(statement(_), Lattice, Readings, [tokens(Words), within(0)]),
    findall(Words, packed_best(Readings, _, [distinct(Words)]), Nearest),
    map_list_to_pairs(difference(Typed), Nearest, Pairs),
    msort(Pairs, Sorted),
    pairs_values(Sorted, Repairs).

difference(Typed, Words, Difference) :-
    atomic_list_concat(Typed, ' ', TypedText),
    atomic_list_concat(Words, ' ', Text),
    isub(TypedText, Text, Similarity, [substring_threshold(0)]),
    Difference is -Similarity.
