:- module(test_decompiled_clauses, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module(library(prolog_wrap)).
:- use_module('../support/checks').

/** <module> Rules that clause/2 does not show as Prolog runs them */

leading_unifications("
    noun(sg) --> [dog].
    agrees(Agr) --> { Agr = agr(N, _) }, noun(N), { Agr = agr(_, 3) }.
    copies(S, O) --> { S = n(N) }, noun(N), { O = S }.
    clashes(Number) --> { Number = pl }, noun(_), { Number = sg }.
    clashes(none) --> [dog].
    tested(S) --> { S = n(N) }, noun(N), { nonvar(S) }.
    branches(C, X) --> { C = nom }, noun(_), ( { C == nom } -> { X = subj } ; { X = obj } ).
    counts(N, M) --> { N = 1 }, noun(_), { M is N+1 }.
    helped(X, Y) --> noun(_), { help(X, Y) }.
    help(X, Y) :- X = f(1), Y = X.
").

qualified(X) --> [dog], { user:(true -> X = 1) ; X = 2 }.
qualified_softly(X) --> [dog], { ( X = 0 -> fail ; true ) ; user:(true *-> X = 1) ; X = 2 }.

dollar(1) --> [dog], { $ }.
dollar(2) --> [dog].
dollar_in_a_branch(X) --> ( [cat] ; [dog], { $ } ), { X = 1 }.
dollar_in_a_branch(2) --> [dog].
broken_promise(X) --> { $ }, [dog], { member(X, [1, 2, 3]) }.

:- det(declared//1).
declared(1) --> [dog].
declared(2) --> [dog].

outer(X) --> inner(X).
inner(1) --> [dog].
inner(2) --> [dog].
:- wrap_predicate(inner(X, _, _), odd, Wrapped, ( Wrapped, X mod 2 =:= 1 )).

sum(N) --> [N], { number(N) }.
sum(A+B) --> sum(A), [+], sum(B).

:- begin_tests(clauses).

test(leading_unifications, forall(member(Module-Optimise, [plain-false, optimised-true]))) :-
    leading_unifications(Text),
    with_flag(optimise, Optimise, load_text(Module, Text)),
    forall(member(Start, [ agrees(_), copies(_, _), clashes(_), tested(_), branches(_, _),
                           counts(_, _), helped(_, _)
                         ]),
           same_as_phrase(Module:Start, [dog])).

test(qualified_condition_is_no_if_then_else) :-
    has_readings(qualified(_), [dog], [qualified(1), qualified(2)]),
    same_as_phrase(qualified_softly(_), [dog]).

test(dollar_is_a_cut) :-
    same_as_phrase(dollar(_), [dog]),
    same_as_phrase(dollar_in_a_branch(_), [dog]).

test(cuts_in_a_start_body) :-
    same_as_phrase(( [dog], { X = 1, $ } ; [dog], { X = 2 } ), [dog]),
    same_as_phrase(( [dog], { Y = 1, ! | Y = 2 } ; [dog], { Y = 3 } ), [dog]).

test(determinism_is_checked, forall(member(Start, [broken_promise(_), declared(_)]))) :-
    raises(phrase(Start, [dog]), determinism_error(_, _, _, _)),
    raises(packed_semantics(Start, [dog], _), determinism_error(_, _, _, _)).

test(wrapper_is_run) :-
    has_readings(outer(_), [dog], [outer(1)]).

test(iso_flag_still_packs) :-
    with_flag(iso, true,
              ( count_readings(sum(_), [1,+,2,+,3], Count), current_prolog_flag(iso, Iso) )),
    expect(Count-Iso, 2-true).

:- end_tests(clauses).
