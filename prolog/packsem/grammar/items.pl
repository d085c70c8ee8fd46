:- module(packsem_items,
          [ clause_items/5,             % +Module, +Head, +Body, -NonTerminal, -Items
            goal_items/3,               % +Module, +Body, -Items
            dcg_items/3,                % +Module, +Body, -Items
            items_goal/4,               % +Items, ?S0, ?S, -Goal
            sub_item/2,                 % ?Item, +Items
            touches_tokens/1,           % +Item
            has_inner_cut/1             % +Items
          ]).
:- use_module(library(lists)).
:- use_module('../core/terms').

/** <module> Reads a clause back as the DCG rule that it came from

The body becomes a list of _items_:

  - token(Token), or push_back(Tokens)
  - call(Module:NonTerminal, IsTail), a tail being given the rule's own remainder
  - goal(Module:Goal), or `cut`
  - or(Items, Items), not(Items), or if(Arrow, Condition, Then, Else)
*/

%!  clause_items(+Module, +Head, +Body, -NonTerminal, -Items:list) is semidet.
%
%   Fails unless the last two arguments are only threaded through, so that the
%   clause does the same whether or not its remainder is bound.

clause_items(Module, Head, Body, NonTerminal, Items) :-
    compound_name_arguments(Head, Name, All),
    split_lists(All, Arguments, Input, End),
    var(End),
    NonTerminal =.. [Name|Arguments],
    tokens(Input, Start, Items, Rest),
    thread(Body, Module, End, Start-[Start], Last-Lists, Rest, []),
    Last == End,
    % No list variable occurs anywhere else.
    term_variables(NonTerminal-Items, Variables),
    term_variables(Variables-Lists, Distinct),
    append(Variables, Lists, Distinct0),
    Distinct0 == Distinct.

split_lists([A, B|More], Arguments, S0, S) :-
    split_lists(More, A, B, Arguments, S0, S).

split_lists([], S0, S, [], S0, S).
split_lists([C|More], A, B, [A|Arguments], S0, S) :-
    split_lists(More, B, C, Arguments, S0, S).

%!  goal_items(+Module, +Body, -Items:list) is semidet.
%
%   Items are the body of an ordinary clause.

goal_items(Module, Body, Items) :-
    thread(Body, Module, _, _-[], _, Items, []).

%!  dcg_items(+Module, +Body, -Items:list) is semidet.
%
%   Items are a DCG body that has not been translated.

dcg_items(Module, Body, Items) :-
    catch(dcg_translate_rule((body --> Module:Body), (Head :- Goal)), error(_, _), fail),
    % The translation leaves out qualifiers for the module that is being loaded.
    '$current_source_module'(Source),
    clause_items(Source, Head, Goal, _, Items).

tokens(List, Tail) -->
    (   { var(List) }
    ->  { Tail = List }
    ;   { List = [Token|Rest] },
        [token(Token)],
        tokens(Rest, Tail)
    ).

%!  thread(+Goal, +Module, @End, +Place0:pair, -Place:pair)// is semidet.
%
%   A place is Current-Lists: the variable for the tokens still to read, and all
%   such variables so far.

thread(Goal, Module, End, Place0, Place) -->
    (   { var(Goal) }
    ->  { Place = Place0 },
        [goal(Module:call(Goal))]
    ;   thread_nonvar(Goal, Module, End, Place0, Place)
    ).

thread_nonvar(true, _, _, Place, Place) -->
    !.
thread_nonvar((A, B), Module, End, Place0, Place) -->
    !,
    thread(A, Module, End, Place0, Place1),
    thread(B, Module, End, Place1, Place).
thread_nonvar(Module:Goal, _, End, Place0, Place) -->
    { atom(Module) },
    !,
    thread(Goal, Module, End, Place0, Place).
thread_nonvar(!, _, End, Here-Lists, Here-Lists) -->
    !,
    { Here \== End },
    [cut].
thread_nonvar($, _, _, _, _) -->                % only in a body that is not from a clause
    !,
    { fail }.
thread_nonvar(@(Goal, _), _, _, _, _) -->       % likewise; a cut in it would cut the body
    { callable(Goal),
      functor(Goal, Name, _),
      memberchk(Name, [!, $, ',', ;, '|', ->, *->, :, @])
    },
    !,
    { fail }.
thread_nonvar('|'(Either, Or), Module, End, Place0, Place) -->
    !,
    thread_nonvar((Either ; Or), Module, End, Place0, Place).
thread_nonvar(A = B, Module, End, Here-Lists, Place) -->
    !,
    (   { A == Here }
    ->  advance(B, Here-Lists, Place)
    ;   { B == Here }
    ->  advance(A, Here-Lists, Place)
    ;   { A == End, '$skip_list'(Length, B, Tail), Tail == Here }
    ->  { length(Tokens, Length), append(Tokens, _, B), move(End, Here-Lists, Place) },
        [push_back(Tokens)]
    ;   { Place = Here-Lists },
        [goal(Module:(A = B))]
    ).
