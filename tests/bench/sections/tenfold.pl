:- use_module(library(packsem)).
:- use_module(bench(report)).
:- use_module(bench(timing)).
:- initialization(main, main).

left(more(Tree)) --> left(Tree), [a].
left(one) --> [a].

right(more(Tree)) --> [a], right(Tree).
right(one) --> [a].

main(_) :-
    heading("Left and right recursion on ten times the input; the target is about 10x", []),
    forall(( member(Side, [left, right]), member(Length, [1000, 10000]) ), row(Side, Length)).

row(Side, Length) :-
    Tenfold is 10*Length,
    seconds(Side, Length, Short),
    seconds(Side, Tenfold, Long),
    comparison("~w, from ~D words"-[Side, Length], Short, Long, none).

seconds(Side, Length, Seconds) :-
    findall(a, between(1, Length, _), Words),
    NonTerminal =.. [Side, _],
    cpu_seconds(packed_semantics(NonTerminal, Words, _), Seconds).
