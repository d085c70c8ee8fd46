:- module(test_docs, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module(library(packsem), []).
:- use_module(library(packsem/draw), []).
:- use_module(library(packsem/lattice), []).
:- use_module(library(packsem/scope), []).
:- use_module(links).
:- use_module(pages).
:- use_module(programs).

/** <module> Every query in README.md and docs/ does what its page shows

The blocks marked `prolog` run in order, in one module for each page or recipe of the cookbook,
which has library(packsem). The working folder is a temporary one with a link to examples/, so a
query may write files under relative names.

A block without a line that starts with `?-` is program text, loaded as a file of its own.
Any other is a transcript. What stands below a query is checked as far as it is shown:

  - Printed output comes first. White space does not count, and `...` is any text.
  - `true.`, `false.`, or `Var = Value` bindings and constraints, of which some may be left
    out. `...` is any term, or any run of list elements or arguments. A blob such as
    `<packed>(0x...)` is any term. `_` and `_A` are unbound variables, one for each name.
  - An answer that ends in `;` is followed by the next, or by `false.`
  - A line that starts with `ERROR:` means that the query throws.
  - With no answer shown, the query must succeed.
*/

page('README.md').
page(File) :-
    expand_file_name('docs/*.md', Files),
    member(File, Files).

page_text(File, Markdown) :-
    read_file_to_string(File, Markdown, [encoding(utf8)]).

% A part of the manual that stands alone. Lines are counted from its start.
part(File, Markdown) :-
    page(File),
    File \== 'docs/cookbook.md',
    page_text(File, Markdown).
part(recipe(Title), Markdown) :-
    page_text('docs/cookbook.md', Cookbook),
    atomic_list_concat([_|Recipes], '\n## ', Cookbook),
    member(Recipe, Recipes),
    atom_string(Recipe, Markdown),
    split_string(Markdown, "\n", "", [Title|_]).

described(packsem, 'docs/reference.md').
described(packsem_lattice, 'docs/reference.md').
described(packsem_draw, 'docs/drawings.md').
described(packsem_scope, 'docs/scope.md').

% The client starts the first swipl on the path, which must be the one that the pack is built for.
python_environment(['PYTHONPATH'=Clients, 'PYTHONDONTWRITEBYTECODE'=1, 'PATH'=Path]) :-
    current_prolog_flag(home, Home),
    directory_file_path(Home, lib, Clients),
    swipl(Swipl),
    file_directory_name(Swipl, Folder),
    getenv('PATH', Others),
    atomic_list_concat([Folder, Others], :, Path).

transcript_faults(Transcript, Faults) :-
    format(string(Page), "```prolog~np(1).~np(2).~n```~n~n```prolog~n~w~n```~n", [Transcript]),
    page_faults(Page, Faults).

right("?- p(X).").
right("?- p(X).\nX = 1 ;\nX = 2 ;\nfalse.").
right("?- p(X).\nX = 1 ;\n...").
right("?- p(3).\nfalse.\n\n?- p(1),\n   p(2).\ntrue.").
right("?- p(X), writeln(got(X)).\ngot(1)\nX = 1 ;\ngot(2)\nX = 2.").
right("?- forall(between(1, 9, X), writeln(X)).\n1\n...\n9\ntrue.").
right("?- numlist(1, 9, L).\nL = [1, ..., 5, 6|...].").
right("?- X = f(Y, _Z, _Z, _), length(L, 1).\nX = f(Y, _A, _A, _),\nL = [_B].").
right("?- packed_semantics([], [], R).\nR = dEnv(..., <packed>(0x...), []).").
right("?- dif(X, a).\ndif(X, a).").
right("?- atom_length(_, _).\nERROR: Arguments are not sufficiently instantiated").

wrong("?- p(3).").
wrong("?- p(3).\ntrue.").
wrong("?- p(1).\nfalse.").
wrong("?- p(X).\nX = 2.").
wrong("?- p(X).\nY = 1.").
wrong("?- p(X).\nX = _.").
wrong("?- p(X).\nX = 1 ;\nX = 3.").
wrong("?- p(X).\nX = 1 ;\nfalse.").
wrong("?- p(X).\nX = 1 ;\nX = 2 ;\nX = 3.").
wrong("?- X = 1, Y = 2.\nX = 1,\nY = 3.").
wrong("?- X = f(_, _).\nX = f(_A, _A).").
wrong("?- X = f(_Y, _Y).\nX = f(_A, _B).").
wrong("?- numlist(1, 9, L).\nL = [1, ..., 8].").
wrong("?- dif(X, a).\ndif(X, b).").
wrong("?- writeln(one).\ntwo\ntrue.").
wrong("?- writeln(one), X = 1.\n...\nX = 2.").
wrong("?- writeln(one), X = 1, Y = 2.\n...\nX = 2,\nY = 2.").
wrong("?- p(1).\nERROR: none").
wrong("?- atom_length(_, _).\nfalse.").
wrong("?- misspelt(1).\nERROR: Type error").

:- begin_tests(docs).

test(transcripts, [forall(part(Name, _)), Faults == []]) :-
    once(part(Name, Markdown)),
    page_faults(Markdown, Faults).

% The recipe loads the module from lib/, where a sanitized build puts none.
test(python_recipe, [condition(\+ getenv('PACKSEM_SANITIZE', _)), Printed-Status == Shown-exit(0)]) :-
    once(part(recipe("Python"), Markdown)),
    once(page_block(Markdown, python, Script)),
    once(page_block(Markdown, text, Text)),
    text_lines(Text, Shown),
    python_environment(Environment),
    run(path(python3), ['-'], [environment(Environment)], Script, Status, Printed).

test(links_lead_somewhere, [forall(page(File)), Broken == []]) :-
    page_text(File, Markdown),
    findall(Link, broken_link(File, Markdown, Link), Broken).

test(broken_links_are_found, Broken == ["none.md", "limits.md#none", "#none"]) :-
    Markdown = "# A `b`, c\n[1](none.md) [2](limits.md#none) [3](#none) [4](#a-b-c) [5](limits.md#size)",
    findall(Link, broken_link('docs/new.md', Markdown, Link), Broken).

test(every_export_is_described, [forall(described(Module, File)), Missing == []]) :-
    page_text(File, Markdown),
    module_property(Module, exports(Exports)),
    exclude([Name/_]>>sub_atom(Markdown, _, _, _, Name), Exports, Missing).

test(right_answer_passes, [forall(right(Transcript)), Faults == []]) :-
    transcript_faults(Transcript, Faults).

test(wrong_answer_is_reported_with_its_line, [forall(wrong(Transcript)), Line == 7]) :-
    transcript_faults(Transcript, [fault(Line, _)]).

test(files_go_to_a_temporary_folder) :-
    transcript_faults("?- open('scratch.txt', write, Out), close(Out).", []),
    \+ exists_file('scratch.txt').

:- end_tests(docs).
