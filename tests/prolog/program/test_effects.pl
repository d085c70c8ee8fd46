:- module(test_effects, []).
:- use_module(library(plunit)).
:- use_module(library(chr)).
:- use_module(library(clpfd)).
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(debug)).
:- use_module(library(packsem)).
:- use_module(library(packsem/program/effects)).
:- use_module(library(prolog_wrap)).
:- use_module('../support/checks').

/** <module> What the static walk finds that a goal can do */

put(Value) :- !, b_setval(key, Value).
count(N) :- flag(counter, N, N+1).
change(Term) :- setarg(1, Term, changed).
depth(Term, Depth), atomic(Term) => Depth = 0.
depth(Term, Depth) => Term =.. [_|Parts], maplist(depth, Parts, Depths), max_list(Depths, Depth).

word(X) --> [X].
noisy(X) --> [X], { count(_) }.
many(_, []) --> [].
many(Phrase, [X|Xs]) --> call(Phrase, X), many(Phrase, Xs).
twice(Body) --> Body, Body.

% Which argument is a closure shows only after the recursive calls.
ping(A, B) :- pong(B, A).
pong(A, B) :- ping(A, B).
pong(_, B) :- call(B).

ever_longer(Closure) :- call(Closure) ; ever_longer(call(Closure, more)).
looked_up(Key) :- action(Key, Goal), call(Goal).
action(a, true).

:- meta_predicate declared(1), taken_apart(:).
declared(Closure) :- call(Closure, _).
taken_apart(Module:Goal) :- call(Module:Goal).

:- module_transparent in_context/0.
in_context :- context_module(Module), Module:put(1).

:- table path/1.
path(X) :- path(X).

wrapped(1).
:- wrap_predicate(wrapped(_), noted, Wrapped, ( put(1), Wrapped )).

:- chr_constraint seen/1.
seen(X), seen(X) <=> fail.

case((append(X, _, _), delete(X, _, _), X == [], atom_length(_, _)), []).
case(depth(_, _), []).
case(aggregate_all(count, member(_, _), _), []).
case(format(atom(_), "~w", [_]), []).
case(assertion(word(_, _, _)), []).
case(_ is 1+_, []).
case(_ is 1+random(6), [lasting]).
case(format("~w", [_]), [lasting]).
case(debug(topic, "~w", [_]), [lasting]).
case(gensym(x, _), [lasting]).
case(put(1), [global]).
case(\+ findall(_, ( true ; put(1) ), _), [global]).
case(setof(X, Y^put(X-Y), _), [global]).
case(foldl([X, _, _]>>put(X), _, _, _), [global]).
case(maplist([]>>put, _), [global]).
case(change(_), [state]).
case(put_attr(_, mine, 1), [state]).
case(shift(ball), [state]).
case(wrapped(_), [state]).
case(in_context, [state]).
case((dif(_, _), _ #= _+1), [constraint]).
case(freeze(_, count(_)), [constraint, lasting]).
case(path(_), [tabled]).
case(packed_weight(1), [weight]).
case(call(_), [unknown_call]).
case(looked_up(a), [unknown_call]).
case(ever_longer(true), [undefined, unknown_call]).
case(no_such_predicate, [undefined]).
case(phrase((many(word, _), twice(("a" ; blanks))), _), []).
case(phrase(many(noisy, _), _), [lasting]).
case(phrase(many(many(noisy), _), _), [lasting]).
case(phrase(many(_, _), _), [unknown_call]).
case(phrase(twice(\+ { put(1) }), _), [global]).
case(phrase(sequence(noisy, [and], _), _), [lasting]).
case(ping(count(_), put(1)), [global, lasting]).
case(declared(put), [global]).
case(taken_apart(put(1)), [global]).
case(call(declared, put), [global]).
case(map_assoc(put, _), [global]).
case(apply(put, [1]), [unknown_call]).

:- begin_tests(effects).

test(effects, forall(case(Goal, Wanted))) :-
    goal_effects(test_effects:Goal, Effects, _),
    expect(Goal-Effects, Goal-Wanted).

test(constraint_store_is_state) :-
    goal_effects(test_effects:seen(_), Effects, _),
    memberchk(state, Effects).

test(predicates_reached) :-
    goal_effects(test_effects:(many(noisy, _, _, _), append(_, _, _), missing), _, Predicates),
    findall(Name, ( member(test_effects:Head, Predicates), functor(Head, Name, _) ), Names),
    msort(Names, Sorted),
    expect(Sorted, [append, count, many, missing, noisy]).

test(builtins_apart_from_their_goals) :-
    builtin_effects(system:findall(_, b_setval(_, _), _), []),
    builtin_effects(user:b_getval(_, _), [global]),
    builtin_effects(system:prolog_cut_to(_), [state]).

:- end_tests(effects).
