:- module(packsem_by_interpreter,
          [ by_interpreter/2,           % +Job, -Answer
            by_interpreter/3,           % +Patience, +Job, -Answer
            interpreter_answer/4        % +Result, +Causes, +Start, -Answer
          ]).
:- use_module(library(apply)).
:- use_module('../core/errors').
:- use_module('../goals/interpreter').
:- use_module('../goals/refusals').
:- use_module('../program/predicates').
:- use_module(by_prolog).

/** <module> The interpreter as a method of strategy.pl */

%!  by_interpreter(+Job, -Answer) is det.
%
%   With an outcome, Answer is done(Outcome, interpreter(Causes)), with the causes of
%   interpreted/6. Where nothing packs, Prolog is quicker, and it says prolog(Causes).

by_interpreter(Job, Answer) :-
    (   arg(6, Job, settings(_, _, _, [])),
        prolog_may_try(Job)
    ->  answer(pack_or_give_up, Job, Impatient),
        (   Impatient = passes(nothing_packs(Causes))
        ->  by_prolog(few_readings, Job, Enumerated),
            (   Enumerated = done(Outcome)
            ->  Answer = done(Outcome, prolog(Causes))
            ;   answer(pack, Job, Answer)
            )
        ;   Answer = Impatient
        )
    ;   arg(1, Job, Task),
        answer(Task, Job, Answer)
    ).

%!  by_interpreter(+Patience:oneof([patient,impatient]), +Job, -Answer) is det.
%
%   With an outcome, Answer is done(Outcome, interpreter(Causes)), with the causes of
%   interpreted/6. An `impatient` run passes with nothing_packs(Causes) as soon as goals
%   take a phrase apart into its readings, which Prolog does more quickly. The Error of
%   passes(out_of_memory(Error)) is ready to be thrown.

by_interpreter(Patience, Job, Answer) :-
    arg(1, Job, Wanted),
    ( Wanted-Patience == pack-impatient -> Task = pack_or_give_up ; Task = Wanted ),
    Error = error(resource_error(packsem_memory), _),
    catch(answer(Task, Job, Answer), Error, Answer = passes(out_of_memory(Error))).

answer(Task, job(_, Start, Tokens, Rest, Variables, Settings), Answer) :-
    (   term_attvars(Variables, [])
    ->  Waiting = waiting(Kind, Outputs, Goals, []),
        strip_module(Start, _, Body),
        ( Task == spanned_forest -> Shown = Body ; Shown = (Variables-Kind-Outputs)-Goals ),
        interpreted(Task, Settings, sentence(Start, Tokens, Rest, Waiting), '$part'(Shown, []),
                    Tokens, Result-Causes),
        interpreter_answer(Result, Causes, Start, Answer)
    ;   Answer = passes(constraint(start))
    ).

%!  interpreter_answer(+Result, +Causes:list, +Start, -Answer) is det.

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
interpreter_answer(none, Causes, _, done(none, interpreter(Causes))).
interpreter_answer(nothing_packs(_), Causes, _, passes(nothing_packs(Causes))).
interpreter_answer(unfollowed(Culprit), _, _, passes(Why)) :-
    (   Culprit = goal(Kind, _),
        memberchk(Kind, [state, constraint])
    ->  Why =.. [Kind, Culprit]
    ;   Why = goal(Culprit)
    ).
interpreter_answer(out_of_steps, _, _, passes(out_of_steps)).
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
