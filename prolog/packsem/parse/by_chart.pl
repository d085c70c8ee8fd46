:- module(packsem_by_chart,
          [ by_chart/3,                 % +How, +Job, -Answer
            phrase_features/2           % +Start, -Pairs
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/errors').
:- use_module('../core/native_chart').
:- use_module('../core/scores').
:- use_module('../core/vetting').
:- use_module('../goals/chart_goals', []).
:- use_module('../grammar/cache').
:- use_module('../grammar/summary').
:- use_module('../input/input').
:- use_module(chart_prefixes).

/** <module> The chart parser as a method of strategy.pl

Besides the tasks that every method knows, it takes these:

  | Task | Outcome |
  |---|---|
  | `derivations` | as from sentence_derivations/2 |
  | `next` | next(List, IsExact): what can follow the input, as from tokens_after_prefix/3 |
  | `failure` | failure(Position, Next): the same for the longest prefix that can go on |

It passes with one of these reasons:

  | Why | Meaning |
  |---|---|
  | `input` | The tokens or the rest share variables, or have constraints. |
  | inspects(Goal) | Goal needs a packed term, or the rest of a lattice. |
  | `constraints` | They outlive their goals, and this variant of the chart cannot follow them. |
  | `unfit_for_cky` | The tester has asked for the CKY table, which does not apply. |
  | `effects` | The goals would show that they do not run in Prolog's order. |
  | inexact(Outcome) | Of the task `failure`, if a goal or a cut could not be followed. |
  | error(Error) | It may lie in a derivation that Prolog would not reach. |
  | out_of_memory(Error), `out_of_steps` | A budget is used up. |
*/

% The variants after the first keep more and more, for the sake of constraints. Each has a Variant
% of read_rules/4 and a Level of cpp/grammar/classification.h.
chart(features, plain, 0).
chart(open_disequalities, plain, 1).
chart(postponed_disequalities, postponing_dif, 0).
chart(tabling, tabling, 2).

%!  by_chart(+How:atom, +Job, -Answer) is nondet.
%
%   Is det but for the task in_order/1.

by_chart(How, Job, Answer) :-
    (   obstacle(How, Job, Why)
    ->  Answer = passes(Why)
    ;   arg(1, Job, Task),
        catch(answer(Task, How, Job, Answer), Ball, stopped(Ball, Answer))
    ).

obstacle(_, job(_, Start, Input, Rest, Variables, _), input) :-
    \+ ( is_apart(Input, Variables), is_free_rest(Rest, Start) ),
    !.
obstacle(How, job(Task, Start, Input, _, Variables, settings(_, _, Margin, _)), constraints) :-
    How \== features,
    (   \+ memberchk(Task, [pack, pack(_), spanned_forest, derivations])
    ->  true
    ;   How == postponed_disequalities
    ->  \+ ( functor(Task, pack, _), Margin == none )
    ;   Task = pack(_),                     % the path would lose the constraints on its open tokens
        \+ ground(Input)
    ->  true
    ;   How == tabling,                     % it would lose what frozen goals bind elsewhere
        term_attvars(Start, [_|_]),
        term_variables(Start, Own),
        Own \== Variables
    ).

% Each arc has variables of its own.
is_apart(Input, Variables) :-
    (   ground(Input)
    ->  true
    ;   Input = automaton(_, Arcs),
        term_attvars(Arcs, []),
        has_own_variables(Input, Variables)
    ).

% The chart unifies the rest after the parse. Prolog passes it in, which a goal could notice.
is_free_rest(Rest, Start) :-
    (   Rest == []
    ->  true
    ;   var(Rest),
        \+ attvar(Rest),
        term_variables(Start, Variables),
        \+ ( member(Variable, Variables), Variable == Rest )
    ).

stopped(Ball, passes(Why)) :-
    (   Ball = packsem_outcome(goal_error(Error))
    ->  Why = error(Error)
    ;   Ball == packsem_out_of_steps
    ->  Why = out_of_steps
    ;   subsumes_term(error(resource_error(packsem_memory), _), Ball)
    ->  Why = out_of_memory(Ball)
    ;   throw(Ball)
    ).

                 /*******************************
                 *             TASKS            *
                 *******************************/

answer(pack, How, Job, Answer) :-
    packed(How, Job, [], Answer).
answer(pack(Path), How, Job, Answer) :-
    packed(How, Job, tokens(Path), Answer).
answer(in_order(Skip), How, Job, Answer) :-
    arg(5, Job, Variables),
    parse_job(How, Job, [], ParseJob, copy(_, Values, entry(_, _, Postponed, _, _))),
    result(ParseJob, Values),
    (   ( Postponed \== [] ; term_attvars(Variables, [_|_]) )
    ->  Answer = passes(constraints)
    ;   arg(2, Job, Start),
        start_effects(Start, Effects),
        member(Effect, Effects),
        memberchk(Effect, [lasting, global, state, constraint, tabled, lost_score(_)])
    ->  Answer = passes(effects)
    ;   chart_solution(ParseJob, Skip, Outcome),
        (   Outcome = solution('$part'(Found, _), Score)
        ->  Variables = Found,
            add_score(Score),
            Answer = done(solution)
        ;   outcome_answer(Outcome, Answer)
        )
    ).
answer(spanned_forest, How, Job, Answer) :-
    parse_job(How, Job, [], ParseJob, copy(Body, _, entry(_, _, _, IsPlain, _))),
    result(ParseJob, Body),
    ( IsPlain == true, is_most_general_term(Body) -> SkipsRoot = true ; SkipsRoot = false ),
    first_answer(sentence_forest(ParseJob, SkipsRoot), Answer).
answer(derivations, How, Job, Answer) :-
    parse_job(How, Job, [], ParseJob, _),
    result(ParseJob, []),
    first_answer(sentence_derivations(ParseJob), Answer).
answer(next, _, Job, Answer) :-
    arg(3, Job, Prefix),
    after_prefix(prefix, Job, Prefix, Outcome),
    (   Outcome = next(List, IsExact, _)
    ->  Answer = done(next(List, IsExact))
    ;   outcome_answer(Outcome, Answer)
    ).
answer(failure, _, Job, Answer) :-
    furthest_failure(plain, Job, true, Outcome),
    (   Outcome = failure(_, next(_, false))
    ->  furthest_failure(prefix, Job, false, Guess),
        ( Guess = gives_up(_) -> outcome_answer(Guess, Answer) ; Answer = passes(inexact(Guess)) )
    ;   outcome_answer(Outcome, Answer)
    ).

packed(How, Job, Path, Answer) :-
    parse_job(How, Job, Path, ParseJob, copy(_, Variables, entry(_, _, Goals, _, _))),
    result(ParseJob, Variables-Goals),
    (   pack_sentence(ParseJob, Outcome)
    ->  (   Outcome = packed('$part'(Values-Postponed, Constraints), Name, Env, Vars)
        ->  (   Constraints-Postponed == []-[]
            ->  Waiting = none
            ;   Waiting = any([Constraints, Postponed])
            ),
            Answer = done(packed(Values, Waiting, dEnv(Name, Env, Vars)))
        ;   outcome_answer(Outcome, Answer)
        )
    ;   Answer = done(none)
    ).

:- meta_predicate first_answer(1, -).

first_answer(Goal, Answer) :-
    ( call(Goal, Outcome) -> outcome_answer(Outcome, Answer) ; Answer = done(none) ).

                 /*******************************
                 *       JOBS AND OUTCOMES      *
                 *******************************/

% The parser gets a copy of the job's terms, without attributes. Its Result is still unbound.
parse_job(How, job(_, Module:Body0, Input, Rest0, Variables0, Settings), Path0,
          parse_job(Grammar, Level, Input, Call, Settings), copy(Body, Variables, Entry)) :-
    chart(How, Variant, Level),
    copy_term(t(Body0, Rest0, Path0, Variables0), t(Body, Rest1, Path, Variables), Constraints),
    ( Rest1 == [] -> Rest = [] ; Rest = rest(Rest1) ),
    (   Constraints == []
    ->  Constrained = [],
        Parsed = Body
    ;   vet_goals(Constraints),
        term_variables(Constraints, Constrained),
        (   arg(3, Settings, none)
        ->  Parsed = Body
        ;   Parsed = (Body, {\+ \+ maplist(call, Constraints)})    % the best must satisfy them
        )
    ),
    compiled_grammar(Module, Parsed, Variant, Grammar, Entry),
    arg(2, Entry, Start),
    Call = call(Start, _, Constrained, Constraints, Rest, Path).

result(parse_job(_, _, _, Call, _), Result) :-
    arg(2, Call, Result).

outcome_answer(Outcome, Answer) :-
    (   Outcome = gives_up(Cause)
    ->  Answer = passes(Why),
        (   cause_error(Cause, Raise, Error, Why)
        ->  catch(Raise, Error, true)
        ;   Why = Cause
        )
    ;   Answer = done(Outcome)
    ).

cause_error(endless(Name, From, To), endless_ambiguity(Name, From, To), Error, error(Error)).
cause_error(endless_growth(Name), endless_growth(Name), Error, error(Error)).
cause_error(many_solutions(Goal, Limit), budget_error(Cause, Limit), Error, error(Error)) :-
    goal_text(Goal, Text),
    format(atom(Cause), '~w has too many solutions: bind more of its arguments, or commit to one; ',
           [Text]).
cause_error(many_keys(Name, Goal, Limit), Raise, Error, out_of_memory(Error)) :-
    (   Goal == []
    ->  Raise = memory_error(Limit, Name)
    ;   goal_text(Goal, Text),
        ( Name = part_of(Owner) -> true ; Owner = Name ),
        format(atom(Cause),
               '~w needs arguments of ~q that keep growing or varying: bound them, or run the \c
                goal on the result with packed_call/3; ',
               [Text, Owner]),
        Raise = budget_error(Cause, Limit)
    ).

goal_text([], 'a goal of the grammar').
goal_text(goal(Name, Rule), Text) :-
    rule_text(Rule, Place),
    (   Name == []
    ->  format(atom(Text), 'a goal in ~w', [Place])
    ;   format(atom(Text), '~q in ~w', [Name, Place])
    ).

%!  phrase_features(+Start, -Pairs:list(pair)) is det.
%
%   What makes two phrases the same under cycles(skip), besides their predicate and their tokens.
%   Start is Module:Body. Pairs has Name/Arity-Masks for each predicate below it that is a
%   nonterminal, with a mask of phrase_masks/2 for each argument but the two lists.

phrase_features(Module:Body, Pairs) :-
    copy_term(Body, Copy, _),
    compiled_grammar(Module, Copy, plain, Grammar, _),
    phrase_masks(Grammar, Named),
    convlist(by_predicate, Named, Pairs).

by_predicate(Shown-Masks, Name/Arity-Masks) :-
    (   Shown = _:Plain
    ->  Plain = Name//Own
    ;   Shown = Qualified//Own,
        strip_module(Qualified, _, Name)
    ),
    Arity is Own+2.
