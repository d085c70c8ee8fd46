:- module(packsem_closures,
          [ specialised/2,              % +NonTerminal, -Pattern
            takes_closures/1,           % +NonTerminal
            start_key/3,                % +Start, -Key, -Pattern
            is_simple_start/1           % @Body
          ]).
:- use_module(library(apply)).
:- use_module(library(terms), [term_size/2]).
:- use_module('../core/errors').
:- use_module('../core/terms').
:- use_module('../program/cache').
:- use_module('../program/changes').
:- use_module('../program/control').
:- use_module('../program/effects').
:- use_module('../program/predicates', [definition/2, is_table_of_facts/1]).

/** <module> Nonterminals that call their arguments

Such a nonterminal is compiled once for each closure that it is given, so that `sequence(np, Nps)`
packs as well as a list written out by hand. The _pattern_ of a call has its closures, and new
variables for its other arguments: here `sequence(np, _)`.
*/

%!  takes_closures(+NonTerminal) is semidet.
%
%   Module:Call calls some of its arguments.

takes_closures(NonTerminal) :-
    nonterminal_closures(NonTerminal, [_|_]).

nonterminal_closures(Module:Call, Positions) :-
    extended(Call, [_, _], Goal),
    closure_positions(Module:Goal, All),
    functor(Call, _, Arity, _),
    exclude(<(Arity), All, Positions).

%!  specialised(+NonTerminal, -Pattern:callable) is det.
%
%   Pattern is that of Module:Call. It leaves out a closure that is large.

specialised(Module:Call, Pattern) :-
    nonterminal_closures(Module:Call, Positions),
    pattern(Call, Positions, Pattern).

pattern(Call, Positions, Pattern) :-
    general_head(Call, Pattern),
    maplist(keep_closure(Call, Pattern), Positions).

keep_closure(Call, Pattern, Position) :-
    arg(Position, Call, Closure),
    (   term_size(Closure, Cells),
        Cells =< 64,
        acyclic_term(Closure)
    ->  arg(Position, Pattern, Closure)
    ;   true
    ).

%!  start_key(+Start, -Key:ground, -Pattern) is det.
%
%   Start is Module:Body. Pattern is a DCG body of that shape, with the patterns of its
%   nonterminals, so that what is compiled for it serves many calls. Key stands for both Module
%   and Pattern.

start_key(Module:Body, Key, Pattern) :-
    (   (   is_most_general_term(Body)
        ->  \+ Body = [_|_]
        ;   is_simple_start(Body),
            start_closures(Module, Body, [])
        )
    ->  functor(Body, Name, Arity, _),
        functor(Pattern, Name, Arity),
        Key = nonterminal(Module, Name, Arity)
    ;   must_be_acyclic(Body),
        shape(Module, Body, Shape),
        copy_term_nat(Shape, Pattern),
        variant_sha1(Pattern, Hash),
        Key = body(Module, Hash)
    ).

%!  is_simple_start(@Body) is semidet.
%
%   The DCG body is the call of one nonterminal.

is_simple_start(Body) :-
    callable(Body),
    \+ is_control(Body),
    \+ is_special(Body).

is_special([_|_]).
is_special({}).
is_special({_}).
is_special(_:_).

% To find them takes a walk of the grammar, which a call with only variables can do without.
start_closures(Module, Call, Positions) :-
    (   compound(Call),
        arg(_, Call, Argument),
        nonvar(Argument)
    ->  compound_name_arity(Call, Name, Arity),
        cached(closures(Module, Name, Arity), Positions,
               untracked_closures(Module:Call, Positions))
    ;   Positions = []
    ).

% Any pattern gives the right readings, so this is not worth a check of the whole grammar on each
% call. It is done again when the nonterminal's own clauses change.
untracked_closures(Module:Call, Positions) :-
    extended(Call, [_, _], Goal),
    (   definition(Module:Goal, Predicate),
        \+ is_table_of_facts(Predicate)
    ->  depend_on(clauses, Predicate)
    ;   true
    ),
    new_stamp(Unused),
    tracking(Unused, nonterminal_closures(Module:Call, Positions)).

shape(Module, Body, Shape) :-
    (   is_simple_start(Body)
    ->  start_closures(Module, Body, Found),
        pattern(Body, Found, Shape)
    ;   is_control(Body)
    ->  Body =.. [Name|Parts],
        maplist(shape(Module), Parts, Shapes),
        Shape =.. [Name|Shapes]
    ;   nonvar(Body),
        Body = Other:Plain
    ->  (   atom(Other)
        ->  shape(Other, Plain, Inner),
            Shape = Other:Inner
        ;   Shape = _:_
        )
    ;   Shape = Body
    ).
