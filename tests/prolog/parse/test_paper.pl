:- module(test_paper, []).
:- use_module(library(plunit)).
:- use_module(library(terms)).
:- use_module(library(packsem)).
:- use_module('../support/attachments').
:- use_module('../support/checks').

/** <module> The figures and the worked example of Doerre (1997) */

% Table 1: prepositional phrases, readings, forest nodes.
row(2, 5, 35).
row(4, 42, 91).
row(6, 429, 183).
row(8, 4862, 319).
row(10, 58786, 507).
row(12, 742900, 755).
row(14, 9694845, 1071).
row(16, 129644790, 1463).

environment_bytes(N, Bytes) :-
    packed_hosts(N, _, _, Readings),
    packed_statistics(Readings, Statistics),
    memberchk(bytes(Bytes), Statistics).

:- begin_tests(paper).

test(table_1_readings, [forall(row(N, Wanted, _)), Count == Wanted]) :-
    pp_sentence(N, Words),
    count_readings(s(_,_,[]), Words, Count).
test(table_1_nodes, [forall(row(N, _, Wanted)), Count == Wanted]) :-
    pp_sentence(N, Words),
    parse_forest(s(_,_,_), Words, forest(_, Nodes)),
    length(Nodes, Count).
test(the_five_readings) :-
    packed_hosts(2, _, Hosts, Readings),
    findall(Hosts, Readings, Got),
    same_answers(Got, [[e,e], [x(2),e], [e,x(3)], [x(2),x(2)], [x(2),x(3)]]).
test(conjunctive_part_is_the_most_specific, forall(between(0, 6, N))) :-
    pp_sentence(N, Words),
    packed_semantics(s(Refs, Udrs, []), Words, Readings),
    findall(Refs-Udrs, Readings, [First|Rest]),
    foldl(term_subsumer, Rest, First, General),
    expect(Refs-Udrs, General).
test(one_reading_is_a_goal_too, Count == 1) :-
    packed_hosts(0, _, _, Readings),
    Readings = dEnv(_, _, _),
    aggregate_all(count, Readings, Count).
test(count_beyond_64_bits, Count == Wanted) :-
    pp_sentence(40, Words),
    count_readings(s(_,_,[]), Words, Count),
    catalan(41, Wanted).
test(enumeration_is_lazy, true(ground(Hosts))) :-
    packed_hosts(30, _, Hosts, Readings),
    once(Readings).
test(order_is_repeatable, First == Second) :-
    findall(Hosts, ( packed_hosts(5, _, Hosts, Readings), Readings ), First),
    findall(Hosts, ( packed_hosts(5, _, Hosts, Readings), Readings ), Second).
test(no_choice_point_after_the_last_reading, Open == [true,true,true,true,false]) :-
    packed_hosts(2, _, _, Readings),
    findall(IsOpen,
            ( call_cleanup(Readings, Done = true),
              ( var(Done) -> IsOpen = true ; IsOpen = false ) ),
            Open).
test(environment_grows_at_most_as_n_to_the_fourth, true(Large =< 16*Small)) :-
    environment_bytes(16, Small),
    environment_bytes(32, Large).
test(results_are_independent, Count == 70) :-
    packed_hosts(2, _, _, Two),
    packed_hosts(3, _, _, Three),
    aggregate_all(count, ( Two, Three ), Count).
test(no_parse, fail) :-
    packed_semantics(s(_,_,_), [i,saw,a], _).

:- end_tests(paper).
