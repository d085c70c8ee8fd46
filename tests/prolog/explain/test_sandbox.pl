:- module(test_sandbox, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(packsem)).
:- use_module(library(packsem/draw)).
:- use_module(library(packsem/lattice)).
:- use_module(library(packsem/scope)).
:- use_module(library(packsem/explain/sandbox)).
:- use_module('../support/checks').

/** <module> What library(sandbox) lets pass

The goal that must be refused is flag/3, which is harmless.
*/

:- assertion(\+ current_predicate(sandbox:safe_goal/1)).
:- use_module(library(sandbox)).

sum(N) --> [N], { number(N) }.
sum(A+B) --> sum(A), [+], sum(B), { packed_weight(1) }.

forbidden :- flag(test_sandbox, N, N+1).
forbidden(_) :- forbidden.
bad --> [_], { forbidden }.

many(_, []) --> [].
many(Item, [X|Xs]) --> call(Item, X), many(Item, Xs).

nested --> [Tokens], { findall(x, packed_semantics(nested, Tokens, _), _) }.

% Under phrase/2 the second clause is never entered, and so the sandbox does not look at it.
clashing --> runs([a], forbidden).
runs([a], _) --> [].
runs([b|Rest], Goal) --> { Goal }, runs(Rest, true).

by_module --> picks(m:a).
picks(m:a) --> [].
picks(m:b) --> bad.

helper(_).

% Each takes a nonterminal.
parser(Start, Goal) :-
    module_property(packsem, exports(Exports)),
    member(Name/Arity, Exports),
    functor(Goal, Name, Arity),
    predicate_property(Goal, meta_predicate(Declaration)),
    arg(1, Declaration, //),
    arg(1, Goal, Start).
parser(Start, packed_report(phrase(Start, _))).
parser(Start, packed_report(test_sandbox:phrase(Start, _), _)).
parser(Start, draw_forest(phrase(Start, _), string(_))).
parser(Start, draw_forest(test_sandbox:phrase(Start, _), string(_), _)).

harmless(Goal) :-
    parser(sum(_), Goal).
harmless(Goal) :-
    member(Module, [packsem, packsem_scope]),
    module_property(Module, exports(Exports)),
    member(Name/Arity, Exports),
    functor(Goal, Name, Arity),
    (   predicate_property(Goal, meta_predicate(Declaration))
    ->  arg(1, Declaration, Kind),
        memberchk(Kind-Argument, [0-true, 1-atom, (:)-(helper/1)]),
        arg(1, Goal, Argument)
    ;   true
    ).
harmless(packed_pure(det(not_yet_defined/2))).
harmless(packed_pure(helper(+))).
harmless(edit_lattice(_, _, _)).
harmless(packed_semantics(sum(_), _, _, [memory_limit(1000)])).
harmless(draw_forest(forest(_, _), stream(current_output))).
harmless(draw_packed(_, _, string(_))).
harmless(draw_packed(_, _, string(_), _)).
harmless(packed_semantics(Start, _, _)) :-
    member(Start, [many(sum, _), many(many(digit), _), sequence(integer, `,`, _), nested]).

refused(Goal, permission_error(_, _, _)) :-
    member(Start, [bad, ([a], { forbidden }), many(bad_item, _), clashing, by_module]),
    parser(Start, Goal).
refused(Goal, instantiation_error) :-
    member(Start, [_, many(_, _), { _ }]),
    parser(Start, Goal).
refused(Goal, permission_error(_, _, _)) :-
    member(Goal, [ packed_filter(forbidden, _, _, _),
                   packed_pure(user:helper/1), packed_pure(append/3), packed_pure(det(append/3)),
                   packed_pure(lists:append(list, ?, ?)),
                   user:call(test_sandbox:packed_pure(user:p/1)),
                   draw_packed(_, _, 'a.dot'), draw_packed(_, _, "a.svg", []),
                   draw_packed(_, _, stream(_)), draw_forest(forest(_, _), 'a.png'),
                   packsem_native:pack_forest(_, _), put_attr(_, packsem_triggers, _),
                   packed_semantics(sum(_), _, _, [memory_limit(0x400000000)]),
                   packed_next(sum(_), _, _, [memory_limit(0x400000000)]),
                   packed_call(forbidden, _, _),
                   read_lattice('a.slf', _)
                 ]).
refused(Goal, instantiation_error) :-
    member(Goal, [ packed_filter(_, _, _, _), packed_pure(_/1), draw_packed(_, _, _),
                   draw_forest(_, string(_))
                 ]).

bad_item(_) --> bad.

safe(Goal) :-
    safe_goal(test_sandbox:Goal).

:- begin_tests(sandbox).

test(passes, forall(harmless(Goal))) :- safe(Goal).
test(is_refused, forall(refused(Goal, Formal))) :- raises(safe(Goal), Formal).
test(phrase_would_pass, forall(member(Start, [clashing, by_module]))) :- safe(phrase(Start, _)).
test(sentence_is_no_nonterminal) :-
    load_text(sandbox_own_phrase,
              ":- use_module(library(packsem)). phrase(_, _) --> []. bad --> { flag(a, 0, 0) }."),
    raises(safe_goal(sandbox_own_phrase:packed_report(phrase(bad, []))), permission_error(_, _, _)).
test(learning_and_storing_run, Count-Next-Weight == 2-[end_of_input, [+]]-2) :-
    safe_call(test_sandbox:( packed_semantics(sum(Tree), [1,+,2,+,3], Parsed),
                             packed_call(packed_tally(key), Parsed, Tallied),
                             packed_reweight([key-0], Tallied, Reweighted),
                             packed_expected(Reweighted, [key-_]),
                             packed_term(Reweighted, Plain),
                             packed_term(Readings, Plain),
                             packed_count(Readings, Count),
                             once(packed_best(Readings, Found, [distinct(Tree)])),
                             Weight is round(Found),
                             packed_next(sum(_), [1], Next)
                           )).
test(runs, Count == 2) :-
    safe_call(test_sandbox:( packed_semantics(sum(_), [1,+,2,+,3], Readings),
                             packed_count(Readings, Count) )).

:- end_tests(sandbox).
