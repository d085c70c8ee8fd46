:- module(test_packed_clauses, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module('../support/attachments').
:- use_module('../support/checks').
:- use_module('../support/results').

/** <module> packed_clauses/3 */

:- begin_tests(plain_clauses).

test(same_readings) :-
    packed_hosts(5, Udrs, _, Readings),
    saves(Udrs, Readings).
test(one_reading) :-
    packed_hosts(0, Udrs, _, Readings),
    saves(Udrs, Readings).
test(under_bindings) :-
    packed_hosts(5, Udrs, [_,A,_,A,_], Readings),
    saves(Udrs, Readings).
test(under_constraints) :-
    packed_hosts(4, Udrs, [_,A,_,B], Readings),
    dif(A, B),
    findall(Udrs, Readings, Wanted),
    packed_clauses(Readings, Goal, Clauses),
    in_temporary_module(Module, forall(member(Clause, Clauses), assertz(Module:Clause)),
                        findall(Udrs, Module:Goal, Got)),
    same_answers(Got, Wanted).
test(cyclic_value) :-
    packed_semantics(( [_], { X = f(X) ; X = g(Y, X) } ), [a], Readings),
    findall(X-Y, Readings, Wanted),
    packed_clauses(Readings, Goal, Clauses),
    in_temporary_module(Module, forall(member(Clause, Clauses), assertz(Module:Clause)),
                        findall(X-Y, Module:Goal, Got)),
    assertion(Wanted = [_, _]),
    assertion(Got =@= Wanted).
test(polynomial_size, true(Cells < 1_000_000)) :-
    packed_hosts(20, _, _, Readings),
    packed_clauses(Readings, _, Clauses),
    term_size(Clauses, Cells).

:- end_tests(plain_clauses).
