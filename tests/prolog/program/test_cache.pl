:- module(test_cache, []).
:- use_module(library(plunit)).
:- use_module(library(prolog_wrap)).
:- use_module(library(packsem)).
:- use_module(library(packsem/goals/definitions)).
:- use_module(library(packsem/program/cache)).
:- use_module(library(packsem/program/effects)).
:- use_module('../support/checks').

/** <module> What is computed from the program is kept for exactly as long as it holds */

% Run counts how often the effects of Module:top have been computed.
effects(Module, Effects, Run) :-
    cached(test_cache(Module), Effects-Run,
           ( goal_effects(Module:top, Effects), flag(Module, Before, Before+1), Run is Before+1 )).

program(Module) :-
    load_text(Module, ":- dynamic fact/1, other/1. top :- helper, fact(_). helper. fact(1)."),
    effects(Module, [], 1),
    effects(Module, [], 1).

harmless(M, assertz(M:fact(2))).
harmless(M, retractall(M:fact(_))).
harmless(M, assertz(M:(other(_) :- nl))).
harmless(_, load_text(cache_unrelated, "p.")).

noticed(M, assertz(M:(fact(_) :- nl)), [lasting]).
noticed(M, abolish(M:helper/0), [undefined]).
noticed(M, ( abolish(M:helper/0), retract(M:fact(1)), assertz(M:fact(2)) ), [undefined]).
noticed(M, ( dynamic(M:helper/0), assertz(M:(helper :- nl)) ), [lasting]).
noticed(M, wrap_predicate(M:helper, mine, Wrapped, Wrapped), [state]).
noticed(M, table(M:helper/0), [tabled]).
noticed(M, unload_file(M), [undefined]).

by_interpreter(Start, Tokens, Count) :-
    (   copy_term(Start, Copy),
        packed_semantics(Copy, Tokens, Readings, ['$method'(interpreter(default))])
    ->  packed_count(Readings, Count)
    ;   Count = 0
    ).

:- begin_tests(cache).

test(survives, forall(harmless(Module, Change))) :-
    gensym(cache_, Module),
    program(Module),
    call(Change),
    effects(Module, Effects, Run),
    expect(Effects-Run, []-1).
test(goes, forall(noticed(Module, Change, Wanted))) :-
    gensym(cache_, Module),
    program(Module),
    call(Change),
    effects(Module, Effects, Run),
    expect(Effects-Run, Wanted-2).
test(import_is_replaced) :-
    load_text(cache_quiet, ":- export(helper/0). helper."),
    load_text(cache_noisy, ":- export(helper/0). helper :- nl."),
    load_text(cache_importing, ":- import(cache_quiet:helper/0). top :- helper."),
    effects(cache_importing, [], 1),
    effects(cache_importing, [], 1),
    abolish(cache_importing:helper/0),
    cache_importing:import(cache_noisy:helper/0),
    garbage_collect_clauses,
    effects(cache_importing, [lasting], 2).
test(shared_by_threads) :-
    program(cache_shared),
    in_thread(effects(cache_shared, [], 1), []).
test(outer_value_depends_on_inner) :-
    program(cache_nested),
    cached(test_cache(outer), Before, effects(cache_nested, Before, _)),
    assertz(cache_nested:(fact(_) :- nl)),
    cached(test_cache(outer), After, effects(cache_nested, After, _)),
    expect(Before-After, []-[lasting]).
test(failure_and_errors_leave_nothing, Value == 3) :-
    \+ cached(test_cache(late), _, fail),
    catch(cached(test_cache(late), _, throw(ball)), ball, true),
    cached(test_cache(late), Value, Value = 3).
test(interpreter_keeps_its_program_until_a_change) :-
    load_text(cache_interpreted, "s --> w. w --> [a]."),
    by_interpreter(cache_interpreted:s, [a], 1),
    interpreter_program(cache_interpreted, First),
    by_interpreter(cache_interpreted:s, [a], 1),
    interpreter_program(cache_interpreted, Same),
    expect(Same, First),
    load_text(cache_interpreted, "s --> w. w --> [a]. w --> [_]."),
    by_interpreter(cache_interpreted:s, [a], 2).
test(many_asserted_rules) :-
    forall(( between(1, 200, N) ; N = _ ), assertz(cache_lexicon:(word(N, S0, S) :- S0 = [N|S]))),
    maplist(by_interpreter(cache_lexicon:word(_)), [[7], [x], [_], []], Before),
    once(retract(cache_lexicon:(word(7, _, _) :- _))),
    assertz(cache_lexicon:word(fact, [x|S], S)),
    maplist(by_interpreter(cache_lexicon:word(_)), [[7], [x]], After),
    expect(Before-After, [2,1,201,0]-[1,2]).
test(depth_limit_leaves_no_broken_grammar, forall(between(5, 45, Depth))) :-
    gensym(cache_, Module),
    load_text(Module, "e(x) --> [x]. e(t(A,B)) --> e(A), e(B), { w(A) }. w(x). w(t(A,_)) :- w(A)."),
    Goal = packed_semantics(Module:e(_), [x,x,x], _),
    ignore(catch(call_with_depth_limit(Goal, Depth, _), _, true)),
    count_readings(Module:e(_), [x,x,x], Count),
    by_interpreter(Module:e(_), [x,x,x], Interpreted),
    expect(Count-Interpreted, 2-2).

:- end_tests(cache).
