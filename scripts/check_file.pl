:- module(check_file, [check_file/0]).
:- use_module(library(check)).

/** <module> Run check/0 on the file named on the command line
*/

%!  check_file is det.
%
%   Loads the file and halts, so that its `initialization(main, main)` never runs. The status is 1
%   after any warning or error, given `--on-warning=status` and `--on-error=status`.

check_file :-
    current_prolog_flag(argv, Argv),
    last(Argv, File),
    load_files(user:File, [if(not_loaded), imports([])]),
    check,
    halt.
