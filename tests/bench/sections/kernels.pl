:- use_module(bench(native)).
:- use_module(bench(report)).
:- initialization(main, main).

main(_) :-
    heading("Kernels inside C++; the number is that of PPs, or of list elements"),
    kernel_seconds('.', Pairs),
    forall(member(Name-Seconds, Pairs),
           ( quantity_text(seconds(Seconds), Text), note("~w~t~w~50|", [Name, Text]) )).
