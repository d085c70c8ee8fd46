:- module(random_answers,
          [ answers/3,                  % ?Template, :Goal, -Answers
            instances/2,                % +Solutions, -Answers
            weighed_answers/2,          % +Solutions, -Answers
            ranked_answers/3,           % ?Sem, +Readings, -Answers
            exact/2,                    % +Weight, -Exact
            plain_answer/2,             % +Term, -Answer
            same_bag/3,                 % +What, +Got, +Wanted
            same/3,                     % +What, +Got, +Wanted
            holds/2                     % +What, :Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(packsem)).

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

%!  instances(+Solutions:list(pair), -Answers:list) is det.
%!  weighed_answers(+Solutions:list(pair), -Answers:list) is det.
%
%   Answers stands for the oracle's Solutions, in order: for each instance, or for
%   Weight-Instance.

instances(Solutions, Answers) :-
    answers(Instance, member(_-Instance, Solutions), Answers).

weighed_answers(Solutions, Answers) :-
    findall(Exact-Answer,
            ( member(score(Weight, _)-Instance, Solutions),
              exact(Weight, Exact),
              answer(Instance, Answer)
            ),
            Answers).

%!  ranked_answers(?Sem, +Readings, -Answers:list(pair)) is det.
%
%   As weighed_answers/2 for the solutions of packed_best/2. Checks that the best come first.

ranked_answers(Sem, Readings, Answers) :-
    findall(Exact-Answer,
            ( packed_best(Readings, Weight), exact(Weight, Exact), answer(Sem, Answer) ),
            Answers),
    sort(1, @>=, Answers, Descending),
    same(packed_best_order, Answers, Descending).

%!  exact(+Weight:number, -Exact:number) is det.
%
%   Weights are multiples of a quarter, so their sums are exact in any order. Exact is the same
%   for an integer and a float.

exact(Weight, Exact) :-
    ( Weight =:= -inf -> Exact = Weight ; Exact is rational(Weight) ).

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
