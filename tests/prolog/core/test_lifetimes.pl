:- module(test_lifetimes, []).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module(library(packsem)).
:- use_module('../support/attachments').
:- use_module('../support/checks').

/** <module> What a result keeps alive, and what is freed when it is dropped */

:- dynamic stored/2.

% These atoms exist nowhere but in the result.
coined(Value) --> [N], { member(Prefix, [left, right]), coin(Prefix, N, Value) }.
coin(Prefix, N, Value) :-
    atom_concat(Prefix, N, Atom),
    atom_string(Atom, String),
    Big is N**30,
    Value = value(Atom, String, Big).

pairs(x) --> [x].
pairs(A*B) --> pairs(A), pairs(B).
throws(T) --> pairs(T), [y], { throw(stop) }.

% New atoms take the places of any that were collected.
collect :-
    forall(between(1, 2, _),
           ( garbage_collect, garbage_collect_clauses, garbage_collect_atoms,
             forall(between(1, 20_000, N), atom_concat(filler, N, _)) )).

coined_values(N, Values) :-
    findall(Value, phrase(coined(Value), [N]), Values).

% On 9.0.4, current_blob/2 can crash on an atom that the collector's thread is freeing.
live_results(Count) :-
    set_prolog_gc_thread(false),
    packed_hosts(0, _, _, dEnv(_, Env, _)),
    blob(Env, Type),
    aggregate_all(count, current_blob(_, Type), Count).

can_measure_memory :-
    unsanitized,
    exists_file('/proc/self/status').

resident_megabytes(Megabytes) :-
    read_file_to_string('/proc/self/status', Text, []),
    split_string(Text, "\n\t ", "\t ", Words),
    once(append(_, ["VmRSS:", Kilobytes|_], Words)),
    number_string(Number, Kilobytes),
    Megabytes is Number/1024.

% Times is chosen so that a leak of each call's memory would be several times the bound.
stays_flat(Times, Goal) :-
    forall(between(1, 3, _), Goal),
    resident_megabytes(Before),
    forall(between(1, Times, _), Goal),
    resident_megabytes(After),
    Grown is After-Before,
    ( Grown < 150 -> true ; expect(grown_megabytes(Grown), flat) ).

:- begin_tests(atom_collection).

test(result_keeps_its_atoms) :-
    packed_semantics(coined(Value), [90001], Readings),
    collect,
    findall(Value, Readings, Got),
    coined_values(90001, Wanted),
    same_answers(Got, Wanted).
test(filtered_result_outlives_its_source, cleanup(retractall(stored(_, _)))) :-
    \+ \+ ( packed_semantics((coined(A), coined(B)), [90002,90003], All),
            packed_filter([value(Atom,_,_)]>>sub_atom(Atom, 0, _, _, left), A, All, Kept),
            assertz(stored(B, Kept)) ),
    collect,
    findall(Value, ( stored(Value, Readings), Readings ), Got),
    coined_values(90003, Wanted),
    same_answers(Got, Wanted).
test(enumeration_keeps_its_result) :-
    findall(Text,
            ( packed_semantics(coined(Value), [90004], Readings),
              ( Readings ; packed_best(Readings, _) ),
              term_string(Value, Text),
              collect ),
            Got),
    findall(Text,
            ( between(1, 2, _), phrase(coined(Value), [90004]), term_string(Value, Text) ),
            Wanted),
    same_answers(Got, Wanted).
test(result_outlives_its_grammar, Texts == ["gone1", "gone2"]) :-
    forall(( between(1, 2, N), atom_concat(gone, N, Atom) ), assertz(lifetimes_gone:s(Atom, S, S))),
    packed_semantics(lifetimes_gone:s(X), [], Readings),
    retractall(lifetimes_gone:s(_, _, _)),
    \+ packed_semantics(lifetimes_gone:s(_), [], _),
    collect,
    findall(Text, ( Readings, atom_string(X, Text) ), All),
    msort(All, Texts).
test(collection_in_the_middle_of_a_parse) :-
    same_as_phrase((coined(_), coined(_), { collect }), [90005,90006]).
test(dropped_results_are_collected, true(After < Before+100)) :-
    live_results(Before),
    forall(between(1, 1000, _), ( packed_hosts(2, _, _, Readings), once(Readings) )),
    collect,
    live_results(After).

:- end_tests(atom_collection).

:- begin_tests(footprint, [condition(can_measure_memory)]).

test(dropped_results) :- stays_flat(600, packed_hosts(20, _, _, _)).
test(dropped_filters) :-
    packed_hosts(16, _, [Host|_], Readings),
    stays_flat(300, packed_filter(\==(e), Host, Readings, _)).
test(enumerations_that_are_cut) :-
    packed_hosts(8, _, _, Readings),
    stays_flat(50_000, once(Readings)),
    stays_flat(2000, once(packed_best(Readings, _))).
test(enumerations_that_are_thrown_through) :-
    packed_hosts(8, _, _, Readings),
    stays_flat(50_000, catch(( Readings, throw(stop) ), stop, true)).
test(parses_that_raise) :-
    repeated(60, [x], Xs),
    append(Xs, [y], Tokens),
    stays_flat(300, catch(( packed_semantics(throws(_), Tokens, _), fail ), stop, true)).
test(parses_over_budget) :-
    repeated(1000, [x], Tokens),
    stays_flat(50, raises(packed_semantics(pairs(_), Tokens, _, [memory_limit(16_000_000)]),
                          resource_error(_))).

:- end_tests(footprint).
