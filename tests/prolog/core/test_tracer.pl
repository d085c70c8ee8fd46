:- module(test_tracer, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module(library(packsem/draw)).
:- use_module(library(packsem/scope)).

/** <module> The tracer steps over a call of the library */

sum(N) --> [N], { number(N) }.
sum(A+B) --> sum(A), [+], sum(B).

:- dynamic port/2.
:- multifile user:prolog_trace_interception/4.

user:prolog_trace_interception(Port, Frame, _, continue) :-
    prolog_frame_attribute(Frame, predicate_indicator, Qualified),
    strip_module(Qualified, _, Predicate),
    functor(Port, Name, _),
    assertz(test_tracer:port(Name, Predicate)).

% The ports for all solutions of Goal, and for the marker after each.
ports(Goal, Ports) :-
    retractall(port(_, _)),
    setup_call_cleanup(trace, every_solution(Goal), ( notrace, nodebug )),
    findall(Port-Name,
            ( port(Port, Name/_),
              \+ memberchk(Name, [every_solution, call, fail, true]),
              Port \== cut_call         % version 10 tells the hook of ports that it does not show
            ),
            Ports).

every_solution(Goal) :-
    ( call(Goal), marker, fail ; true ).

marker.

call_of(_, _, packed_semantics(sum(_), [1,+,2], _)).
call_of(_, _, why_no_parse(sum(_), [1,+], _)).
call_of(_, _, scope_readings([a:x], _, _)).
call_of(_, Readings, packed_count(Readings, _)).
call_of(Tree, Readings, packed_filter(compound, Tree, Readings, _)).
call_of(Tree, Readings, draw_packed(Tree, Readings, string(_))).

four(Tree, Readings) :-
    packed_semantics(sum(Tree), [1,+,2,+,3,+,4], Readings).

:- begin_tests(tracer).

test(one_step, [ forall(( four(Tree, Readings), call_of(Tree, Readings, Goal) )),
                 Ports == [call-Name, exit-Name, call-marker, exit-marker] ]) :-
    functor(Goal, Name, _),
    ports(Goal, Ports).
test(one_step_for_each_reading, Names-Exits == [dEnv, marker]-5) :-
    four(_, Readings),
    ports(Readings, Ports),
    setof(Name, Port^member(Port-Name, Ports), Names),
    aggregate_all(count, member(exit-dEnv, Ports), Exits).
test(failure, Ports == [call-packed_semantics, fail-packed_semantics]) :-
    ports(packed_semantics(sum(_), [+], _), Ports).

:- end_tests(tracer).
