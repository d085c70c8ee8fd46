:- module(test_user_definitions, []).
:- use_module(library(plunit)).
:- use_module(library(lists)).
:- use_module(library(prolog_trace)).
:- use_module(library(packsem)).
:- use_module('../support/checks').
:- use_module('../support/methods').

/** <module> Predicates of the user's that look like ours or the system's, or that are traced */

tree(x) --> [x].
tree(t(A,B)) --> tree(A), tree(B).

walk(x).
walk(t(A,B)) :- walk(A), walk(B).
walked(T) --> tree(T), { walk(T) }.

% The interpreter's models are written with these names.
'$whole'(mine).
'$op'(mine, mine).
'$model'(mine).
'$host'(_, _, _, mine).
'$state'.
'$unfollowed'.
lookalikes([A,B,C,D]) -->
    [x], { '$whole'(A), '$op'(B, _), '$model'(C), '$host'(_, _, _, D), '$state', '$unfollowed' }.

redefinitions("
    is_list(_) :- fail.
    is_dict(_).
    succ(_, mine).
    call_dcg(mine) --> [x].
    own(X, N) --> call_dcg(X), { succ(1, N), \\+ is_list([]) }.
    library(R, N) --> [x], { reverse([a,b], R), length(R, N), callable(R) }.
").

by_every_method(Start, Tokens, Wanted) :-
    forall(member(Method, [default, chart(earley, general), interpreter(default)]),
           (   method_options(Method, Options),
               catch(findall(Start, ( packed_semantics(Start, Tokens, R, Options), R ), Got),
                     packsem_passes(_),
                     ( Method = chart(_, _), Got = Wanted )),
               same_answers(Got, Wanted)
           )).

:- begin_tests(user_definitions).

test(internal_forms_are_ordinary_goals) :-
    Start = test_user_definitions:lookalikes(X),
    findall(Start, X = [mine,mine,mine,mine], Wanted),
    by_every_method(Start, [x], Wanted).
test(system_predicates_are_redefined) :-
    redefinitions(Text),
    load_text(redefining, Text),
    by_every_method(redefining:own(_, _), [x], [redefining:own(mine, mine)]),
    by_every_method(redefining:library(_, _), [x], [redefining:library([b,a], 2)]),
    by_every_method(redefining:(library(_, _), []), [x], [redefining:(library([b,a], 2), [])]).
test(traced_predicates_still_pack, Count == 1767263190) :-
    Traced = [test_user_definitions:walk/1, test_user_definitions:tree//1],
    repeated(20, [x], Tokens),
    with_flag(verbose, silent,
              setup_call_cleanup(forall(member(One, Traced), trace(One, +redo)),
                                 count_readings(walked(_), Tokens, Count),
                                 forall(member(One, Traced), trace(One, -all)))).

:- end_tests(user_definitions).
