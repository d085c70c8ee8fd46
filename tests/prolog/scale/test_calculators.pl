:- module(test_calculators, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(library(packsem)).
:- use_module('../support/checks').

/** <module> Ambiguous rules that end by computing their head */

value(N) --> [N], { number(N) }.
value(V) --> value(A), [O], value(B), { E =.. [O,A,B], V is E }.

guarded(N) --> [N], { integer(N) }.
guarded(V) --> guarded(A), [-], guarded(B), { A >= B, V is A-B, packed_weight(-1) }.
guarded(V) --> guarded(A), [/], guarded(B), { B =\= 0, V is A//B }.
guarded(V) --> guarded(A), [+], guarded(B), { V is (A+B)*1 }.

above(Least) --> value(V), { V > Least }.

with_tree(N, N) --> [N], { integer(N) }.
with_tree(V, L-R) --> with_tree(A, L), [-], with_tree(B, R), { V is A-B }.

ternary(N) --> [N], { integer(N) }.
ternary(V) --> ternary(A), ternary(_), ternary(C), { V is A-C }.

noisy(0) --> [_].
noisy(V) --> noisy(A), [+], noisy(B), { V is A+B+random_float }.
pair(X, Y) --> noisy(X), [and], noisy(Y).

% Every bracketing, as a term.
bracketed([N], N).
bracketed(Tokens, Term) :-
    append(Left, [Operator|Right], Tokens),
    atom(Operator),
    bracketed(Left, A),
    bracketed(Right, B),
    Term =.. [Operator, A, B].

guarded_value(N, N, 0) :- integer(N).
guarded_value(Term, Value, Weight) :-
    Term =.. [Operator, Left, Right],
    guarded_value(Left, A, W1),
    guarded_value(Right, B, W2),
    (   Operator == (-) -> A >= B, Value is A-B, Weight is W1+W2-1
    ;   Operator == (/) -> B =\= 0, Value is A//B, Weight is W1+W2
    ;   Value is A+B, Weight is W1+W2
    ).

ternary_value([N], N).
ternary_value(Tokens, Value) :-
    append([A|As], Rest, Tokens),
    append([B|Bs], [C|Cs], Rest),
    maplist(ternary_value, [[A|As], [B|Bs], [C|Cs]], [First, _, Last]),
    Value is First-Last.

random_expression(Seed, Numbers, Operators, [First|Rest]) :-
    set_random(seed(Seed)),
    random_between(0, 6, Length),
    random_member(First, Numbers),
    findall(Token,
            ( between(1, Length, _),
              ( random_member(Token, Operators) ; random_member(Token, Numbers) )
            ),
            Rest).

:- begin_tests(calculators).

test(small_and_large_numbers, forall(between(1, 60, Seed))) :-
    Numbers = [0, 1, -3, 7, 268435455, 268435456, 288230376151711743, 0.5],
    random_expression(Seed, Numbers, [+, -, *, max], Tokens),
    findall(value(V), ( bracketed(Tokens, Term), V is Term ), Wanted),
    has_readings(value(_), Tokens, Wanted).
test(guards_and_weights, forall(between(1, 60, Seed))) :-
    random_expression(Seed, [0, 1, 2, 5], [+, -, /], Tokens),
    findall(V-W, ( bracketed(Tokens, Term), guarded_value(Term, V, W) ), Wanted),
    findall(V-W, ( packed_semantics(guarded(V), Tokens, R), packed_best(R, W) ), Got),
    same_answers(Got, Wanted).
test(a_value_that_is_given) :-
    has_readings(value(0), [1,-,1,-,1,-,1], [value(0), value(0), value(0)]).
test(a_value_that_is_only_compared) :-
    has_readings(above(3), [5,-,2,-,1], [above(3)]).
test(a_tree_beside_the_value) :-
    has_readings(with_tree(_, _), [5,-,2,-,1], [with_tree(2, (5-2)-1), with_tree(4, 5-(2-1))]).
test(a_beginning_with_several_ways) :-
    Tokens = [1,2,1,1,3,1,2,2,1],
    findall(ternary(V), ternary_value(Tokens, V), Wanted),
    has_readings(ternary(_), Tokens, Wanted).
test(a_long_one, Count == Wanted) :-
    repeated(10, [-,7,+,3], Rest),
    count_readings(value(_), [1|Rest], Count),
    catalan(20, Wanted).
test(errors_are_prologs, error(evaluation_error(zero_divisor))) :-
    packed_semantics(value(_), [1,/,1,-,1], _).
test(chance_is_not_remembered, true(X =\= Y)) :-
    packed_semantics(pair(X, Y), [a,+,a,and,a,+,a], Readings),
    once(Readings).
test(the_forest_has_the_rules_as_written, Values == [2, 4]) :-
    parse_forest(value(_), [5,-,2,-,1], Forest),
    findall(V, ( forest_semantics(Forest, value(V), Readings), Readings ), Found),
    msort(Found, Values).

:- end_tests(calculators).
