:- use_module(library(packsem)).
:- use_module(bench(report)).
:- use_module(bench(timing)).
:- initialization(main, main).

left(more(Tree)) --> left(Tree), [a].
left(one) --> [a].

right(more(Tree)) --> [a], right(Tree).
right(one) --> [a].

main(_) :-
    heading("Unambiguous recursion", "a tenth of the words"),
    forall(( member(Side, [left, right]), member(Length, [1000, 10000]) ), row(Side, Length)).

row(Side, Length) :-
    Tenfold is 10*Length,
    seconds(Side, Length, Short),
    seconds(Side, Tenfold, Long),
    slowdown("~w, ~D words"-[Side, Tenfold], Long, Short, none).

seconds(Side, Length, Seconds) :-
    findall(a, between(1, Length, _), Words),
    NonTerminal =.. [Side, _],
    cpu_seconds(packed_semantics(NonTerminal, Words, _), Seconds).
