:- module(test_draw_permissions, []).
:- use_module(library(plunit)).
:- use_module(library(filesex)).
:- use_module(library(packsem)).
:- use_module(library(packsem/draw)).
:- use_module('../support/checks').

/** <module> Who may read a drawing that replaces a file */

redrawn_mode(Extension, Before, After) :-
    parse_forest([a], [a], Forest),
    setup_call_cleanup(( tmp_file_stream(File, Out, [extension(Extension)]), close(Out) ),
                       ( chmod(File, Before),
                         draw_forest(Forest, File),
                         size_file(File, Size),
                         Size > 0,
                         files_ex:file_mode_(File, Mode)
                       ),
                       delete_file(File)),
    After is Mode /\ 0o777.

:- begin_tests(draw_permissions, [condition(current_prolog_flag(unix, true))]).

test(mode_is_kept, forall(( member(Extension, [dot, svg]), member(Mode, [0o600, 0o664]) ))) :-
    redrawn_mode(Extension, Mode, Kept),
    expect(Kept, Mode).

:- end_tests(draw_permissions).
