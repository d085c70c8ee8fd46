:- module(packsem_waking_scores,
          [ weighed/3,                  % +Measure, +Readings0, -Readings
            weighed_if_cheap/2,         % +Readings0, -Readings
            reading_with_score/2,       % +Readings, -Score
            must_not_score_on_waking/1, % +Readings
            bind_without_score/2        % ?Variables, +Values
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/native').
:- use_module('../core/scores').
:- use_module('../core/vetting').
:- use_module('../goals/chart_goals', [only_disequalities/1]).
:- use_module(constraints).
:- use_module(readings).
:- use_module(triggers).

/** <module> Weights and tallies of goals that wait for a reading

A frozen goal, or one that waits on a trigger, may call packed_weight/1 or packed_tally/1 when a
reading wakes it. The environment knows nothing of that. So before a query looks at scores, such
goals are tried on each value that wakes them. If one does add to the score, the solutions are
enumerated and packed again with their whole scores.
*/

%!  weighed(+Measure, +Readings0, -Readings) is semidet.
%
%   Readings has the solutions of Readings0, and under the Measure `weight` all their scores are in
%   its environment. This may bind what they share, and takes the place of the goals that waited.
%   It may fail if there is no solution.

weighed(Measure, Readings0, Readings) :-
    (   Measure == weight,
        scores_on_waking(Readings0, 0)
    ->  enumerated(Readings0, Readings)
    ;   Readings = Readings0
    ).

%!  weighed_if_cheap(+Readings0, -Readings) is semidet.
%
%   For a lazy query, which does not need all values of what is constrained. It must then bind its
%   readings with bind_without_score/2.

weighed_if_cheap(Readings0, Readings) :-
    (   scores_if_cheap(Readings0)
    ->  enumerated(Readings0, Readings)
    ;   Readings = Readings0
    ).

%!  reading_with_score(+Readings, -Score) is nondet.
%
%   Score is that of the reading, with what the goals that it wakes add.

reading_with_score(Readings, Score) :-
    query(Readings, [], 0, Query, Free),
    copy_term_nat(Free, Copy),
    enumerate_scored(Query, Copy, Weight, Marks),
    scored(bind_with_score(Free, Copy, score(Weight, Marks)), Score).

bind_with_score(Value, Value, Score) :-
    add_score(Score).

%!  must_not_score_on_waking(+Readings) is det.
%!  bind_without_score(?Variables, +Values) is nondet.
%
%   @error permission_error(score, waiting_goal, Goals)

must_not_score_on_waking(Readings) :-
    (   scores_on_waking(Readings, 0)
    ->  copy_term(Readings, _, Goals),
        lost_score_error(waiting_goal, Goals)
    ;   true
    ).

bind_without_score(Variables, Values) :-
    (   term_attvars(Variables, [])
    ->  Variables = Values
    ;   copy_term(Variables, _, Goals),
        scored(Variables = Values, Score),
        ( is_no_score(Score) -> true ; lost_score_error(waiting_goal, Goals) )
    ).

scores_if_cheap(Readings) :-
    optional_bytes(Limit),
    catch(scores_on_waking(Readings, Limit), error(_, _), fail).

scores_on_waking(Readings, Limit) :-
    \+ term_attvars(Readings, []),
    copy_term(Readings, _, Goals),
    \+ only_disequalities(Goals),
    \+ \+ ( waking_values(Readings, Limit, Group, Pairs),
            member(Value-_, Pairs),
            scored(Group = Value, Score),
            \+ is_no_score(Score)
          ).

is_no_score(Score) :-
    number(Score),
    Score =:= 0.

enumerated(Readings0, dEnv(Name, Env, Vars)) :-
    term_attvars(Readings0, Constrained),
    maplist(get_attrs, Constrained, Attributes),
    term_variables(Readings0-Constrained-Attributes, Variables),
    pack_solutions(packsem_waking_scores:solution(Readings0, Variables, Solution), Solution,
                   settings(0, error, none, []), packed(Shared, Name, Env, Vars)),
    Shared =.. [_, _, Constraints|Values],
    maplist(del_attrs, Constrained),
    Variables = Values,
    ( Constraints == [] -> true ; Vars = [Trigger|_], call_on_reading(Trigger, [Constraints]) ).

:- public solution/3.

solution(Readings, Variables, Solution) :-
    reading_with_score(Readings, Score),
    copy_term(Variables, Values, Constraints),
    vet_goals(Constraints),
    Solution =.. [solution, Score, Constraints|Values].
