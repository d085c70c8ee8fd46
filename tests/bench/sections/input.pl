:- use_module(library(packsem)).
:- use_module(library(packsem/lattice)).
:- use_module(bench(report)).
:- use_module(bench(trees)).
:- initialization(main, main).

% Each word of the sentence has two rivals, one of which the grammar does not know.
confusion_network(Words, lattice(0, [End], Arcs)) :-
    length(Words, End),
    findall(arc(From, To, [Heard], Weight),
            ( nth0(From, Words, Word),
              To is From+1,
              member(Heard-Weight, [Word-0, 99-(-1), noise-(-2)])
            ),
            Arcs).

main(_) :-
    places(16, Words),
    confusion_network(Words, Network),
    edit_lattice(Words, 1, Edits),
    heading("Uncertain input around 16 PPs", "packing the sentence"),
    forall(member(Label-Lattice, ["three words in each place"-Network, "up to one edit"-Edits]),
           timed_slowdown(Label, packed_semantics(place(_, _, []), Lattice, _),
                          packed_semantics(place(_, _, []), Words, _), none)),
    xs(40, Xs),
    heading("All sentences of up to 40 tokens", "packing the longest"),
    timed_slowdown("max_length/1", packed_semantics(tree(_), _, _, [max_length(40)]),
                   packed_semantics(tree(_), Xs, _), none).
