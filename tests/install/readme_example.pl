:- module(readme_example, [readme_example/0]).
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).

/** <module> Run the README's first example with the packs in the folder named on the command line

The first `prolog` block is the program. The second is a toplevel transcript, each of whose queries
must succeed.
*/

readme_example :-
    current_prolog_flag(argv, Argv),
    last(Argv, Folder),
    attach_packs(Folder),
    directory_file_path(Folder, 'packsem/README.md', Readme),
    read_file_to_codes(Readme, Text, [encoding(utf8)]),
    (   phrase((block(Program), block(Transcript)), Text, _),
        phrase(sequence(query, Queries), [0'\n|Transcript], _),
        Queries \== []
    ->  setup_call_cleanup(open_string(Program, In),
                           load_files(user:readme, [stream(In)]),
                           close(In)),
        maplist(run_query, Queries)
    ;   existence_error(example, Readme)
    ).

block(Text) -->
    string(_), "```prolog\n", string(Text), "```",
    !.

% Text runs on to the end of the transcript: the reader knows best where the query stops.
query(Text) -->
    string(_), "\n?- ",
    !,
    lookahead(Text).

lookahead(Text, Text, Text).

run_query(Text) :-
    setup_call_cleanup(open_string(Text, In),
                       read_term(In, Goal, [module(user)]),
                       close(In)),
    (   user:Goal
    ->  true
    ;   print_message(error, format('A query in the README fails: ~p', [Goal]))
    ).
