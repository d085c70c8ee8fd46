:- module(test_draw_output, []).
:- use_module(library(plunit)).
:- use_module(library(filesex)).
:- use_module(library(readutil)).
:- use_module(library(packsem/draw)).
:- use_module('../support/pictures').

/** <module> Where a drawing goes, and what is left if that fails */

:- meta_predicate with_path(+, 0).

with_path(Directory, Goal) :-
    getenv('PATH', Path),
    setup_call_cleanup(setenv('PATH', Directory), Goal, setenv('PATH', Path)).

write_file(File, Text) :-
    setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)).

entries(Directory, Entries) :-
    directory_files(Directory, All),
    subtract(All, ['.', '..'], Found),
    msort(Found, Entries).

draw(Output) :-
    draw_forest(phrase(sum(_), [1,+,2]), Output).

% What is raised and what is left when the PATH has only Directory.
failed_drawing(Directory, Error, Entries, Content) :-
    directory_file_path(Directory, 'old.svg', File),
    write_file(File, old),
    with_path(Directory, catch(draw(File), Error, true)),
    entries(Directory, Entries),
    read_file_to_string(File, Content, []).

:- begin_tests(draw_output).

test(stream, Written == Dot) :-
    draw(string(Dot)),
    with_output_to(string(Written), draw(stream(current_output))).

test(format_by_extension,
     [ forall(member(Name-Magic, [ 'a.dot'-"digraph", 'a.gv'-"digraph", 'a.svg'-"<?xml",
                                   'a.PNG'-"\x89\PNG", 'a.pdf'-"%PDF"
                                 ])),
       Start == Magic
     ]) :-
    in_directory(Directory,
                 ( directory_file_path(Directory, Name, File),
                   draw(File),
                   read_file_to_string(File, Content, [encoding(octet)])
                 )),
    string_length(Magic, Length),
    sub_string(Content, 0, Length, _, Start).

test(odd_file_names, Entries == Names) :-
    msort(['-o.svg', 'a b; touch c.svg', '$(touch d)"\'.svg'], Names),
    in_directory(Directory,
                 ( setup_call_cleanup(working_directory(Old, Directory),
                                      maplist(draw, Names),
                                      working_directory(_, Old)),
                   entries(Directory, Entries)
                 )).

test(graphviz_is_missing,
     Formal-Entries-Content == existence_error(program, dot)-['old.svg']-"old") :-
    in_directory(Directory, failed_drawing(Directory, error(Formal, _), Entries, Content)).

test(dot_needs_no_graphviz, Entries == ['a.dot']) :-
    in_directory(Directory,
                 ( directory_file_path(Directory, 'a.dot', File),
                   with_path(Directory, draw(File)),
                   entries(Directory, Entries)
                 )).

test(graphviz_fails, Entries-Content == [dot, 'old.svg']-"old") :-
    in_directory(Directory,
                 ( directory_file_path(Directory, dot, Program),
                   write_file(Program, '#!/bin/sh\necho half\necho broken >&2\nexit 3\n'),
                   chmod(Program, +x),
                   failed_drawing(Directory, Error, Entries, Content)
                 )),
    assertion(subsumes_term(error(process_error(dot, exit(3)), context(_, broken)), Error)).

test(wrong_output,
     [ forall(member(Output-Error,
                     [ _-instantiation_error,
                       stream(_)-instantiation_error,
                       stream(nowhere)-existence_error(stream, nowhere),
                       pipe(cat)-type_error(drawing_output, pipe(cat)),
                       'a.txt'-domain_error(drawing_file, 'a.txt'),
                       'no/such/a.svg'-existence_error(directory, 'no/such')
                     ])),
       Raised == Error
     ]) :-
    catch(draw(Output), error(Raised, _), true).

:- end_tests(draw_output).
