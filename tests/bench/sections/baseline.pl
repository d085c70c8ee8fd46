:- use_module(bench(contenders)).
:- use_module(bench(report)).
:- initialization(main, main).

main(_) :-
    heading("PP attachment", "the baseline"),
    % Ours go first, because the baseline leaves garbage that another thread collects.
    Sizes = [16, 48, 64],
    maplist(pp_seconds(packsem), Sizes, Times),
    maplist(row, Sizes, Times).

row(PPs, Ours) :-
    pp_seconds(baseline, PPs, Theirs),
    ( PPs < 64 -> Target = 100 ; Target = 200 ),
    comparison("~d PPs"-[PPs], Ours, Theirs, at_least(Target)).
