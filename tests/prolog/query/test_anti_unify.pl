:- module(test_anti_unify, []).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(packsem)).
:- use_module('../support/checks').

/** <module> anti_unify/3 on every kind of term */

% Terms stand beside the result, so that variables kept from them are compared too.
generalises(Terms, Wanted) :-
    anti_unify(Terms, General, Remainders),
    expect(Terms-General, Terms-Wanted),
    maplist(restores(General), Terms, Remainders).

restores(General, Term, Remainder) :-
    \+ \+ ( maplist(call, Remainder), General == Term ).

% Terms drawn apart would mostly differ at the root, so these are changes of one.
random_terms(Terms) :-
    Leaves = [a, b, 1, 1.0, "a", [], 1r3, 36893488147419103232, _, _],
    random_term(Leaves, 5, Model),
    random_between(1, 5, Count),
    length(Terms, Count),
    maplist(mutant(Leaves, Model), Terms).

random_term(Leaves, Depth, Term) :-
    (   ( Depth =:= 0 ; maybe(0.2) )
    ->  random_member(Term, Leaves)
    ;   random_member(Name/Arity, [f/1, f/2, g/2, '[|]'/2, h/3]),
        length(Arguments, Arity),
        Lower is Depth-1,
        maplist(random_term(Leaves, Lower), Arguments),
        Term =.. [Name|Arguments]
    ).

mutant(Leaves, Model, Term) :-
    (   maybe(0.1)
    ->  random_term(Leaves, 1, Term)
    ;   compound(Model)
    ->  mapargs(mutant(Leaves), Model, Term)
    ;   Term = Model
    ).

doubled(_, Term, f(Term,Term)).

:- begin_tests(anti_unify).

test(one_term) :- generalises([f(X,a)], f(X,a)).
test(equal_columns_share_a_variable) :- generalises([f(a,a,b), f(c,c,b), f(d,d,b)], f(X,X,b)).
test(last_term_splits_a_column) :- generalises([f(a,a), f(c,c), f(d,e)], f(_,_)).
test(equal_columns_of_compounds) :- generalises([f(g(X),[g(X)]), f(h(1),[h(1)])], f(Y,[Y])).
test(shared_variable_is_kept) :- generalises([f(X,_), f(X,_)], f(X,_)).
test(swapped_variables) :- generalises([f(X,Y,X), f(Y,X,Y)], f(A,_,A)).
test(remainders, General-Remainders =@= f(X,b)-[[X=a], [X=c]]) :-
    anti_unify([f(a,b), f(c,b)], General, Remainders).
test(lookalikes_differ,
     forall(member(Pair, [[1,1.0], ["a",a], [[],'[]'], [0.0,-0.0], [g(),g],
                          [f(a),f(a,a)], [1r2,0.5]]))) :-
    generalises(Pair, _).
test(equal_values_built_apart,
     forall(member(Expression, [2**200, -(2**63), 2**62, 1r3**50, nan, inf, 0.1]))) :-
    A is Expression,
    B is Expression,
    generalises([f(A,a), f(B,b)], f(A,_)).
test(strings) :-
    string_codes(A, [0, 0x1F600, 0'a]),
    string_codes(B, [0, 0x1F600, 0'a]),
    string_codes(C, [0, 0x1F600, 0'b]),
    generalises([f(A,A), f(B,C)], f(A,_)).
test(dicts_with_the_same_keys) :- generalises([t{a:1,b:2}, u{b:3,a:1}], _{a:1,b:_}).
test(dicts_with_other_keys) :- generalises([t{a:1}, t{b:1}], _).
test(blobs) :-
    stream_property(In, alias(user_input)),
    stream_property(Out, alias(user_output)),
    generalises([f(In,In), f(In,Out)], f(In,_)).
test(attributed_variables_are_kept_and_not_woken, true(Kept == X)) :-
    freeze(X, throw(woken)),
    anti_unify([f(X,X), f(X,a)], f(Kept,Open), _),
    \+ attvar(Open).
test(cyclic_term, error(type_error(acyclic_term, _))) :-
    Cycle = f(Cycle),
    anti_unify([Cycle, f(a)], _, _).
test(agrees_with_term_subsumer) :-
    set_random(seed(1997)),
    forall(between(1, 3000, _),
           ( random_terms([First|Rest]),
             foldl(term_subsumer, Rest, First, Wanted),
             generalises([First|Rest], Wanted) )).
test(lists_of_a_million_cells, Count == 1_000_000) :-
    numlist(1, 1_000_000, A),
    numlist(2, 1_000_001, B),
    anti_unify([A,B], General, _),
    term_variables(General, Variables),
    length(Variables, Count).
test(a_hundred_thousand_terms, General =@= f(X,k,X)) :-
    findall(f(N,k,N), between(1, 100_000, N), Terms),
    anti_unify(Terms, General, _).
test(shared_subterms_stay_shared, true(Cells < 10_000)) :-
    length(Steps, 100),
    foldl(doubled, Steps, a, A),
    foldl(doubled, Steps, b, B),
    anti_unify([A,B], General, _),
    term_variables(General, [_]),
    term_size(General, Cells).

:- end_tests(anti_unify).
