:- module(packsem_items,
          [ clause_items/4,             % +Head, +Body, -NonTerminal, -Items
            dcg_items/3,                % +Module, +Body, -Items
            items_goal/4,               % +Items, ?S0, ?S, -Goal
            touches_tokens/1,           % +Items
            has_inner_cut/1             % +Items
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../program/control').
:- use_module('../program/late_scores').

/** <module> Reads a clause back as the DCG rule that it came from

The _items_ of a rule are the elements of its body, as in program/control.pl, without the two
arguments that thread the tokens. What did the threading has become

  - token(Token), or push_back(Tokens);
  - call(Module:NonTerminal, IsTail), where a tail is given the rule's own rest of the tokens.

For example, `a(X, [x|S1], S) :- b(X, S1, S)` has the items `[token(x), call(m:b(X), true)]`.
*/

%!  clause_items(+Head, +Body:list, -NonTerminal, -Items:list) is semidet.
%
%   Fails unless the last two arguments are only threaded through, so that the clause does the
%   same whether or not the last one is bound.

clause_items(Head, Written, NonTerminal, Items) :-
    without_lists(Head, NonTerminal, Input, Output),
    (   var(Output)
    ->  End = Output,
        Body = Written
    ;   \+ ( member(Element, Written), Element \= unify(_, _) ),   % a pushback moved into the head
        append(Written, [unify(End, Output)], Body)
    ),
    tokens(Input, Start, Items, Rest),
    thread(Body, End, Start-[Start], Last-Lists, Rest, []),
    Last == End,
    % No list variable occurs anywhere else.
    term_variables(NonTerminal-Items, Variables),
    term_variables(Variables-Lists, Distinct),
    append(Variables, Lists, Distinct0),
    Distinct0 == Distinct.

without_lists(Goal, NonTerminal, S0, S) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [A, B|More]),
    split_lists(More, A, B, Arguments, S0, S),
    NonTerminal =.. [Name|Arguments].

split_lists([], S0, S, [], S0, S).
split_lists([C|More], A, B, [A|Arguments], S0, S) :-
    split_lists(More, B, C, Arguments, S0, S).

%!  dcg_items(+Module:atom, +Body, -Items:list) is semidet.
%
%   Items are those of a DCG body that has not been translated.

dcg_items(Module, Body, Items) :-
    dcg_body(Module, Body, S0, S, Elements),
    clause_items(body(S0, S), Elements, _, Written),
    scores_last(Written, Items).

tokens(List, Tail) -->
    (   { var(List) }
    ->  { Tail = List }
    ;   { List = [Token|Rest] },
        [token(Token)],
        tokens(Rest, Tail)
    ).

%!  thread(+Body:list, @End, +Before:pair, -After:pair)// is semidet.
%
%   End is the clause's last argument. Before and After are Here-Lists: the variable for the tokens
%   that are still to be read, and all such variables so far.

thread([], _, Position, Position) -->
    [].
thread([Element|Elements], End, Before, After) -->
    thread_element(Element, End, Before, Between),
    thread(Elements, End, Between, After).

thread_element(goal(Module:Goal), End, Here-Lists, After) -->
    (   { without_lists(Goal, NonTerminal, S0, S), S0 == Here }
    ->  { var(S),
          move(S, Here-Lists, After),
          ( S == End -> IsTail = true ; IsTail = false )
        },
        [call(Module:NonTerminal, IsTail)]
    ;   { After = Here-Lists },
        [goal(Module:Goal)]
    ).
thread_element(unify(A, B), End, Here-Lists, After) -->
    (   { A == Here }
    ->  advance(B, Here-Lists, After)
    ;   { B == Here }
    ->  advance(A, Here-Lists, After)
    ;   { A == End, '$skip_list'(Length, B, Tail), Tail == Here }
    ->  { length(Tokens, Length), append(Tokens, _, B), move(End, Here-Lists, After) },
        [push_back(Tokens)]
    ;   { After = Here-Lists },
        [unify(A, B)]
    ).
thread_element(cut, End, Here-Lists, Here-Lists) -->
    { Here \== End },
    [cut].
thread_element(or(Either0, Or0), End, Before, After) -->
    { thread(Either0, End, Before, AfterEither, Either, []),
      last_branch(Or0, End, Before, AfterEither, After, Or)
    },
    [or(Either, Or)].
thread_element(if(Arrow, If0, Then0, Else0), End, Before, After) -->
    { condition(If0, End, Before, AfterIf, If),
      thread(Then0, End, AfterIf, AfterThen, Then, []),
      last_branch(Else0, End, Before, AfterThen, After, Else)
    },
    [if(Arrow, If, Then, Else)].
thread_element(not(Body), End, Here-Lists0, Here-Lists) -->
    { condition(Body, End, Here-Lists0, _-Lists, Items) },
    [not(Items)].

% Both branches must end in the same variable.
last_branch(Body, End, Before, Here-Lists0, Here-Lists, Items) :-
    (   Body == [goal(system:fail)]
    ->  Lists-Items = Lists0-Body
    ;   thread(Body, End, Before, There-Own, Items, []),
        Here == There,
        term_variables(Lists0-Own, Lists)
    ).

% The outcome of a condition that reaches End would depend on whether the caller has bound that.
condition(Body, End, Here-Lists0, There-Lists, Items) :-
    thread(Body, End, Here-Lists0, There-Lists, Items, []),
    ( Here == End -> true ; is_new(Lists, End) ).

advance(List, Here-Lists, After) -->
    (   { List == Here }
    ->  { After = Here-Lists }
    ;   tokens(List, Next),
        { move(Next, Here-Lists, After) }
    ).

move(Next, _-Lists, Next-[Next|Lists]) :-
    is_new(Lists, Next).

is_new([], _).
is_new([List|Lists], Next) :-
    List \== Next,
    is_new(Lists, Next).

%!  items_goal(+Items:list, ?S0, ?S, -Goal:callable) is det.
%
%   Goal runs Items from S0 to S, and binds S last.

items_goal(Items, S0, S, Goal) :-
    threaded(S0, S, Items, Body),
    body_goal(Body, Goal).

threaded(S0, S, Items, Body) :-
    foldl(threaded_item, Items, Elements, S0, Last),
    append(Elements, [unify(S, Last)], Body).

threaded_item(token(Token), Element, S0, S) =>
    Element = unify(S0, [Token|S]).
threaded_item(push_back(Tokens), Element, S0, S) =>
    append(Tokens, S0, List),
    Element = unify(S, List).
threaded_item(call(Module:NonTerminal, _), Element, S0, S) =>
    extended(NonTerminal, [S0, S], Goal),
    Element = goal(Module:Goal).
threaded_item(or(Either, Or), Element, S0, S) =>
    map_bodies(threaded(S0, S), or(Either, Or), Element).
threaded_item(not(Items), Element, S0, S) =>
    map_bodies(threaded(S0, _), not(Items), Element),
    S = S0.
threaded_item(if(Arrow, If0, Then0, Else0), Element, S0, S) =>
    threaded(S0, S1, If0, If),
    threaded(S1, S, Then0, Then),
    threaded(S0, S, Else0, Else),
    Element = if(Arrow, If, Then, Else).
threaded_item(Item, Element, S0, S) =>
    Element-S = Item-S0.

%!  touches_tokens(+Items:list) is semidet.

touches_tokens(Items) :-
    sub_goal(Item, Items),
    memberchk(Item, [token(_), push_back(_), call(_, _)]),
    !.

%!  has_inner_cut(+Items:list) is semidet.
%
%   A cut inside a branch commits the whole clause.

has_inner_cut(Items) :-
    member(Item, Items),
    Item \== cut,
    cuts(Item),
    !.
