:- module(packsem_each_reading,
          [ on_each_reading/4           % +Goal, +Readings, +How, -Answer
          ]).
:- use_module(library(solution_sequences)).
:- use_module(library(terms), [term_size/2]).
:- use_module('../core/native').
:- use_module('../core/scores').
:- use_module('../parse/options').
:- use_module('../parse/solutions').
:- use_module('../program/counted', [closed_body/3, counted_body/3]).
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
        allowance(How, Goal, Settings, Count, Steps),
        counted_goal(How, Goal, Counted),
        ( How = steps(Share) -> keeps_pace(Counted, Readings, Count, Share) ; true )
    ->  term_variables(Vars-Goal, Variables),
        ( How == last -> limit_time(Trial) ; true ),
        packed_on_trial(Trial, after_reading(Readings, Counted), Variables, Settings, Answer)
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
    head_start(Share, Count, Extra),
    Steps is Share + 4*Extra.
allowance(last, _, Settings, Count, Steps) :-
    settings_memory(Settings, Bytes),
    Steps is Bytes//8,
    64*Count =< Steps.

% A quick goal is let through early, or the interpreter would take longer than all its runs.
head_start(Share, Count, Steps) :-
    Steps is min(3*Share, 64*Count).

% The first readings take no more than their part of the steps.
keeps_pace(Goal, Readings, Count, Share) :-
    Sample = 256,
    (   Count =< Sample
    ->  true
    ;   head_start(Share, Count, Extra),
        Part is (Share+Extra) * Sample // Count,
        new_trial(Part, 0, refused, Trial),
        Run = ( limit(Sample, scored_reading(Readings, _)), Goal, step, fail ),
        \+ ( start_scoring, in_trial(Trial, Run, Ending), Ending == stopped(steps) )
    ).

% For many readings it pays to walk through the program once, and look nothing up for each.
counted_goal(How, Qualified, Counted) :-
    (   How \== first,
        acyclic_term(Qualified),
        strip_module(Qualified, Module, Goal),
        closed_body(Module, Goal, Body),
        counted_body(Body, Copy, _)
    ->  Counted = Copy
    ;   Counted = counted_call(Qualified)
    ).

after_reading(Readings, Goal) :-
    scored_reading(Readings, Score),
    ( Score == 0 -> true ; add_score(Score) ),
    call(Goal),
    step.
