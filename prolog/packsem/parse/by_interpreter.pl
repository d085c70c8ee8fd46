:- module(packsem_by_interpreter,
          [ by_interpreter/3            % +Patience, +Job, -Answer
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/errors').
:- use_module('../core/scores').
:- use_module('../goals/interpreter').
:- use_module('../goals/refusals').
:- use_module('../input/input').
:- use_module('../program/predicates').
:- use_module(by_chart, [phrase_features/2]).
:- use_module(race, []).
:- use_module(interpreter_tasks).

/** <module> The interpreter as a method of strategy.pl */

%!  by_interpreter(+Patience:oneof([patient,impatient]), +Job, -Answer) is nondet.
%
%   Is det but for the task in_order/1. With an outcome, Answer is done(Outcome, interpreter(Causes)),
%   with the causes of interpreted/7. An `impatient` run passes with nothing_packs(Causes) as soon as
%   it sees that Prolog would be quicker. The Error of passes(out_of_memory(Error)) is ready to be
%   thrown.

by_interpreter(Patience, Job, Answer) :-
    Job = job(_, _, Input, _, Variables, _),
    (   term_attvars(Variables, [_|_])
    ->  Answer = passes(constraint(start))
    ;   \+ has_own_variables(Input, Variables)
    ->  Answer = passes(input)
    ;   Error = error(resource_error(packsem_memory), _),
        catch(answer(Patience, Job, Answer), Error, Answer = passes(out_of_memory(Error)))
    ).

answer(_, Job, Answer) :-
    explaining_result(Job, Result-Causes),
    !,
    arg(2, Job, Start),
    interpreter_answer(Result, Causes, Start, Answer).
answer(Patience, job(Wanted, Start, Input, Rest, Variables, Settings), Answer) :-
    ( Wanted = pack(Tokens) -> Task = pack ; Task = Wanted ),
    ( is_list(Input) -> Tokens = Input, Options = Others ; Options = [input(Input)|Others] ),
    (   Settings = settings(_, error, _, _)
    ->  Others = [Patience]
    ;   phrase_features(Start, Features),
        Others = [Patience, features(Features)]
    ),
    Waiting = waiting(_, _, _, []),
    shown(Task, Start, Variables, Waiting, Shown),
    interpreted(Task, Settings, sentence(Start, Tokens, Rest, Waiting), Shown, Tokens,
                [on_readings(packsem_race:rival_needs(Settings))|Options], Result-Causes),
    (   Result = solution(Values, Score)
    ->  Variables = Values,
        add_score(Score),
        Answer = done(solution)
    ;   interpreter_answer(Result, Causes, Start, Answer)
    ).

% The term whose values the task wants.
shown(pack, _, Variables, waiting(Kind, Outputs, Goals, _), '$part'((Variables-Kind-Outputs)-Goals, [])).
shown(spanned_forest, _:Body, _, _, '$part'(Body, [])).
shown(in_order(_), _, Variables, _, Variables).

interpreter_answer(packed('$part'((Values-Kind-Outputs)-Goals, _), Name, Env, Vars), Causes, _,
                   done(packed(Values, Waiting, dEnv(Name, Env, Vars)), interpreter(Causes))) :-
    (   Goals == []
    ->  Waiting = none
    ;   Kind \== det
    ->  Waiting = any([Goals])
    ;   is_list(Outputs),
        maplist(nonvar, Outputs)
    ->  Waiting = det(Goals, Outputs)
    ;   Waiting = det(Goals, Values)
    ).
interpreter_answer(Forest-Spans, Causes, _, done(Forest-Spans, interpreter(Causes))).
interpreter_answer(explained(Outcome), Causes, _, done(Outcome, interpreter(Causes))).
interpreter_answer(none, Causes, _, done(none, interpreter(Causes))).
interpreter_answer(nothing_packs(_), Causes, _, passes(nothing_packs(Causes))).
interpreter_answer(unfollowed(Culprit), _, _, passes(Why)) :-
    (   Culprit = goal(Kind, _),
        memberchk(Kind, [state, constraint])
    ->  Why =.. [Kind, Culprit]
    ;   Why = goal(Culprit)
    ).
interpreter_answer(needs_paths(_), _, _, passes(input)).
interpreter_answer(growth(Id), _, _, passes(growth(Id))).
interpreter_answer(endless(Id, From, To), _, Caller:_, passes(error(Error))) :-
    nonterminal_name(Id, Caller, Name),
    catch(endless_ambiguity(Name, From, To), Error, true).
interpreter_answer(cut_in_left_recursion(Culprit), _, _, _) :-
    cut_in_left_recursion(Culprit).
interpreter_answer(out_of_memory(Limit, Busiest), Causes, _, _) :-
    out_of_memory(Causes, Busiest, Limit).

nonterminal_name(predicate(Module, Name, Arity), Caller, Shown) :-
    Written is Arity-2,
    functor(Head, Name, Arity),
    ( definition(Caller:Head, Module:_) -> Shown = Name//Written ; Shown = Module:Name//Written ).
