:- module(packsem_draw_output,
          [ checked_output/2,           % +Output, -Target
            deliver/2                   % +Target, +Dot
          ]).
:- use_module(library(error)).
:- use_module(library(filesex)).
:- use_module(library(process)).

/** <module> Sends DOT to a string, a stream or a file, through Graphviz if need be

Graphviz sees no file name: it reads a pipe and writes to a file that is open already.
*/

%!  checked_output(+Output, -Target) is det.
%
%   Raises what errors can be known before the work of drawing.

checked_output(Output, Target) :-
    (   var(Output)
    ->  instantiation_error(Output)
    ;   Output = string(_)
    ->  Target = Output
    ;   Output = stream(Stream)
    ->  must_be(nonvar, Stream),
        format(Stream, "", []),
        Target = Output
    ;   ( atom(Output) ; string(Output) )
    ->  atom_string(Name, Output),
        converter(Name, Converter),
        ( read_link(Name, _, File) -> true ; File = Name ),
        must_be_writable(File),
        Target = file(File, Converter)
    ;   type_error(drawing_output, Output)
    ).

converter(File, Converter) :-
    file_name_extension(_, Extension, File),
    downcase_atom(Extension, Format),
    (   memberchk(Format, [dot, gv])
    ->  Converter = none
    ;   memberchk(Format, [svg, png, pdf])
    ->  graphviz(Program),
        Converter = graphviz(Program, Format)
    ;   throw(error(domain_error(drawing_file, File),
                    context(_, 'the name must end in .dot, .gv, .svg, .png or .pdf')))
    ).

graphviz(Program) :-
    (   absolute_file_name(path(dot), Program,
                           [access(execute), extensions(['', exe]), file_errors(fail)])
    ->  true
    ;   throw(error(existence_error(program, dot),
                    context(_, 'install Graphviz, or draw to a .dot file')))
    ).

must_be_writable(File) :-
    file_directory_name(File, Directory),
    (   \+ exists_directory(Directory)
    ->  existence_error(directory, Directory)
    ;   \+ exists_directory(File),
        access_file(File, write),
        access_file(Directory, write)
    ->  true
    ;   permission_error(open, source_sink, File)
    ).

%!  deliver(+Target, +Dot:string) is semidet.
%
%   Fails only if Target is string(Text) with another text.

deliver(string(Dot), Dot).
deliver(stream(Stream), Dot) :-
    write(Stream, Dot).
deliver(file(File, Converter), Dot) :-
    draft_beside(File, Draft),
    ( exists_file(File) -> Options = [create([])] ; Options = [] ),
    call_cleanup(( setup_call_cleanup(open(Draft, write, Out, Options),
                                      ( copy_mode(File, Draft), convert(Converter, Dot, Out) ),
                                      close(Out)),
                   rename_file(Draft, File)
                 ),
                 ( exists_file(Draft) -> delete_file(Draft) ; true )).

% A draft is made without any permissions, so nobody can open that of a private file.
copy_mode(File, Draft) :-
    (   exists_file(File)
    ->  files_ex:file_mode_(File, Mode),
        Permissions is Mode /\ 0o777,
        chmod(Draft, Permissions)
    ;   true
    ).

% Renaming is atomic only within a file system.
draft_beside(File, Draft) :-
    file_directory_name(File, Directory),
    current_prolog_flag(pid, Process),
    thread_self(Thread),
    thread_property(Thread, id(Number)),
    format(atom(Name), '.packsem-~d-~d.tmp', [Process, Number]),
    directory_file_path(Directory, Name, Draft).

convert(none, Dot, Out) :-
    write(Out, Dot).
convert(graphviz(Program, Format), Dot, Out) :-
    atom_concat('-T', Format, Flag),
    setup_call_catcher_cleanup(
        process_create(Program, [Flag],
                       [stdin(pipe(In)), stdout(stream(Out)), stderr(pipe(Err)), process(Process)]),
        exchange(Dot, In, Err, Process, Status, Message),
        Catcher,
        finish(Catcher, Process, In, Err)),
    (   Status == exit(0)
    ->  true
    ;   throw(error(process_error(dot, Status), context(_, Message)))
    ).

% A pipe breaks if Graphviz has stopped early, and its status then tells why.
exchange(Dot, In, Err, Process, Status, Message) :-
    catch(( write(In, Dot), flush_output(In) ), error(io_error(_, _), _), true),
    close(In, [force(true)]),
    read_string(Err, _, Text),
    normalize_space(atom(Message), Text),
    process_wait(Process, Status).

finish(Catcher, Process, In, Err) :-
    (   Catcher == exit
    ->  true
    ;   process_kill(Process, kill),
        process_wait(Process, _),
        ( is_stream(In) -> close(In, [force(true)]) ; true )
    ),
    close(Err).
