:- module(packsem_by_prolog,
          [ by_prolog/3,                % +How, +Job, -Answer
            path_by_path/3,             % :Parser, +Job, -Answer
            job_solution/1,             % +Job
            packing_steps/3             % +Engine, +Job, -Steps
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../core/scores').
:- use_module('../grammar/summary').
:- use_module('../input/automata').
:- use_module('../input/input').
:- use_module('../program/trial').
:- use_module(counted_start).
:- use_module(options).
:- use_module(solutions).
:- set_prolog_flag(optimise, true).

/** <module> Prolog itself as a parsing method

Most everyday sentences have a few readings. Prolog finds those sooner than any chart is filled,
and anti-unification then packs them. So Prolog goes first, on a trial (program/trial.pl) that ends
when it has fallen behind: when it has found more than a few readings, or has taken more steps than
a parser with a memory would. On a left-recursive grammar it would never finish, but it may well
find the first solutions.
*/

:- meta_predicate path_by_path(3, +, -).

%!  by_prolog(+How, +Job, -Answer) is nondet.
%
%   How says for how long Prolog runs:
%
%     - `first`: while it is ahead of the other methods
%     - steps(N): for N steps
%     - `long`: for some seconds
%     - `last`: for as long as it takes the others to fill the memory, and with all side effects
%     - `all`: to the end
%
%   Under the task in_order/1, that holds for each solution.

by_prolog(all, Job, Answer) :-
    !,
    (   arg(1, Job, in_order(Skip))
    ->  offset(Skip, job_solution(Job)),
        Answer = done(solution)
    ;   path_by_path(phrase, Job, Answer)
    ).
by_prolog(How, Job, Answer) :-
    Job = job(Task, Start, Input, Rest, Variables, Settings),
    (   arg(2, Settings, error),                        % Prolog cannot skip cycles
        trial_effects(Task, Effects),
        term_attvars(Variables, []),
        new_trial(Steps, PerPredicate, Effects, Trial),
        ( ( How == last ; Effects == kept ) -> OnLeftRecursion = copy ; OnLeftRecursion = fail ),
        counted_start(Start, OnLeftRecursion, Tokens, Rest, Counted, Size)
    ->  input_size(Input, Length),
        allowance(How, Settings, Length, Size, Steps, PerPredicate, Readings),
        ( How == last, Effects == undone -> limit_time(Trial) ; true ),
        (   Input = automaton(_, _)
        ->  Goal = on_each_path(Task, Input, Tokens, Counted)
        ;   Tokens = Input,
            Goal = Counted
        ),
        tried(Task, Job, Trial, Goal, Steps, Readings, Answer)
    ;   Answer = passes(not_tried)
    ).

trial_effects(pack, undone).
trial_effects(pack(_), undone).
trial_effects(in_order(_), kept).

%!  path_by_path(:Parser, +Job, -Answer) is det.
%
%   Packs all solutions of call(Parser, Start, Tokens, Rest), on each list of Tokens in the input.

path_by_path(Parser, Job, done(Outcome)) :-
    must_keep_scores(Job),
    wanted(Job, Wanted),
    findall(Solution, solution(job_solution(Parser, Job), Wanted, Solution), Solutions),
    outcome(Job, Solutions, Outcome).

must_keep_scores(job(Task, Start, _, _, _, _)) :-
    (   Task \== spanned_forest,
        start_effects(Start, Effects),
        memberchk(lost_score(Tabled), Effects)
    ->  lost_score_error(tabled_predicate, Tabled)
    ;   true
    ).

%!  job_solution(+Job) is nondet.
%
%   Binds the variables of Job as phrase/3 does.

job_solution(Job) :-
    job_solution(phrase, Job).

job_solution(Parser, job(Task, Start, Input, Rest, _, _)) :-
    tokens_of(Task, Input, true, Tokens),
    call(Parser, Start, Tokens, Rest).

%!  packing_steps(+Engine, +Job, -Steps:nonneg) is semidet.
%
%   Engine may take Steps before Prolog gets an equal share: the chart what a cubic parser needs,
%   and the interpreter what a packrat parser does, since it tells the race when it is packing.
%   Fails if the grammar is left-recursive.

packing_steps(Engine, job(_, Start, Input, _, _, _), Steps) :-
    findall(Size, counted_start(Start, fail, _, _, _, Size), [size(Predicates, _)]),
    input_size(Input, Length),
    (   Engine == chart(features)
    ->  Steps is min(4 * (Predicates+4) * Length^3, 1<<56)
    ;   Engine == interpreter
    ->  Steps is 64 * (Predicates+4) * Length
    ;   Steps = 0
    ).

% Readings is readings(Most, StepsForEach).
%
% A packrat parser calls each nonterminal about once at each token, and Prolog is allowed a few
% times that. The larger a grammar, the more it costs the engines too, most of all if it has cuts.
allowance(first, Settings, Length, Size, Steps, PerPredicate, readings(Most, 0)) :-
    (   Size = size(Predicates, HasCuts)
    ->  ( HasCuts == true -> Calls is min(64 + 6*Predicates, 512) ; Calls is 2 + Predicates//4 ),
        PerPredicate is (Length+2) * Calls,
        Steps is 16*Length + Predicates*PerPredicate + 80
    ;   Predicates-PerPredicate = 0-0,                  % most likely the steps only fill the stack
        Steps is min(16*Length + 200, 2000)
    ),
    % Under within/1 the choices that are kept still combine, and Prolog knows only whole readings.
    ( arg(3, Settings, none) -> Most is 8 + 2*Predicates ; Most = 1 ).
allowance(steps(Steps), _, Length, _, Steps, 0, readings(Steps, Length)).
allowance(long, _, Length, _, 30_000_000, 0, readings(30_000_000, Length)).
allowance(last, Settings, Length, _, Steps, 0, readings(Steps, Length)) :-
    settings_memory(Settings, Bytes),
    Steps is Bytes//8.

tried(in_order(Skip), _, Trial, Goal, Steps, _, Answer) :-
    !,
    in_trial(Trial, solution_after(Skip, Goal, Trial, Steps), Ending),
    ( Ending = stopped(Why) -> Answer = passes(Why) ; Answer = done(solution) ).
tried(_, job(_, _, _, _, Wanted, Settings), Trial, Goal, _, readings(Most, StepsForEach), Answer) :-
    solutions_on_trial(Trial, Goal, Wanted, Most, StepsForEach, Ending),
    (   Ending = solutions(Solutions)
    ->  packed_solutions(Solutions, Settings, Outcome),
        Answer = done(Outcome)
    ;   Ending = stopped(Why),
        Answer = passes(Why)
    ).

solution_after(Skip, Goal, Trial, Steps) :-
    (   Skip =:= 0
    ->  call(Goal),
        renew_trial(Trial, Steps)
    ;   offset(Skip, ( Goal, renew_trial(Trial, Steps) ))
    ).

on_each_path(Task, Input, Tokens, Goal) :-
    tokens_of(Task, Input, spend(1), Tokens),
    call(Goal).

tokens_of(Task, Input, OnArc, Tokens) :-
    (   Input = automaton(_, _)
    ->  automaton_path(Input, OnArc, Tokens),
        ( Task = pack(Path) -> Path = Tokens ; true )
    ;   Tokens = Input
    ).

                 /*******************************
                 *           OUTCOMES           *
                 *******************************/

wanted(job(Task, _:Body, _, _, Variables, _), Wanted) :-
    ( Task == spanned_forest -> Wanted = [Body] ; Wanted = Variables ).

outcome(job(Task, _, Input, _, _, Settings), Solutions, Outcome) :-
    (   Task == spanned_forest,
        Solutions \== []
    ->  input_size(Input, Length),
        flat_forest(Solutions, Length, Outcome)
    ;   packed_solutions(Solutions, Settings, Outcome)
    ).

flat_forest(Solutions, Length, forest(1, Nodes)-Spans) :-
    (   Solutions = [_]
    ->  foldl(leaf, Solutions, Nodes, 1, _)
    ;   foldl(leaf, Solutions, Leaves, 2, _),
        maplist(arg(1), Leaves, Ids),
        Nodes = [or(1, Ids)|Leaves]
    ),
    findall(Id-span(0, Length), ( member(Node, Nodes), arg(1, Node, Id) ), Spans).

leaf(solution(_, Constraints, Semantics), leaf(Id, Semantics), Id, Next) :-
    (   Constraints == []
    ->  Next is Id+1
    ;   throw(error(representation_error(constraints_in_forest), _))
    ).
