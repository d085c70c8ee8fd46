:- module(packsem_in_order,
          [ phrase_in_order/3           % +Start, ?List, ?Rest
          ]).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../goals/interpreter').
:- use_module('../program/effects').
:- use_module(bounded).
:- use_module(by_chart, [raise/1]).
:- use_module(by_interpreter).
:- use_module(by_prolog).

/** <module> packed_phrase/3

Prolog gives the solutions for as long as each comes quickly. After that the
interpreter lists them, in ever larger batches, from the one that Prolog got stuck on.
*/

%!  phrase_in_order(+Start, ?List, ?Rest) is nondet.

phrase_in_order(Start, List, Rest) :-
    (   is_list(List),
        \+ ( Start = _:Body, var(Body) ),
        \+ \+ ( Rest = [] ; Rest = [_|_] ),
        acyclic_term(List),
        term_attvars(Start-List-Rest, []),
        current_prolog_flag(occurs_check, false)
    ->  inference_bound(List, Short),
        Bound is 4*Short,
        Given = given(_),
        nb_setarg(1, Given, 0),
        (   is_left_recursive(Start)
        ->  Result = inference_limit_exceeded
        ;   catch(bounded_call(phrase(Start, List, Rest), Bound, Result),
                  error(resource_error(_), _),
                  Result = inference_limit_exceeded)
        ),
        arg(1, Given, Count),
        (   Result == inference_limit_exceeded
        ->  !,
            later_solution(Count, Start, List, Rest)
        ;   Result == !
        ->  !
        ;   Next is Count+1,
            nb_setarg(1, Given, Next)
        )
    ;   phrase(Start, List, Rest)
    ).

% A table has its own idea of the solutions and their order.
later_solution(From, Start, List, Rest) :-
    goal_effects(system:phrase(Start, _), Effects, _),
    (   memberchk(tabled, Effects)
    ->  offset(From, phrase(Start, List, Rest))
    ;   listed_solution(From, Start, List, Rest)
    ).

listed_solution(From, Start, List, Rest) :-
    To is 4*From+16,
    term_variables(Start-List-Rest, Variables),
    Settings = settings(0, error, none, []),
    interpreted(in_order(From, To), Settings, sentence(Start, List, Rest, _), Variables, List,
                Result-Causes),
    (   Result = solutions(Solutions)
    ->  length(Solutions, Count),
        (   From+Count < To
        ->  member(Variables, Solutions)
        ;   ( member(Variables, Solutions) ; listed_solution(To, Start, List, Rest) )
        )
    ;   interpreter_answer(Result, Causes, Start, Answer),
        (   Answer = doubts(Doubt)
        ->  raise(Doubt)
        ;   Answer = passes(_),
            offset(From, phrase(Start, List, Rest))
        )
    ).
