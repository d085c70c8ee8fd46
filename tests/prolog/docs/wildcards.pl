:- module(docs_wildcards, [text_matches/2, term_matches/2]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Texts and terms in which `...` stands for what is left out */

%!  text_matches(+Pattern:text, +Text:text) is semidet.
%
%   White space does not count.

text_matches(Pattern, Text) :-
    maplist(without_space, [Pattern, Text], [DensePattern, DenseText]),
    atomic_list_concat([First|Parts], ..., DensePattern),
    atom_concat(First, Rest, DenseText),
    parts_follow(Parts, Rest).

without_space(Text, Dense) :-
    split_string(Text, " \t\n", "", Words),
    atomic_list_concat(Words, Dense).

parts_follow([], '').
parts_follow([Part|Parts], Text) :-
    (   Parts == []
    ->  atom_concat(_, Part, Text)
    ;   once(sub_atom(Text, _, _, After, Part)),
        sub_atom(Text, _, After, 0, Rest),
        parts_follow(Parts, Rest)
    ).

%!  term_matches(?Pattern, +Term) is nondet.
%
%   Term has '$unbound'(N) in place of its variables. A variable in Pattern matches only that.

term_matches(Pattern, Term), var(Pattern) =>
    Term = '$unbound'(_),
    Pattern = Term.
term_matches(..., _) =>
    true.
term_matches([Gap|Pattern], Term), Gap == ... =>
    append(_, Rest, Term),
    term_matches(Pattern, Rest).
term_matches([Head|Tail], Term) =>
    Term = [First|Rest],
    term_matches(Head, First),
    term_matches(Tail, Rest).
term_matches(Pattern, Term), compound(Pattern) =>
    compound(Term),
    compound_name_arguments(Pattern, Name, Patterns),
    compound_name_arguments(Term, Name, Arguments),
    term_matches(Patterns, Arguments).
term_matches(Pattern, Term) =>
    Pattern == Term.
