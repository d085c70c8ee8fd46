:- module(test_docs, []).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module(pages).

/** <module> Every query in README.md and docs/ does what its page shows

Only blocks marked `prolog` are read. They run in order, in one module for each page, which
has library(packsem). The working folder is a temporary one with a copy of examples/, so a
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

test(page, [forall(page(File)), Faults == []]) :-
    read_file_to_string(File, Markdown, [encoding(utf8)]),
    page_faults(Markdown, Faults).

test(right_answer_passes, [forall(right(Transcript)), Faults == []]) :-
    transcript_faults(Transcript, Faults).

test(wrong_answer_is_reported_with_its_line, [forall(wrong(Transcript)), Line == 7]) :-
    transcript_faults(Transcript, [fault(Line, _)]).

test(files_go_to_a_temporary_folder) :-
    transcript_faults("?- open('scratch.txt', write, Out), close(Out).", []),
    \+ exists_file('scratch.txt').

:- end_tests(docs).
