:- module(random_trials,
          [ trial/2,                    % +Name, :Goal
            trial/3,                    % +Name, :Goal, -Result
            note_reached/1,             % +Part
            trial_results/2             % :Goal, -Results
          ]).
:- use_module(library(time)).

/** <module> Checking one case in several ways, and keeping the score of each

A _trial_ is one way to check a case, such as parsing it by one method. Its result is one of:

  - `agreed`
  - `passed`: the method says that it does not apply, by throwing packsem_passes(Why)
  - `refused`: the method ran out of memory, or the check met a documented limit of the
    library and threw `refused`
  - failed(Problem): the check failed, or threw anything else
*/

:- meta_predicate
    trial(+, 0),
    trial(+, 0, -),
    trial_results(0, -).
:- thread_local result/2.               % Name, Result

%!  trial(+Name, :Goal) is det.
%!  trial(+Name, :Goal, -Result) is det.
%
%   Runs Goal, undoes its bindings, and keeps the result for trial_results/2.

trial(Name, Goal) :-
    trial(Name, Goal, _).

trial(Name, Goal, Result) :-
    outcome(Goal, Result),
    (   Result == failed(time_limit_exceeded)
    ->  throw(time_limit_exceeded(Name))
    ;   keep(Name, Result)
    ).

outcome(Goal, Result) :-
    catch(( \+ Goal -> Result = failed(check_failed) ; Result = agreed ),
          Ball,
          ball_result(Ball, Result)).

ball_result(packsem_passes(out_of_memory(_)), Result) => Result = refused.
ball_result(packsem_passes(_), Result) => Result = passed.
ball_result(refused, Result) => Result = refused.
ball_result(after(_, _, error(representation_error(filtered_frozen_goal), _)), Result) =>
    Result = refused.
ball_result(Problem, Result) => Result = failed(Problem).

% A clause cannot hold a cyclic term.
keep(Name, Result) :-
    (   acyclic_term(Result)
    ->  assertz(result(Name, Result))
    ;   format(string(Text), "~W", [Result, [quoted(true), cycles(true)]]),
        assertz(result(Name, failed(Text)))
    ).

%!  note_reached(+Part) is det.
%
%   Keeps the result `reached` for Part of the library, once for each case.

note_reached(Part) :-
    ( result(Part, reached) -> true ; assertz(result(Part, reached)) ).

%!  trial_results(:Goal, -Results:list(pair)) is det.
%
%   Results has Name-Result for each trial that Goal makes. If Goal itself fails or throws,
%   that is the result of one more, named `case`.

trial_results(Goal, Results) :-
    % A case takes milliseconds. The limit only turns a hang into a report.
    outcome(call_with_time_limit(90, Goal), Result),
    ( Result == agreed -> true ; keep(case, Result) ),
    findall(Name-Kept, retract(result(Name, Kept)), Results).
