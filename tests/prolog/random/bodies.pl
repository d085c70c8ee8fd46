:- module(random_bodies,
          [ random_body//4,             % +Context, +Length, +Solid, -Body
            instance/3                  % +NonTerminal, -Slots, -Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(arguments).
:- use_module(dice).

/** <module> Random DCG bodies that give finitely many derivations

Nonterminals are numbered, and a _solid_ one always consumes a token. A rule
calls a nonterminal only if that has a higher number, or after a token has been
consumed, or as a _left call_, which is always followed by something solid. So
no nonterminal derives itself over the same span.

Only _open_ nonterminals make left calls, and only open ones call open ones.
Cuts, conditions, negation and library code have closed ones in their scope.

The predicates here describe a list of notes on the body:

  - a slot of a daughter (see arguments.pl)
  - token-Variable, for a variable in a terminal
  - goal-(Kind-Goal), for a {} goal that is still to be chosen
  - left-(Item-Call), for an item that is to become a left call
*/

%!  random_body(+Context, +Length, +Solid, -Body)// is det.
%
%   Body has about Length items, and consumes a token if Solid is true.

random_body(Context, Length, Solid, Body) -->
    items(Length, Context, false, Consumed, Items0),
    (   { Solid == true, Consumed == false }
    ->  terminal(Context, Last),
        { append(Items0, [Last], Items) }
    ;   { Items = Items0 }
    ),
    { conjunction(Items, Body) }.

conjunction([], []).
conjunction([Item|Items], Body) :-
    (   Items == []
    ->  Body = Item
    ;   Body = (Item, Rest),
        conjunction(Items, Rest)
    ).

% The pair of arguments after Context tells whether a token has surely been
% consumed before and after.
items(0, _, Consumed, Consumed, []) -->
    !.
items(Length, Context, Before, After, [Item|Items]) -->
    { weighted(Context.constructs, Construct),
      Rest is Length-1
    },
    (   item(Construct, Context, Before, Between, Item)
    ->  []
    ;   item(terminal, Context, Before, Between, Item)
    ),
    items(Rest, Context, Between, After, Items).

branch(Context, Before, After, Body) -->
    { Depth is Context.depth+1,
      Depth =< 2,
      weighted([1-0, 5-1, 2-2], Length)
    },
    items(Length, Context.put(depth, Depth), Before, After, Items),
    { conjunction(Items, Body) }.

% Fails if the construct does not fit here.
item(terminal, Context, _, true, Item) -->
    terminal(Context, Item).
item(nonterminal, Context, Before, After, Item) -->
    (   { Before == false, Context.open == true, chance(60) },
        left_call(Context, Item)
    ->  { After = true }
    ;   daughter(Context, Before, After, Item)
    ).
item(goal(Kind), _, Consumed, Consumed, {Goal}) -->
    [goal-(Kind-Goal)].
item(or, Context, Before, After, Item) -->
    branch(Context, Before, AfterLeft, Left),
    branch(Context, Before, AfterRight, Right),
    { both(AfterLeft, AfterRight, After),
      random_member(Item, [(Left ; Right), '|'(Left, Right)])
    }.
item(condition, Context, Before, After, Item) -->
    branch(Context.put(open, false), Before, Between, If),
    branch(Context, Between, AfterThen, Then),
    { random_member(Guarded, [(If -> Then), (If -> Then), (If *-> Then)]) },
    (   { chance(15) }
    ->  { Item = (Guarded, []), After = AfterThen }
    ;   branch(Context, Before, AfterElse, Else),
        { Item = (Guarded ; Else), both(AfterThen, AfterElse, After) }
    ).
item(negation, Context, Consumed, Consumed, \+ Body) -->
    branch(Context.put(open, false), Consumed, _, Body).
item(cut, Context, Consumed, Consumed, Item) -->
    { Context.commits == true,
      weighted([5-(!), 1-{!}], Item)
    }.
item(branch_cut, Context, Before, After, (Guard, !, Then ; Else)) -->
    { Context.commits == true },
    branch(Context, Before, Between, Guard),
    branch(Context, Between, AfterThen, Then),
    branch(Context, Before, AfterElse, Else),
    { both(AfterThen, AfterElse, After) }.
item(call, Context, Before, After, Item) -->
    daughter(Context, Before, After, Goal),
    { closure(Goal, 2, Closure, Extra),
      Direct =.. [call, Closure|Extra],
      Indirect =.. [call, Variable|Extra],
      weighted([2-Direct, 1-({Variable = Closure}, Indirect)], Item)
    }.
item(variable_body, Context, Before, After, ({Variable = Body}, Variable)) -->
    (   { chance(50) }
    ->  daughter(Context, Before, After, Body)
    ;   branch(Context.put(open, false), Before, After, Body)
    ).
item(basics, Context, Before, After, Item) -->
    { Context.codes == true
    ->  random_member(Item-Solid,
                      [ digit(X)-true, digits(X)-false, integer(X)-true, blanks-false,
                        nonblanks(X)-false, string(X)-false, string_without(`1`, X)-false
                      ])
    ;   random_member(Item-Solid, [string(X)-false, remainder(X)-false, eos-false])
    },
    { either(Before, Solid, After) },
    % These nonterminals throw or generate when their argument is bound.
    (   { Context.guarded == true }
    ->  []
    ;   [token-X]
    ).
item(high_order, Context, Consumed, Consumed, Item) -->
    { callee(Context.put(open, false), Consumed, Callee),
      Callee.solid == true,
      instance(Callee, Slots, Goal),
      random_member(Separator, Context.alphabet)
    },
    (   { chance(70), closure(Goal, 1, Closure, [_]) }
    ->  { weighted([ 3-sequence(Closure, X), 3-sequence(Closure, [Separator], X),
                     1-sequence([], Closure, [Separator], ([Separator] ; []), X),
                     1-({X = [_, _]}, sequence(Closure, [Separator], X))
                   ], Item)
        }
    ;   { weighted([ 3-optional(Goal, {X = none}), 1-foreach(member(_, [1]), Goal),
                     1-foreach(member(_, [1, 2]), Goal, [Separator])
                   ], Item)
        },
        Slots
    ),
    [token-X].

terminal(Context, Item) -->
    { random_member(Token, Context.alphabet) },
    (   { Context.style \== plain, chance(25) }
    ->  { Token = w(_) -> Item = [w(X)] ; Item = [X] },
        [token-X]
    ;   { weighted([9-[Token], 1-[Token,Second]], Tokens),
          random_member(Second, Context.alphabet),
          (   Context.codes == true, chance(50)
          ->  string_codes(Item, Tokens)
          ;   Item = Tokens
          )
        }
    ).

daughter(Context, Before, After, Goal) -->
    { callee(Context, Before, Callee),
      instance(Callee, Slots, Goal),
      either(Before, Callee.solid, After)
    },
    Slots.

left_call(Context, (Item, Next)) -->
    { Context.recursive == true,
      include(not_after(Context), Context.nonterminals, Callees),
      random_member(Callee, Callees),
      instance(Callee, Slots, Call)
    },
    [left-(Item-Call)],
    Slots,
    (   { chance(60) },
        daughter(Context, Callee.solid, _, Next),
        { is_solid(Context, Next) }
    ->  []
    ;   terminal(Context, Next)
    ).

not_after(Context, NonTerminal) :-
    NonTerminal.number =< Context.number.

is_solid(Context, Goal) :-
    strip_module(Goal, _, Plain),
    functor(Plain, Name, _),
    member(NonTerminal, Context.nonterminals),
    NonTerminal.name == Name,
    !,
    NonTerminal.solid == true.

callee(Context, Consumed, Callee) :-
    include(callable_from(Context, Consumed), Context.nonterminals, Callees),
    random_member(Callee, Callees).

callable_from(Context, Consumed, NonTerminal) :-
    (   NonTerminal.number > Context.number
    ->  true
    ;   Consumed == true,
        Context.recursive == true
    ),
    ( NonTerminal.open == true -> Context.open == true ; true ),
    ( Context.home == elsewhere -> NonTerminal.home == elsewhere ; true ).

%!  instance(+NonTerminal, -Slots, -Goal) is det.
%
%   Goal calls NonTerminal with empty Slots.

instance(NonTerminal, Slots, Goal) :-
    slots(NonTerminal.kinds, Slots, Arguments),
    Plain =.. [NonTerminal.name|Arguments],
    (   NonTerminal.home == elsewhere
    ->  Goal = elsewhere:Plain
    ;   Goal = Plain
    ).

% Takes the last arguments off a goal: Most of them, or all that there are.
closure(Module:Goal, Most, Module:Closure, Extra) :-
    !,
    closure(Goal, Most, Closure, Extra).
closure(Goal, Most, Closure, Extra) :-
    Goal =.. [Name|Arguments],
    length(Arguments, Arity),
    Kept is max(0, Arity-Most),
    length(Front, Kept),
    append(Front, Extra, Arguments),
    Closure =.. [Name|Front].

both(true, Second, Second).
both(false, _, false).

either(true, _, true).
either(false, Second, Second).
