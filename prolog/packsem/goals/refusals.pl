:- module(packsem_refusals,
          [ out_of_memory/2,            % +Causes, +Limit
            cut_in_left_recursion/1,    % +Culprit
            costliest_first/2,          % +Causes, -Sorted
            culprit_text/2              % +Culprit, -Text
          ]).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../core/errors').
:- use_module('../program/predicates').

/** <module> The interpreter's errors, with the goal that is to blame

A _culprit_ is a label of bodies.pl or an id of definitions.pl.
*/

%!  out_of_memory(+Causes:list(pair), +Limit:nonneg) is det.

out_of_memory(Causes, Limit) :-
    (   costliest_first(Causes, [Culprit-Cases|_])
    ->  culprit_text(Culprit, Text),
        format(atom(Cause), '~w had to tell ~D cases apart; ', [Text, Cases])
    ;   Cause = ''
    ),
    budget_error(Cause, Limit).

%!  costliest_first(+Causes:list(pair), -Sorted:list(pair)) is det.
%
%   Each culprit once, with the sum of its cases.

costliest_first(Causes, Sorted) :-
    msort(Causes, ByCulprit),
    group_pairs_by_key(ByCulprit, Groups),
    findall(Culprit-Sum, ( member(Culprit-Counts, Groups), sum_list(Counts, Sum) ), Sums),
    sort(2, @>=, Sums, Sorted).

%!  cut_in_left_recursion(+Culprit) is det.

cut_in_left_recursion(goal(_, rule(Owner, Clause))) :-
    place_text(Owner, Clause, Place),
    format(atom(Message),
           'a cut or condition~w depends on the solutions of the left recursion that it is \c
            part of; move it out of the recursion', [Place]),
    throw(error(permission_error(commit, left_recursion, Owner), context(_, Message))).

%!  culprit_text(+Culprit, -Text:atom) is det.

culprit_text(Culprit, Text) :-
    (   Culprit = goal(Indicator, rule(Owner, Clause))
    ->  place_text(Owner, Clause, Place),
        ( Indicator = Name/Arity, Arity > 0, Name \== (;) -> Shown = Indicator ; Shown = 'a goal' ),
        format(atom(Text), '~w~w', [Shown, Place])
    ;   Culprit = predicate(Module, Name, Arity)
    ->  functor(Head, Name, Arity),
        ( catch(nth_clause(Module:Head, 1, Clause), error(_, _), fail) -> true ; Clause = none ),
        place_text(model, Clause, Place),
        format(atom(Text), '~q~w', [Name/Arity, Place])
    ;   Text = 'a goal'
    ).

place_text(Owner, Clause, Text) :-
    ( Owner = _:Indicator -> format(atom(In), ' in ~q', [Indicator]) ; In = '' ),
    (   clause_location(Clause, File:Line)
    ->  format(atom(Text), '~w at ~w:~d', [In, File, Line])
    ;   Text = In
    ).
