:- use_module(library(packsem)).
:- use_module(bench(report)).
:- use_module(bench(trees)).
:- initialization(main, main).

bunch(x) --> [x], { packed_tally(leaf) }.
bunch(t(A, B)) --> bunch(A), bunch(B), { packed_weight(-1), packed_tally(two) }.
bunch(t(A, B, C)) --> bunch(A), bunch(B), bunch(C), { packed_weight(-2), packed_tally(three) }.

% Each string has one meaning, and a derivation for each bracketing.
string([X|Tail], Tail) --> [X].
string(List, Tail) --> string(List, Middle), string(Middle, Tail).

main(_) :-
    xs(40, Xs),
    Parse = packed_semantics(bunch(_), Xs, _),
    packed_semantics(bunch(_), Xs, Readings),
    packed_term(Readings, Plain),
    heading("40 ambiguous tokens with tallies", "packing them"),
    timed_slowdown("reweighting and expected counts",
                   ( packed_reweight([two-0.5], Readings, New), packed_expected(New, _) ),
                   Parse, at_most(2)),
    timed_slowdown("storing the result", packed_term(Readings, _), Parse, none),
    timed_slowdown("reading it back", packed_term(_, Plain), Parse, at_most(1)),
    numlist(1, 40, Numbers),
    packed_semantics(string(List, []), Numbers, Strings),
    heading("One meaning with 10^20 derivations", "packing them"),
    timed_slowdown("all distinct meanings",
                   forall(packed_best(Strings, _, [distinct(List)]), true),
                   packed_semantics(string(_, []), Numbers, _), none).
