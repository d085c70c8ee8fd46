:- module(random_next_cases,
          [ next_cases/1,               % -Cases
            check_next_case/1,          % +Case
            smaller_next_case/2,        % +Case, -Smaller
            print_next_case/1           % +Case
          ]).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(library(packsem)).
:- use_module(answers).
:- use_module(grammar_cases).
:- use_module(grammar_trials).
:- use_module(grammars).
:- use_module(oracle, [with_oracle/3, weighed_verdict/3]).
:- use_module(programs).

/** <module> packed_next/4 against trying every way to finish the sentence

A case is case(next(Grammar, Start, Prefix, Most), Verdict). The solutions of the Verdict are
`end_of_input` if Prefix is a sentence, and [Token] for each token of the alphabet that leads to
a sentence of at most Most tokens.
*/

%!  next_cases(-Cases:list) is det.
%
%   A few cases with one grammar.

next_cases(Cases) :-
    grammar_cases(3, with_prefix, Cases).

with_prefix(Oracle, case(parse(Grammar, Start, Sentence), _), case(Next, Verdict)) :-
    length(Sentence, Length),
    Known is max(0, Length-random(3)),
    length(Prefix, Known),
    append(Prefix, _, Sentence),
    Most is Known+random(4),
    Next = next(Grammar, Start, Prefix, Most),
    next_verdict(Oracle, Next, Verdict).

next_verdict(Oracle, next(Grammar, Start, Prefix, Most), Verdict) :-
    Alphabet = Grammar.alphabet,
    weighed_verdict(Item,
                    ( ( Item = end_of_input ; member(Token, Alphabet), Item = [Token] ),
                      \+ \+ follows(Item, Oracle:Start, Prefix, Most, Alphabet)
                    ),
                    Verdict).

% The tokens after Item are from Alphabet.
follows(end_of_input, Start, Prefix, _, _) :-
    phrase(Start, Prefix).
follows([Token], Start, Prefix, Most, Alphabet) :-
    between(0, Most, Length),
    length(Sentence, Length),
    append(Prefix, [Token|Later], Sentence),
    all_from(Later, Alphabet),
    phrase(Start, Sentence).

all_from([], _).
all_from([Token|Tokens], Alphabet) :-
    member(Token, Alphabet),
    all_from(Tokens, Alphabet).

%!  check_next_case(+Case) is det.
%
%   No token may be missing, with or without max_length/1. With it, there may be no other
%   (`exact`). Trying every word is possible only where the rules name their tokens.

check_next_case(case(_, stopped(_, _))).
check_next_case(case(next(Grammar, Start, Prefix, Most), solutions(Solutions))) :-
    findall(Item, member(_-Item, Solutions), Wanted),
    with_grammar(Grammar, Module,
                 ( Next = next_items(Module:Start, Prefix),
                   forall(check(Grammar, Next, [max_length(Most)], Wanted, Name, Check),
                          grammar_trial(Grammar, Name, limited, Check, _))
                 )).

check(_, Next, _, Wanted, complete, has_all(Next, [], Wanted)).
check(_, Next, Options, Wanted, complete(max_length), has_all(Next, Options, Wanted)).
check(Grammar, Next, Options, Wanted, exact, has_only(Next, Options, Wanted)) :-
    Grammar.names_its_tokens == true.

next_items(Start, Prefix, Options, Items) :-
    findall(Found, packed_next(Start, Prefix, Found, Options), Results),
    holds(packed_next_is_det, Results = [_]),
    Results = [Items],
    holds(packed_next_is_ordered, is_ordered_set(Items)).

is_ordered_set(Items) :-
    sort(Items, Sorted),
    Sorted == Items.

has_all(Next, Options, Wanted) :-
    call(Next, Options, Items),
    forall(member(Item, Wanted), holds(packed_next(Options), memberchk(Item, Items))).

has_only(Next, Options, Wanted) :-
    call(Next, Options, Items),
    same_bag(packed_next(Options), Items, Wanted).

%!  smaller_next_case(+Case, -Smaller) is nondet.

smaller_next_case(case(next(Grammar0, Start, Prefix, Most), _), case(Next, Verdict)) :-
    smaller_grammar(Grammar0, Grammar),
    Next = next(Grammar, Start, Prefix, Most),
    with_oracle(Grammar, Oracle, next_verdict(Oracle, Next, Verdict)).

%!  print_next_case(+Case) is det.
%
%   Prints a source file in which case(Next, Options) makes the call.

print_next_case(case(next(Grammar, Start, Prefix, Most), _)) :-
    format("% Tried with and without max_length(~d).~n", [Most]),
    append(Grammar.program, [(case(Next, Options) :- packed_next(Start, Prefix, Next, Options))],
           Program),
    print_program(Grammar.loading, Program).
