:- use_module(library(packsem)).
:- use_module(library(terms)).
:- use_module(bench(report)).
:- use_module(bench(timing)).
:- initialization(main, main).

main(_) :-
    heading("anti_unify/3 on two lists", "term_subsumer/3"),
    set_random(seed(3)),
    row(500, none),
    row(50000, at_least(20)).

row(Length, Target) :-
    random_list(Length, A),
    random_list(Length, B),
    cpu_seconds(anti_unify([A, B], _, _), Ours),
    yardstick_seconds(cpu_seconds(term_subsumer(A, B, _), Theirs), Theirs),
    comparison("~D elements"-[Length], Ours, Theirs, Target).

random_list(Length, List) :-
    findall(f(N, g(a, N)), (between(1, Length, _), random_between(1, 1000, N)), List).
