:- module(test_cuts_in_branches, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/high_order)).
:- use_module(library(packsem)).
:- use_module('../support/checks').
:- use_module('../support/methods').

/** <module> The interpreter runs a cut inside a branch as Prolog does, and stays packed */

item(one(X)) --> [X].
item(two(X,Y)) --> [X,Y].
items([]) --> [].
items([I|Is]) --> item(I), items(Is).

% The solutions before the one that cuts stay.
late(Is-Js) --> items(Is), ( [b], ! ; [] ), items(Js).
late(last) --> items(_).
then_fails(Is) --> items(Is), ( [b,b], !, { fail } ; [] ), items(_).
then_fails(last) --> items(_).
two_in_a_row(I-J-Ks) --> item(I), ( [a], ! ; [] ), item(J), ( [b], ! ; [] ), items(Ks).
two_in_a_row(last) --> items(_).
nested(I-J) --> ( item(I), ( [a], !, item(J), ( [b], ! ; [] ) ; { J = none } ) ; [b] ), items(_).
then_plain(I-J) --> item(I), ( [a] -> ! ; [] ), item(J), !, items(_).
then_plain(last) --> items(_).
soft(I) --> ( item(I) *-> ( [a] -> ! ; [] ) ; { I = none } ), items(_).
soft(last) --> items(_).
in_a_condition(I) --> ( item(I), ( [a], ! ; [] ), [b] -> [] ; { I = none } ), items(_).
in_a_call(I) --> phrase(( item(I), ( [a], ! ; [] ) )), items(_).
in_a_call(last) --> items(_).

tree(x) --> [x].
tree(t(A,B)) --> tree(A), tree(B).
depth(x, 0).
depth(t(A,B), D) :- depth(A, X), depth(B, Y), ( X > Y -> !, D is X+1 ; D is Y+1 ).

same_by_interpreter(Start) :-
    forall(( between(0, 5, Length), length(Tokens, Length), maplist(letter, Tokens) ),
           ( findall(Start, phrase(Start, Tokens), Wanted),
             findall(Start, phrase_by(interpreter(default), Start, Tokens, []), InOrder),
             expect(Tokens-InOrder, Tokens-Wanted),
             findall(Start, interpreted(Start, Tokens), Got),
             same_answers(Got, Wanted)
           )).

letter(a).
letter(b).

interpreted(Start, Tokens) :-
    packed_semantics(Start, Tokens, Readings, ['$method'(interpreter(default))]),
    call(Readings).

% A rule with Count branches in a row, each with a cut.
many_branches(Count, Module) :-
    length(Branches, Count),
    maplist(=("( [a], ! ; [b] )"), Branches),
    atomic_list_concat(Branches, ", ", Body),
    format(string(Text), "s --> ~w.", [Body]),
    load_text(Module, Text).

:- begin_tests(cuts_in_branches).

test(as_prolog,
     forall(member(Start, [ late(_), then_fails(_), two_in_a_row(_), nested(_), then_plain(_),
                            soft(_), in_a_condition(_), in_a_call(_), sequence(item, [b], _)
                          ]))) :-
    same_by_interpreter(test_cuts_in_branches:Start).
test(helper_stays_packed, Count == 54746) :-
    repeated(20, [x], Tokens),
    packed_semantics(tree(Tree), Tokens, All),
    packed_call(( depth(Tree, Depth), Depth =< 5 ), All, Shallow),
    packed_count(Shallow, Count).
test(many_in_one_rule) :-
    many_branches(40, forty_branches),
    repeated(20, [a,b], Tokens),
    findall(x, interpreted(forty_branches:s, Tokens), [_]).

:- end_tests(cuts_in_branches).
