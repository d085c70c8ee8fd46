:- module(test_threads, []).
:- use_module(library(plunit)).
:- use_module(library(thread)).
:- use_module(library(packsem)).
:- use_module('../support/attachments').
:- use_module('../support/checks').

/** <module> Grammars and results shared between threads and engines */

:- thread_local own_word/1, own_rule//1.
:- dynamic stop/0.

local(X) --> [a], { own_word(X) }.
local(X) --> own_rule(X).

through_an_engine(Count) -->
    [N],
    { engine_create(C, ( packed_hosts(N, _, _, R), packed_count(R, C) ), Engine),
      engine_next(Engine, Count),
      engine_destroy(Engine)
    }.

in_parallel(Jobs, Job, Goal) :-
    concurrent_forall(between(1, Jobs, Job), Goal, [threads(4)]).

% Three threads repeat Goal for as long as Changes runs.
while_changing(Changes, Goal) :-
    length(Threads, 3),
    maplist([Thread]>>thread_create(until_stopped(Goal), Thread, []), Threads),
    call_cleanup(once(Changes),
                 ( assertz(stop), maplist(thread_join, Threads, Statuses), retractall(stop) )),
    expect(Statuses, [true,true,true]).

until_stopped(Goal) :-
    repeat,
    ( \+ Goal -> throw(failed(Goal)) ; stop ),
    !.

load_version(Version) :-
    format(string(Text),
           "s(leaf(V)) --> w(V). s(A*B) --> s(A), s(B). w(version_~d) --> [x].", [Version]),
    load_text(threads_reloaded, Text).

% Five readings, whose leaves all come from one version of the word.
parses_one_version :-
    packed_semantics(threads_reloaded:s(Tree), [x,x,x,x], Readings),
    packed_count(Readings, 5),
    once(Readings),
    setof(Version, sub_term(leaf(Version), Tree), [_]).

replace_word(N) :-
    atom_concat(sense_, N, Sense),
    transaction(( retractall(threads_asserted:w(_, _, _)),
                  assertz(threads_asserted:w(Sense, [x|S], S)) )).

meanings(NonTerminal, X, Tokens, Sorted) :-
    findall(X, ( packed_semantics(NonTerminal, Tokens, Readings), Readings ), All),
    msort(All, Sorted).

sees_own_clauses(Job) :-
    setup_call_cleanup(( assertz(own_word(fact(Job))), assertz(own_rule(rule(Job), [a|S], S)) ),
                       meanings(local(X), X, [a], Got),
                       ( retractall(own_word(_)), retractall(own_rule(_, _, _)) )),
    expect(Got, [fact(Job), rule(Job)]).

:- begin_tests(threads).

test(share_a_grammar) :-
    in_parallel(200, Job, ( N is Job mod 10, M is N+1, pp_sentence(N, Words), catalan(M, Count),
                            count_readings(s(_,_,[]), Words, Count) )).
test(share_a_result) :-
    packed_hosts(5, _, Hosts, Readings),
    in_parallel(24, _, ( queries_agree(Hosts, Readings), Hosts = [First|_],
                         packed_filter(==(e), First, Readings, Kept), packed_count(Kept, 42) )).
test(compile_a_grammar_at_once) :-
    forall(between(1, 20, N),
           ( atom_concat(threads_fresh_, N, Module),
             load_text(Module, "s(x) --> [x]. s(A*B) --> s(A), s(B)."),
             in_parallel(4, _, count_readings(Module:s(_), [x,x,x,x], 5)) )).
test(result_outlives_its_thread, Count == 42) :-
    thread_self(Me),
    in_thread(( packed_hosts(4, _, _, Own), thread_send_message(Me, packed(Own)) ), []),
    thread_get_message(packed(Readings)),
    garbage_collect_atoms,
    aggregate_all(count, Readings, Count).
test(thread_local_facts_and_rules) :- in_parallel(100, Job, sees_own_clauses(Job)).
test(thread_local_rules_that_stand_still) :-
    setup_call_cleanup(assertz(test_threads:own_rule(main, [a|S], S)),
                       ( meanings(local(X), X, [a], [main]),
                         meanings(local(X), X, [a], [main]),
                         in_thread(meanings(local(X), X, [a], []), []) ),
                       retractall(test_threads:own_rule(_, _, _))).
test(reload_while_others_parse) :-
    load_version(0),
    while_changing(forall(between(1, 200, N), ( load_version(N), garbage_collect_atoms )),
                   parses_one_version),
    meanings(threads_reloaded:s(X), X, [x], [leaf(version_200)]).
% While another thread commits, even a plain call may find neither the old clause nor the new one.
test(transactions_while_others_parse) :-
    assertz(threads_asserted:(s(Y, S0, S) :- w(Y, S0, S))),
    assertz(threads_asserted:w(first, [x|T], T)),
    while_changing(forall(between(1, 500, N),
                          ( replace_word(N),
                            atom_concat(sense_, N, Sense),
                            meanings(threads_asserted:s(X), X, [x], [Sense]) )),
                   ( count_readings(threads_asserted:s(_), [x], Count), Count =< 1 )).
test(atom_collection_while_others_parse) :-
    while_changing(forall(between(1, 100, _), garbage_collect_atoms),
                   ( packed_hosts(4, _, _, Readings), aggregate_all(count, Readings, 42) )).

:- end_tests(threads).

:- begin_tests(engines).

test(take_turns_on_one_result, A-B == Wanted-Wanted) :-
    packed_hosts(3, _, Hosts, Readings),
    findall(Hosts, Readings, Wanted),
    engine_create(Hosts, Readings, First),
    engine_create(Hosts, Readings, Second),
    findall(X-Y, ( member(_, Wanted), engine_next(First, X), engine_next(Second, Y) ), Pairs),
    pairs_keys_values(Pairs, A, B),
    maplist(engine_destroy, [First, Second]).
test(enumeration_moves_between_threads,
     forall(member(Goal, [Readings, packed_best(Readings, _)]))) :-
    packed_hosts(3, _, Hosts, Readings),
    findall(Hosts, Goal, Wanted),
    engine_create(Hosts, Goal, Engine),
    forall(member(Next, Wanted), in_thread(engine_next(Engine, Next), [])),
    engine_destroy(Engine).
test(destroyed_halfway, Count == 14) :-
    packed_hosts(3, _, Hosts, Readings),
    forall(between(1, 100, _),
           ( engine_create(Hosts, Readings, Engine),
             engine_next(Engine, _),
             engine_destroy(Engine) )),
    aggregate_all(count, Readings, Count).
test(inside_a_goal, Count == 14) :-
    packed_semantics(through_an_engine(Count), [3], _).

:- end_tests(engines).
