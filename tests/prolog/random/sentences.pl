:- module(random_sentences,
          [ derived_tokens/2,           % +Grammar, -Tokens
            long_tokens/3,              % +Grammar, +Length, -Tokens
            arbitrary_tokens/2          % +Grammar, -Tokens
          ]).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(dice).

/** <module> Input for a random grammar */

%!  derived_tokens(+Grammar, -Tokens) is det.
%
%   Tokens is the yield of a random derivation. That ignores arguments, goals
%   and control, so Tokens is likely, but not sure, to parse.

derived_tokens(Grammar, Tokens) :-
    (   member(Depth, [4,3,3,2,1,0]),
        derivation(Grammar, Depth, 7, Tokens)
    ->  true
    ;   arbitrary_tokens(Grammar, Tokens)
    ).

%!  long_tokens(+Grammar, +Length, -Tokens) is semidet.
%
%   As derived_tokens/2, with more than half of Length tokens and at most Length.

long_tokens(Grammar, Length, Tokens) :-
    between(1, 20, _),
    derivation(Grammar, 8, Length, Tokens),
    length(Tokens, Found),
    2*Found > Length,
    !.

derivation(Grammar, Depth, Most, Tokens) :-
    length(Room, Most),
    once(yield(Grammar.start, Grammar, Depth, Room, Unused)),
    same_length(Unused, Tail),
    append(Tokens, Tail, Room).

arbitrary_tokens(Grammar, Tokens) :-
    several(0, 4, token(Grammar), Tokens).

token(Grammar, Token) :-
    random_member(Token, Grammar.alphabet).

% Fails when the room runs out. Past Depth only first rules are used.
yield(Body, Grammar, Depth) -->
    (   { var(Body) }
    ->  []
    ;   { is_list(Body) }
    ->  terminals(Body, Grammar)
    ;   { string(Body) }
    ->  { string_codes(Body, Codes) },
        terminals(Codes, Grammar)
    ;   { parts(Body, Grammar, Depth, Parts) }
    ->  { Below is Depth-1 },
        yield(Parts, Grammar, Below)
    ;   { sequence(Body, First, Second) }
    ->  yield(First, Grammar, Depth),
        yield(Second, Grammar, Depth)
    ;   []
    ).

terminals([], _) -->
    [].
terminals([Terminal|Terminals], Grammar) -->
    { ground(Terminal) -> Token = Terminal ; token(Grammar, Token) },
    [Token],
    terminals(Terminals, Grammar).

% The body of one of the rules for a nonterminal.
parts(Goal, Grammar, Depth, Body) :-
    functor(Goal, Name, _),
    memberchk(Name-[Base|Others], Grammar.rules),
    (   Depth > 0, chance(60), random_member(Other, Others)
    ->  Rule = Other
    ;   Rule = Base
    ),
    strip_module(Rule, _, Plain),
    ( Plain = (_ --> Body) -> true ; Body = [_] ).

sequence(({Variable = Body}, Use), Body, []) :-
    var(Variable),
    ( Use == Variable ; nonvar(Use), Use =.. [call, Closure|_], Closure == Variable ),
    !.
sequence((First, Second), First, Second).
sequence((If -> Then), If, Then).
sequence((If *-> Then), If, Then).
sequence((Left ; Right), Branch, []) :-
    random_member(Branch, [Left, Right]).
sequence('|'(Left, Right), Branch, []) :-
    random_member(Branch, [Left, Right]).
sequence(_:Body, Body, []).
sequence(call(Closure), Closure, []).
sequence(call(Closure, _), Closure, []).
sequence(call(Closure, _, _), Closure, []).
sequence(optional(Body, _), Body, []).
sequence(sequence(Element, _), Element, Element).
sequence(sequence(Element, Separator, _), Element, (Separator, Element)).
sequence(sequence(_, Element, Separator, _, _), Element, (Separator, Element)).
sequence(foreach(_, Element), Element, []).
sequence(foreach(_, Element, Separator), Element, (Separator, Element)).
sequence(digit(_), `1`, []).
sequence(digits(_), `1`, []).
sequence(integer(_), `1`, []).
sequence(string(_), [_], []).
