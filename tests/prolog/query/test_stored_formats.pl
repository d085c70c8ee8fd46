:- module(test_stored_formats, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).

/** <module> What users stored with any released format still gives its readings */

stored(Module) :-
    expand_file_name('tests/prolog/query/stored/version_*.pl', Files),
    assertion(Files \== []),
    member(File, Files),
    file_base_name(File, Module),
    set_module(Module:base(system)),
    load_files(Module:File, [if(not_loaded)]).

:- begin_tests(stored).

test(forest, [forall(stored(Module)), Got == Wanted]) :-
    Module:readings(Wanted),
    Module:forest(Forest),
    forest_semantics(Forest, sum(Tree), Readings),
    findall(Tree, Readings, Trees),
    msort(Trees, Got).
test(clauses, [forall(stored(Module)), Got == Wanted]) :-
    Module:readings(Wanted),
    findall(Tree, Module:reading(Tree), Trees),
    msort(Trees, Got).

:- end_tests(stored).
