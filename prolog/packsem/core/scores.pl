:- module(packsem_scores,
          [ scored/2,                   % :Goal, -Score
            start_scoring/0,
            finish_scoring/1,           % -Score
            is_scoring/0,
            add_weight/1,               % @Weight
            add_tally/1,                % @Key
            add_score/1,                % +Score
            score_goal/1,               % ?Head
            constant_score/2,           % @Goal, -Score
            varies/1,                   % @Expression
            weight_value/2,             % @Weight, -Value
            score_error/1,              % +Fault
            lost_score_error/2          % +Kind, +Culprit
          ]).
:- use_module(library(apply)).
:- use_module(errors).
:- autoload(library(occurs), [sub_term/2]).
:- autoload(library(terms), [mapsubterms/3]).

/** <module> What packed_weight/1 and packed_tally/1 add to a reading

A _score_ is a number, or score(Number, Marks) with a list of

  - tally(Key), for each count of a ground key
  - no_number(Rule) and not_ground(Rule), for a weight or a key that is faulty. Rule is
    rule(NonTerminal, Clause), or `[]` if it is not known here. Only a query that needs the
    weight or the key raises the error, since the reading is a solution of phrase/2 all the same.

A rule carries the score of its constant goals. The others are run by Prolog, and add to a global
variable, which holds a number or sum(Number, Items). Backtracking takes back what a goal has
added, so goals inside findall/3 or \+ add nothing. The C++ side is cpp/term/score.h.
*/

:- meta_predicate scored(0, -).

%!  scored(:Goal, -Score) is nondet.
%
%   Score is what a solution of Goal adds. None of it goes to an enclosing call.

scored(Goal, Score) :-
    ( nb_current(packsem_score, Outer) -> true ; Outer = [] ),
    start_scoring,
    call(Goal),
    finish_scoring(Score),
    b_setval(packsem_score, Outer).

%!  start_scoring is det.
%!  finish_scoring(-Score) is det.
%
%   The two halves of scored/2, for a caller that backtracks over both.

start_scoring :-
    b_setval(packsem_score, 0).

finish_scoring(Score) :-
    b_getval(packsem_score, State),
    (   State = sum(Sum0, Items)
    ->  foldl(finish_item, Items, Sum0-[], Sum-Marks),
        (   memberchk(no_number(_), Marks)
        ->  Score = score(undefined, Marks)
        ;   Marks == []
        ->  Score = Sum
        ;   Score = score(Sum, Marks)
        )
    ;   Score = State
    ).

finish_item(weight(Weight, Rule), Sum0-Marks, State) =>
    ( weight_value(Sum0+Weight, Sum) -> State = Sum-Marks ; State = Sum0-[no_number(Rule)|Marks] ).
finish_item(key(Key, Rule), Sum-Marks, State) =>
    ( is_key(Key) -> State = Sum-[tally(Key)|Marks] ; State = Sum-[not_ground(Rule)|Marks] ).
finish_item(Mark, Sum-Marks, State) =>
    State = Sum-[Mark|Marks].

is_key(Key) :-
    ground(Key),
    acyclic_term(Key).

%!  is_scoring is semidet.
%
%   Somebody wants the score of the goal that is running.

is_scoring :-
    current_sum(_, _).

current_sum(Sum, Items) :-
    nb_current(packsem_score, State),
    ( number(State) -> Sum = State, Items = [] ; State = sum(Sum, Items) ).

%!  add_weight(@Weight) is det.
%!  add_tally(@Key) is det.
%!  add_score(+Score) is det.
%
%   Do nothing unless is_scoring/0. A weight or a key may still be bound by a later goal.

add_weight(Weight) :-
    (   current_sum(Sum0, Items)
    ->  (   weight_value(Sum0+Weight, Sum)
        ->  ( Items == [] -> b_setval(packsem_score, Sum) ; set_sum(Sum, Items) )
        ;   calling_rule(Rule),
            set_sum(Sum0, [weight(Weight, Rule)|Items])
        )
    ;   true
    ).

add_tally(Key) :-
    (   current_sum(Sum, Items)
    ->  ( is_key(Key) -> Item = tally(Key) ; calling_rule(Rule), Item = key(Key, Rule) ),
        set_sum(Sum, [Item|Items])
    ;   true
    ).

add_score(Score) :-
    (   Score = score(Weight, Marks)
    ->  ( number(Weight) -> add_weight(Weight) ; true ),
        maplist(add_mark, Marks)
    ;   add_weight(Score)
    ).

