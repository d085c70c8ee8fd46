:- module(packsem_automata,
          [ lattice_automaton/3,        % +Lattice, -Automaton, -StateNames
            automaton_path/3            % +Automaton, :OnArc, -Tokens
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../core/scores').
:- set_prolog_flag(optimise, true).

/** <module> From a user's lattice to the automaton that the parsers read

An _automaton_ is automaton(Size, Arcs), as in cpp/input/automaton.h. Its states are 0 to Size-1,
and every arc leads to a higher one. The first is the start, the last is the only final state, and
each lies on a path between them. An arc is arc(From, To, Tokens, Weight) with at most one token,
and the arcs are sorted by From. Those out of one state keep the order of the lattice.
*/

:- meta_predicate automaton_path(+, 0, -).

%!  lattice_automaton(+Lattice, -Automaton, -StateNames:compound) is semidet.
%
%   Argument N+1 of StateNames is what Lattice calls state N, or the state before it if N lies
%   inside an arc. Fails if no path leads to a final state.
%
%   @error type_error(arc, Arc), type_error(number, Weight), domain_error(acyclic_lattice, State)

lattice_automaton(lattice(Start, Finals, Arcs0), Automaton, StateNames) :-
    must_be_state(Start),
    must_be(list, Finals),
    maplist(must_be_state, Finals),
    must_be(list, Arcs0),
    maplist(checked_arc, Arcs0, Arcs),
    (   Finals = [Final],
        is_chain(Arcs, Start, Final)
    ->  chain_visits(Arcs, Start, Visits)
    ;   numbered_graph(Start, Finals, Arcs, Graph),
        ordered_visits(Graph, Visits)
    ),
    laid_out(Visits, Automaton, StateNames).

must_be_state(State) :-
    (   atomic(State)
    ->  true
    ;   ground(State)
    ->  must_be(acyclic, State)
    ;   throw(error(instantiation_error, context(_, 'the states of a lattice must be ground')))
    ).

checked_arc(Arc, arc(From, To, Tokens, Weight)) :-
    (   nonvar(Arc),
        Arc = arc(From, To, Shared, Given),
        is_list(Shared)
    ->  must_be_state(From),
        must_be_state(To),
        must_be(acyclic, Shared),
        copy_term(Shared, Tokens),
        arc_weight(Given, Arc, Weight)
    ;   var(Arc)
    ->  instantiation_error(Arc)
    ;   throw(error(type_error(arc, Arc),
                    context(_, 'an arc is arc(From, To, Tokens, Weight), with a list of tokens')))
    ).

arc_weight(Given, Arc, Weight) :-
    (   integer(Given)
    ->  Weight = Given
    ;   ( number(Given) ; compound(Given), Given \= [_|_] ),
        weight_value(Given, Value)
    ->  Weight = Value
    ;   format(atom(Message), 'the weight of ~W', [Arc, [quoted(true), max_depth(10)]]),
        ( var(Given) -> Formal = instantiation_error ; Formal = type_error(number, Given) ),
        throw(error(Formal, context(_, Message)))
    ).

                 /*******************************
                 *       TOPOLOGICAL ORDER      *
                 *******************************/

% A visit is visit(Name, Number, Exits), and an exit is exit(NumberOfTarget, Tokens, Weight). The
% numbers are variables until the visits are laid out, in the order of their list.

% One path with rising states, which is common and needs no search.
is_chain([], Final, Final).
is_chain([arc(From, To, _, _)|Arcs], From, Final) :-
    From @< To,
    is_chain(Arcs, To, Final).

chain_visits([], Final, [visit(Final, _, [])]).
chain_visits([arc(From, To, Tokens, Weight)|Arcs], From,
             [visit(From, _, [exit(Next, Tokens, Weight)])|Visits]) :-
    Visits = [visit(_, Next, _)|_],
    chain_visits(Arcs, To, Visits).

% States has an argument state(Name, Mark, IsFinal, Arcs) for each state, where an arc is
% to(Index, Tokens, Weight). Sorting brings the mentions of a state together.
numbered_graph(StartName, Finals, Arcs, graph(Start, States)) :-
    foldl(final_mention, Finals, Mentions, Others),
    foldl(arc_mentions, Arcs, Others, [StartName-index(Start)]),
    keysort(Mentions, Sorted),
    group_pairs_by_key(Sorted, Groups),
    foldl(state, Groups, List, 1, _),
    compound_name_arguments(States, states, List).

final_mention(Name, [Name-final|Mentions], Mentions).

arc_mentions(arc(From, To, Tokens, Weight),
             [From-to(Index, Tokens, Weight), To-index(Index)|Mentions], Mentions).

state(Name-Mentions, state(Name, _, IsFinal, Arcs), Index, Next) :-
    mentioned(Mentions, Index, IsFinal, Arcs),
    Next is Index+1.

mentioned([], _, IsFinal, []) :-
    ignore(IsFinal = false).
mentioned([Mention|Mentions], Index, IsFinal, Arcs0) :-
    (   Mention = index(Index)
    ->  Arcs = Arcs0
    ;   Mention == final
    ->  IsFinal = true,
        Arcs = Arcs0
    ;   Arcs0 = [Mention|Arcs]
    ),
    mentioned(Mentions, Index, IsFinal, Arcs).

% States that the start does not reach are searched too, but only for cycles.
ordered_visits(graph(Start, States), Visits) :-
    search(States, End, Start, [], Live),
    compound_name_arity(States, _, Count),
    numlist(1, Count, All),
    foldl(search(States, End), All, [], _),
    last(Live, visit(Name, Number, _)),
    (   include(exits_to(End), Live, [_])
    ->  once(append(Before, [_], Live)),                % the only final state is the last anyway
        append(Before, [visit(Name, Number, [])], Visits)
    ;   append(Live, [visit(Name, End, [])], Visits)
    ).

exits_to(End, visit(_, _, [exit(Target, _, _)|_])) :-
    Target == End.

% Depth first. A state's Mark is open(Result) while it is searched, and then Result is `dead` or
% live(Number). A live one goes before all that it reaches.
search(States, End, Index, Visits0, Visits) :-
    arg(Index, States, state(Name, Mark, IsFinal, Arcs)),
    (   var(Mark)
    ->  Mark = open(Result),
        ( IsFinal == true -> Exits = [exit(End, [], 0)|Onward] ; Exits = Onward ),
        live_exits(Arcs, States, End, Onward, Visits0, Visits1),
        (   Exits == []
        ->  Result = dead,
            Visits = Visits1
        ;   Result = live(Number),
            Visits = [visit(Name, Number, Exits)|Visits1]
        )
    ;   Mark = open(Result),
        var(Result)
    ->  throw(error(domain_error(acyclic_lattice, Name),
                    context(_, 'a path returns to this state')))
    ;   Visits = Visits0
    ).

live_exits([], _, _, [], Visits, Visits).
live_exits([to(Index, Tokens, Weight)|Arcs], States, End, Exits0, Visits0, Visits) :-
    search(States, End, Index, Visits0, Visits1),
    arg(Index, States, state(_, open(Result), _, _)),
    ( Result = live(Number) -> Exits0 = [exit(Number, Tokens, Weight)|Exits] ; Exits0 = Exits ),
    live_exits(Arcs, States, End, Exits, Visits1, Visits).

                 /*******************************
                 *            LAYOUT            *
                 *******************************/

laid_out(Visits, automaton(Size, Arcs), StateNames) :-
    visits_arcs(Visits, 0, Size, Arcs, Names),
    compound_name_arguments(StateNames, states, Names).

% An arc with several tokens goes on from a state of its own, which comes next.
visits_arcs([], Size, Size, [], []).
visits_arcs([visit(Name, Number, Exits)|Visits], Number, Size, Arcs0, [Name|Names]) :-
    exits_arcs(Exits, Name, Number, Arcs0, Arcs, Later, Visits),
    Next is Number+1,
    visits_arcs(Later, Next, Size, Arcs, Names).

exits_arcs([], _, _, Arcs, Arcs, Visits, Visits).
exits_arcs([exit(Target, Tokens, Weight)|Exits], Name, From, [Arc|Arcs0], Arcs, Visits0, Visits) :-
    (   Tokens = [First, Second|More]
    ->  Arc = arc(From, Inner, [First], Weight),
        Visits0 = [visit(Name, Inner, [exit(Target, [Second|More], 0)])|Visits1]
    ;   Arc = arc(From, Target, Tokens, Weight),
        Visits1 = Visits0
    ),
    exits_arcs(Exits, Name, From, Arcs0, Arcs, Visits1, Visits).

                 /*******************************
                 *             PATHS            *
                 *******************************/

%!  automaton_path(+Automaton, :OnArc, -Tokens:list) is nondet.
%
%   Tokens are those of each path in turn. Its weights are added as by packed_weight/1, and OnArc
%   is called for each arc that is taken.

automaton_path(automaton(Size, Arcs), OnArc, Tokens) :-
    map_list_to_pairs(arg(1), Arcs, Pairs),
    group_pairs_by_key(Pairs, Groups),
    pairs_values(Groups, Lists),
    compound_name_arguments(ArcsByState, arcs, Lists),
    Last is Size-1,
    path(0, Last, ArcsByState, OnArc, Tokens).

path(State, Last, ArcsByState, OnArc, Tokens) :-
    (   State =:= Last
    ->  Tokens = []
    ;   Index is State+1,
        arg(Index, ArcsByState, Arcs),
        member(arc(_, To, Read, Weight), Arcs),
        call(OnArc),
        ( Weight == 0 -> true ; add_weight(Weight) ),
        append(Read, Rest, Tokens),
        path(To, Last, ArcsByState, OnArc, Rest)
    ).
