:- module(random_answers,
          [ answers/3,                  % ?Template, :Goal, -Answers
            plain_answer/2,             % +Term, -Answer
            same_bag/3,                 % +What, +Got, +Wanted
            same/3,                     % +What, +Got, +Wanted
            holds/2                     % +What, :Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Comparing solutions

A solution is turned into a ground answer, equal for variants. Constraints can
be written in many ways, so an answer records what they do: which of a few
bindings of its variables they allow, and with what results.

A comparison that does not hold throws mismatch(What, Details).
*/

:- meta_predicate
    answers(?, 0, -),
    holds(+, 0).

%!  answers(?Template, :Goal, -Answers) is det.
%
%   Answers stands for the solutions of Goal, in order.

answers(Template, Goal, Answers) :-
    findall(Answer, ( Goal, answer(Template, Answer) ), Answers).

answer(Term, Answer) :-
    plain_answer(Term, Plain),
    (   term_attvars(Term, [_|_]),
        behaviour(Term, Behaviour),
        copy_term_nat(Term, Free),
        \+ behaviour(Free, Behaviour)
    ->  Answer = constrained(Plain, Behaviour)
    ;   Answer = Plain
    ).

%!  plain_answer(+Term, -Answer) is det.
%
%   Answer stands for Term without its constraints.

plain_answer(Term, Answer) :-
    copy_term_nat(Term, Answer),
    numbervars(Answer, 0, _).

behaviour(Term, Behaviour) :-
    term_variables(Term, Variables),
    findall(Results, ( probe(Variables, Values), results(Variables, Values, Results) ), Behaviour).

results(Variables, Values, Results) :-
    findall(Result, ( Variables = Values, plain_answer(Variables, Result) ), Unsorted),
    msort(Unsorted, Results).

probe(Variables, Values) :-
    same_length(Variables, Values),
    (   member(Constant, [a, b, c]),
        maplist(=(Constant), Values)
    ;   foldl(numbered, Values, 1, _)
    ;   member(a, Values)
    ).

numbered(Number, Number, Next) :-
    Next is Number+1.

same_bag(What, Got, Wanted) :-
    msort(Got, SortedGot),
    msort(Wanted, SortedWanted),
    same(What, SortedGot, SortedWanted).

same(What, Got, Wanted) :-
    (   Got == Wanted
    ->  true
    ;   throw(mismatch(What, [got(Got), wanted(Wanted)]))
    ).

holds(What, Goal) :-
    (   \+ \+ Goal
    ->  true
    ;   strip_module(Goal, _, Plain),
        throw(mismatch(What, [failed(Plain)]))
    ).
