:- module(docs_links, [broken_link/3]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(readutil)).

/** <module> Finds the links of a Markdown page that lead to no file or heading */

%!  broken_link(+File:atom, +Markdown:string, -Link:string) is nondet.
%
%   Markdown is the text of File. Links to the web are not followed.

broken_link(File, Markdown, Link) :-
    atomic_list_concat([_|Afters], '](', Markdown),
    member(After, Afters),
    split_string(After, ")", "", [Link|_]),
    \+ sub_string(Link, _, _, _, "://"),
    split_string(Link, "#", "", [Name|Anchors]),
    \+ ( target(Name, File, Markdown, Text),
         maplist(has_heading(Text), Anchors)
       ).

target("", _, Markdown, Markdown) :-
    !.
target(Name, File, _, Text) :-
    file_directory_name(File, Folder),
    directory_file_path(Folder, Name, Target),
    exists_file(Target),
    read_file_to_string(Target, Text, [encoding(utf8)]).

% GitHub makes an anchor of a heading's words, in lower case and without punctuation.
has_heading(Markdown, Anchor) :-
    split_string(Markdown, "\n", "", Lines),
    member(Line, Lines),
    sub_string(Line, 0, _, _, "#"),
    split_string(Line, "", "# ", [Heading]),
    string_lower(Heading, Lower),
    string_chars(Lower, Chars),
    convlist(anchor_char, Chars, Kept),
    string_chars(Anchor, Kept),
    !.

anchor_char(Char, Kept) :-
    ( memberchk(Char, [' ', -]) -> Kept = (-) ; char_type(Char, csym), Kept = Char ).
