:- module(packsem_bounded,
          [ bounded_call/3,             % :Goal, +Inferences, -Result
            bounded_solutions/5         % +Template, :Goal, +Inferences, -Found, -Result
          ]).
:- use_module(library(pairs)).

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
    findall(End-Template, ( End = packsem_mark ; call_with_inference_limit(Goal, Bound, End) ), All),
    (   All = [Mark-_|Pairs],
        Mark == packsem_mark
    ->  pairs_keys_values(Pairs, Ends, Found),
        ( memberchk(inference_limit_exceeded, Ends) -> Result = inference_limit_exceeded ; true )
    ;   '$destroy_findall_bag',
        Result = inference_limit_exceeded
    ).
