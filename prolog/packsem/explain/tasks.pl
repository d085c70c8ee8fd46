:- module(packsem_tasks,
          [ task_answer/5,              % +Task, +Start, +Tokens, +Options, -Answer
            method_answer/5,            % +Method, +Task, +Start, +Tokens, -Answer
            in_little_memory/2,         % +Job0, -Job
            must_be_one_sentence/2,     % +Tool, @Tokens
            must_be_complete/2          % +Tool, @Tokens
          ]).
:- use_module(library(error)).
:- use_module('../input/input').
:- use_module('../parse/jobs').
:- use_module('../parse/options').
:- use_module('../parse/strategy').

/** <module> Asks the parsers to explain a sentence

The tasks are those of parse/jobs.pl. An _answer_ is done(Outcome), or passes(Why) if the chart and
the interpreter cannot do the task, as under the flag `occurs_check`.
*/

%!  task_answer(+Task, +Start, +Tokens:list, +Options:list, -Answer) is det.
%
%   Takes the usual route from one method to the next. Options are those of packed_semantics/4.

task_answer(Task, Start, Tokens, Options, Answer) :-
    sentence_job(Task, Start, Tokens, Options, Job, _),
    job_answer(Job, Answer).

job_answer(Job, Answer) :-
    (   current_prolog_flag(occurs_check, false)
    ->  catch(( run_job(Job, Outcome, _), Answer = done(Outcome) ),
              packsem_passes(Why),
              Answer = passes(Why))
    ;   Answer = passes(occurs_check)
    ).

%!  method_answer(+Method, +Task, +Start, +Tokens:list, -Answer) is det.
%
%   Asks only Method, which is chart(all_memory), chart(little_memory), `interpreter` or
%   interpreter(MostSteps). An error makes it pass, since it may come from a derivation that Prolog
%   would not reach.

method_answer(Method, Task, Start, Tokens, Answer) :-
    method_job(Method, Task, Start, Tokens, Job),
    catch(job_answer(Job, Answer), Ball, passed_on(Ball, Answer)).

% On a prefix the chart keeps all that goals inspect, which may be exponentially much where the
% interpreter would pack it. With little memory it finds that out soon.
method_job(chart(Memory), Task, Start, Tokens, Job) =>
    sentence_job(Task, Start, Tokens, ['$method'(chart(either, either))], Plain, _),
    ( Memory == little_memory -> in_little_memory(Plain, Job) ; Job = Plain ).
method_job(interpreter, Task, Start, Tokens, Job) =>
    sentence_job(Task, Start, Tokens, ['$method'(interpreter(default))], Job, _).
method_job(interpreter(Steps), Task, Start, Tokens, Job) =>
    method_job(interpreter, Task, Start, Tokens, Plain),
    arg(6, Plain, Settings),
    with_tuning(Settings, steps(Steps), Limited),
    with_settings(Plain, Limited, Job).

passed_on(packsem_out_of_steps, Answer) => Answer = passes(out_of_steps).
passed_on(error(Formal, Context), Answer) => Answer = passes(error(error(Formal, Context))).
passed_on(Ball, _) => throw(Ball).

%!  in_little_memory(+Job0, -Job) is det.

in_little_memory(Job0, Job) :-
    arg(6, Job0, Settings),
    with_little_memory(Settings, Little),
    with_settings(Job0, Little, Job).

%!  must_be_one_sentence(+Tool:compound, @Tokens) is det.
%
%   Tool is the Name/Arity to blame. Explanations name positions, which paths do not share.

must_be_one_sentence(Tool, Tokens) :-
    (   is_lattice(Tokens)
    ->  Tokens = lattice(Start, Finals, _),             % the arcs would fill the screen
        throw(error(type_error(list, lattice(Start, Finals, _)),
                    context(Tool, 'this explains one sentence, by its positions; pick a path of \c
                                   the lattice, as the option tokens(List) of \c
                                   packed_semantics/4 does')))
    ;   must_be_complete(Tool, Tokens)
    ).

%!  must_be_complete(+Tool:compound, @Tokens) is det.
%
%   The parser's own error would recommend max_length/1, and these tools take no options.

must_be_complete(Tool, Tokens) :-
    (   is_of_type(list_or_partial_list, Tokens),
        \+ is_list(Tokens)
    ->  throw(error(instantiation_error,
                    context(Tool, 'this takes a complete list; packed_next/3 tells what can \c
                                   follow a prefix, and the option max_length(N) of \c
                                   packed_semantics/4 completes it')))
    ;   true
    ).
