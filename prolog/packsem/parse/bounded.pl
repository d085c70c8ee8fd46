:- module(packsem_bounded,
          [ bounded_call/3,             % :Goal, +Inferences, -Result
            bounded_solutions/5         % +Template, :Goal, +Inferences, -Found, -Result
          ]).

/** <module> call_with_inference_limit/3, made safe for the caller's findall/3

A limit that strikes in the clean-up of a findall/3 leaves its bag on the stack of
bags, where it would take the solutions of the caller's. So the goal runs above a
marked bag of our own, which is suspended between solutions as that of findnsols/4 is.
*/

:- meta_predicate bounded_call(0, +, -), bounded_solutions(+, 0, +, -, -).

%!  bounded_call(:Goal, +Inferences:positive_integer, -Result:atom) is nondet.

bounded_call(Goal, Inferences, Result) :-
    setup_call_cleanup('$new_findall_bag',
                       above_mark(Goal, Inferences, Result),
                       '$destroy_findall_bag').

above_mark(Goal, Inferences, Result) :-
    mark,
    call_with_inference_limit(Goal, Inferences, Result),
    (   Result == true
    ->  '$collect_findall_bag'(_, []),
        ( '$suspend_findall_bag' ; mark, fail )
    ;   Result == !
    ->  !
    ;   '$collect_findall_bag'(Top, []),
        ( Top == [packsem_mark] -> true ; '$destroy_findall_bag' )
    ).

mark :-
    \+ '$add_findall_bag'(packsem_mark).

%!  bounded_solutions(+Template, :Goal, +Inferences:positive_integer, -Found:list, -Result) is det.
%
%   As findall/3 on bounded_call/3, but with one bag for both. Result is bound only if
%   the limit has struck.

bounded_solutions(Template, Goal, Bound, Found, Result) :-
    findall(End-Template, mark_or_solution(Goal, Bound, End), All),
    (   All = [Mark-_|Pairs],
        Mark == packsem_mark
    ->  solutions(Pairs, Found, Result)
    ;   '$destroy_findall_bag',
        Result = inference_limit_exceeded
    ).

% As a disjunction, findall/3 would compile it for each call.
mark_or_solution(_, _, packsem_mark).
mark_or_solution(Goal, Bound, End) :-
    call_with_inference_limit(Goal, Bound, End).

solutions([], [], _).
solutions([End-Solution|Pairs], [Solution|Found], Result) :-
    ( End == inference_limit_exceeded -> Result = End ; true ),
    solutions(Pairs, Found, Result).
