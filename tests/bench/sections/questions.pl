:- use_module(library(packsem)).
:- use_module(bench(report)).
:- use_module(bench(timing)).
:- use_module(bench(trees)).
:- initialization(main, main).

pack(Links, Readings) :-
    places(64, Words),
    packed_semantics(place(_, Links, []), Words, Readings).

question("all attachments", Links, Readings, packed_facts(Readings, Links, _), at_most(5)).
question("their probabilities", Links, Readings,
         packed_facts(Readings, Links, _, [weighted(true)]), none).
question("1,000 random readings", _, Readings,
         forall(between(1, 1000, _), packed_random(Readings)), at_most(2)).
question("1,000 drawn by weight", _, Readings,
         forall(between(1, 1000, _), packed_random(Readings, [weighted(true)])), none).

main(_) :-
    heading("Questions about 64 PPs", "packing them"),
    pack(Links, Readings),
    cpu_seconds(pack(_, _), Packing),
    record_row(time("64 PPs whose referents are constants", Packing)),
    forall(question(Label, Links, Readings, Goal, Target),
           ( cpu_seconds(Goal, Seconds), slowdown(Label, Seconds, Packing, Target) )).
