:- module(packsem_strategy,
          [ parse_sentence/5,           % +Task, +Start, +Tokens, +Options, -Outcome
            parse_sentence/6,           % +Task, +Start, +Tokens, +Options, -Outcome, -Method
            sentence_job/5,             % +Task, +Start, +Tokens, +Options, -Job
            run_job/3                   % +Job, -Outcome, -Method
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../core/errors').
:- use_module(by_chart).
:- use_module(by_interpreter).
:- use_module(by_prolog).
:- use_module(options).

/** <module> Parses a sentence by the quickest method that gets it right

Prolog has a short try, which settles a sentence with one reading. Then the chart
takes it, unless a goal looks at a packed term, and then the interpreter, unless it
meets a constraint or state. For constraints the chart keeps more and more, and what
is left after that, Prolog enumerates.

A _job_ is job(Task, Module:Body, Tokens, Rest, Variables, Settings). A method
answers it with done(Outcome), `none`, passes(Why), or doubts(Error) for an error
that might lie in a derivation which Prolog would not reach.
*/

methods([ prolog(one_reading), chart(features), interpreter, chart(open_disequalities),
          chart(postponed_disequalities), chart(tabling), prolog(all_readings)
        ]).

%!  parse_sentence(+Task, +Start, +Tokens:list, +Options:list, -Outcome) is semidet.
%!  parse_sentence(+Task, +Start, +Tokens:list, +Options:list, -Outcome, -Method) is det.
%
%   Start is Module:Body, and is not bound. Options are those of packed_semantics/4.
%   For the Task `pack`, Outcome is packed(Values, Waiting, Readings), with values for
%   the job's Variables, and Waiting as in results.pl. For `spanned_forest` it is as from
%   sentence_forest/3. It is `none` if there is no reading.
%
%   Method is Name-Passed, with Method-Why for each that passed, the last first.

parse_sentence(Task, Start, Tokens, Options, Outcome) :-
    parse_sentence(Task, Start, Tokens, Options, Outcome, _),
    Outcome \== none.

parse_sentence(Task, Start, Tokens, Options, Outcome, Method) :-
    sentence_job(Task, Start, Tokens, Options, Job),
    run_job(Job, Outcome, Method).

%!  sentence_job(+Task, +Start, +Tokens:list, +Options:list, -Job) is det.
%!  run_job(+Job, -Outcome, -Method) is det.
%
%   The halves of parse_sentence/6. The Variables of Job include those that a frozen goal
%   may bind.

sentence_job(Task, Start, Tokens, Options, job(Task, Start, Tokens, Rest, Variables, Settings)) :-
    parse_settings(Options, Settings),
    must_be_sentence(Start, Tokens),
    rest_option(Options, Rest),
    term_variables(Start-Tokens-Rest, Own),
    term_attvars(Own, Constrained),
    (   Constrained == []
    ->  Variables = Own
    ;   maplist(frozen_goals, Constrained, Goals),
        term_variables(Own-Goals, Variables)
    ).

run_job(Job, Outcome, Method) :-
    (   arg(6, Job, settings(_, _, _, [only(Only)|_]))
    ->  Methods = [Only]
    ;   current_prolog_flag(occurs_check, false)
    ->  methods(Methods)
    ;   Methods = [prolog(all_readings)]
    ),
    Job = job(_, _, _, _, _, Settings),
    (   skipping_all_cycles(Settings, Skipping)
    ->  catch(first_to_answer(Methods, Job, [], Outcome, Method),
              error(resource_error(endless_ambiguity(_, _, _)), _),
              ( with_settings(Job, Skipping, Again),
                first_to_answer(Methods, Again, [], Outcome, Method)
              ))
    ;   first_to_answer(Methods, Job, [], Outcome, Method)
    ).

with_settings(job(Task, Start, Tokens, Rest, Variables, _), Settings,
              job(Task, Start, Tokens, Rest, Variables, Settings)).

frozen_goals(Variable, Goals) :-
    convlist(get_attr(Variable), [freeze, when], Goals).

must_be_sentence(_:Body, Tokens) :-
    (   nonvar(Body),
        is_list(Tokens)
    ->  must_be_acyclic(Tokens)
    ;   must_be(nonvar, Body),
        not_a_sentence(Tokens)
    ).

first_to_answer([], _, [_-Why|_], _, _) :-
    ( Why = passes(Reason) -> true ; Reason = Why ),
    throw(packsem_passes(Reason)).
first_to_answer([Method|Methods], Job, Passed, Outcome, Chosen) :-
    (   Passed \== [],
        memberchk(_-doubts(Doubt), Passed)
    ->  second_opinion(Method, Doubt, Job, Answer)
    ;   answer(Method, Job, Passed, Answer)
    ),
    (   Answer = done(Found)
    ->  Outcome = Found,
        Chosen = Method-Passed
    ;   Answer = done(Found, By)
    ->  Outcome = Found,
        Chosen = By-Passed
    ;   Answer = passes(state(_)),
        Methods \== []
    ->  first_to_answer([prolog(all_readings)], Job, [Method-Answer], Outcome, Chosen)
    ;   first_to_answer(Methods, Job, [Method-Answer|Passed], Outcome, Chosen)
    ).

answer(prolog(How), Job, _, Answer) :-
    by_prolog(How, Job, Answer).
answer(chart(How), Job, Passed, Answer) :-
    (   memberchk(How, [open_disequalities, postponed_disequalities]),
        \+ memberchk(interpreter-passes(constraint(_)), Passed)
    ->  Answer = passes(no_constraint)
    ;   by_chart(How, Job, Answer)
    ).
answer(interpreter, Job, _, Answer) :-
    by_interpreter(Job, Answer).

% The error stands unless a more exact method gets through.
second_opinion(Method, Doubt, Job, Answer) :-
    arg(6, Job, Given),
    (   Method = prolog(_)
    ->  raise(Doubt)
    ;   doubting_settings(Method, Doubt, Given, Settings)
    ->  with_settings(Job, Settings, Doubting),
        catch(( Method = chart(How)
              ->  by_chart(How, Doubting, Answer)
              ;   by_interpreter(Doubting, Answer)
              ),
              error(resource_error(packsem_memory), _),
              Answer = passes(memory))
    ;   Answer = passes(inexact)
    ).

doubting_settings(interpreter, Doubt, Given, Settings) :-
    (   Doubt = endless(_, _, _)
    ->  with_little_memory(Given, settings(Limit, _, Margin, Tuning)),
        Settings = settings(Limit, error, Margin, Tuning)
    ;   Settings = Given
    ).
doubting_settings(chart(open_disequalities), endless(_, _, _), Settings, Settings).
doubting_settings(chart(tabling), _, Given, Settings) :-
    with_little_memory(Given, Settings).
