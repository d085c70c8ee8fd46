:- module(packsem_chart_goals,
          [ add_weight/1,               % @Weight
            only_disequalities/1        % +Goals
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Runs a grammar's goals for the parser */

:- public run_goal/4.

%!  run_goal(+Request, ?Rest:list, -Solution, -Weight) is nondet.
%
%   The counterpart of GoalRunner in cpp/parse/goal_runner.h. Errors are wrapped,
%   because the parser may have run a goal that Prolog would not reach.

run_goal(Request, Rest, Solution, Weight) :-
    Request = '$part'(Code, Variables, Constraints, Hidden, PushedBack, MustEnd),
    b_setval(packsem_weight, 0),
    maplist(watch, Hidden),
    catch(run(Code, Constraints, PushedBack, Rest, MustEnd, Read, Pushed),
          error(Formal, Context),
          throw(packsem_outcome(goal_error(error(Formal, Context))))),
    maplist(unwatch, Hidden),
    b_getval(packsem_weight, Weight),
    (   term_attvars(Variables-Constraints, [])
    ->  Solution = solution(Variables, Constraints, [], 1, Read, Pushed)
    ;   copy_term(Variables-Constraints, Values-Old, New),
        ( only_disequalities(New) -> OnlyDif = 1 ; OnlyDif = 0 ),
        Solution = solution(Values, Old, New, OnlyDif, Read, Pushed)
    ).

% A hidden variable stands for a packed term, so nobody knows if it would unify.
watch(Variable) :-
    put_attr(Variable, packsem_chart_goals, hidden).

unwatch(Variable) :-
    del_attr(Variable, packsem_chart_goals).

attr_unify_hook(hidden, _) :-
    throw(packsem_outcome(imprecise)).

run(Code, Constraints, PushedBack, Rest, MustEnd, Read, Pushed) :-
    maplist(call, Constraints),
    (   Code = reading(Goal, Input, Left)
    ->  append(PushedBack, Rest, Input),
        ( MustEnd == 1 -> Left = [] ; true ),
        call(Goal),
        locate(Input, Left, Read, Pushed)
    ;   ( Code = goal(Goal) -> call(Goal) ; true ),
        Read = 0,
        Pushed = []
    ).

%!  locate(+Input:list, @Left, -Read:nonneg, -Pushed:list) is det.
%
%   Left is Pushed followed by Input less its first Read tokens. Cells are told
%   by their identity, so the cost is that of the tokens read, unless many were
%   pushed back.

locate(Input, Left, Read, Pushed) :-
    first_tails(4, Left, [], Tails),
    shared_tail(Input, Tails, Left, 0, Read, Pushed),
    (   is_list(Pushed),
        ground(Pushed),
        acyclic_term(Pushed)
    ->  true
    ;   throw(packsem_outcome(needs_prolog))
    ).

first_tails(N, List, Before, [List-Before|Tails]) :-
    (   N > 0,
        nonvar(List),
        List = [Token|Tail]
    ->  M is N-1,
        first_tails(M, Tail, [Token|Before], Tails)
    ;   Tails = []
    ).

shared_tail(Input, Tails, Left, Read0, Read, Pushed) :-
    (   member(Tail-Before, Tails),
        same_term(Tail, Input)
    ->  Read = Read0,
        reverse(Before, Pushed)
    ;   Input = [_|Next]
    ->  Read1 is Read0+1,
        shared_tail(Next, Tails, Left, Read1, Read, Pushed)
    ;   Read = Read0,
        Pushed = Left
    ).

%!  only_disequalities(+Goals:list) is semidet.
%
%   Such constraints never bind anything when they wake.

only_disequalities(Goals) :-
    forall(member(Goal, Goals),
           ( strip_module(Goal, _, Plain), Plain = dif(_, _) )).

%!  add_weight(@Weight) is det.
%
%   Adds to the weight of the solution that run_goal/4 is working on, if any.
%   A weight that is no number is an error only for those who rank.

add_weight(Weight) :-
    (   nb_current(packsem_weight, Sum0),
        number(Sum0)
    ->  (   catch(Sum is Sum0+Weight, error(_, _), infinite_sum(Sum0, Weight, Sum)),
            Sum < inf
        ->  b_setval(packsem_weight, Sum)
        ;   b_setval(packsem_weight, undefined)
        )
    ;   true
    ).

% The logarithm of probability 0, which arithmetic may refuse to add.
infinite_sum(Sum0, Weight, Sum) :-
    Sum is -inf,
    catch(min(Sum0, Weight) =:= Sum, error(_, _), fail).
