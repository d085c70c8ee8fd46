:- module(packsem_late_calls,
          [ counted_call/1              % :Goal
          ]).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module(cache).
:- use_module(control).
:- use_module(copies).
:- use_module(counted).
:- use_module(trial).

/** <module> What the counting copy calls for a goal that is only known when it runs

The goal's predicate is copied then, if it has not been, and the goal goes on in the copy.
*/

:- meta_predicate counted_call(0).
:- public counted_call/2, counted_call/3, counted_call/4, counted_call/5, counted_call/6,
          counted_call/7, counted_call/8, counted_phrase/3, counted_existential/2.

%!  counted_call(:Goal) is nondet.
%
%   As call/1, on the copy.

counted_call(Qualified) :-
    strip_module(Qualified, Module, Goal),
    (   is_known(Goal),
        trial_cache(Trial, Cache),
        counted_form(Trial, Cache, Module, Goal, Counted)
    ->  step,
        call(Counted)
    ;   call(Qualified)
    ).

% Fails for what Prolog will refuse.
counted_form(Trial, Cache, Module, Goal, Counted) :-
    (   is_control(Goal)
    ->  has_finite_control(Goal),
        normal_body(Module, Goal, Body),
        deferred_goal(Body, Counted)
    ;   functor(Goal, Name, Arity, _),
        Key = Module:Name/Arity,
        (   cache_lookup(Cache, Key, Form)
        ->  true
        ;   cached(Cache, Key, Form, general_form(Key, Form))
        ->  true
        ;   stop_trial(no_copy)
        ),
        Form = form(Head, Counted, Predicates),
        ( Arity == 0 -> true ; Head = Goal ),           % p() is p
        grow_trial(Trial, Predicates)
    ).

% Mostly without a walk through the arguments, which may hold all the tokens.
has_finite_control(Goal) :-
    ( is_shallow(Goal, 64) -> true ; acyclic_term(Goal) ).

is_shallow(Qualified, Depth) :-
    strip_module(Qualified, _, Goal),
    (   compound(Goal),
        ( is_control(Goal) -> true ; Goal = {_} )
    ->  succ(Less, Depth),
        \+ ( arg(_, Goal, Part), \+ is_shallow(Part, Less) )
    ;   true
    ).

general_form(Module:Name/Arity, form(Head, Counted, Predicates)) :-
    functor(Head, Name, Arity),
    counted_body([goal(Module:Head)], Counted, size(Predicates, _)).

counted_call(Closure, A) :- counted_closure(Closure, [A]).
counted_call(Closure, A, B) :- counted_closure(Closure, [A, B]).
counted_call(Closure, A, B, C) :- counted_closure(Closure, [A, B, C]).
counted_call(Closure, A, B, C, D) :- counted_closure(Closure, [A, B, C, D]).
counted_call(Closure, A, B, C, D, E) :- counted_closure(Closure, [A, B, C, D, E]).
counted_call(Closure, A, B, C, D, E, F) :- counted_closure(Closure, [A, B, C, D, E, F]).
counted_call(Closure, A, B, C, D, E, F, G) :- counted_closure(Closure, [A, B, C, D, E, F, G]).

counted_closure(Qualified, Extra) :-
    strip_module(Qualified, Module, Closure),
    (   is_known(Closure)
    ->  extended(Closure, Extra, Goal),
        counted_call(Module:Goal)
    ;   Call =.. [call, Qualified|Extra],
        call(Call)
    ).

counted_phrase(Qualified, S0, S) :-
    strip_module(Qualified, Module, Body),
    (   is_list(Body)
    ->  % A miss is most likely one of many, in a search of a lexicon that the chart would index.
        ( append(Body, S, S0) -> true ; spend(8), fail )
    ;   \+ is_known(Body)
    ->  call_dcg(Qualified, S0, S)
    ;   \+ is_control(Body),
        \+ memberchk(Body, [[_|_], {}, {_}])
    ->  extended(Body, [S0, S], Goal),
        counted_call(Module:Goal)
    ;   has_finite_control(Body),
        dcg_body(Module, Body, Before, After, Normal)
    ->  Before-After = S0-S,
        deferred_goal(Normal, Counted),
        call(Counted)
    ;   call_dcg(Qualified, S0, S)
    ).

counted_existential(Qualified, Counted) :-
    ( deferred_existential(Qualified, Known) -> Counted = Known ; Counted = Qualified ).
