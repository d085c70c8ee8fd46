:- use_module(library(packsem)).
:- use_module(bench(contenders)).
:- use_module(bench(grammar_files)).
:- use_module(bench(prolog_baseline)).
:- use_module(bench(report)).
:- use_module(bench(timing)).
:- initialization(main, main).

time_target(Module, Target) :- ( Module == alvey -> Target = at_most(0.002) ; Target = none ).

ratio_target(Module, Target) :- ( Module == atis -> Target = at_least(200) ; Target = none ).

main([File]) :-
    load_grammar(File, Module),
    sentences(Module, Sentences),
    length(Sentences, Length),
    heading("~w"-[Module], "the baseline"),
    forall(Module:sentence(Count, Words), check_count(Module, Words, Count)),
    cpu_seconds(maplist(pack_sentence(Module), Sentences), Ours),
    Average is Ours/Length,
    time_target(Module, TimeTarget),
    figure("average sentence", seconds(Average), TimeTarget),
    (   getenv('PACKSEM_BENCH_NO_YARDSTICKS', _)
    ->  true
    ;   beyond_baseline(Module, Reason)
    ->  note("No ratio: the baseline needs pure rules, none empty and none that fail,", []),
        note("and ~w.", [Reason])
    ;   cpu_seconds(maplist(baseline_sentence(Module), Sentences), Theirs),
        ratio_target(Module, RatioTarget),
        comparison("all ~D sentences"-[Length], Ours, Theirs, RatioTarget)
    ).

check_count(Module, Words, Wanted) :-
    (   packed_semantics(Module:start(_), Words, Readings)
    ->  packed_count(Readings, Count)
    ;   Count = 0
    ),
    (   Count =:= Wanted
    ->  true
    ;   print_message(error, format("~q has ~D readings, not ~D", [Words, Count, Wanted]))
    ).

baseline_sentence(Module, Words) :- ignore(baseline_semantics(Module:start(_), Words, _)).

beyond_baseline(Module, Reason) :-
    source_rules(Module, Rules),
    member((Head --> Body), Rules),
    unsupported(Head, Body, Reason).
beyond_baseline(Module, "it gets a sentence of this grammar wrong") :-
    Module:sentence(Count, Words),
    \+ catch(baseline_agrees(Module, Words, Count), error(_, _), fail).

unsupported((_, _), _, "this grammar has pushback").
unsupported(_, Body, "this grammar has an empty rule") :- Body == [].
unsupported(_, Body, "this grammar has goals or control constructs") :-
    comma_list(Body, Parts),
    member(Part, Parts),
    memberchk(Part, [{_}, !, \+ _, (_ ; _), (_ '|' _), (_ -> _)]).

baseline_agrees(Module, Words, Count) :-
    (   baseline_forest(Module:start(_), Words, Root)
    ->  baseline_count(Root, Count),
        baseline_pack(Root, _, _)
    ;   Count =:= 0
    ).
