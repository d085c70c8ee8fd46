:- module(test_normal_form, []).
:- use_module(library(plunit)).
:- use_module(library(packsem/program/clauses)).
:- use_module(library(packsem/program/control)).
:- use_module(library(packsem/program/predicates)).
:- use_module('../support/checks').

/** <module> The one form into which control constructs are decoded */

decodes((a, true, X = 1), [goal(m:a), unify(X, 1)]).
decodes(G, [goal(m:call(G))]).
decodes((a ; b | c), [or([or([goal(m:a)], [goal(m:b)])], [goal(m:c)])]).
decodes((a -> ! ; n:(b, c)), [if(->, [goal(m:a)], [cut], [goal(n:b), goal(n:c)])]).
decodes((a *-> b), [if(*->, [goal(m:a)], [goal(m:b)], [goal(system:fail)])]).
decodes((n:(a -> b) ; c),
        [or([if(->, [goal(n:a)], [goal(n:b)], [goal(system:fail)])], [goal(m:c)])]).
decodes(\+ n:(!), [not([cut])]).
decodes(@((a, !), n), [goal(m: @(a, n)), cut]).
decodes(M:a, [goal(m:call(M:a))]).
decodes((( $ ; a ), b), [or([cut, goal(system: $(m:b))], [goal(m:a), goal(m:b)])]).
decodes((cut, or(a, b), piece(c), dollar),
        [goal(m:cut), goal(m:or(a, b)), goal(m:piece(c)), goal(m:dollar)]).

% Each has the solutions of the goal that its normal form turns back into.
solved(X, ( member(X, [1,2,3]), ( X > 1, ! ; true ) )).
solved(X, ( lists:( member(X, [1,2]) -> true ) ; X = 3 )).
solved(X, ( member(X, [1,2]) *-> \+ ( !, X == 1 ) ; X = 3 )).

rule(X) :- ( X = 1 ; X = 2 ), \+ X = 3.

:- begin_tests(normal_form).

test(decoded, forall(decodes(Goal, Wanted))) :-
    normal_body(m, Goal, Body),
    expect(Goal-Body, Goal-Wanted).
test(refused, [forall(member(Goal, [(a, 1), ("a" ; b), 1:a, _:(a, !)])), fail]) :-
    normal_body(m, Goal, _).
test(round_trip, forall(solved(X, Goal))) :-
    normal_body(test_normal_form, Goal, Body),
    body_goal(Body, Again),
    findall(X, Goal, Wanted),
    findall(X, Again, Got),
    expect(Got, Wanted).
test(clause) :-
    findall(X-Body, normal_clause(test_normal_form:rule(X), Body, _), Found),
    expect(Found, [X-[or([unify(X, 1)], [unify(X, 2)]), not([unify(X, 3)])]]).
test(redefined_call_dcg_is_not_unfolded) :-
    load_text(own_call_dcg, "call_dcg(_, _, _)."),
    called_body(user:call_dcg([a], _, _), _),
    \+ called_body(own_call_dcg:call_dcg([a], _, _), _).

:- end_tests(normal_form).