add_mark(Mark) :-
    ( current_sum(Sum, Items) -> set_sum(Sum, [Mark|Items]) ; true ).

set_sum(Sum, Items) :-
    b_setval(packsem_score, sum(Sum, Items)).

% The nearest grammar rule among the callers. There is none if the parser has called the goal, and
% the parser then knows the rule itself.
calling_rule(Rule) :-
    prolog_current_frame(Frame),
    ( rule_above(Frame, 8, Found) -> Rule = Found ; Rule = [] ).

rule_above(Frame, Steps, Rule) :-
    Steps > 0,
    prolog_frame_attribute(Frame, parent, Parent),
    (   prolog_frame_attribute(Parent, clause, Clause),
        clause_property(Clause, predicate(Module:Name/Arity)),
        module_property(Module, class(user)),
        \+ sub_atom(Module, 0, _, _, packsem),
        Arity >= 2
    ->  Arguments is Arity-2,
        Rule = rule(Name//Arguments, Clause)
    ;   \+ prolog_frame_attribute(Parent, top, true),
        Fewer is Steps-1,
        rule_above(Parent, Fewer, Rule)
    ).

%!  score_goal(?Head) is nondet.
%
%   Head is a predicate of module `packsem` that adds to the score.

score_goal(packed_weight(_)).
score_goal(packed_tally(_)).

%!  constant_score(@Goal, -Score) is semidet.
%
%   The score_goal/1 adds this Score whenever it is run.

constant_score(packed_weight(Weight), Value) :-
    weight_value(Weight, Value),
    ( number(Weight) -> true ; \+ varies(Weight) ).
constant_score(packed_tally(Key), score(0, [tally(Key)])) :-
    is_key(Key).

%!  varies(@Expression) is semidet.
%
%   It may have another value each time that it is evaluated.

varies(Term) :-
    sub_term(Part, Term),
    nonvar(Part),
    memberchk(Part, [random(_), random_float, cputime, realtime]),
    !.

%!  weight_value(@Weight, -Value:number) is semidet.
%
%   Value is a number or minus infinity, which arithmetic refuses by default.

weight_value(Weight, Value) :-
    (   catch(( Value is Weight, float(Value) < inf ), error(_, _), fail)
    ->  true
    ;   acyclic_term(Weight),
        ground(Weight),
        current_prolog_flag(float_overflow, Old),
        setup_call_cleanup(
            set_prolog_flag(float_overflow, infinity),
            catch(( mapsubterms(log_of_zero, Weight, Rewritten), Value is float(Rewritten) ),
                  error(_, _),
                  fail),
            set_prolog_flag(float_overflow, Old)),
        Value < inf
    ).

log_of_zero(Logarithm, Value) :-
    memberchk(Logarithm-Value,
              [log(X)-(-inf), log2(X)-(-inf), log10(X)-(-inf), log(Base, X)-(-inf/log(Base))]),
    catch(X =:= 0, error(_, _), fail).

%!  score_error(+Fault) is det.
%
%   Raises the error for a mark no_number/1 or not_ground/1.

score_error(no_number(Rule)) :-
    rule_text(Rule, Text),
    format(atom(Message), 'the weight was no number by the end of ~w', [Text]),
    throw(error(evaluation_error(undefined), context(packed_weight/1, Message))).
score_error(not_ground(Rule)) :-
    rule_text(Rule, Text),
    format(atom(Message), 'the key was no finite ground term by the end of ~w', [Text]),
    throw(error(instantiation_error, context(packed_tally/1, Message))).

%!  lost_score_error(+Kind:atom, +Culprit) is det.
%
%   Raises the error for a weight or a tally in the predicate or goal Culprit, which is a
%   `tabled_predicate`, a `det_helper` or a `waiting_goal`.

lost_score_error(Kind, Culprit) :-
    why_lost(Kind, Message),
    throw(error(permission_error(score, Kind, Culprit), context(_, Message))).

why_lost(tabled_predicate,
         'a table keeps no weights or tallies; return them as an argument, and call \c
          packed_weight/1 or packed_tally/1 outside').
why_lost(det_helper,
         'a helper that packed_pure/1 declares det is not run to rank or sum, so its weights \c
          and tallies would be lost').
why_lost(waiting_goal,
         'it waits for each reading, so its weights and tallies are not packed; add them in a \c
          rule or with packed_call/3').
