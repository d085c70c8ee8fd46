% Understands a spoken command from a recogniser's lattice, in HTK's format or OpenFst's. The
% recogniser's own best guess is nonsense, and the grammar finds the likely ones that make sense.
% usage: swipl examples/voice_commands.pl [LATTICE_FILE]

:- use_module(checkout).
:- use_module(library(packsem)).
:- use_module(library(packsem/lattice)).
:- use_module(grammars/commands).

:- initialization(main, main).

main([]) =>
    source_file(main(_), Script),
    absolute_file_name('lattices/lights.slf', File, [relative_to(Script)]),
    main([File]).
main([File]) =>
    read_lattice(File, Lattice),
    show_hypotheses(Lattice),
    (   packed_semantics(command(Actions), Lattice, Readings, [tokens(Words)])
    ->  show_commands(Actions, Words, Readings)
    ;   format("None of them is a command.~n"),
        halt(1)
    ).
main(_) =>
    format(user_error, "Give one lattice file.~n", []),
    halt(2).

anything --> [] | [_], anything.

show_hypotheses(Lattice) :-
    (   packed_semantics(anything, Lattice, Paths, [tokens(Words)])
    ->  packed_count(Paths, Count),
        once(packed_best(Paths, _)),
        atomic_list_concat(Words, ' ', Text),
        format("The best of ~D hypotheses: ~w~n", [Count, Text])
    ;   format("The lattice has no path.~n")
    ).

% The total is asked for first, since it would see the bindings of packed_best/3.
show_commands(Actions, Words, Readings) :-
    packed_total(Readings, Total),
    format("The best commands:~n"),
    forall(limit(3, packed_best(Readings, Weight, [distinct(Actions)])),
           ( atomic_list_concat(Words, ' ', Text),
             format("~t~0f%~5|  ~w~n~t~7|~q~n", [100*exp(Weight-Total), Text, Actions])
           )).
