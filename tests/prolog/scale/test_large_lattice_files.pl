:- module(test_large_lattice_files, []).
:- use_module(library(plunit)).
:- use_module(library(packsem/lattice)).
:- use_module('../support/checks').

/** <module> read_lattice/2 takes linear time, and little enough stack for a million arcs */

% Four arcs in each place. OpenFst's states are scrambled, so that it has to search for a cycle.
write_lattice(slf, Places) :-
    forall(between(0, Places, Node), format("I=~d t=0.5~n", [Node])),
    forall(place_arc(Places, Number, From, To),
           format("J=~d S=~d E=~d W=word a=-310.25 l=-1.5~n", [Number, From, To])).
write_lattice(fst, Places) :-
    forall(place_arc(Places, _, From, To), format("~d ~d word 1.5~n", [From xor 5, To xor 5])),
    format("~d~n", [Places xor 5]).

place_arc(Places, Number, From, To) :-
    Last is 4*Places-1,
    between(0, Last, Number),
    From is Number//4,
    To is From+1.

inferences(Format, Places, Inferences) :-
    with_output_to(string(Text), write_lattice(Format, Places)),
    statistics(inferences, Before),
    read_lattice(string(Text), lattice(_, _, Arcs)),
    statistics(inferences, After),
    Inferences is After-Before,
    length(Arcs, Count),
    Wanted is 4*Places,
    expect(Count, Wanted).

:- begin_tests(large_lattice_files).

test(linear, forall(member(Format, [slf, fst]))) :-
    inferences(Format, 500, Small),
    inferences(Format, 2000, Large),
    assertion(Large < 4.2*Small).
test(a_fiftieth_of_a_million_arcs_in_a_fiftieth_of_the_stack, forall(member(Format, [slf, fst]))) :-
    in_thread(inferences(Format, 5000, _), [stack_limit(20_000_000)]).

:- end_tests(large_lattice_files).
