:- module(test_random_changes, []).
:- use_module(library(plunit)).
:- use_module(library(prolog_wrap)).
:- use_module(library(random)).
:- use_module(library(packsem)).
:- use_module(dice).
:- use_module('../support/checks').

/** <module> Random changes to a grammar, with phrase/2 as the judge after each

The grammar has a static nonterminal from several files, a dynamic one, a thread_local
one, one that it inherits until it imports another, a helper and a table of facts.
*/

main_file(Text) :-
    findall(Rule,
            ( member(Rule, [ "fixed(f1) --> a.", "fixed(f2) --> a.", "fixed(f3) --> a.",
                             "help(a, h1).", "help(W, X) :- X = h2(W)."
                           ]),
              chance(75)
            ),
            Rules),
    atomic_list_concat([ ":- multifile fixed//1.
                          :- dynamic loose//1, entry/2.
                          :- thread_local own//1.
                          a --> [a].
                          s(X) --> fixed(X) ; loose(X) ; own(X) ; borrowed(X).
                          s(X) --> [W], { entry(W, X) ; help(W, X) }."
                       | Rules
                       ], '\n', Text).

changes(Seed) :-
    set_random(seed(Seed)),
    atom_concat(changing_, Seed, Module),
    named(Module, base, Base),
    assertz(Base:borrowed(inherited, [a|S], S)),
    add_import_module(Module, Base, start),
    change(reload, Module),
    steps(25, shared, Module).

steps(Count, View, Module) :-
    forall(between(1, Count, _), ( step(View, Module), agrees(Module) )).

step(View, Module) :-
    Dynamic = [4-add_rule, 3-drop_rule, 2-add_fact, 1-add_clause, 2-drop_fact, 1-unrelated],
    Loading = [3-reload, 2-extend, 2-unload, 1-abolish, 1-import, 1-wrap, 1-unwrap, 1-unrelated],
    ( View == shared, chance(45) -> weighted(Loading, Change) ; weighted(Dynamic, Change) ),
    weighted([8-here, 2-thread, 1-snapshot, 1-transaction, 1-rollback], Where),
    ( View == private, confuses_prolog(Where, Change) -> true ; step(Where, Change, Module) ).

% Inside a transaction, these make Prolog's own calls disagree on which clauses there are.
confuses_prolog(thread, drop_rule).
confuses_prolog(thread, drop_fact).
confuses_prolog(transaction, _).

step(here, Change, Module) :-
    change(Change, Module).
step(thread, Change, Module) :-
    Seed is random(1 << 30),
    in_thread(( set_random(seed(Seed)), change(Change, Module), agrees(Module) ), []).
step(snapshot, _, Module) :-
    snapshot(steps(2, private, Module)).
step(transaction, _, Module) :-
    transaction(steps(2, private, Module)).
step(rollback, _, Module) :-
    \+ transaction(( steps(2, private, Module), fail )).

change(add_rule, Module) :-
    random_member(Name, [loose, loose, own]),
    random(0, 100, N),
    Head =.. [Name, N, [a|S], S],
    random_member(Body, [true, true, !]),
    ( chance(50) -> asserta(Module:(Head :- Body)) ; assertz(Module:(Head :- Body)) ).
change(drop_rule, Module) :-
    random_member(Head, [loose(_, _, _), own(_, _, _)]),
    ignore(retract(Module:(Head :- _))).
change(add_fact, Module) :-
    random(0, 100, N),
    assertz(Module:entry(a, e(N))).
change(add_clause, Module) :-
    assertz(Module:(entry(_, X) :- var(X), X = computed)).
change(drop_fact, Module) :-
    ignore(retract(Module:(entry(_, _) :- _))).
change(unrelated, Module) :-
    assertz(Module:unrelated).
change(reload, Module) :-
    main_file(Text),
    load_text(Module, Text).
change(extend, Module) :-
    named(Module, more, File),
    random_member(Rules, ["", "fixed(m1) --> a.", "fixed(m1) --> a. fixed(m2) --> a."]),
    string_concat(":- multifile fixed//1. ", Rules, Text),
    setup_call_cleanup(open_string(Text, Stream),
                       load_files(Module:File, [stream(Stream), silent(true)]),
                       close(Stream)).
change(unload, Module) :-
    named(Module, more, File),
    unload_file(File).
change(abolish, Module) :-
    random_member(Indicator, [help/2, borrowed/3]),
    abolish(Module:Indicator).
change(import, Module) :-
    random_member(Which, [first, second]),
    named(Module, Which, Other),
    ( current_predicate(Other:borrowed/3) -> true ; assertz(Other:borrowed(Which, [a|S], S)) ),
    Other:export(borrowed/3),
    catch(Module:import(Other:borrowed/3), error(permission_error(_, _, _), _), true).
change(wrap, Module) :-
    random(0, 100, N),
    wrap_predicate(Module:fixed(X, S0, S), more, Wrapped, ( Wrapped ; X = N, S0 = [a|S] )).
change(unwrap, Module) :-
    ignore(unwrap_predicate(Module:fixed/3, more)).

named(Module, Part, Name) :-
    atomic_list_concat([Module, Part], '_', Name).

% A cache takes its shortcuts from the second use on.
agrees(Module) :-
    outcome(X, phrase(Module:s(X), [a]), Wanted),
    forall(between(1, 3, _),
           ( outcome(X, ( packed_semantics(Module:s(X), [a], Readings), Readings ), Got),
             expect(Module-Got, Module-Wanted)
           )).

:- meta_predicate outcome(?, 0, -).

outcome(Template, Goal, Outcome) :-
    catch(( findall(Template, Goal, Answers), msort(Answers, Outcome) ),
          error(existence_error(procedure, _), _),
          Outcome = undefined).

:- begin_tests(random_changes).

test(agree_with_phrase) :-
    forall(between(1, 60, Seed), changes(Seed)).

:- end_tests(random_changes).
