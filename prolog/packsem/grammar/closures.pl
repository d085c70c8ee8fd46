:- module(packsem_closures,
          [ specialised/2,              % +NonTerminal, -Pattern
            takes_closures/1,           % +NonTerminal
            note_closures_passed/2,     % +Head, +NonTerminal
            closure_count/1,            % -Count
            is_simple_start/1,          % +Body
            body_pattern/2              % +Body, -Pattern
          ]).
:- use_module(library(apply)).
:- use_module(library(terms), [term_size/2]).
:- use_module('../core/terms').

/** <module> Nonterminals that call their arguments

Such a nonterminal is compiled once for each closure that it is given, so that
`sequence(np, Nps)` packs as well as a list written out by hand. Which arguments
are closures is learnt while reading rules, and kept by name. A wrong guess only
means one more copy of some rules.
*/

:- dynamic closure_argument/3.          % Name, Arity, Position

%!  takes_closures(+NonTerminal:callable) is semidet.

takes_closures(NonTerminal) :-
    closure_position(NonTerminal, _),
    !.

closure_position(NonTerminal, Position) :-
    compound(NonTerminal),
    compound_name_arity(NonTerminal, Name, Arity),
    (   ( Name == call ; Name == phrase ; Name == call_dcg )
    ->  Arity > 0,
        Position = 1
    ;   closure_argument(Name, Arity, Position)
    ).

%!  specialised(+NonTerminal:callable, -Pattern:callable) is det.
%
%   Pattern has the same closures, unless they are large, and new variables
%   for the other arguments.

specialised(NonTerminal, Pattern) :-
    general_head(NonTerminal, Pattern),
    findall(Position, closure_position(NonTerminal, Position), Positions),
    maplist(keep_closure(NonTerminal, Pattern), Positions).

keep_closure(NonTerminal, Pattern, Position) :-
    arg(Position, NonTerminal, Closure),
    (   term_size(Closure, Cells),
        Cells =< 64,
        acyclic_term(Closure)
    ->  arg(Position, Pattern, Closure)
    ;   true
    ).

%!  note_closure(+Head:callable, @Closure) is det.
%
%   A rule with this Head calls Closure.

note_closure(Head, Qualified) :-
    strip_module(Qualified, _, Closure),
    forall(( var(Closure),
             compound(Head),
             arg(Position, Head, Argument),
             strip_module(Argument, _, Plain),
             Plain == Closure,
             compound_name_arity(Head, Name, Arity),
             \+ closure_argument(Name, Arity, Position)
           ),
           assertz(closure_argument(Name, Arity, Position))).

%!  note_closures_passed(+Head:callable, +NonTerminal:callable) is det.

note_closures_passed(Head, NonTerminal) :-
    forall(( closure_position(NonTerminal, Position), arg(Position, NonTerminal, Closure) ),
           note_closure(Head, Closure)).

%!  closure_count(-Count:nonneg) is det.
%
%   Count grows with everything that is learnt.

closure_count(Count) :-
    (   predicate_property(closure_argument(_, _, _), number_of_clauses(Clauses))
    ->  Count = Clauses
    ;   Count = 0
    ).

%!  is_simple_start(+Body) is semidet.
%
%   The pattern of Body is its name and arity.

is_simple_start(Body) :-
    is_nonterminal(Body),
    \+ closure_position(Body, _).

is_nonterminal(Body) :-
    callable(Body),
    \+ is_control(Body),
    \+ is_special(Body).

is_special([_|_]).
is_special({_}).
is_special(_:_).

%!  body_pattern(+Body, -Pattern) is det.
%
%   Pattern is a DCG body with the shape of Body, but without its data, so that
%   one compiled grammar serves many calls.

body_pattern(Body, Pattern) :-
    shape(Body, Shape),
    copy_term_nat(Shape, Pattern).

shape(Body, Pattern) :-
    (   var(Body)
    ->  Pattern = Body
    ;   Body = Module:Plain
    ->  shape(Plain, Inner),
        ( atom(Module) -> Pattern = Module:Inner ; Pattern = _:Inner )
    ;   is_control(Body)
    ->  Body =.. [Name|Parts],
        maplist(shape, Parts, Patterns),
        Pattern =.. [Name|Patterns]
    ;   is_nonterminal(Body)
    ->  specialised(Body, Pattern)
    ;   Pattern = Body
    ).

is_control((_, _)).
is_control((_ ; _)).
is_control('|'(_, _)).
is_control((_ -> _)).
is_control((_ *-> _)).
is_control(\+ _).
