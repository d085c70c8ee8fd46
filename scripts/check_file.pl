:- module(check_file, [check_file/0]).
:- use_module(library(check)).

/** <module> Run check/0 on the files named on the command line
*/

%!  check_file is det.
%
%   Loads the files and halts, so that an `initialization(main, main)` never runs. The status is 1
%   after any warning or error, given `--on-warning=status` and `--on-error=status`.

check_file :-
    current_prolog_flag(argv, Argv),
    load_files(user:Argv, [if(not_loaded), imports([])]),
    check,
    halt.
