:- module(packsem_results,
          [ packed_sentence/4,          % +Start, +Tokens, +Options, -Readings
            bind_outcome/3              % +Outcome, ?Variables, -Readings
          ]).
:- use_module(library(apply)).
:- use_module('../parse/by_prolog').
:- use_module('../parse/jobs').
:- use_module('../parse/solutions').
:- use_module('../parse/strategy').
:- use_module(enumeration).
:- use_module(triggers).

/** <module> From the outcome of a parse to the caller's variables

What is _waiting_ for a whole reading is `none`, any(GoalLists) or det(Goals, Outputs),
as in triggers.pl. Unless it is `none`, the first of the variables is the trigger.
*/

%!  packed_sentence(+Start, +Tokens, +Options:list, -Readings) is semidet.
%
%   Inside a table that a goal of the grammar calls, it gives each reading on its own.

packed_sentence(Start, Tokens, Options, Readings) :-
    sentence_job(pack, Start, Tokens, Options, Job, Then),
    catch(run_job(Job, Outcome, Method-_),
          error(existence_error(_, call_info(_, _)), _),
          one_by_one(Job, Outcome)),
    arg(5, Job, Variables),
    % The readings of these have run the caller's frozen goals or bring them along.
    ( ( Method == chart(tabling) ; Method == prolog(all) ) -> maplist(thaw, Variables) ; true ),
    bind_outcome(Outcome, Variables, Readings),
    arg(3, Readings, Vars),
    (   Then == true,
        ( Vars == [] ; term_attvars(Vars, []) )
    ->  true
    ;   call(Then),
        has_reading(Readings)
    ).

thaw(Variable) :-
    del_attr(Variable, freeze),
    del_attr(Variable, when).

% A goal waits for a table that the caller is filling, and only Prolog can suspend it.
one_by_one(Job, packed(_, none, Readings)) :-
    job_solution(Job),
    without_choice(Readings).

%!  bind_outcome(+Outcome, ?Variables:list, -Readings) is semidet.
%
%   Outcome is that of the task `pack` for these Variables. Fails if it is `none`.

bind_outcome(packed(Variables, Waiting, Readings), Variables, Readings) :-
    arg(3, Readings, Vars),
    wait(Waiting, Vars).

wait(none, _).
wait(any(GoalLists), [Trigger|_]) :-
    call_on_reading(Trigger, GoalLists).
wait(det(Goals, Outputs), [Trigger|_]) :-
    det_on_reading(Trigger, Goals, Outputs).
