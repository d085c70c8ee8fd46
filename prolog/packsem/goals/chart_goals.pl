:- module(packsem_chart_goals,
          [ open_prefix/2,              % +Tokens, -List
            pass_on/1,                  % +Ball
            is_interrupt/1,             % @Ball
            only_disequalities/1        % +Goals
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/scores').
:- use_module('../core/vetting').

/** <module> Runs a grammar's goals for the parser */

:- public run_goal/4, pure_semidet_goal/1.

%!  run_goal(+Request, ?Rest:list, -Solution, -Score) is nondet.
%
%   The counterpart of GoalRunner in cpp/parse/goal_runner.h. Solution is solution/6,
%   beyond(Token) if the goal has read past a prefix, or `unknown` if the chart cannot run it.

run_goal(Request, Rest, Solution, Score) :-
    start_scoring,
    catch(solution(Request, Rest, Solution), Ball, caught(Ball, Solution)),
    finish_scoring(Score).

solution('$part'(Code, Variables, Constraints, PushedBack, MustEnd), Rest, Solution) :-
    run(Code, Constraints, PushedBack, Rest, MustEnd, Read, Pushed),
    (   Read = beyond(_)
    ->  Solution = Read
    ;   term_attvars(Variables-Constraints, [])
    ->  Solution = solution(Variables, Constraints, [], 1, Read, Pushed)
    ;   copy_term(Variables-Constraints, Values-Old, New),
        vet_goals(New),
        ( only_disequalities(New) -> OnlyDif = 1 ; OnlyDif = 0 ),
        Solution = solution(Values, Old, New, OnlyDif, Read, Pushed)
    ).

% After a prefix, the chart tries rules that the next token may rule out. One that throws leads to
% no sentence, but a missing predicate is a fault in the grammar.
caught(Ball, Solution) :-
    (   Ball == packsem_outcome(imprecise)
    ->  Solution = unknown
    ;   nb_current(packsem_open_end, open(_)),
        \+ is_interrupt(Ball),
        Ball \= error(existence_error(procedure, _), _),
        Ball \= error(permission_error(_, sandboxed, _), _),
        Ball \= error(resource_error(_), _)
    ->  fail
    ;   pass_on(Ball)
    ).

%!  open_prefix(+Tokens:list, -List) is det.
%
%   List is Tokens with an end that no goal may look at. Until the caller backtracks, goals run as
%   they should after a prefix.

open_prefix(Tokens, List) :-
    append(Tokens, End, List),
    put_attr(End, packsem_chart_goals, open_end),
    b_setval(packsem_open_end, open(End)).

attr_unify_hook(open_end, _) :-
    throw(packsem_outcome(imprecise)).

run(Code, Constraints, PushedBack, Rest, MustEnd, Read, Pushed) :-
    maplist(call, Constraints),
    (   Code = reading(Goal, Input, Left)
    ->  append(PushedBack, Rest, Input),
        ( MustEnd == 1 -> Left = [] ; true ),
        (   nb_current(packsem_open_end, open(End)),
            is_pure_reader(Goal)
        ->  del_attr(End, packsem_chart_goals)
        ;   true
        ),
        call(Goal),
        ( nonvar(End), End = [Next|_] -> Read = beyond(Next) ; locate(Input, Left, Read, Pushed) )
    ;   ( Code = goal(Goal) -> call(Goal) ; true ),
        Read = 0,
        Pushed = []
    ).

% It may bind the end of a prefix, since it has no cut that would then lose other tokens.
is_pure_reader(Module:Goal) :-
    (   Module == packsem_lexicons
    ->  true
    ;   functor(Goal, _, 2),                % such as eos//0
        predicate_property(Module:Goal, number_of_rules(0))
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
    ;   var(Input)                          % it has dropped the open end of a prefix
    ->  throw(packsem_outcome(imprecise))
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
    member(Kind, [ packsem_outcome(_), packsem_overtaken(_), error(resource_error(c_stack), _),
                   error(existence_error(_, call_info(_, _)), _), time_limit_exceeded,
                   time_limit_exceeded(_), inference_limit_exceeded, '$aborted', unwind(_)
                 ]),
    subsumes_term(Kind, Ball),
    !.

%!  pure_semidet_goal(@Code) is semidet.
%
%   The goal has one solution at most, which depends on nothing but its arguments.

pure_semidet_goal(goal(Module:Goal)) :-
    compound(Goal),
    compound_name_arity(Goal, Name, Arity),
    pure_semidet(Arity, Names),
    memberchk(Name, Names),
    atom(Module),
    predicate_property(Module:Goal, built_in),
    \+ varies(Goal).

pure_semidet(1, [integer, float, number, atom, atomic, compound]).
pure_semidet(2, [is, <, >, =<, >=, =:=, =\=, =.., ==, \==, \=, succ]).
