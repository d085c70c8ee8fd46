:- module(test_file, [test_file/0]).
:- use_module(library(plunit)).

/** <module> Run the plunit file named on the command line
*/

:- dynamic some_test_passed/0.

% The silent summary is the one report of its counts that all versions of plunit make.
:- multifile user:message_hook/3.
user:message_hook(plunit(Summary), silent, _) :-
    is_dict(Summary),
    get_dict(passed, Summary, Passed),
    Passed > 0,
    assertz(some_test_passed),
    fail.

%!  test_file is semidet.
%
%   Runs the tests and halts. The status is 1 if a test fails, if none runs, or after any warning
%   or error, given `--on-warning=status` and `--on-error=status`.

test_file :-
    current_prolog_flag(argv, Argv),
    last(Argv, File),
    % Child processes such as dot inherit a preloaded ASan, and their leaks are not ours.
    setenv('LSAN_OPTIONS', 'detect_leaks=0'),
    load_files(user:File, []),
    run_tests,
    (   some_test_passed
    ->  true
    ;   print_message(error, format('~w ran no test', [File]))
    ),
    % SWI-Prolog 9.0.4 can deadlock if it halts while the thread of library(time) is awake.
    ( current_module(time) -> sleep(0.1) ; true ),
    halt.
