:- module(results,
          [ tree//1,                    % ?Tree
            tags//1,                    % ?Tags
            packed_row/4,               % :NonTerminal, +N, +Word, -Readings
            numbered_dogs/3,            % +N, -Hosts, -Readings
            saves/2                     % @Term, +Readings
          ]).
:- use_module(library(modules)).
:- use_module(library(packsem)).
:- use_module(checks).

/** <module> Packed results for the tests of the queries */

:- meta_predicate packed_row(//, +, +, -).

tree(x) --> [x].
tree(A*B) --> tree(A), tree(B), { packed_weight(-1) }.
tree(t(A,B,C)) --> tree(A), tree(B), tree(C), { packed_weight(-3) }.

tags([]) --> [].
tags([T|Ts]) --> [W], { tag(W, T, P), Log is log(P), packed_weight(Log) }, tags(Ts).
tag(saw, verb, 0.75).
tag(saw, noun, 0.25).
tag(duck, noun, 0.625).
tag(duck, verb, 0.375).

packed_row(NonTerminal, N, Word, Readings) :-
    repeated(N, [Word], Tokens),
    packed_semantics(NonTerminal, Tokens, Readings).

% Flat semantics: which dog each "with" attaches to, the dogs being numbered by their words.
np(N, A, B) --> [N], { integer(N) }, mods(N, A, B).
mods(_, A, A) --> [].
mods(N, [N|A], C) --> [with], np(_, A, B), mods(N, B, C).

numbered_dogs(N, Hosts, Readings) :-
    findall(Word, ( between(1, N, I), member(Word, [with,I]) ), Words),
    packed_semantics(np(_, Hosts, []), [0|Words], Readings).

% The clauses go through text, into a module that cannot see the library.
saved_answers(Term, Readings, Answers) :-
    packed_clauses(Readings, Goal0, Clauses0),
    format(string(Text), "~k", [saved(Term, Goal0, Clauses0)]),
    term_string(saved(Copy, Goal, Clauses), Text),
    in_temporary_module(Module, set_module(Module:base(system)),
                        ( forall(member(Clause, Clauses), assertz(Module:Clause)),
                          findall(Copy, Module:Goal, Answers) )).

saves(Term, Readings) :-
    findall(Term, Readings, Wanted),
    saved_answers(Term, Readings, Got),
    same_answers(Got, Wanted).
