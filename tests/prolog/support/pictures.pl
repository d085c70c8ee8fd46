:- module(pictures,
          [ picture/2,                  % :Draw, -Svg
            texts/2,                    % +Svg, -Texts
            shows/2,                    % +Svg, +Expected
            occurrences/3,              % +Text, +Part, -Count
            in_directory/2,             % -Directory, :Goal
            sum//1,                     % ?Tree
            sum_tokens/2                % +Count, -Tokens
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(sgml)).
:- use_module(library(xpath)).

/** <module> Checks drawings by the text in the SVG that Graphviz makes */

:- meta_predicate in_directory(-, 0), picture(1, -).

sum(N) --> [N], { number(N) }.
sum(A+B) --> sum(A), [+], sum(B).

sum_tokens(Count, [1|Tokens]) :-
    findall(Token, ( between(2, Count, N), member(Token, [+, N]) ), Tokens).

in_directory(Directory, Goal) :-
    tmp_file(drawings, Directory),
    setup_call_cleanup(make_directory(Directory), once(Goal),
                       delete_directory_and_contents(Directory)).

picture(Draw, Svg) :-
    in_directory(Directory,
                 ( directory_file_path(Directory, 'picture.svg', File),
                   call(Draw, File),
                   load_xml(File, Svg, [space(preserve), ignore_doctype(true)])
                 )).

texts(Svg, Texts) :-
    findall(Text, xpath(Svg, //text, element(_, _, [Text])), Texts).

% All the text without its layout, which Graphviz breaks up at each change of font.
shows(Svg, Expected) :-
    texts(Svg, Texts),
    atomic_list_concat(Texts, All),
    maplist(without_spaces, [All, Expected], [Whole, Part]),
    once(sub_atom(Whole, _, _, _, Part)).

without_spaces(Text, Bare) :-
    split_string(Text, " \u00a0", "", Parts),
    atomic_list_concat(Parts, Bare).

occurrences(Text, Part, Count) :-
    aggregate_all(count, sub_string(Text, _, _, _, Part), Count).
