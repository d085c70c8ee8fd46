:- module(docs_programs,
          [ run/6,                      % +Program, +Arguments, +Options, +Input, -Status, -Lines
            example/5,                  % +Name, +Arguments, +Input, -Status, -Lines
            output/3,                   % +Name, +Arguments, -Lines
            swipl/1,                    % -File
            text_lines/2                % +Text, -Lines
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(process)).

/** <module> Runs another program as a user would */

%!  run(+Program, +Arguments:list, +Options:list, +Input:text, -Status, -Lines:list(string)) is det.
%
%   Lines are what Program prints, on either stream. Options are those of process_create/3.

run(Program, Arguments, Options, Input, Status, Lines) :-
    process_create(Program, Arguments,
                   [ stdin(pipe(In)), stdout(pipe(Out)), stderr(pipe(Out)), process(Process)
                   | Options
                   ]),
    call_cleanup(write(In, Input), close(In)),
    call_cleanup(read_string(Out, _, Output), close(Out)),
    process_wait(Process, Status),
    text_lines(Output, Lines).

%!  example(+Name, +Arguments:list, +Input:string, -Status, -Lines:list(string)) is det.
%
%   Lines are what the script prints, on either stream, without indentation.

example(Name, Arguments, Input, Status, Lines) :-
    swipl(Swipl),
    format(atom(Script), 'examples/~w.pl', [Name]),
    foreign_options(Options),
    append([['-f', none, '--no-packs'], Options, [Script, '--'|Arguments]], All),
    run(Swipl, All, [], Input, Status, Lines).

% An example finds the library by itself. Only a sanitized module is not in lib/.
foreign_options(Options) :-
    (   getenv('PACKSEM_SANITIZE', _)
    ->  absolute_file_name(foreign(packsem4pl), File, [file_type(executable), access(read)]),
        file_directory_name(File, Folder),
        atom_concat('foreign=', Folder, Path),
        Options = ['-p', Path]
    ;   Options = []
    ).

%!  output(+Name, +Arguments:list, -Lines:list(string)) is semidet.
%
%   Fails unless the example succeeds.

output(Name, Arguments, Lines) :-
    example(Name, Arguments, "", exit(0), Lines).

%!  swipl(-File:atom) is det.
%
%   File is the Prolog that runs the tests.

swipl(File) :-
    ( getenv('SWIPL', File) -> true ; current_prolog_flag(executable, File) ).

%!  text_lines(+Text:string, -Lines:list(string)) is det.
%
%   Lines are those that are not blank, without indentation.

text_lines(Text, Lines) :-
    split_string(Text, "\n", " ", Trimmed),
    exclude(==(""), Trimmed, Lines).
