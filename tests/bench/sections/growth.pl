:- use_module(bench(contenders)).
:- use_module(bench(report)).
:- initialization(main, main).

main(_) :-
    heading("Growth of time with the number of words"),
    findall(PPs-Seconds, (member(PPs, [16, 32, 64, 96]), pp_seconds(packsem, PPs, Seconds)), Times),
    forall(member(PPs-Seconds, Times),
           ( format(string(Task), "PP attachment: ~d PPs", [PPs]),
             record_row(time(Task, Seconds)) )),
    forall(nextto(Short, Long, Times), row(Short, Long)).

row(Few-Fast, Many-Slow) :-
    pp_tokens(Few, Short),
    pp_tokens(Many, Long),
    Exponent is log(Slow/Fast)/log(Long/Short),
    figure("~d to ~d PPs"-[Few, Many], power(Exponent), at_most(4)).
