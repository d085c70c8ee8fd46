:- module(random_oracle,
          [ with_oracle/3,              % +Grammar, -Oracle, :Goal
            oracle/4,                   % +Oracle, +Start, +Tokens, -Verdict
            glance/4,                   % +Oracle, +Start, +Tokens, -Count
            weighed_verdict/3,          % ?Template, :Goal, -Verdict
            verdict/3,                  % ?Template, :Goal, -Verdict
            packed_weight/1,            % +Weight
            packed_tally/1              % +Key
          ]).
:- use_module(library(lists)).
:- use_module(programs).

/** <module> What phrase/2 says about a random grammar

Left recursion is bounded by counting debts. Every left call is followed in its
rule by something that consumes a token (see bodies.pl), so inside N nested left
calls at least N tokens must remain. A call with fewer is part of no parse, and
failing it loses nothing: it is in the scope of no cut, condition or negation,
and no rule around it pushes tokens back.

Nothing here uses the library.
*/

:- meta_predicate
    with_oracle(+, -, 0),
    weighed_verdict(?, 0, -),
    verdict(?, 0, -),
    left_call(//, ?, ?).
:- public left_call//1, rethrow_own/1.
:- export(left_call/3).

%!  with_oracle(+Grammar, -Oracle:atom, :Goal) is semidet.
%
%   Runs Goal once while the bounded version of Grammar is in the module Oracle.

with_oracle(Grammar, Module, Goal) :-
    with_program([ random_oracle:left_call/3, random_oracle:packed_weight/1,
                   random_oracle:packed_tally/1
                 ],
                 asserted, Grammar.bounded, Module, Goal).

%!  oracle(+Oracle:atom, +Start, +Tokens:list, -Verdict) is det.
%
%   As weighed_verdict/3, for the Template Start.

oracle(Module, Start, Tokens, Verdict) :-
    weighed_verdict(Start, phrase(Module:Start, Tokens), Verdict).

%!  glance(+Oracle:atom, +Start, +Tokens:list, -Count:between(0, 2)) is det.
%
%   A quick guess whether there are no solutions, one, or more.

glance(Module, Start, Tokens, Count) :-
    run(false, 2, -, scored(phrase(Module:Start, Tokens), _), Solutions, _),
    length(Solutions, Count).

%!  weighed_verdict(?Template, :Goal, -Verdict) is det.
%
%   As verdict/3 for a Goal that runs a bounded grammar. The solutions are
%   score(Weight, Keys)-Template, with a key for each tally.

weighed_verdict(Template, Goal, Verdict) :-
    verdict(Score-Template, scored(Goal, Score), Verdict).

scored(Goal, score(Weight, Keys)) :-
    b_setval(oracle_debt, 0),
    b_setval(oracle_weight, 0),
    b_setval(oracle_keys, []),
    call(Goal),
    b_getval(oracle_weight, Weight),
    b_getval(oracle_keys, Keys).

left_call(NonTerminal, Tokens, Rest) :-
    b_getval(oracle_debt, Debt),
    length(Tokens, Length),
    Length > Debt,
    Deeper is Debt+1,
    b_setval(oracle_debt, Deeper),
    call(NonTerminal, Tokens, Rest),
    b_setval(oracle_debt, Debt).

%!  packed_weight(+Weight:number) is det.
%!  packed_tally(+Key) is det.
%
%   What the library's predicates of these names stand for.

packed_weight(Weight) :-
    b_getval(oracle_weight, Before),
    After is Before+Weight,
    b_setval(oracle_weight, After).

packed_tally(Key) :-
    b_getval(oracle_keys, Keys),
    b_setval(oracle_keys, [Key|Keys]).

% A catch-all in a bounded grammar calls this, so that it does not disarm the oracle.
rethrow_own(Ball) :-
    (   memberchk(Ball, [inference_limit_exceeded, error(occurs_check(_, _), _)])
    ->  throw(Ball)
    ;   true
    ).

%!  verdict(?Template, :Goal, -Verdict) is det.
%
%   Verdict is solutions(List) if Goal ends. Otherwise it is stopped(Why, List), with the
%   solutions up to the point where Goal takes too long (`limit`), raises an exception
%   (throws(Ball)), or makes a cyclic term (`cyclic`).

verdict(Template, Goal, Verdict) :-
    run(false, 150, Template, Goal, Solutions, End),
    % The occurs check is slow on the long terms of a goal that does not end.
    ( End == limit -> length(Solutions, Most) ; Most = 150 ),
    run(error, Most, Template, Goal, _, CheckedEnd),
    (   subsumes_term(throws(error(occurs_check(_, _), _)), CheckedEnd)
    ->  Verdict = stopped(cyclic, [])
    ;   End == done
    ->  Verdict = solutions(Solutions)
    ;   Verdict = stopped(End, Solutions)
    ).

% An inference limit that strikes in the clean-up of findall/3 leaves its bag behind, where it
% would take the solutions of the caller's. An engine has bags and flags of its own.
run(OccursCheck, Most, Template, Goal, Solutions, End) :-
    setup_call_cleanup(engine_create(Event, event(OccursCheck, Template, Goal, Event), Engine),
                       events(Engine, Most, Solutions, End),
                       engine_destroy(Engine)).

event(OccursCheck, Template, Goal, Event) :-
    set_prolog_flag(occurs_check, OccursCheck),
    Most = 12000,
    statistics(inferences, Start),
    catch(call_with_inference_limit(Goal, Most, Result), Ball, true),
    statistics(inferences, Now),
    (   nonvar(Ball)
    ->  Event = throws(Ball)
    ;   ( Result == inference_limit_exceeded ; Now-Start > Most )
    ->  Event = limit
    ;   Event = solution(Template)
    ).

events(Engine, Most, Solutions, End) :-
    (   Most =:= 0
    ->  Solutions-End = []-limit
    ;   engine_next(Engine, Event)
    ->  (   Event = solution(Solution)
        ->  Solutions = [Solution|Later],
            Fewer is Most-1,
            events(Engine, Fewer, Later, End)
        ;   Solutions-End = []-Event
        )
    ;   Solutions-End = []-done
    ).
