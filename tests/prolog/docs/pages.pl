:- module(docs_pages,
          [ page_faults/2,              % +Markdown, -Faults
            page_block/3                % +Markdown, +Language, -Text
          ]).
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
    findall(Lines, fenced(Markdown, prolog, Lines), Blocks),
    maplist(block_steps, Blocks, StepLists),
    append(StepLists, Steps),
    gensym(page_, Module),
    Module:use_module(library(packsem)),
    setup_call_cleanup(enter_folder(Saved),
                       convlist(step_fault(Module), Steps, Faults),
                       leave_folder(Saved)).

%!  page_block(+Markdown:string, +Language:atom, -Text:string) is nondet.
%
%   Text is that of a block which is marked as Language.

page_block(Markdown, Language, Text) :-
    fenced(Markdown, Language, Lines),
    lines_text(Lines, Text).

fenced(Markdown, Language, Block) :-
    split_string(Markdown, "\n", "", Texts),
    findall(Number-Text, nth1(Number, Texts, Text), Lines),
    string_concat("```", Language, Opening),
    append(_, Rest, Lines),
    phrase(( fence(Opening), block(Block) ), Rest, _).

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
    % A link, since a module that two pages use must come from one file.
    absolute_file_name(examples, Examples),
    directory_file_path(Folder, examples, Link),
    link_file(Examples, Link, symbolic),
    working_directory(Previous, Folder).

leave_folder(saved(Previous, Folder, Limit)) :-
    working_directory(_, Previous),
    directory_file_path(Folder, examples, Link),
    delete_file(Link),
    delete_directory_and_contents(Folder),
    set_prolog_flag(packsem_memory_limit, Limit).
