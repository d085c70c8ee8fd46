:- module(test_listing, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(modules)).
:- use_module(library(packsem)).
:- use_module(library(packsem/explain/listing)).
:- use_module('../../../examples/grammars/pp_attachment').

/** <module> The listing of a packed result: its text, and what it means as a program */

sum(N) --> [N], { number(N) }.
sum(A+B) --> sum(A), [+], sum(B).

odd(f(-)) --> [x].
odd(f('$VAR'(1))) --> [x].
odd(f((a:-b,c))) --> [x].
odd(f(['it''s', "text", -(1), - 1, {a,b}, [], g()|_])) --> [x].
odd(f(g([X,X,_]))) --> [x].
odd(f(_)) --> [x].

listed(Term, Readings, Text) :-
    with_output_to(string(Text), list_packed(Term, Readings)).

lines(Term, Readings, Lines) :-
    listed(Term, Readings, Text),
    split_string(Text, "\n", "", Lines).

% The solutions of Readings, and those of its listing.
solutions(Term, Readings, Expected, Found) :-
    findall(Term, Readings, Expected),
    listed(Term, Readings, Text),
    in_temporary_module(Module, true, test_listing:run(Text, Module, Found)).

run(Text, Module, Found) :-
    setup_call_cleanup(open_string(Text, In), assert_clauses(In, Module), close(In)),
    findall(Term, Module:reading(Term), Found).

assert_clauses(In, Module) :-
    read(In, Clause),
    ( Clause == end_of_file -> true ; assertz(Module:Clause), assert_clauses(In, Module) ).

:- begin_tests(listing).

test(names_variables_alike, Equations == ["A = 1+2, B = 3", "A = 1, B = 2+3"]) :-
    packed_semantics(sum(Tree), [1,+,2,+,3], Readings),
    lines(Tree, Readings, ["reading(A+B) :-", Call, "", Head, First, Second, "    ).", ""]),
    string_concat("    ", Goal, Call),
    string_concat(Text, ".", Goal),
    string_concat(Text, " :-", Head),
    maplist(string_concat, ["    (   ", "    ;   "], Found, [First, Second]),
    msort(Found, Equations).

test(one_reading_is_a_fact, Text == "reading(1+2).\n") :-
    packed_semantics(sum(Tree), [1,+,2], Readings),
    listed(Tree, Readings, Text).

test(means_the_readings, [forall(between(0, 5, N)), Found =@= Expected]) :-
    pp_sentence(N, Words),
    packed_semantics(s(_, Udrs, []), Words, Readings),
    solutions(Udrs, Readings, Expected, Found).

test(quotes_odd_terms, Found =@= Expected) :-
    packed_semantics(odd(Term), [x], Readings),
    solutions(Term, Readings, Expected, Found).

test(keeps_later_bindings, [forall(member(A-B, [1-_, (_+_)-_, X-X])), Found == Expected]) :-
    packed_semantics(sum(Tree), [1,+,1,+,1,+,1], Readings),
    Tree = A+B,
    solutions(Tree, Readings, Expected, Found).

test(keeps_constraints, Found-Count == Expected-3) :-
    packed_semantics(sum(A+B), [1,+,2,+,3,+,4], Readings),
    dif(A, 1),
    solutions(A+B, Readings, Expected, Found),
    length(Found, Count).

test(fills_lines, Long == []) :-
    pp_sentence(8, Words),
    packed_semantics(s(Labels, Udrs, []), Words, Readings),
    lines(s(Labels, Udrs), Readings, Lines),
    findall(Line, ( member(Line, Lines), string_length(Line, Length), Length > 78 ), Long).

test(binds_nothing, Tree-Readings =@= Before) :-
    packed_semantics(sum(Tree), [1,+,2,+,3], Readings),
    copy_term(Tree-Readings, Before),
    listed(Tree, Readings, _).

test(unbound_readings, error(instantiation_error)) :-
    list_packed(a, _).

test(other_goal, error(type_error(readings, true))) :-
    list_packed(a, true).

test(cyclic_term, error(domain_error(acyclic_term, _))) :-
    packed_semantics(sum(_), [1], Readings),
    Term = f(Term),
    list_packed(Term, Readings).

:- end_tests(listing).
