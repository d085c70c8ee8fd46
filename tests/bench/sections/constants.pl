:- use_module(library(packsem)).
:- use_module(bench(report)).
:- use_module(bench(timing)).
:- use_module(bench(trees)).
:- initialization(main, main).

% place//3 with variables for referents.
spot(X, In, Out) --> [N], { integer(N) }, spots(X, In, Out).

spots(_, Out, Out) --> [].
spots(X, [by(X, Y)|In], Out) --> [by], spot(Y, In, Mid), spots(X, Mid, Out).

main(_) :-
    heading("Referents that are constants", "variables"),
    forall(member(PPs, [16, 64]),
           ( places(PPs, Words),
             timed_slowdown("~d PPs"-[PPs], packed_semantics(place(_, _, []), Words, _),
                            packed_semantics(spot(_, _, []), Words, _), at_most(1.5)) )),
    heading("Growth of a test on every node of a packed list"),
    forall(test(Label, Links, Test), measured(Label, growth(Label, Links, Test))).

test("each element", Links, forall(member(by(A, B), Links), A < B)).
test("each subterm", Links, forall(sub_term(Part, Links), nonvar(Part))).
test("each pair of neighbours", Links, \+ ( nextto(by(_, A), by(_, B), Links), A == B )).

growth(Label, Links, Test) :-
    maplist(test_seconds(Links, Test), [10, 20], [Fast, Slow]),
    Exponent is log(Slow/Fast)/log(2),
    figure("~w, 10 to 20 PPs"-[Label], power(Exponent), none),
    figure("~w, 20 PPs"-[Label], seconds(Slow), none).

test_seconds(Links0, Test0, PPs, Seconds) :-
    copy_term(Links0-Test0, Links-Test),
    places(PPs, Words),
    packed_semantics(place(_, Links, []), Words, Readings),
    cpu_seconds(packed_call(Test, Readings, _), Seconds).
