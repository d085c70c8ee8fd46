:- use_module(library(packsem)).
:- use_module(examples(grammars/pp_attachment)).
:- use_module(bench(contenders)).
:- use_module(bench(report)).
:- use_module(bench(timing)).
:- initialization(main, main).

main(_) :-
    heading("\"I saw a man\"", "the baseline"),
    pp_sentence(0, Words),
    cpu_seconds(packed_semantics(s(_, _, _), Words, _), Ours),
    figure("packed_semantics/3", seconds(Ours), at_most(20.0e-6)),
    pp_seconds(baseline, 0, Theirs),
    comparison("one reading", Ours, Theirs, none).
