:- module(test_chart_on_automata, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module('../support/chart_jobs').
:- use_module('../support/checks').

/** <module> The Earley chart and the CKY table on an automaton, against phrase/3 on each path */

path(automaton(Size, Arcs), State, Tokens, Weight) :-
    (   State =:= Size-1
    ->  Tokens-Weight = []-0
    ;   member(Arc, Arcs),
        copy_term(Arc, arc(State, Next, Some, Own)),
        path(automaton(Size, Arcs), Next, More, Later),
        append(Some, More, Tokens),
        Weight is Own+Later
    ).

lawful(Body, Automaton, Rest, Tuning) :-
    findall(Body-Rest-Path-Weight,
            ( path(Automaton, 0, Path, Weight), phrase(Body, Path, Rest) ),
            Wanted),
    assertion(Wanted = [_, _|_]),
    findall(Body-Rest-Path-Weight,
            ( chart_answer(pack(Path), Body, Automaton, Rest, Tuning, readings(Readings)),
              packed_best(Readings, Weight)
            ),
            Got),
    same_answers(Got, Wanted),
    chart_answer(pack, Body, Automaton, Rest, Tuning, readings(Plain)),
    packed_count(Plain, Count),
    length(Wanted, Count).

% Parallel arcs, two ways without a token, and empty arcs at both ends.
heard(automaton(8, [ arc(0,1,[],-1), arc(0,2,[box],-2), arc(1,2,[box],0), arc(1,2,[fox],-3),
                     arc(2,3,[],-1), arc(2,3,[],-2), arc(2,4,[near],-5), arc(2,7,[],-9),
                     arc(3,4,[near],0), arc(3,4,[on],-1), arc(4,5,[fox],0), arc(4,5,[fox],-7),
                     arc(4,6,[box],-1), arc(5,6,[],-1), arc(5,7,[],0), arc(6,7,[],-4)
                   ])).

unknown(automaton(5, [ arc(0,1,[_],0), arc(0,1,[w(_)],-1), arc(1,2,[_],-1), arc(1,4,[],0),
                       arc(2,3,[box],0), arc(2,3,[_],-2), arc(3,4,[],0)
                     ])).

noun(box).
noun(fox).
noun(w(1)).
item(n(N, Mods)) --> [N], { noun(N) }, mods(Mods).
mods([]) --> [].
mods([near(I)|Mods]) --> [near], item(I), mods(Mods).
mods([on(I)|Mods]) --> [on], item(I), mods(Mods).

plain(n(N)) --> word(N).
plain(m(A, P, B)) --> word(A), preposition(P), plain(B).
word(box) --> [box].
word(fox) --> [fox].
word(w) --> [w(2)].
preposition(near) --> [near].
preposition(on) --> [on].

same(X) --> [X], [near], [X].
same(none) --> [_].

peek(X), [X] --> [X], { noun(X) }.
peeked(X-T) --> peek(X), plain(T).
swap, [on] --> preposition(near).
swapped(A-B) --> word(A), swap, preposition(_), word(B).

left(N, S, S) :- length(S, N).
measured(N-T) --> left(N), plain(T).

:- begin_tests(chart_on_automata).

test(weights_and_empty_arcs) :-
    heard(Automaton),
    forall(member(Body, [item(_), plain(_), same(_)]), lawful(Body, Automaton, [], [])).
test(pushback) :-
    heard(Automaton),
    forall(member(Body, [peeked(_), swapped(_)]), lawful(Body, Automaton, [], [])),
    lawful((word(_), swap), Automaton, _, []).
test(cky_table) :-
    heard(Automaton),
    lawful(plain(_), Automaton, [], [cky]).
test(tokens_with_variables) :-
    unknown(Automaton),
    forall(member(Body, [item(_), plain(_), same(_)]), lawful(Body, Automaton, [], [])).
test(rest) :-
    forall(( ( heard(Automaton) ; unknown(Automaton) ), member(Body, [item(_), plain(_)]) ),
           lawful(Body, Automaton, _, [])).
test(rest_of_a_list, Got == [n(box)-[on,fox,on], m(box,on,n(fox))-[on]]) :-
    chart_answer(pack, plain(T), [box,on,fox,on], Rest, readings(Readings)),
    setof(T-Rest, Readings, Got).
test(one_path_for_a_goal_that_reads_it, N-Weight-Path == 3-(-7)-[box,on,fox]) :-
    Automaton = automaton(5, [arc(0,1,[box],-1), arc(1,2,[],-2), arc(2,3,[on],-4), arc(3,4,[fox],0)]),
    chart_answer(pack(Path), measured(N-_), Automaton, [], readings(Readings)),
    once(packed_best(Readings, Weight)).
test(such_a_goal_gets_no_lattice) :-
    heard(Automaton),
    chart_answer(pack, measured(_), Automaton, [], passes(inspects(_))).
test(arcs_that_share_a_variable, Answer == passes(input)) :-
    chart_answer(pack, same(_), automaton(3, [arc(0,1,[X],0), arc(1,2,[X],0)]), [], Answer).

:- end_tests(chart_on_automata).
