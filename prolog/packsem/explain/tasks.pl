:- module(packsem_tasks,
          [ task_answer/5,              % +Task, +Start, +Tokens, +Options, -Answer
            chart_answer/4,             % +Task, +Start, +Tokens, -Answer
            must_be_one_sentence/2      % +Tool, @Tokens
          ]).
:- use_module(library(error)).
:- use_module('../parse/strategy').

/** <module> Asks the parser to explain a sentence */

%!  task_answer(+Task, +Start, +Tokens:list, +Options:list, -Answer) is det.
%
%   Answer is done(Outcome), or passes(Why) if only Prolog can run the grammar.

task_answer(Task, Start, Tokens, Options, Answer) :-
    (   current_prolog_flag(occurs_check, false)
    ->  catch(( parse_sentence(Task, Start, Tokens, Options, Outcome, _), Answer = done(Outcome) ),
              packsem_passes(Why),
              Answer = passes(Why))
    ;   Answer = passes(occurs_check)
    ).

%!  chart_answer(+Task, +Start, +Tokens:list, -Answer) is det.
%
%   As task_answer/5, from the chart alone and in little memory. For a prefix it keeps all that
%   goals inspect, which may be exponentially much where the interpreter would pack it.

chart_answer(Task, Start, Tokens, Answer) :-
    current_prolog_flag(packsem_memory_limit, Most),
    Bytes is min(Most, 16_000_000),
    catch(task_answer(Task, Start, Tokens, ['$method'(chart(either, either)), memory_limit(Bytes)],
                      Answer),
          error(Formal, _),
          Answer = passes(Formal)).

%!  must_be_one_sentence(+Tool:atom, @Tokens) is det.

must_be_one_sentence(Tool, Tokens) :-
    (   subsumes_term(lattice(_, _, _), Tokens)
    ->  throw(error(type_error(list, Tokens),
                    context(Tool/3, 'this explains one sentence, by its positions; pick a path of \c
                                     the lattice with the option tokens(List) and packed_best/2')))
    ;   must_be(list, Tokens)
    ).
