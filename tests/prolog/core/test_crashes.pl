:- module(test_crashes, []).
:- use_module(library(plunit)).
:- use_module(library(filesex)).
:- use_module(library(process)).
:- use_module(library(packsem)).
:- use_module('../support/checks').

/** <module> What could crash Prolog, or change it for good, each in a process of its own */

% Runs main/0 of Text in an empty folder. Output is all that it prints.
runs(Text, Status, Output) :-
    findall(Option,
            ( member(Alias, [library, foreign]),
              user:file_search_path(Alias, Given),
              atom(Given),
              absolute_file_name(Given, Folder),
              format(atom(Path), '~w=~w', [Alias, Folder]),
              member(Option, ['-p', Path])
            ),
            Options),
    runs(Options, Text, Status, Output).

runs(Options, Text, Status, Output) :-
    tmp_file(survival, Folder),
    setup_call_cleanup(make_directory(Folder),
                       runs_in(Folder, Options, Text, Status, Output),
                       delete_directory_and_contents(Folder)).

runs_in(Folder, Options, Text, Status, Output) :-
    directory_file_path(Folder, 'case.pl', File),
    setup_call_cleanup(open(File, write, Source),
                       format(Source, ":- use_module(library(packsem)).
                                       sum(N) --> [N], { number(N) }.
                                       sum(A+B) --> sum(A), [+], sum(B).
                                       two(Readings) :- packed_semantics(sum(_), [1,+,2,+,3], Readings).
                                       ~w~n", [Text]),
                       close(Source)),
    current_prolog_flag(executable, Swipl),
    append([['-f', none, '--no-packs'], Options, ['-g', main, '-t', halt, File]], Arguments),
    directory_file_path(Folder, output, Log),
    setup_call_cleanup(open(Log, write, Out),
                       process_create(Swipl, Arguments,
                                      [ cwd(Folder), stdin(null), stdout(stream(Out)),
                                        stderr(stream(Out)), process(Process)
                                      ]),
                       close(Out)),
    ended(Process, 2400, Status),
    read_file_to_string(Log, Output, []).

ended(Process, Tries, Status) :-
    process_wait(Process, Now, [timeout(0)]),
    (   Now \== timeout
    ->  Status = Now
    ;   Tries > 0
    ->  sleep(0.05),
        Left is Tries-1,
        ended(Process, Left, Status)
    ;   process_kill(Process, kill),
        process_wait(Process, _),
        Status = timeout
    ).

prints(Text, Wanted) :-
    runs(Text, Status, Output),
    expect(Status-Output, exit(0)-Wanted).

occurrences(Part, Text, Count) :-
    aggregate_all(count, sub_string(Text, _, _, _, Part), Count).

:- begin_tests(survival).

test(result_in_a_saved_state_raises_an_error) :-
    prints(":- dynamic kept/1.
            later :- kept(Readings),
                     catch(packed_count(Readings, _), error(type_error(_, Note), _), true),
                     sub_atom(Note, _, 22, 0, End), write(End).
            main :- two(Readings), assertz(kept(Readings)),
                    qsave_program(state, [goal(later), toplevel(halt), autoload(false)]),
                    current_prolog_flag(executable, Swipl),
                    process_create(Swipl, ['-x', state], []).",
           "lost when it was saved").

test(result_in_a_qlf_file_raises_an_error) :-
    prints("user:term_expansion(result, kept(Readings)) :- two(Readings).
            main :- open('keeps.pl', write, Out), format(Out, 'result.~n', []), close(Out),
                    qcompile(keeps), unload_file(keeps), delete_file('keeps.pl'),
                    garbage_collect_clauses, garbage_collect, garbage_collect_atoms,
                    load_files('keeps.qlf', []), kept(Readings),
                    catch(Readings, error(type_error(Type, _), _), write(Type)).",
           "packed").

test(saved_state_parses, forall(member(Foreign, [save, no_save]))) :-
    format(string(Text),
           "later :- two(Readings), packed_count(Readings, Count), write(Count).
            main :- two(_),
                    qsave_program(state, [goal(later), toplevel(halt), autoload(false), foreign(~w)]),
                    current_prolog_flag(executable, Swipl),
                    process_create(Swipl, ['-x', state], []).",
           [Foreign]),
    prints(Text, "2").

test(deep_nesting_is_an_error, forall(member(Options, ["[]", "[c_stack(300000)]"]))) :-
    format(string(Text),
           "nests --> [], { catch(packed_semantics(nests, [], _), error(resource_error(What), _),
                                  write(What)) }.
            main :- thread_create(packed_semantics(nests, [], _), Thread, ~w), thread_join(Thread).",
           [Options]),
    prints(Text, "c_stack").

test(thread_exits_in_a_goal) :-
    prints("stops --> [a], { thread_exit(stopped) }.
            nests --> [a], { packed_semantics(stops, [a], _) }.
            main :- forall(member(Start, [stops, nests]),
                           ( thread_create(packed_semantics(Start, [a], _), Thread),
                             thread_join(Thread, Status), write(Status) )),
                    two(_).",
           "exited(stopped)exited(stopped)").

test(thread_is_told_to_exit_in_a_parse) :-
    prints("main :- findall(Token, ( between(1, 100, N), member(Token, [+, N]) ), Tokens),
                    two(_),
                    thread_create(( repeat, packed_semantics(sum(_), [0|Tokens], _), fail ), Thread),
                    sleep(0.2), thread_signal(Thread, thread_exit(stopped)),
                    thread_join(Thread, Status), write(Status).",
           "exited(stopped)").

test(module_is_unloaded_and_loaded_again) :-
    prints("main :- two(Readings), two(_),
                    current_foreign_library(Library, Predicates),
                    memberchk(packsem_native:_, Predicates),
                    unload_foreign_library(Library),
                    garbage_collect, garbage_collect_atoms, term_to_atom(Readings, _),
                    catch(Readings, error(existence_error(procedure, _), _), write(gone)),
                    load_foreign_library(Library),
                    packed_count(Readings, Count), write(Count).",
           "gone2").

test(module_for_another_version_is_not_loaded) :-
    absolute_file_name(library(packsem), File, [file_type(prolog), access(read)]),
    file_directory_name(File, Folder),
    atom_concat('library=', Folder, Path),
    runs(['-p', Path, '-p', 'foreign=.'], "main.", Status, Output),
    Status \== exit(0),
    occurrences("pack_rebuild(packsem)", Output, 1).

test(protected_code_warns_once) :-
    runs("list([]) --> []. list([X|Xs]) --> [X], list(Xs).
          main :- set_prolog_flag(protect_static_code, true),
                  forall(member(Start, [list(_), ([a], list(_))]), packed_semantics(Start, [a,b], _)).",
         Status, Output),
    occurrences("protect_static_code", Output, Count),
    expect(Status-Count, exit(0)-1).

:- end_tests(survival).
