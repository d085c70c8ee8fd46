:- use_module(library(packsem)).
:- use_module(library(thread)).
:- use_module(bench(grammar_files)).
:- use_module(bench(report)).
:- use_module(bench(timing)).
:- initialization(main, main).

main([File]) :-
    load_grammar(File, Module),
    heading("~w by concurrent_maplist/3, in wall time"-[Module], "maplist/3"),
    (   current_prolog_flag(cpu_count, Cores),
        Cores >= 2
    ->  set_prolog_flag(cpu_count, 2),
        compare_on(Module)
    ;   note("This machine has one core.", [])
    ).

% The sentences are repeated, so that starting the threads does not count.
compare_on(Module) :-
    sentences(Module, Sentences),
    maplist(analyse(Module), Sentences, _),
    wall_seconds(maplist(analyse(Module), Sentences, _), Once),
    Times is ceiling(0.3/Once),
    findall(Words, (between(1, Times, _), member(Words, Sentences)), Corpus),
    wall_seconds(maplist(analyse(Module), Corpus, _), Serial),
    wall_seconds(concurrent_maplist(analyse(Module), Corpus, _), Concurrent),
    length(Corpus, Length),
    comparison("~D sentences"-[Length], Concurrent, Serial, at_least(1.7)),
    wall_seconds(maplist(spin, Corpus), SerialLoop),
    wall_seconds(concurrent_maplist(spin, Corpus), ConcurrentLoop),
    comparison("a loop in plain Prolog", ConcurrentLoop, SerialLoop, none).

% Shares nothing, and so shows what the machine allows.
spin(_) :- forall(between(1, 3000, _), true).

analyse(Module, Words, Count) :-
    (   packed_semantics(Module:start(_), Words, Readings)
    ->  packed_count(Readings, Count)
    ;   Count = 0
    ).
