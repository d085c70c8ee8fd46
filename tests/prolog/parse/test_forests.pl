:- module(test_forests, []).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(packsem)).
:- use_module('../support/attachments').
:- use_module('../support/checks').

/** <module> Forests out of the parser, and into the packer */

means(Nodes, Wanted) :-
    (   forest_semantics(forest(top, Nodes), Sem, Readings)
    ->  findall(Sem, Readings, Got),
        same_answers(Got, Wanted),
        queries_agree(Sem, Readings)
    ;   expect([], Wanted)
    ).

bits([or(bit, [zero,one]), leaf(zero, 0), leaf(one, 1)]).

child(and(_, _, Daughters), Child) :- member(Child-_, Daughters).
child(or(_, Children), Child) :- member(Child, Children).

round_trip(NonTerminal, Tokens) :-
    parse_forest(NonTerminal, Tokens, Forest),
    forest_semantics(Forest, Sem, Readings),
    findall(Sem, Readings, Got),
    findall(NonTerminal, phrase(NonTerminal, Tokens), Wanted),
    same_answers(Got, Wanted).

piece(one) --> [x].
piece(two) --> [x,x].
pieces([]) --> [].
pieces([P|Ps]) --> piece(P), pieces(Ps).
mixed(N, Ps) --> ( [y] -> { N = 0 } ; piece(P), { atom_length(P, N) } ), pieces(Ps).
four(A, B, C, D) --> piece(A), piece(B), piece(C), piece(D).
dead_ends(P) --> piece(P), [y].
dead_ends(Ps) --> pieces(Ps), [z].
same_twice(Ps) --> pieces(Ps), [y], pieces(Ps).

:- begin_tests(forest_semantics).

test(one_leaf) :- means([leaf(top, f(X,X))], [f(Y,Y)]).
test(rule_without_daughters) :- means([and(top, a, [])], [a]).
test(no_alternatives) :- means([or(top, [])], []).
test(one_alternative_is_empty) :- means([or(top, [a,b]), or(a, []), leaf(b, b)], [b]).
test(alternative_listed_twice) :- means([or(top, [a,a]), leaf(a, a)], [a,a]).
test(alternatives_of_alternatives) :-
    bits(Bits),
    means([or(top, [bit,one])|Bits], [0,1,1]).
test(node_used_twice_in_one_tree) :-
    bits(Bits),
    means([and(top, A-B, [bit-A, bit-B])|Bits], [0-0, 0-1, 1-0, 1-1]).
test(variables_are_local_to_a_node) :-
    means([and(top, X-Y, [a-X, b-Y]), leaf(a, f(X)), leaf(b, g(X))], [f(_)-g(_)]).
test(daughters_that_must_agree) :-
    bits(Bits),
    means([and(top, A, [bit-A, bit-A])|Bits], [0,1]).
test(every_reading_fails) :-
    bits(Bits),
    means([and(top, a, [bit-2])|Bits], []).
test(odd_cycle_of_inequalities) :-
    means([ and(top, ok, [edge-(A-B), edge-(B-C), edge-(C-A)]),
            or(edge, [up,down]), leaf(up, 0-1), leaf(down, 1-0) ], []).
test(ids_of_any_type) :-
    means([ or(top, [1, 1.0, "1", n(1,[2])]),
            leaf(1, a), leaf(1.0, b), leaf("1", c), leaf(n(1,[2]), d) ],
          [a,b,c,d]).
test(bound_semantics, Bs == [0,1]) :-
    bits(Bits),
    forest_semantics(forest(top, [and(top, X-Y, [bit-X, bit-Y])|Bits]), 1-B, Readings),
    findall(B, Readings, Bs).
test(bound_semantics_without_a_reading, fail) :-
    bits(Bits),
    forest_semantics(forest(bit, Bits), 2, _).
test(forest_is_not_bound, true(var(X))) :-
    forest_semantics(forest(top, [and(top, X, [a-X]), leaf(a, a)]), a, _).
test(count_squares_at_each_level, Count =:= 2**1024) :-
    findall(and(N, t, [M-_, M-_]), ( between(1, 10, N), M is N-1 ), Nodes),
    forest_semantics(forest(10, [or(0, [a,b]), leaf(a, a), leaf(b, b)|Nodes]), _, Readings),
    packed_count(Readings, Count).
test(missing_root, error(existence_error(forest_node, top))) :- means([], []).
test(missing_child, error(existence_error(forest_node, n(7)))) :- means([or(top, [n(7)])], []).
test(repeated_node, error(permission_error(_, forest_node, a))) :-
    means([or(top, [a]), leaf(a, 1), leaf(a, 2)], []).
test(cyclic_node, error(domain_error(acyclic_forest_node, a))) :-
    means([or(top, [a]), or(a, [b,a]), leaf(b, b)], []).

:- end_tests(forest_semantics).

:- begin_tests(parse_forest).

test(nodes_in_any_order) :-
    pp_sentence(4, Words),
    parse_forest(s(_,_,_), Words, forest(Root, Nodes)),
    set_random(seed(3)),
    random_permutation(Nodes, Shuffled),
    forest_semantics(forest(Root, Shuffled), Sem, Readings),
    findall(Sem, Readings, Got),
    has_readings(s(_,_,_), Words, Got).
test(empty_rules) :- round_trip(pieces(_), [x,x,x,x]).
test(long_rule) :- round_trip(four(_,_,_,_), [x,x,x,x,x,x]).
test(goals_and_conditions) :- round_trip(mixed(_, _), [x,x,x,x]).
test(bound_argument) :- round_trip(pieces([two|_]), [x,x,x,x]).
test(body_as_start) :- round_trip((piece(_), [y], pieces(_)), [x,y,x,x]).
test(rules_that_fail) :- round_trip(same_twice(_), [x,x,x,y,x,x,x]).
test(only_nodes_of_a_parse, Kinds == [and,leaf]) :-
    parse_forest(dead_ends(_), [x,x,y], forest(_, Nodes)),
    findall(Kind, ( member(Node, Nodes), functor(Node, Kind, _) ), All),
    msort(All, Kinds).
test(or_nodes_have_a_choice_and_every_node_a_mother, Ids == Reached) :-
    parse_forest(pieces(_), [x,x,x,x,x], forest(Root, Nodes)),
    forall(member(or(_, Children), Nodes), Children = [_,_|_]),
    maplist(arg(1), Nodes, All),
    msort(All, Ids),
    findall(Child, ( member(Node, Nodes), child(Node, Child) ), Below),
    sort([Root|Below], Reached).
test(no_parse, fail) :- parse_forest(pieces(_), [y], _).
test(every_reading_fails, fail) :- parse_forest(same_twice(_), [x,x,y,x,x,x], _).

:- end_tests(parse_forest).
