:- module(test_grammar_changes, []).
:- use_module(library(plunit)).
:- use_module(library(modules)).
:- use_module(library(packsem)).
:- use_module('../support/checks').

/** <module> The compiled grammar follows its clauses

Each test has a module of its own, and parses before and after a change.
*/

meanings(Module, Tokens, Wanted) :-
    findall(s(X), member(X, Wanted), Answers),
    has_readings(Module:s(_), Tokens, Answers).

add_rule(Module, Rule) :-
    dcg_translate_rule(Rule, Clause),
    assertz(Module:Clause).

% Both versions of the file are tried on the token a.
reloads(Module, Old, OldMeanings, New, NewMeanings) :-
    load_text(Module, Old),
    meanings(Module, [a], OldMeanings),
    load_text(Module, New),
    meanings(Module, [a], NewMeanings).

:- begin_tests(asserts).

test(rule_added_and_removed) :-
    load_text(change_1, ":- dynamic w//1. s(X) --> w(X)."),
    meanings(change_1, [a], []),
    add_rule(change_1, (w(1) --> [a])),
    meanings(change_1, [a], [1]),
    add_rule(change_1, (w(2) --> [_])),
    meanings(change_1, [a], [1,2]),
    retractall(change_1:w(1, _, _)),
    meanings(change_1, [a], [2]).
test(facts_added_and_removed) :-
    load_text(change_2, ":- dynamic w/2. s(X) --> [W], { w(W, X) }."),
    meanings(change_2, [a], []),
    assertz(change_2:w(a, 1)),
    meanings(change_2, [a], [1]),
    assertz(change_2:w(a, f(_))),
    meanings(change_2, [a], [1,f(_)]),
    retractall(change_2:w(_, 1)),
    meanings(change_2, [a], [f(_)]).
test(table_of_facts_gains_an_impure_rule) :-
    load_text(change_3, ":- dynamic w/2. s(X) --> { w(W, X) }, [W]. w(a, 1)."),
    meanings(change_3, [a], [1]),
    assertz(change_3:(w(W, 2) :- var(W))),
    meanings(change_3, [a], [1,2]).
test(lexicon_of_lists_gains_a_body) :-
    load_text(change_4, ":- dynamic w/2. s(X) --> { w(X, Words) }, Words. w(1, [a])."),
    meanings(change_4, [a], [1]),
    assertz(change_4:w(2, ([b] ; [a]))),
    meanings(change_4, [a], [1,2]).
test(cut_asserted_in_front) :-
    add_rule(change_5, (s(1) --> [a])),
    meanings(change_5, [a], [1]),
    asserta(change_5:(s(2, [a|S], S) :- !)),
    meanings(change_5, [a], [2]).
test(missing_nonterminal_is_defined) :-
    load_text(change_6, "s(X) --> w(X)."),
    raises(packed_semantics(change_6:s(_), [a], _), existence_error(procedure, _)),
    add_rule(change_6, (w(1) --> [a])),
    meanings(change_6, [a], [1]).
test(inherited_nonterminal_is_overridden) :-
    load_text(change_7_base, "w(base) --> [a]."),
    add_import_module(change_7, change_7_base, start),
    add_rule(change_7, (s(X) --> call(w, X))),
    meanings(change_7, [a], [base]),
    load_text(change_7, "w(own) --> [a]."),
    meanings(change_7, [a], [own]).
test(change_in_another_module) :-
    add_rule(change_8_words, (w(1) --> [a])),
    add_rule(change_8, (s(X) --> change_8_words:w(X))),
    meanings(change_8, [a], [1]),
    add_rule(change_8_words, (w(2) --> [a])),
    meanings(change_8, [a], [1,2]).
test(snapshot_is_rolled_back) :-
    add_rule(change_9, (s(1) --> [a])),
    meanings(change_9, [a], [1]),
    snapshot(( add_rule(change_9, (s(2) --> [a])), meanings(change_9, [a], [1,2]) )),
    meanings(change_9, [a], [1]).
test(transaction_is_committed) :-
    add_rule(change_10, (s(1) --> [a])),
    meanings(change_10, [a], [1]),
    transaction(add_rule(change_10, (s(2) --> [a]))),
    meanings(change_10, [a], [1,2]).
test(old_result_stays, Xs == [1,2]) :-
    forall(member(N, [1,2]), add_rule(change_11, (s(N) --> [a]))),
    packed_semantics(change_11:s(X), [a], Readings),
    retractall(change_11:s(_, _, _)),
    meanings(change_11, [a], []),
    findall(X, Readings, All),
    msort(All, Xs).
test(temporary_modules_of_one_name) :-
    forall(member(N, [1,2,3]),
           in_temporary_module(change_12, test_grammar_changes:add_rule(change_12, (s(N) --> [a])),
                               test_grammar_changes:meanings(change_12, [a], [N]))).
test(more_grammars_than_are_cached) :-
    forall(( between(1, 2, Round), between(1, 200, N), atom_concat(change_many_, N, Module) ),
           ( ( Round == 1 -> add_rule(Module, (s(N) --> [a])) ; true ),
             meanings(Module, [a], [N]) )).

:- end_tests(asserts).

:- begin_tests(reloads).

test(changed_rule) :- reloads(reload_1, "s(1) --> [a].", [1], "s(2) --> [a].", [2]).
test(dropped_rule) :- reloads(reload_2, "s(1) --> [a]. s(2) --> [a].", [1,2], "s(1) --> [a].", [1]).
test(reordered_rules) :-
    reloads(reload_3, "s(1) --> [a], !. s(2) --> [a].", [1],
            "s(2) --> [a]. s(1) --> [a], !.", [1,2]).
test(changed_helper) :-
    reloads(reload_4, "s(X) --> [W], { h(W, X) }. h(W, X) :- X = f(W).", [f(a)],
            "s(X) --> [W], { h(W, X) }. h(W, X) :- X = g(W).", [g(a)]).
test(dropped_nonterminal, error(existence_error(procedure, reload_5:w/3))) :-
    reloads(reload_5, "s(X) --> w(X). w(1) --> [a].", [1], "s(X) --> w(X).", []).
test(unloaded_file, error(existence_error(procedure, reload_6:s/3))) :-
    load_text(reload_6, "s(1) --> [a]."),
    meanings(reload_6, [a], [1]),
    unload_file(reload_6),
    meanings(reload_6, [a], []).
test(dropped_directive) :-
    Rules = "s(X) --> t(Y), { h(Y, X) }. t([]) --> []. t([a|T]) --> [a], t(T).
             h(T, U) :- variant_sha1(T, U).",
    string_concat(":- use_module(library(packsem)). :- packed_pure(h/2). ", Rules, Vouched),
    load_text(reload_7, Vouched),
    packed_report(reload_7:s(_), Before),
    memberchk(argument(t//1, 1, packed), Before),
    load_text(reload_7, Rules),
    packed_report(reload_7:s(_), After),
    memberchk(argument(t//1, 1, unpacked(_, _)), After).
test(parse_in_a_directive) :-
    Parse = ":- packsem:packed_semantics(reload_8:s(_), [a], _). ",
    atomic_list_concat(["s(1) --> [a]. ", Parse, "s(2) --> [a]."], Old),
    atomic_list_concat(["s(1) --> [a]. ", Parse, "s(3) --> [a]."], New),
    reloads(reload_8, Old, [1,2], New, [1,3]).

:- end_tests(reloads).
