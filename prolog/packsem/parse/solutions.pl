:- module(packsem_solutions,
          [ solution/3,                 % :Goal, @Wanted, -Solution
            solutions_on_trial/6,       % +Trial, :Goal, @Wanted, +Most, +StepsForEach, -Ending
            packed_on_trial/5,          % +Trial, :Goal, @Wanted, +Settings, -Answer
            packed_solutions/3,         % +Solutions, +Settings, -Outcome
            without_choice/1            % -Readings
          ]).
:- use_module(library(lists)).
:- use_module(library(terms), [term_size/2]).
:- use_module('../core/native').
:- use_module('../core/scores').
:- use_module('../core/vetting').
:- use_module('../program/trial').
:- set_prolog_flag(optimise, true).

/** <module> Collects the solutions that Prolog finds, and packs them

A _solution_ is solution(Score, Constraints, Value, ...), with a value for each wanted variable.
It is flat, since each compound costs time and memory in every one of them.
*/

:- meta_predicate
    solution(0, +, -),
    solutions_on_trial(+, 0, +, +, +, -),
    packed_on_trial(+, 0, +, +, -).
:- dynamic no_choice/1.                 % Readings
:- volatile no_choice/1.

%!  solution(:Goal, @Wanted:list, -Solution) is nondet.
%
%   For use inside findall/3, which takes back the scoring.

solution(Goal, Wanted, Solution) :-
    Plain =.. [solution, Score, []|Wanted],
    start_scoring,
    call(Goal),
    finish_scoring(Score),
    (   term_attvars(Wanted, [])
    ->  Solution = Plain
    ;   copy_term(Wanted, Values, Constraints),
        vet_goals(Constraints),
        Solution =.. [solution, Score, Constraints|Values]
    ).

%!  solutions_on_trial(+Trial, :Goal, @Wanted:list, +Most:nonneg, +StepsForEach:nonneg,
%!                     -Ending) is det.
%
%   Ending is solutions(List), or stopped(Why) if Goal takes too many steps or has more than Most.

solutions_on_trial(Trial, Goal, Wanted, Most, StepsForEach, Ending) :-
    Counter = found(0),
    Collect = findall(Solution,
                      counted_solution(Goal, Wanted, Counter, Most, StepsForEach, Solution),
                      Solutions, []),
    in_trial(Trial, Collect, Verdict),
    !,
    ( Verdict == solved -> Ending = solutions(Solutions) ; Ending = Verdict ).

counted_solution(Goal, Wanted, Counter, Most, Steps, Solution) :-
    solution(Goal, Wanted, Solution),
    arg(1, Counter, Before),
    ( Before < Most -> true ; stop_trial(readings) ),
    Found is Before+1,
    nb_setarg(1, Counter, Found),
    ( Steps =:= 0 -> true ; spend(Steps) ),
    ( Found mod 16 =:= 0 -> spend_on_copies(16, Solution) ; true ).

% Solutions may grow without end, and copying eight cells takes as long as a step.
spend_on_copies(Copies, Solution) :-
    term_size(Solution, Cells),
    Steps is Copies*Cells//8,
    spend(Steps).

%!  packed_on_trial(+Trial, :Goal, @Wanted:list, +Settings, -Answer) is det.
%
%   Answer is done(Outcome) or passes(Why). Each solution is packed as it comes, which saves a copy
%   of them all.

packed_on_trial(Trial, Goal, Wanted, Settings, Answer) :-
    Pack = pack_solutions(packsem_solutions:solution(Goal, Wanted, One), One, Settings, Packed),
    (   in_trial(Trial, Pack, Ending)
    ->  (   Ending = stopped(Why)
        ->  Answer = passes(Why)
        ;   packed_outcome(Packed, Outcome),
            Answer = done(Outcome)
        )
    ;   Answer = done(none)
    ).

%!  packed_solutions(+Solutions:list, +Settings, -Outcome) is det.
%
%   Outcome is that of the task `pack` in jobs.pl.

packed_solutions([], _, Outcome) =>
    Outcome = none.
packed_solutions([Solution], Settings, Outcome),
        Solution =.. [_, 0, []|Values],
        needs_no_environment(Settings) =>
    without_choice(Readings),
    Outcome = packed(Values, none, Readings).
packed_solutions(Solutions, Settings, Outcome) =>
    pack_solution_list(Solutions, Settings, Packed),
    packed_outcome(Packed, Outcome).

packed_outcome(packed(Shared, Name, Env, Vars), Outcome) :-
    Shared =.. [_, _, Constraints|Values],
    ( Constraints == [] -> Waiting = none ; Waiting = any([Constraints]) ),
    Outcome = packed(Values, Waiting, dEnv(Name, Env, Vars)).

% Otherwise the result must remember its limit, or raise the error for it, or bind nothing.
needs_no_environment(settings(0, _, _, Tuning)) :-
    ( Tuning == [] -> true ; \+ memberchk(open, Tuning) ),
    current_prolog_flag(packsem_memory_limit, Bytes),
    Bytes >= 0x100000.

%!  without_choice(-Readings) is det.

without_choice(Readings) :-
    (   no_choice(Known)
    ->  Readings = Known
    ;   pack_forest(forest(1, [leaf(1, [])]), packed(_, Name, Env, [])),
        Readings = dEnv(Name, Env, []),
        assertz(no_choice(Readings))
    ).
