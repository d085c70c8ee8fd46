:- module(packsem_lattice_paths,
          [ must_have_no_cycle/1,       % +Arcs
            path_ends/3                 % +Arcs, -Sources, -Sinks
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(faults).
:- set_prolog_flag(optimise, true).

/** <module> Checks the graph of a lattice file while its line numbers are known

An arc is link(Line, From, To, _, _) here, and the states are integers.
*/

%!  path_ends(+Arcs:list, -Sources:ordset, -Sinks:ordset) is det.
%
%   No arc enters the states in Sources, and none leaves those in Sinks.

path_ends(Arcs, Sources, Sinks) :-
    maplist(arc_states, Arcs, AllLeft, AllEntered),
    sort(AllLeft, Left),
    sort(AllEntered, Entered),
    ord_subtract(Left, Entered, Sources),
    ord_subtract(Entered, Left, Sinks).

arc_states(link(_, From, To, _, _), From, To).

%!  must_have_no_cycle(+Arcs:list) is det.
%
%   Most files number their states in or against the direction of the arcs, and need no search.

must_have_no_cycle(Arcs) :-
    (   member(Order, [<, >]),
        forall(member(link(_, From, To, _, _), Arcs), compare(Order, From, To))
    ->  true
    ;   setup_call_cleanup(trie_new(Graph), search_for_cycle(Arcs, Graph), trie_destroy(Graph))
    ).

% Depth first. The graph is kept off the stacks, which a million arcs have nearly filled.
search_for_cycle(Arcs, Graph) :-
    forall(member(link(Line, From, To, _, _), Arcs), trie_update(Graph, arc(From, To), Line)),
    forall(member(link(Line, From, _, _, _), Arcs), search([enter(From, Line)], Graph)).

search([], _).
search([Step|Agenda], Graph) :-
    search_step(Step, Graph, Agenda, Next),
    search(Next, Graph).

search_step(enter(State, Line), Graph, Agenda, Next) :-
    (   trie_lookup(Graph, State, Status)
    ->  ( Status == left -> Next = Agenda ; fault(Line, cycle(State)) )
    ;   trie_insert(Graph, State, entered),
        findall(enter(To, By), trie_gen(Graph, arc(State, To), By), Next, [leave(State)|Agenda])
    ).
search_step(leave(State), Graph, Agenda, Agenda) :-
    trie_update(Graph, State, left).
