:- use_module(library(packsem)).
:- use_module(bench(grammar_files)).
:- use_module(bench(report)).
:- initialization(main, main).

contains(Term, Term).
contains(Term, Part) :- compound(Term), arg(_, Term, Argument), contains(Argument, Part).

one_path(Words, lattice(0, [End], Arcs)) :-
    length(Words, End),
    findall(arc(From, To, [Word], 0), ( nth0(From, Words, Word), To is From+1 ), Arcs).

% job(Label, Module, Words, Input, Preparation, Goal, Target): Preparation is not timed.
job("the first solution of packed_phrase/2", M, Words, Words, true,
    packed_phrase(M:start(_), Words), 3).
job("a goal that walks the tree", M, Words, Words, true,
    packed_semantics(( M:start(Tree), { \+ contains(Tree, nonsense) } ), Words, _), 20).
job("packed_ambiguities/3", M, Words, Words, true, packed_ambiguities(M:start(_), Words, _), 20).
job("why_no_parse/3", M, Words, Wrong, append(Words, [nonsense], Wrong),
    why_no_parse(M:start(_), Wrong, _), 20).
job("packed_next/3 before the last word", M, Words, Prefix, append(Prefix, [_], Words),
    packed_next(M:start(_), Prefix, _), 10).
job("a lattice with one path", M, Words, Lattice, one_path(Words, Lattice),
    packed_semantics(M:start(_), Lattice, _), 2).

main([File]) :-
    load_grammar(File, Module),
    findall(Words, limit(12, ( Module:sentence(Count, Words), Count > 1 )), Sentences),
    length(Sentences, Length),
    heading("~w, ~d ambiguous sentences"-[Module, Length], "packing them"),
    forall(job(Label, Module, Words, Input, Preparation, Goal, Target),
           ( findall(Input, ( member(Words, Sentences), once(Preparation) ), Inputs),
             timed_slowdown(Label, forall(member(Input, Inputs), Goal),
                            maplist(pack_sentence(Module), Sentences), at_most(Target)) )).
