:- module(packsem_chart_goals,
          [ pass_on/1,                  % +Ball
            is_interrupt/1,             % @Ball
            only_disequalities/1        % +Goals
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/scores').
:- use_module('../core/vetting').

/** <module> Runs a grammar's goals for the parser */

:- public run_goal/4, steady_goal/1.

%!  run_goal(+Request, ?Rest:list, -Solution, -Score) is nondet.
%
%   The counterpart of GoalRunner in cpp/parse/goal_runner.h. Errors are wrapped,
%   because the parser may have run a goal that Prolog would not reach.

run_goal(Request, Rest, Solution, Score) :-
    Request = '$part'(Code, Variables, Constraints, PushedBack, MustEnd),
    start_scoring,
    catch(run(Code, Constraints, PushedBack, Rest, MustEnd, Read, Pushed),
          error(Formal, Context),
          pass_on(error(Formal, Context))),
    finish_scoring(Score),
    (   term_attvars(Variables-Constraints, [])
    ->  Solution = solution(Variables, Constraints, [], 1, Read, Pushed)
    ;   copy_term(Variables-Constraints, Values-Old, New),
        vet_goals(New),
        ( only_disequalities(New) -> OnlyDif = 1 ; OnlyDif = 0 ),
        Solution = solution(Values, Old, New, OnlyDif, Read, Pushed)
    ).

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
    ;   throw(packsem_outcome(imprecise))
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

%!  pass_on(+Ball) is det.
%!  is_interrupt(@Ball) is semidet.
%
%   What a goal throws is an outcome of the attempt, unless no other attempt could help.

pass_on(Ball) :-
    ( is_interrupt(Ball) -> throw(Ball) ; throw(packsem_outcome(goal_error(Ball))) ).

is_interrupt(Ball) :-
    member(Kind, [ packsem_outcome(_), error(resource_error(c_stack), _),
                   error(existence_error(_, call_info(_, _)), _), time_limit_exceeded,
                   time_limit_exceeded(_), inference_limit_exceeded, '$aborted', unwind(_)
                 ]),
    subsumes_term(Kind, Ball),
    !.

%!  steady_goal(@Code) is semidet.
%
%   The goal has one solution at most, which depends on nothing but its arguments.

steady_goal(goal(Module:Goal)) :-
    compound(Goal),
    compound_name_arity(Goal, Name, Arity),
    steady(Arity, Names),
    memberchk(Name, Names),
    atom(Module),
    predicate_property(Module:Goal, built_in),
    \+ varies(Goal).

steady(1, [integer, float, number, atom, atomic, compound]).
steady(2, [is, <, >, =<, >=, =:=, =\=, =.., ==, \==, \=, succ]).
