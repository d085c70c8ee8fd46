:- module(packsem_by_prolog,
          [ by_prolog/3,                % +How, +Job, -Answer
            job_solution/1,             % +Job
            prolog_may_try/1            % +Job
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../core/scores').
:- use_module('../grammar/summary').
:- use_module('../input/automata').
:- use_module('../input/input').
:- use_module('../program/cache').
:- use_module('../program/control').
:- use_module('../program/copies').
:- use_module('../program/counted').
:- use_module('../program/trial').
:- use_module(options).
:- use_module(solutions).
:- set_prolog_flag(optimise, true).

/** <module> Prolog itself as a parsing method

Most everyday sentences have a few readings. Prolog finds those sooner than any chart is filled,
and anti-unification then packs them. So Prolog goes first, on a trial (program/trial.pl) that ends
when it has fallen behind: when it has found more than a few readings, or has taken more steps than
a parser with a memory would. It never goes first on a grammar that is left-recursive.
*/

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
    ;   must_keep_scores(Job),
        wanted(Job, Wanted),
        findall(Solution, solution(job_solution(Job), Wanted, Solution), Solutions),
        outcome(Job, Solutions, Outcome),
        Answer = done(Outcome)
    ).
by_prolog(How, Job, Answer) :-
    Job = job(Task, Module:Body, Input, Rest, _, _),
    (   is_triable(Job),
        counted_start(How, Module:Body, Tokens, Rest, Goal, Predicates)
    ->  input_size(Input, Length),
        allowance(How, Job, Length, Predicates, Allowance),
        tried(Task, Job, parse(Task, Input, Tokens, Goal), Allowance, Answer)
    ;   Answer = passes(not_tried)
    ).

must_keep_scores(job(Task, Start, _, _, _, _)) :-
    (   Task \== spanned_forest,
        start_summary(Start, summary(Effects, _)),
        memberchk(lost_score(Tabled), Effects)
    ->  lost_score_error(tabled_predicate, Tabled)
    ;   true
    ).

%!  job_solution(+Job) is nondet.
%
%   Binds the variables of Job as phrase/3 does.

job_solution(job(Task, Start, Input, Rest, _, _)) :-
    tokens_of(Task, Input, true, Tokens),
    phrase(Start, Tokens, Rest).

%!  prolog_may_try(+Job) is semidet.

prolog_may_try(Job) :-
    is_triable(Job),
    arg(2, Job, Start),
    start_summary(Start, summary(_, false)).

% Prolog cannot skip cycles.
is_triable(job(Task, _, _, _, Variables, settings(_, error, _, _))) :-
    ( Task == pack -> true ; memberchk(Task, [pack(_), in_order(_)]) ),
    term_attvars(Variables, []),
    may_begin_trial.

% Allowance is allowance(Steps, StepsPerPredicate, MostReadings, StepsPerReading).
%
% A packrat parser calls each nonterminal about once at each token. Prolog is allowed a few times
% that, and so are its readings, since a large grammar is costly for the other methods too.
allowance(first, _, Length, Predicates, allowance(Steps, PerPredicate, Readings, 0)) :-
    PerPredicate is (Length+2) * (2 + Predicates//8),
    Steps is 200 + 8*Length + Predicates*PerPredicate,
    Readings is 8 + 2*Predicates.
allowance(steps(Steps), _, Length, _, allowance(Steps, 0, Steps, Length)).
allowance(long, _, Length, _, allowance(30_000_000, 0, 30_000_000, Length)).
allowance(last, Job, Length, _, allowance(Steps, 0, Steps, Length)) :-
    arg(6, Job, Settings),
    settings_memory(Settings, Bytes),
    Steps is Bytes//8.

tried(in_order(Skip), _, Goal, allowance(Steps, PerPredicate, _, _), Answer) :-
    !,
    new_trial(Steps, PerPredicate, kept, Trial),
    in_trial(Trial, solution_after(Skip, Goal, Trial, Steps), Ending),
    ( Ending = stopped(Why) -> Answer = passes(Why) ; Answer = done(solution) ).
tried(_, Job, Goal, allowance(Steps, PerPredicate, MostReadings, PerReading), Answer) :-
    new_trial(Steps, PerPredicate, undone, Trial),
    arg(5, Job, Wanted),
    solutions_on_trial(Trial, Goal, Wanted, MostReadings, PerReading, Ending),
    (   Ending = solutions(Solutions)
    ->  outcome(Job, Solutions, Outcome),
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

parse(Task, Input, Tokens, Goal) :-
    tokens_of(Task, Input, spend(1), Tokens),
    call(Goal).

tokens_of(Task, Input, OnArc, Tokens) :-
    (   Input = automaton(_, _)
    ->  automaton_path(Input, OnArc, Tokens),
        ignore(Task = pack(Tokens))
    ;   Tokens = Input
    ).

                 /*******************************
                 *       THE COUNTING COPY      *
                 *******************************/

% Left recursion is no more than a guess, so the last resort does not mind it.
counted_start(How, Module:Body, Tokens, Rest, Goal, Predicates) :-
    start_key(Module:Body, Key, Pattern),
    copies_edition(Edition),
    ( How == last -> Minds = false ; Minds = true ),
    cached(counted_start(Key, Minds, Edition), Start,
           new_counted_start(Module:Pattern, Minds, Start)),
    Start = start(Body, Tokens, Rest, Goal, Predicates).

new_counted_start(Module:Pattern, MindsLeftRecursion, Start) :-
    (   MindsLeftRecursion == true,
        start_summary(Module:Pattern, summary(_, true))
    ->  Start = left_recursive
    ;   dcg_body(Module, Pattern, Tokens, Rest, Body),
        counted_body(Body, Goal, Predicates),
        Start = start(Pattern, Tokens, Rest, Goal, Predicates)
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
