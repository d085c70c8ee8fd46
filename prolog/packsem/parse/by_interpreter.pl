:- module(packsem_by_interpreter,
          [ by_interpreter/2,           % +Job, -Answer
            interpreter_answer/4        % +Result, +Causes, +Start, -Answer
          ]).
:- use_module(library(apply)).
:- use_module('../core/errors').
:- use_module('../goals/interpreter').
:- use_module('../goals/refusals').
:- use_module('../program/predicates').

/** <module> The interpreter as a method of strategy.pl */

%!  by_interpreter(+Job, -Answer) is det.
%
%   With an outcome, Answer is done(Outcome, Causes), as from interpreted/6.

by_interpreter(Job, Answer) :-
    Job = job(Task, Start, Tokens, Rest, Variables, Settings),
    (   term_attvars(Variables, [])
    ->  Waiting = waiting(Kind, Outputs, Goals, []),
        strip_module(Start, _, Body),
        ( Task == pack -> Shown = (Variables-Kind-Outputs)-Goals ; Shown = Body ),
        interpreted(Task, Settings, sentence(Start, Tokens, Rest, Waiting), '$part'(Shown, []),
                    Tokens, Result-Causes),
        interpreter_answer(Result, Causes, Start, Answer)
    ;   Answer = passes(constraint(start))
    ).

%!  interpreter_answer(+Result, +Causes:list, +Start, -Answer) is det.

interpreter_answer(packed('$part'((Values-Kind-Outputs)-Goals, _), Name, Env, Vars), Causes, _,
                   done(packed(Values, Waiting, dEnv(Name, Env, Vars)), Causes)) :-
    (   Goals == []
    ->  Waiting = none
    ;   Kind \== det
    ->  Waiting = any([Goals])
    ;   is_list(Outputs),
        maplist(nonvar, Outputs)
    ->  Waiting = det(Goals, Outputs)
    ;   Waiting = det(Goals, Values)
    ).
interpreter_answer(Forest-Spans, Causes, _, done(Forest-Spans, Causes)).
interpreter_answer(none, Causes, _, done(none, Causes)).
interpreter_answer(unfollowed(Culprit), _, _, passes(Why)) :-
    (   Culprit = goal(Kind, _),
        memberchk(Kind, [state, constraint])
    ->  Why =.. [Kind, Culprit]
    ;   Why = goal(Culprit)
    ).
interpreter_answer(growth(Id), _, _, passes(growth(Id))).
interpreter_answer(endless(Id, From, To), _, Caller:_, doubts(endless(Name, From, To))) :-
    nonterminal_name(Id, Caller, Name).
interpreter_answer(cut_in_left_recursion(Culprit), _, _, _) :-
    cut_in_left_recursion(Culprit).
interpreter_answer(out_of_memory(Limit, Id), Causes, Caller:_, _) :-
    (   Causes == [],
        nonterminal_name(Id, Caller, Name)
    ->  memory_error(Limit, Name)
    ;   out_of_memory(Causes, Limit)
    ).

nonterminal_name(predicate(Module, Name, Arity), Caller, Shown) :-
    Written is Arity-2,
    functor(Head, Name, Arity),
    ( definition(Caller:Head, Module:_) -> Shown = Name//Written ; Shown = Module:Name//Written ).
