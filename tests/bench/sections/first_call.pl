:- use_module(bench(grammar_files)).
:- use_module(bench(report)).
:- use_module(bench(timing)).
:- initialization(main, main).

main([File]) :-
    cpu_seconds_once(load_grammar(File, _), Consult),
    load_grammar(File, Module),
    sentences(Module, [Words|_]),
    cpu_seconds_once(pack_sentence(Module, Words), First),
    heading("~w"-[Module], "consulting the grammar"),
    comparison("the first call in a process", First, Consult, at_least(1)).
