:- module(packsem_by_chart,
          [ by_chart/3,                 % +How, +Job, -Answer
            raise/1                     % +Doubt
          ]).
:- use_module(library(apply)).
:- use_module('../core/errors').
:- use_module('../core/native_chart').
:- use_module('../core/vetting').
:- use_module('../goals/chart_goals', []).
:- use_module('../grammar/cache').

/** <module> The chart parser as a method of strategy.pl */

% The variant of read_rules/4, and the Level of cpp/grammar/classification.h.
chart(features, plain, 0).
chart(open_disequalities, plain, 1).
chart(postponed_disequalities, postponing_dif, 0).
chart(tabling, tabling, 2).

%!  by_chart(+How:atom, +Job, -Answer) is det.

by_chart(How, Job, Answer) :-
    Job = job(Task, Start, Tokens, Rest, Variables, Settings),
    (   Rest == [],
        ground(Tokens),
        (   How == postponed_disequalities
        ->  Task-Settings = pack-settings(_, _, none, _)
        ;   How == tabling
        ->  term_variables(Start, Own),     % it would lose what frozen goals bind elsewhere
            Own == Variables
        ;   true
        )
    ->  catch(( attempt(How, Job, Result) -> true ; Result = none ), Ball, stopped(Ball, Result)),
        answer(Result, How, Answer)
    ;   Answer = passes(input)
    ).

stopped(packsem_outcome(Result), Result) :- !.
stopped(packsem_out_of_steps, out_of_steps) :- !.
stopped(Ball, _) :- throw(Ball).

answer(Result, How, Answer) :-
    (   memberchk(Result, [out_of_steps, imprecise, needs_whole_terms])
    ->  Answer = passes(Result)
    ;   memberchk(Result, [endless(_, _, _), endless_goal(_), endless_growth(_), goal_error(_)])
    ->  ( How == tabling -> raise(Result) ; Answer = doubts(Result) )
    ;   Result = packed('$part'(Values-Postponed, Constraints), Name, Env, Vars)
    ->  ( Constraints-Postponed == []-[] -> Waiting = none ; Waiting = any([Constraints, Postponed]) ),
        Answer = done(packed(Values, Waiting, dEnv(Name, Env, Vars)))
    ;   Answer = done(Result)
    ).

attempt(How, job(Task, Module:Body, Tokens, _, Variables0, Settings), Result) :-
    chart(How, Variant, Level),
    copy_term(Body-Variables0, Copy-Variables, Constraints),
    vet_goals(Constraints),
    term_variables(Constraints, Constrained),
    Settings = settings(Limit, _, Margin, _),
    (   Margin \== none,
        Constraints \== []
    ->  Parsed = (Copy, {\+ \+ maplist(call, Constraints)})    % the best must satisfy them
    ;   Parsed = Copy
    ),
    compiled_grammar(Module, Parsed, Variant, Grammar, entry(_, Start, Postponed, IsPlain, _)),
    ( Task == pack -> Wanted = Variables-Postponed ; Wanted = Copy ),
    Job = parse_job(Grammar, Level, Limit, Tokens, call(Start, Wanted, Constrained, Constraints),
                    Settings),
    (   Task == pack
    ->  pack_sentence(Job, Limit, Result)
    ;   IsPlain == true,
        is_most_general_term(Copy)
    ->  sentence_forest(Job, true, Result)
    ;   sentence_forest(Job, false, Result)
    ).

%!  raise(+Doubt) is det.

raise(endless(NonTerminal, From, To)) :-
    endless_ambiguity(NonTerminal, From, To).
raise(endless_goal(Limit)) :-
    endless_goal(Limit).
raise(endless_growth(NonTerminal)) :-
    endless_growth(NonTerminal).
raise(goal_error(Error)) :-
    throw(Error).
