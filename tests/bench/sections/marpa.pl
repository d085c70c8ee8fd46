:- use_module(bench(contenders)).
:- use_module(bench(report)).
:- initialization(main, main).

main(_) :-
    heading("The forest alone, inside C++", "libmarpa"),
    forall(member(PPs, [16, 32, 64]),
           ( pp_seconds(forest, PPs, Ours),
             pp_seconds(marpa, PPs, Theirs),
             comparison("~d PPs"-[PPs], Ours, Theirs, at_least(1)) )),
    note("Both run with a malloc that keeps freed memory.", []),
    note("libmarpa's times include two calls from Perl for each word.", []).
