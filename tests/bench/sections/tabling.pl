:- use_module(bench(contenders)).
:- use_module(bench(report)).
:- use_module(bench(timing)).
:- initialization(main, main).

main(_) :-
    heading("PP attachment", "the DCG under tabling"),
    Sizes = [4, 8, 10],
    maplist(pp_seconds(packsem), Sizes, Times),
    maplist(row, Sizes, Times),
    forall(peak_megabytes(Peak), figure("peak memory of tabling", megabytes(Peak), none)).

row(PPs, Ours) :-
    pp_seconds(tabling, PPs, Theirs),
    comparison("~d PPs"-[PPs], Ours, Theirs, none).
