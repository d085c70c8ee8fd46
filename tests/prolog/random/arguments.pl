:- module(random_arguments,
          [ slots/3,                    % +Kinds, -Slots, -Arguments
            wire/4,                     % +Context, +Mother, +Notes, -Goals
            start_slot/1                % ?Slot
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(dice).
:- use_module(walkers).

/** <module> The arguments of a random rule

A nonterminal has a slot, Kind-Value, for each idiom that it takes part in:
feature, nested, dict, tree, difference, accumulator, lambda, number, list, computed for
what a helper makes of a tree, or any for arbitrary terms. A rule is first built with
empty slots. Then those of the mother and her daughters are connected, one kind at a
time, as a grammar writer would do it.
*/

%!  slots(+Kinds, -Slots, -Arguments) is det.

slots([], [], []).
slots([Kind|Kinds], [Kind-Value|Slots], Arguments) :-
    (   threaded(Kind)
    ->  Value = In-Out,
        Arguments = [In,Out|Rest]
    ;   Arguments = [Value|Rest]
    ),
    slots(Kinds, Slots, Rest).

threaded(difference).
threaded(accumulator).

%!  start_slot(?Slot) is det.
%
%   Mostly closes the end of a thread that a caller would close.

start_slot(Slot) :-
    (   chance(70),
        ( Slot = difference-(_-[]) ; Slot = accumulator-([]-_) )
    ->  true
    ;   true
    ).

%!  wire(+Context, +Mother, +Notes, -Goals) is det.
%
%   Fills the Mother's slots and those among the Notes on her body. Goals
%   must run after the body.

wire(Context, Mother, Notes, Goals) :-
    values(Notes, token, Tokens),
    append(Tokens, [_,_], Shared),
    Rule = Context.put(_{tokens:Tokens, shared:Shared}),
    foldl(wire_kind(Rule, Mother, Notes), Context.kinds, Goals, []).

wire_kind(Rule, Mother, Notes, Kind) -->
    { ignore(memberchk(Kind-Value, Mother)),
      values(Notes, Kind, Daughters)
    },
    connect(Kind, Rule, Value, Daughters).

values([], _, []).
values([Key-Value|Notes], Kind, Values) :-
    (   Key == Kind
    ->  Values = [Value|Rest]
    ;   Values = Rest
    ),
    values(Notes, Kind, Rest).

connect(feature, _, Mother, Daughters) -->
    { maplist(feature(_), [Mother|Daughters]) }.
connect(tree, Rule, Mother, Daughters) -->
    { tree(Rule, Daughters, Mother) }.
connect(computed, Rule, Mother, Daughters) -->
    { tree(Rule, Daughters, Tree) },
    (   { Daughters \== [], chance(60) }
    ->  { random_member(Name-_, Rule.walkers),
          random_member(Parameter, [a|Rule.shared]),
          Goal =.. [Name, Parameter, Tree, Value]
        },
        [{Goal, Mother = Value}]
    ;   { Mother = Tree }
    ).
connect(nested, Rule, Mother, Daughters) -->
    { maplist(nested(_), [Mother|Daughters], [Tree|Trees]),
      tree(Rule, Trees, Tree)
    }.
connect(dict, Rule, Mother, Daughters) -->
    { maplist(daughter_dict(Agreed), Daughters, Trees),
      tree(Rule, Trees, Tree),
      feature(Agreed, Number),
      weighted([ 5-phrase{num:Number, sem:Tree}, 2-_{num:Number, sem:Tree},
                 1-phrase{case:Number, sem:Tree}, 1-word{sem:Tree}
               ], Mother)
    }.
connect(difference, Rule, List-Tail, Daughters) -->
    { foldl(emit(Rule), Daughters, List, Rest),
      extended(Rule, Tail, Rest)
    }.
connect(accumulator, Rule, In-Out, Daughters) -->
    { foldl(accumulate(Rule), Daughters, In, Last),
      extended(Rule, Last, Out)
    }.
connect(lambda, Rule, X^Formula, Daughters) -->
    { foldl(applied(X), Daughters, Parts, Rule.shared, _),
      Formula =.. [Rule.label, X|Parts]
    }.
connect(any, Rule, Mother, Daughters) -->
    { random_term(2, [Link|Rule.shared], Mother),
      maplist(daughter_term(Rule, Link), Daughters)
    }.
connect(number, Rule, Mother, Daughters) -->
    (   { Daughters == [] }
    ->  { random_between(0, 2, Mother) }
    ;   { Rule.guarded == true }
    ->  [{sum_known(Daughters, Mother)}]
    ;   { foldl(difference, Daughters, 1, Expression) },
        [{Mother is Expression}]
    ).
connect(list, Rule, Mother, Daughters) -->
    (   { Daughters = [Front,Back|_] }
    ->  (   { Rule.guarded == true }
        ->  [{is_list(Front) -> append(Front, Back, Mother) ; Mother = Back}]
        ;   [{append(Front, Back, Mother)}]
        )
    ;   { ( Daughters = [Tail] -> true ; Tail = [] ),
          extended(Rule, Tail, Mother)
        }
    ).

feature(Agreed, Value) :-
    weighted([5-Agreed, 2-_, 2-sg, 1-pl], Value).

nested(Agreed, [agr:agr(Number, Person), sem:Tree], Tree) :-
    feature(Agreed, Number),
    weighted([6-_, 2-3, 1-1], Person).

daughter_dict(Agreed, Daughter, Tree) :-
    ( chance(65) -> Tree = Daughter ; feature(Agreed, Number), Daughter = _{num:Number, sem:Tree} ).

tree(Rule, Daughters, Tree) :-
    append(Rule.tokens, Daughters, Parts),
    (   chance(15),
        random_member(Part, Parts)
    ->  Tree = Part
    ;   Rule.shared = [Shared|_],
        weighted([4-Parts, 1-[Shared|Parts]], Arguments),
        weighted([3-Rule.label, 1-t], Name),
        Tree =.. [Name|Arguments]
    ).

emit(Rule, List-Tail, Before, Tail) :-
    extended(Rule, List, Before).

accumulate(Rule, In-Out, Before, Out) :-
    extended(Rule, Before, In).

extended(Rule, List, Extended) :-
    (   chance(50)
    ->  Extended = List
    ;   random_member(X, Rule.shared),
        random_member(Item, [Rule.label, Rule.label:X, X]),
        Extended = [Item|List]
    ).

% A daughter is about the mother's referent, or about one beside it.
applied(X, Referent^Part, Part, Others, [Referent|Others]) :-
    random_member(Other, Others),
    weighted([3-X, 2-Other, 2-_, 1-(X^_)], Referent).

% Daughters are less often compound than mothers, or few rules would apply.
daughter_term(Rule, Link, Term) :-
    (   chance(40)
    ->  random_term(1, [Link|Rule.shared], Term)
    ;   random_member(Term, [_, Link|Rule.shared])
    ).

difference(Number, Expression, Number-Expression).
