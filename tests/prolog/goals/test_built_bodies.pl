:- module(test_built_bodies, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module('../support/methods').

/** <module> A body that is put together at run time counts as a rule of its own */

later(1).

:- begin_tests(built_bodies).

test(score_in_a_start_body, [forall(method(Method)), Pairs-Weight == [key(1)-1.0]-1]) :-
    method_options(Method, Options),
    Body = ( [a], { packed_tally(key(N)), ( packed_weight(N) ; fail ), later(N) } ),
    catch(packed_semantics(Body, [a], Readings, Options),
          packsem_passes(_),
          packed_semantics(Body, [a], Readings)),
    packed_expected(Readings, Pairs),
    once(packed_best(Readings, Weight)).
test(score_in_a_call,
     [forall(member(Method, [default, interpreter(default)])), Pairs == [1-1.0]]) :-
    packed_semantics([], [], Readings0),
    call_by(Method, ( packed_tally(N), later(N) ), Readings0, Readings),
    packed_expected(Readings, Pairs).

:- end_tests(built_bodies).
