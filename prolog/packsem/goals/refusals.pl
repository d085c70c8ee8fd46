:- module(packsem_refusals,
          [ out_of_memory/2,            % +Causes, +Limit
            out_of_memory/3,            % +Causes, +Busiest, +Limit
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
%!  out_of_memory(+Causes:list(pair), +Busiest, +Limit:nonneg) is det.
%
%   Raises the error for the memory budget, with the likeliest cause and a remedy. Busiest is
%   busiest(Id, Calls, Tables, Tokens) for the predicate that was called most, or `[]`.

out_of_memory(Causes, Limit) :-
    out_of_memory(Causes, [], Limit).

out_of_memory(Causes, Busiest, Limit) :-
    costliest_first(Causes, Sorted),
    (   shortage(Sorted, Busiest, Culprit, Format, Count)
    ->  culprit_text(Culprit, Text),
        format(atom(Cause), Format, [Text, Count])
    ;   Cause = ''
    ),
    budget_error(Cause, Limit).

% A few cases are no reason, if something else has run a thousand times as often.
shortage([Culprit-Cases|_], Busiest, Culprit, Format, Cases) :-
    \+ ( Busiest = busiest(_, Calls, _, _), Calls > 1000*Cases ),
    !,
    Format = '~w had to tell ~D cases apart: let it inspect less of the packed term, or postpone \c
              it with packed_pure/1; '.
shortage(_, busiest(Id, Calls, Tables, Tokens), Id, Format, Count) :-
    (   Tables > 100*(Tokens+1)
    ->  Count = Tables,
        Format = '~w was run for ~D different calls, since its arguments keep growing or varying: \c
                  pass less down to it, and test its result afterwards; '
    ;   Calls > 10*(Tokens+1),                          % or else the limit is just too low
        Count = Calls,
        Format = '~w was called most, ~D times: see that its recursion ends, or split a rule with \c
                  many daughters; '
    ).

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
        (   Indicator = Name/Arity, Arity > 0, Name \== (;)
        ->  Shown = Indicator
        ;   Shown = 'a goal'
        ),
        format(atom(Text), '~w~w', [Shown, Place])
    ;   Culprit = predicate(Module, Name, Arity)
    ->  functor(Head, Name, Arity),
        ( catch(nth_clause(Module:Head, 1, Clause), error(_, _), fail) -> true ; Clause = none ),
        place_text(model, Clause, Place),
        ( is_nonterminal(Module:Head) -> Own is Arity-2, Shown = Name//Own ; Shown = Name/Arity ),
        format(atom(Text), '~q~w', [Shown, Place])
    ;   Text = 'a goal'
    ).

place_text(Owner, Clause, Text) :-
    ( Owner = _:Indicator -> format(atom(In), ' in ~q', [Indicator]) ; In = '' ),
    (   clause_location(Clause, File:Line)
    ->  format(atom(Text), '~w at ~w:~d', [In, File, Line])
    ;   Text = In
    ).
