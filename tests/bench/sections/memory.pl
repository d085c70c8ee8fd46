:- use_module(library(packsem)).
:- use_module(examples(grammars/pp_attachment)).
:- use_module(bench(report)).
:- use_module(bench(timing)).
:- initialization(main, main).

main(_) :-
    heading("Peak resident memory"),
    (   peak_after(0, Idle)
    ->  figure("after a short sentence", megabytes(Idle), none),
        peak_after(64, Peak),
        figure("after 64 PPs", megabytes(Peak), at_most(150))
    ;   note("This system does not report it.", [])
    ).

peak_after(PPs, Megabytes) :-
    pp_sentence(PPs, Words),
    packed_semantics(s(_, _, _), Words, _),
    peak_megabytes(Megabytes).
