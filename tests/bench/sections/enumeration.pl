:- use_module(library(packsem)).
:- use_module(examples(grammars/pp_attachment)).
:- use_module(bench(contenders)).
:- use_module(bench(report)).
:- use_module(bench(timing)).
:- initialization(main, main).

main(_) :-
    pp_sentence(11, Words),
    packed_semantics(s(_, _, _), Words, Readings),
    packed_count(Readings, Count),
    heading("Enumerating ~D readings"-[Count], "the baseline's compiled clauses"),
    forall(memory_growth(Readings, Growth),
           figure("growth of peak memory", megabytes(Growth), at_most(1))),
    seconds_per_reading(Readings, Count, Ours),
    baseline_semantics(pp_attachment:s(_, _, _), Words, Clauses),
    seconds_per_reading(Clauses, Count, Theirs),
    comparison("each reading", Ours, Theirs, at_least(1)).

memory_growth(Readings, Growth) :-
    \+ \+ Readings,
    peak_megabytes(Before),
    forall(Readings, true),
    peak_megabytes(After),
    Growth is max(0, After-Before).

seconds_per_reading(Goal, Count, Seconds) :-
    cpu_seconds(aggregate_all(count, Goal, Count), All),
    Seconds is All/Count.
