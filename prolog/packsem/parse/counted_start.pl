:- module(packsem_counted_start,
          [ counted_start/6             % +Start, +OnLeftRecursion, -Tokens, ?Rest, -Goal, -Size
          ]).
:- use_module('../grammar/summary').
:- use_module('../program/cache').
:- use_module('../program/control').
:- use_module('../program/copies').
:- use_module('../program/counted').
:- use_module('../program/late_calls', []).

/** <module> The goal that parses a sentence on the counting copy of a grammar */

%!  counted_start(+Start, +OnLeftRecursion:oneof([copy,fail]), -Tokens, ?Rest, -Goal,
%!                -Size) is semidet.
%
%   Once Tokens is bound, Goal does what phrase(Start, Tokens, Rest) does. Size is as from
%   counted_body/3, or `left_recursive`. Such a grammar may be large, and is copied only on demand.

counted_start(Module:Body, OnLeftRecursion, Tokens, Rest, Goal, Size) :-
    start_key(Module:Body, Key, Pattern),
    copies_edition(Edition),
    cached(counted_start(Key, OnLeftRecursion, Edition), Start,
           new_start(Module:Pattern, OnLeftRecursion, Start)),
    Start = start(Body, Tokens, Rest, Goal, Size).

new_start(Module:Pattern, OnLeftRecursion, Start) :-
    ( is_left_recursive(Module:Pattern) -> Size = left_recursive ; Size = Counted ),
    (   Size-OnLeftRecursion == left_recursive-fail
    ->  Start = none
    ;   dcg_body(Module, Pattern, Tokens, Rest, Body),
        counted_body(Body, Goal, Counted),
        Start = start(Pattern, Tokens, Rest, Goal, Size)
    ).
