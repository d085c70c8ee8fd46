:- module(random_oracle,
          [ with_oracle/3,              % +Grammar, -Oracle, :Goal
            oracle/4,                   % +Oracle, +Start, +Tokens, -Verdict
            verdict/3                   % ?Template, :Goal, -Verdict
          ]).
:- use_module(library(solution_sequences)).
:- use_module(library(packsem/parse/bounded)).
:- use_module(programs).

/** <module> What phrase/2 says about a random grammar

Left recursion is bounded by counting debts. Every left call is followed in its
rule by something that consumes a token (see bodies.pl), so inside N nested left
calls at least N tokens must remain. A call with fewer is part of no parse, and
failing it loses nothing: it is in the scope of no cut, condition or negation,
and no rule around it pushes tokens back.
*/

:- meta_predicate
    with_oracle(+, -, 0),
    verdict(?, 0, -),
    left_call(//, ?, ?).
:- public left_call//1, packed_weight/1.
:- export(left_call/3).
:- export(packed_weight/1).

with_oracle(Grammar, Module, Goal) :-
    with_program([random_oracle:left_call/3, random_oracle:packed_weight/1],
                 Grammar.loading, Grammar.bounded, Module, Goal).

%!  oracle(+Oracle, +Start, +Tokens, -Verdict) is det.
%
%   As verdict/3, where the solutions are Weight-Start.

oracle(Module, Start, Tokens, Verdict) :-
    verdict(Weight-Start, weighed_phrase(Module:Start, Tokens, Weight), Verdict).

weighed_phrase(Start, Tokens, Weight) :-
    b_setval(oracle_debt, 0),
    b_setval(oracle_weight, 0),
    phrase(Start, Tokens),
    b_getval(oracle_weight, Weight).

left_call(NonTerminal, Tokens, Rest) :-
    b_getval(oracle_debt, Debt),
    length(Tokens, Length),
    Length > Debt,
    Deeper is Debt+1,
    b_setval(oracle_debt, Deeper),
    call(NonTerminal, Tokens, Rest),
    b_setval(oracle_debt, Debt).

packed_weight(Weight) :-
    b_getval(oracle_weight, Before),
    After is Before+Weight,
    b_setval(oracle_weight, After).

%!  verdict(?Template, :Goal, -Verdict) is det.
%
%   Verdict is solutions(List), or skipped(Why) if Goal is too long (`limit`),
%   raises an error (`throws`), or ends but makes a cyclic term on the way
%   (`cyclic`).

verdict(Template, Goal, Verdict) :-
    attempt(Template, Goal, Unchecked),
    % The occurs check is slow on the long terms of a goal that does not end.
    (   Unchecked = solutions(_)
    ->  current_prolog_flag(occurs_check, Old),
        setup_call_cleanup(set_prolog_flag(occurs_check, error),
                           attempt(Template, Goal, Verdict),
                           set_prolog_flag(occurs_check, Old))
    ;   Verdict = Unchecked
    ).

attempt(Template, Goal, Verdict) :-
    catch(( findall(Template, bounded(Goal), Solutions),
            Verdict = solutions(Solutions)
          ),
          Error,
          ( reason(Error, Why) -> Verdict = skipped(Why) ; throw(Error) )).

reason(too_long, limit).
reason(error(occurs_check(_, _), _), cyclic).
reason(error(_, _), throws).

bounded(Goal) :-
    Most = 8000,
    statistics(inferences, Start),
    call_nth(bounded_call(Goal, Most, End), Nth),
    statistics(inferences, Now),
    (   ( End == inference_limit_exceeded ; Now-Start > Most ; Nth > 150 )
    ->  throw(too_long)
    ;   true
    ).
