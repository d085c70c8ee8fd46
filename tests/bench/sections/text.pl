:- use_module(library(dcg/basics)).
:- use_module(library(packsem)).
:- use_module(bench(report)).
:- use_module(bench(timing)).
:- initialization(main, main).

lexemes([]) --> blanks, eos, !.
lexemes([Lexeme|Lexemes]) --> blanks, lexeme(Lexeme), lexemes(Lexemes).

lexeme(number(N)) --> integer(N), !.
lexeme(name(Name)) --> letter(C), !, letters(Cs), { atom_codes(Name, [C|Cs]) }.
lexeme(sign(C)) --> [C].

letters([C|Cs]) --> letter(C), !, letters(Cs).
letters([]) --> [].

letter(C) --> [C], { code_type(C, csym) }.

headline(Codes) --> anything, "<h1>", string_without(`<`, Codes), "</h1>", anything.

anything --> [].
anything --> [_], anything.

% case(Name, Scale, Title, NonTerminal, Codes, Target)
case(tokenizer, Scale, "A tokenizer with cuts", lexemes(_), Codes, 3) :-
    Lines is 6000*Scale,
    with_output_to(codes(Codes), forall(between(1, Lines, N), format("x~d := ~d;~n~n", [N, N]))).
case(page, Scale, "One element of a page", headline(_), Codes, 5) :-
    Lines is 37500*Scale,
    with_output_to(codes(Codes), ( filler(Lines), write("<h1>News</h1>"), filler(Lines) )).

filler(Lines) :- forall(between(1, Lines, _), write("<li>some text</li>\n\n")).

main([Name, Times]) :-
    set_prolog_flag(stack_limit, 8_000_000_000),
    atom_number(Times, Scale),
    once(case(Name, Scale, Title, NonTerminal, Codes, Target)),
    length(Codes, Length),
    Kilobytes is round(Length/1000),
    heading(Title, "all solutions of phrase/2"),
    Label = "~D KB"-[Kilobytes],
    forall(packed_semantics(NonTerminal, `<`, _), true),
    measured(Label,
             ( with_peak_growth(cpu_seconds(packed_semantics(NonTerminal, Codes, _), Ours), Growth),
               yardstick_seconds(cpu_seconds(forall(phrase(NonTerminal, Codes), true), Theirs),
                                 Theirs),
               slowdown(Label, Ours, Theirs, at_most(Target)),
               forall(number(Growth),
                      figure("peak memory grows, ~D KB"-[Kilobytes], megabytes(Growth), none)) )).

with_peak_growth(Goal, Growth) :-
    (   peak_megabytes(Before)
    ->  call(Goal),
        peak_megabytes(After),
        Growth is After-Before
    ;   call(Goal)
    ).
