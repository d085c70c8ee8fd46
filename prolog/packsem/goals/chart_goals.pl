:- module(packsem_chart_goals,
          [ add_weight/1,               % @Weight
            pass_on/1,                  % +Ball
            is_interrupt/1,             % @Ball
            weighed/2,                  % +Goal, -Weight
            constant_weight/2,          % @Weight, -Value
            only_disequalities/1        % +Goals
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/vetting').
:- autoload(library(occurs), [sub_term/2]).
:- autoload(library(terms), [mapsubterms/3]).

/** <module> Runs a grammar's goals for the parser */

:- public run_goal/4, steady_goal/1.

%!  run_goal(+Request, ?Rest:list, -Solution, -Weight) is nondet.
%
%   The counterpart of GoalRunner in cpp/parse/goal_runner.h. Errors are wrapped,
%   because the parser may have run a goal that Prolog would not reach.

run_goal(Request, Rest, Solution, Weight) :-
    Request = '$part'(Code, Variables, Constraints, PushedBack, MustEnd),
    b_setval(packsem_weight, 0),
    catch(run(Code, Constraints, PushedBack, Rest, MustEnd, Read, Pushed),
          error(Formal, Context),
          pass_on(error(Formal, Context))),
    b_getval(packsem_weight, Weight),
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

%!  weighed(+Goal, -Weight) is nondet.
%
%   Weight is the sum of the packed_weight/1 goals in a solution of Module:Goal.

weighed(Goal, Weight) :-
    b_setval(packsem_weight, 0),
    call(Goal),
    b_getval(packsem_weight, Weight).

%!  add_weight(@Weight) is det.
%
%   Adds to the weight of the solution that run_goal/4 is working on, if any.
%   A weight that is no number is an error only for those who rank.

add_weight(Weight) :-
    (   nb_current(packsem_weight, Sum0),
        number(Sum0)
    ->  (   weight_value(Sum0+Weight, Sum)
        ->  b_setval(packsem_weight, Sum)
        ;   b_setval(packsem_weight, undefined)
        )
    ;   true
    ).

%!  constant_weight(@Weight, -Value:number) is semidet.
%
%   Weight has this value whenever it is evaluated.

constant_weight(Weight, Value) :-
    weight_value(Weight, Value),
    ( number(Weight) -> true ; \+ varies(Weight) ).

varies(Term) :-
    sub_term(Part, Term),
    nonvar(Part),
    memberchk(Part, [random(_), random_float, cputime, realtime]),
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

% Value is a number or minus infinity, which arithmetic refuses by default.
weight_value(Weight, Value) :-
    (   catch(( Value is Weight, float(Value) < inf ), error(_, _), fail)
    ->  true
    ;   acyclic_term(Weight),
        ground(Weight),
        current_prolog_flag(float_overflow, Old),
        setup_call_cleanup(
            set_prolog_flag(float_overflow, infinity),
            catch(( mapsubterms(log_of_zero, Weight, Rewritten), Value is float(Rewritten) ),
                  error(_, _),
                  fail),
            set_prolog_flag(float_overflow, Old)),
        Value < inf
    ).

log_of_zero(Logarithm, Value) :-
    memberchk(Logarithm-Value,
              [log(X)-(-inf), log2(X)-(-inf), log10(X)-(-inf), log(Base, X)-(-inf/log(Base))]),
    catch(X =:= 0, error(_, _), fail).
