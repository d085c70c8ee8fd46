:- module(packsem_listed,
          [ listed/2                    % +Job, -Answer
          ]).
:- use_module(library(lists)).
:- use_module('../goals/interpreter').
:- use_module(by_interpreter).

/** <module> The interpreter's solutions in Prolog's order, in ever larger batches */

%!  listed(+Job, -Answer) is nondet.

listed(Job, Answer) :-
    arg(1, Job, in_order(From)),
    listed(From, Job, Answer).

listed(From, Job, Answer) :-
    Job = job(_, Start, List, Rest, Variables, Settings),
    To is 4*From+16,
    interpreted(in_order(From, To), Settings, sentence(Start, List, Rest, _), Variables, List,
                Result-Causes),
    (   Result = solutions(Solutions)
    ->  length(Solutions, Count),
        (   From+Count < To
        ->  member(Variables, Solutions),
            Answer = done(solution)
        ;   member(Variables, Solutions),
            Answer = done(solution)
        ;   listed(To, Job, Answer)
        )
    ;   interpreter_answer(Result, Causes, Start, Answer)
    ).
