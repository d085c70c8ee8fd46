% Disambiguation by dialogue: always asks the open question whose answer tells most.
% usage: swipl examples/ask_the_user.pl [WORD...]

:- use_module(checkout).
:- use_module(library(packsem)).
:- use_module(grammars/sightings).

:- initialization(main, main).

main([]) =>
    main([i,saw,a,man, with,a,hat, on,a,hill, near,a,river, with,a,telescope]).
main(Words) =>
    (   packed_semantics(sighting(Links), Words, Readings)
    ->  prompt(_, ''),
        interview(Links, Readings),
        show_result(Links, Readings)
    ;   why_no_parse(sighting(_), Words),
        halt(1)
    ).

% An answer only binds the host in its link. Every later query sees that binding.
interview(Links, Readings) :-
    convlist(open_question(Readings), Links, Questions),
    (   sort(1, @>=, Questions, [question(_, Link, Choices)|_]),
        ask(Link, Choices)
    ->  interview(Links, Readings)
    ;   true
    ).

open_question(Readings, Link, question(Entropy, Link, Choices)) :-
    Link = link(Host, _, _),
    packed_choices(Readings, Host, Choices),
    Choices = [_, _|_],
    packed_count(Readings, Total),
    aggregate_all(sum(-P*log(P)), ( member(_-Count, Choices), P is Count/Total ), Entropy).

% Fails at the end of the input.
ask(link(Host, Preposition, Noun), Choices) :-
    format("What does \"~w a ~w\" belong to?~n", [Preposition, Noun]),
    forall(member(Word-Count, Choices), format("    ~w (leaves ~D)~n", [Word, Count])),
    flush_output,
    read_line_to_string(user_input, Line),
    Line \== end_of_file,
    normalize_space(atom(Answer), Line),
    (   memberchk(Answer-_, Choices)
    ->  Host = Answer
    ;   format("Please type one of the words listed.~n"),
        ask(link(Host, Preposition, Noun), Choices)
    ).

show_result(Links, Readings) :-
    packed_count(Readings, Count),
    format("Readings left: ~D~n", [Count]),
    packed_common(Readings),
    forall(member(link(Host, Preposition, Noun), Links),
           ( ( var(Host) -> Shown = (?) ; Shown = Host ),
             format("    ~w ~w a ~w~n", [Shown, Preposition, Noun])
           )).