thread_nonvar((Either ; Or), Module, End, Place0, Place) -->
    !,
    { thread(Or, Module, End, Place0, OrPlace, OrItems, []),
      (   is_conditional(Either)
      ->  conditional(Either, Module, End, Place0, EitherPlace, OrItems, Item)
      ;   thread(Either, Module, End, Place0, EitherPlace, EitherItems, []),
          Item = or(EitherItems, OrItems)
      ),
      join(EitherPlace, OrPlace, Place)
    },
    [Item].
thread_nonvar((If -> Then), Module, End, Place0, Place) -->
    !,
    thread_conditional((If -> Then), Module, End, Place0, Place).
thread_nonvar((If *-> Then), Module, End, Place0, Place) -->
    !,
    thread_conditional((If *-> Then), Module, End, Place0, Place).
thread_nonvar(\+ Goal, Module, End, Here-Lists0, Here-Lists) -->
    !,
    { condition(Goal, Module, End, Here-Lists0, _-Lists, Items) },
    [not(Items)].
thread_nonvar(Goal, Module, End, Here-Lists, Place) -->
    (   { compound(Goal),
          compound_name_arguments(Goal, Name, All),
          split_lists(All, Arguments, S0, S),
          S0 == Here
        }
    ->  { var(S),
          move(S, Here-Lists, Place),
          NonTerminal =.. [Name|Arguments],
          ( S == End -> IsTail = true ; IsTail = false )
        },
        [call(Module:NonTerminal, IsTail)]
    ;   { Place = Here-Lists },
        [goal(Module:Goal)]
    ).

thread_conditional(Goal, Module, End, Place0, Place) -->
    { conditional(Goal, Module, End, Place0, Place, [goal(system:fail)], Item) },
    [Item].

advance(List, Here-Lists, Place) -->
    (   { List == Here }
    ->  { Place = Here-Lists }
    ;   tokens(List, Next),
        { move(Next, Here-Lists, Place) }
    ).

move(Next, _-Lists, Next-[Next|Lists]) :-
    is_new(Lists, Next).

is_new([], _).
is_new([List|Lists], Next) :-
    List \== Next,
    is_new(Lists, Next).

join(Here-ListsA, There-ListsB, Here-Lists) :-
    Here == There,
    term_variables(ListsA-ListsB, Lists).

is_conditional(Goal) :-
    nonvar(Goal),
    ( Goal = (_ -> _) ; Goal = (_ *-> _) ),
    !.

conditional(Goal, Module, End, Place0, Place, Else, if(Arrow, Condition, Then, Else)) :-
    Goal =.. [Arrow, If, ThenGoal],
    condition(If, Module, End, Place0, Place1, Condition),
    thread(ThenGoal, Module, End, Place1, Place, Then, []).

% A condition that reaches the remainder would decide by it.
condition(Goal, Module, End, Here-Lists0, There-Lists, Items) :-
    thread(Goal, Module, End, Here-Lists0, There-Lists, Items, []),
    (   Here == End
    ->  true
    ;   is_new(Lists, End)
    ).

%!  items_goal(+Items:list, ?S0, ?S, -Goal:callable) is det.
%
%   Goal runs Items from S0 to S, and binds S last.

items_goal([], S0, S, S = S0).
items_goal([Item|Items], S0, S, (First, Rest)) :-
    item_goal(Item, S0, S1, First),
    items_goal(Items, S1, S, Rest).

item_goal(token(Token), S0, S, S0 = [Token|S]).
item_goal(push_back(Tokens), S0, S, S = List) :-
    append(Tokens, S0, List).
item_goal(call(Module:NonTerminal, _), S0, S, Module:Goal) :-
    extended(NonTerminal, [S0, S], Goal).
item_goal(goal(Goal), S, S, Goal).
item_goal(cut, S, S, !).
item_goal(or(Either, Or), S0, S, (A ; B)) :-
    items_goal(Either, S0, S, A),
    items_goal(Or, S0, S, B).
item_goal(not(Items), S, S, \+ Goal) :-
    items_goal(Items, S, _, Goal).
item_goal(if(Arrow, Condition, Then, Else), S0, S, (Conditional ; C)) :-
    items_goal(Condition, S0, S1, A),
    items_goal(Then, S1, S, B),
    items_goal(Else, S0, S, C),
    Conditional =.. [Arrow, A, B].

%!  sub_item(?Item, +Items:list) is nondet.
%
%   Item is among Items, at any depth.

sub_item(Item, Items) :-
    member(Outer, Items),
    (   Item = Outer
    ;   inner_items(Outer, _, Inner),
        sub_item(Item, Inner)
    ).

inner_items(or(Items, _), branch, Items).
inner_items(or(_, Items), branch, Items).
inner_items(not(Items), condition, Items).
inner_items(if(_, Items, _, _), condition, Items).
inner_items(if(_, _, Items, _), branch, Items).
inner_items(if(_, _, _, Items), branch, Items).

%!  touches_tokens(+Item) is semidet.

touches_tokens(token(_)).
touches_tokens(push_back(_)).
touches_tokens(call(_, _)).

%!  has_inner_cut(+Items:list) is semidet.
%
%   A cut inside a branch commits the whole clause.

has_inner_cut(Items) :-
    member(Item, Items),
    inner_items(Item, branch, Branch),
    ( memberchk(cut, Branch) ; has_inner_cut(Branch) ),
    !.
