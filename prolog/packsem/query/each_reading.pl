:- module(packsem_each_reading,
          [ on_each_reading/4           % +Goal, +Readings, +How, -Answer
          ]).
:- use_module(library(terms), [term_size/2]).
:- use_module('../core/native').
:- use_module('../core/scores').
:- use_module('../parse/options').
:- use_module('../parse/solutions').
:- use_module('../program/late_calls').
:- use_module('../program/trial').
:- use_module(counting).
:- use_module(enumeration).

/** <module> Prolog itself as a method of packed_call/3

It runs the goal on each reading, on a trial (program/trial.pl), and packs the solutions again. The
readings can be counted beforehand, so it begins only if it has the steps to finish.
*/

%!  on_each_reading(+Goal, +Readings, +How, -Answer) is det.
%
%   How is `first`, `last` or steps(N), as for by_prolog/3. Answer is done(Outcome), as for the task
%   `pack` on the variables of Readings and Goal, or passes(Why). Neither may have constraints.

on_each_reading(Goal, Readings, How, Answer) :-
    Readings = dEnv(_, _, Vars),
    readings_settings(Readings, Settings),
    (   new_trial(Steps, 0, refused, Trial),
        count(Readings, Count),
        allowance(How, Goal, Settings, Count, Steps)
    ->  term_variables(Vars-Goal, Variables),
        solutions_on_trial(Trial, after_reading(Readings, Goal), Variables, Steps, 1, Ending),
        (   Ending = solutions(Solutions)
        ->  packed_solutions(Solutions, Settings, Outcome),
            Answer = done(Outcome)
        ;   Ending = stopped(Why),
            Answer = passes(Why)
        )
    ;   Answer = passes(readings)
    ).

readings_settings(dEnv(_, Env, _), settings(Limit, error, none, [open])) :-
    environment_limit(Env, Limit).

% Finding a reading and packing a solution take as long as some steps each.
allowance(first, Goal, _, Count, Steps) :-
    Count =< 32,
    term_size(Goal, Size),
    Steps is 10_000 + 8*Count*Size.
allowance(steps(Share), _, _, Count, Steps) :-
    2*Count =< Share,
    Steps is Share + 128*Count.
allowance(last, _, Settings, Count, Steps) :-
    settings_memory(Settings, Bytes),
    Steps is Bytes//8,
    64*Count =< Steps.

after_reading(Readings, Goal) :-
    scored_reading(Readings, Score),
    ( Score == 0 -> true ; add_score(Score) ),
    counted_call(Goal).
