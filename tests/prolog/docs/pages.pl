:- module(docs_pages, [page_faults/2]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(gensym)).
:- use_module(library(lists)).
:- use_module(library(packsem), []).
:- use_module(transcripts).

/** <module> Runs the Prolog blocks of a Markdown page */

% The working folder changes, so a library folder with a relative name would be lost.
:- module_property(packsem, file(File)),
   file_directory_name(File, Folder),
   assertz(user:file_search_path(library, Folder)).

%!  page_faults(+Markdown:string, -Faults:list) is det.
%
%   Faults has fault(Line, Events) for each query that does not do what the page shows.

page_faults(Markdown, Faults) :-
    split_string(Markdown, "\n", "", Texts),
    findall(Number-Text, nth1(Number, Texts, Text), Lines),
    phrase(steps(Steps), Lines),
    gensym(page_, Module),
    Module:use_module(library(packsem)),
    setup_call_cleanup(enter_folder(Saved),
                       convlist(step_fault(Module), Steps, Faults),
                       leave_folder(Saved)).

steps(Steps) -->
    fence("```prolog"),
    !,
    block(Lines),
    { block_steps(Lines, First), append(First, Rest, Steps) },
    steps(Rest).
steps(Steps) --> [_], !, steps(Steps).
steps([]) --> [].

block([]) --> fence("```"), !.
block([Line|Lines]) --> [Line], block(Lines).

fence(Fence) --> [_-Text], { normalize_space(string(Fence), Text) }.

block_steps(Lines, Steps) :-
    findall(query(Number, Text), query(Lines, Number, Text), Queries),
    (   Queries == []
    ->  lines_text(Lines, Program),
        Steps = [program(Program)]
    ;   Steps = Queries
    ).

query(Lines, Number, Text) :-
    append(_, [Number-First|Later], Lines),
    is_prompt(Number-First),
    once(( append(Own, Rest, Later), ( Rest = [Next|_] -> is_prompt(Next) ; true ) )),
    lines_text([Number-First|Own], Text).

is_prompt(_-Text) :-
    normalize_space(string(Trimmed), Text),
    sub_string(Trimmed, 0, _, _, "?-").

lines_text(Lines, Text) :-
    with_output_to(string(Text), forall(member(_-Line, Lines), writeln(Line))).

% A program that does not load prints an error, which fails the test file.
step_fault(Module, program(Text), _) :-
    gensym(block_, Name),
    absolute_file_name(Name, Source),
    setup_call_cleanup(open_string(Text, In), load_files(Module:Source, [stream(In)]), close(In)),
    fail.
step_fault(Module, query(Line, Text), fault(Line, Events)) :-
    transcript_fault(Module, Text, Events).

enter_folder(saved(Previous, Folder, Limit)) :-
    current_prolog_flag(packsem_memory_limit, Limit),
    tmp_file(page, Folder),
    make_directory(Folder),
    directory_file_path(Folder, examples, Examples),
    copy_directory(examples, Examples),
    working_directory(Previous, Folder).

leave_folder(saved(Previous, Folder, Limit)) :-
    working_directory(_, Previous),
    delete_directory_and_contents(Folder),
    set_prolog_flag(packsem_memory_limit, Limit).
