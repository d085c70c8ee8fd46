:- module(test_stored_formats, []).
:- use_module(library(plunit)).
:- use_module(library(lists)).
:- use_module(library(packsem)).

/** <module> What users stored with any released format still gives its readings */

% The keys of a dict are sorted by their handles. These get theirs in another order than they had
% when the result was stored.
keys_in_this_order([stored_key_c, stored_key_b, stored_key_a]).

stored(Module) :-
    stored(version, Module).

stored(Kind, Module) :-
    format(atom(Pattern), 'tests/prolog/query/stored/~w_*.pl', [Kind]),
    expand_file_name(Pattern, Files),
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
test(result,
     [forall(( stored(result, Module), Module:result(Term, Plain, Wanted) )), Got =@= Wanted]) :-
    packed_term(Readings, Plain),
    findall(Term, Readings, All),
    findall(Weight, packed_best(Readings, Weight), Weights),
    packed_expected(Readings, Means),
    findall(Key-Rounded, ( member(Key-Mean, Means), Rounded is round(1000*Mean) ), Counts),
    Got = [All, Weights, Counts].

:- end_tests(stored).
