:- module(docs_programs,
          [ run/6,                      % +Program, +Arguments, +Options, +Input, -Status, -Lines
            swipl/1,                    % -File
            text_lines/2                % +Text, -Lines
          ]).
:- use_module(library(apply)).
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
