:- module(packsem_by_prolog,
          [ by_prolog/3,                % +How, +Job, -Answer
            prolog_may_try/1,           % +Job
            without_choice/1,           % -Readings
            is_left_recursive/1,        % +Start
            inference_bound/2           % +Tokens, -Inferences
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../core/native').
:- use_module('../core/native_chart').
:- use_module('../core/scores').
:- use_module('../core/vetting').
:- use_module('../goals/chart_goals').
:- use_module('../grammar/cache').
:- use_module(bounded).
:- set_prolog_flag(optimise, true).

/** <module> phrase/3 as a method of strategy.pl */

:- meta_predicate packed(0, ?, +, -).
:- dynamic no_choice/1.                 % Readings
:- volatile no_choice/1.

%!  by_prolog(+How:atom, +Job, -Answer) is det.
%
%   How is `all_readings`, or one that passes if Prolog takes too many inferences: a few
%   for each token for `one_reading`, and some seconds' worth for `few_readings`.

by_prolog(one_reading, Job, Answer) :-
    (   leaves_no_trace(Job, Grammar, Bound),
        worth_a_try(Grammar, Bound),
        only_reading(Job, Grammar, Bound, Found),
        term_attvars(Found, [])
    ->  (   Found = [Values]
        ->  without_choice(Readings),
            Answer = done(packed(Values, none, Readings))
        ;   Answer = done(none)
        )
    ;   Answer = passes(ambiguous)
    ).
by_prolog(few_readings, Job, Answer) :-
    Job = job(_, Start, Tokens, Rest, Variables, Settings),
    solution_term(0, [], Variables, Solution),
    (   catch(bounded_call(packed(call_dcg(Start, Tokens, Rest), Solution, Settings, Outcome),
                           20_000_000, Result),
              Ball,
              ( is_passing(Ball) -> fail ; throw(Ball) )),
        Result \== inference_limit_exceeded
    ->  Answer = done(Outcome)
    ;   Answer = passes(many)
    ).
by_prolog(all_readings, job(Task, Start, Tokens, Rest, Variables, Settings), done(Outcome)) :-
    ( Task == pack -> Wanted = Variables ; Start = _:Body, Wanted = [Body] ),
    findall(Solution, solution(Start, Tokens, Rest, Wanted, Solution), Solutions),
    ( Solutions == [] -> Outcome = none ; outcome(Task, Solutions, Tokens, Settings, Outcome) ).

%!  prolog_may_try(+Job) is semidet.
%
%   The grammar leaves no trace and is not left-recursive, and the job asks for nothing
%   but its solutions.

prolog_may_try(Job) :-
    leaves_no_trace(Job, Grammar, _),
    \+ recurs_on_the_left(Grammar).

leaves_no_trace(job(pack, Module:Body, Tokens, _, Variables, settings(0, _, none, _)),
                Grammar, Bound) :-
    current_prolog_flag(packsem_memory_limit, Bytes),
    Bytes >= 100000000,
    term_attvars(Variables, []),
    copy_term(Body, Copy),
    compiled_grammar(Module, Copy, plain, Grammar, entry(_, _, _, _, Effects)),
    (   Effects == []
    ->  inference_bound(Tokens, Bound)
    ;   ord_subset(Effects, [constraint, global, state]),
        inference_bound(Tokens, Plain),
        ( memberchk(constraint, Effects) -> Bound is 50*Plain ; Bound = Plain )
    ).

%!  inference_bound(+Tokens:list, -Inferences:positive_integer) is det.
%
%   Enough for a grammar that hardly backtracks.

inference_bound(Tokens, Inferences) :-
    '$skip_list'(Length, Tokens, _),
    Inferences is 1000 + 100*Length.

%!  is_left_recursive(+Start) is semidet.
%
%   As far as the chart's rules show. Inferences are no measure of the time that this takes.

is_left_recursive(Module:Body) :-
    copy_term(Body, Copy),
    compiled_grammar(Module, Copy, plain, Grammar, _),
    recurs_on_the_left(Grammar).

recurs_on_the_left(Grammar) :-
    failed_bound(Grammar, 0, Failed),
    Failed > 0x10000000000000.

% A grammar that has once run into the bound is likely to do so again. A left-recursive one
% counts as having run into every bound.
worth_a_try(Grammar, Bound) :-
    failed_bound(Grammar, 0, Failed),
    Bound//16 > Failed.

only_reading(job(_, Start, Tokens, Rest, Variables, _), Grammar, Bound, Found) :-
    Seen = seen(_),
    catch(bounded_solutions(Variables, alone(Start, Tokens, Rest, Seen), Bound, Found, Result),
          Ball,
          ( is_passing(Ball) -> fail ; throw(Ball) )),
    (   Result == inference_limit_exceeded
    ->  failed_bound(Grammar, Bound, _),
        fail
    ;   true
    ).

is_passing(error(Formal, Context)) :-
    \+ is_interrupt(error(Formal, Context)).
is_passing(packsem_too_many).

alone(Start, Tokens, Rest, Seen) :-
    call_dcg(Start, Tokens, Rest),
    ( arg(1, Seen, Mark), Mark == true -> throw(packsem_too_many) ; nb_setarg(1, Seen, true) ).

%!  without_choice(-Readings) is det.

without_choice(Readings) :-
    (   no_choice(Known)
    ->  Readings = Known
    ;   pack_forest(forest(1, [leaf(1, [])]), packed(_, Name, Env, [])),
        Readings = dEnv(Name, Env, []),
        assertz(no_choice(Readings))
    ).

solution(Start, Tokens, Rest, Wanted, Solution) :-
    scored(phrase(Start, Tokens, Rest), Score),
    (   term_attvars(Wanted, [])
    ->  Values-Constraints = Wanted-[]
    ;   copy_term(Wanted, Values, Constraints),
        vet_goals(Constraints)
    ),
    solution_term(Score, Constraints, Values, Solution).

% Flat, since each compound costs time and memory in every solution.
solution_term(Score, Constraints, Values, Solution) :-
    Solution =.. [solution, Score, Constraints|Values].

packed(Goal, Solution, Settings, packed(Values, Waiting, dEnv(Name, Env, Vars))) :-
    pack_solutions(Goal, Solution, Settings, packed(Shared, Name, Env, Vars)),
    solution_term(_, Constraints, Values, Shared),
    ( Constraints == [] -> Waiting = none ; Waiting = any([Constraints]) ).

outcome(pack, Solutions, _, Settings, Outcome) :-
    packed(member(Solution, Solutions), Solution, Settings, Outcome).
outcome(spanned_forest, Solutions, Tokens, _, forest(1, Nodes)-Spans) :-
    length(Tokens, Length),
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
