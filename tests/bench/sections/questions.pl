:- use_module(library(packsem)).
:- use_module(bench(report)).
:- use_module(bench(timing)).
:- initialization(main, main).

place(N, In, Out) --> [N], { integer(N) }, neighbours(N, In, Out).

neighbours(_, Out, Out) --> [].
neighbours(N, [by(N, M)|In], Out) --> [by], place(M, In, Mid), neighbours(N, Mid, Out).

pack(Links, Readings) :-
    findall(Word, ( between(1, 64, N), member(Word, [by, N]) ), Words),
    packed_semantics(place(_, Links, []), [0|Words], Readings).

question("all attachments", Links, Readings, packed_facts(Readings, Links, _), at_most(5)).
question("their probabilities", Links, Readings,
         packed_facts(Readings, Links, _, [weighted(true)]), none).
question("1,000 random readings", _, Readings,
         forall(between(1, 1000, _), packed_random(Readings)), at_most(2)).
question("1,000 drawn by weight", _, Readings,
         forall(between(1, 1000, _), packed_random(Readings, [weighted(true)])), none).

main(_) :-
    heading("Questions about 64 PPs, against packing that sentence", []),
    pack(Links, Readings),
    cpu_seconds(pack(_, _), Packing),
    forall(question(Label, Links, Readings, Goal, Target),
           ( cpu_seconds(Goal, Seconds), slowdown(Label, Seconds, Packing, Target) )).
