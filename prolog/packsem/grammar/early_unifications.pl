:- module(packsem_early_unifications,
          [ unify_early/3,              % +Items0, +Head, -Items
            unfolded_head/4             % +Goal, +Head, -Items, ?Tail
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/terms').

/** <module> The unifications that can be made while a rule is read

A later goal must not see a binding sooner than it would under Prolog.
*/

%!  unify_early(+Items0:list, +Head, -Items:list) is semidet.
%
%   Makes the unifications that only tokens precede, and those that bind a new
%   variable. Fails if the rule can never apply.

unify_early(Items0, Head, Items) :-
    unify_early(Items0, Head, first, Items).

% Before is what precedes the items. When is `first` as long as that has nothing but tokens.
unify_early([], _, _, []).
unify_early([Item|Items0], Before, When, Items) :-
    (   Item = unify(A, B),
        ( When == first ; is_new(A, Before) ; is_new(B, Before) ),
        \+ \+ ( A = B -> acyclic_term(A) ; When == first )
    ->  A = B,
        unify_early(Items0, Before, When, Items)
    ;   Items = [Item|Rest],
        ( Item = token(_) -> Next = When ; Next = later ),
        (   Item = unify(A, B)
        ->  maplist(with_closure(A, B), Items0, Later)
        ;   Later = Items0
        ),
        unify_early(Later, Before-Item, Next, Rest)
    ).

% After Variable = Closure, calling the one is calling the other.
with_closure(Variable, Closure, Item0, Item) :-
    (   Item0 = call(Module:Call0, IsTail),
        var(Variable),
        callable(Closure),
        Call0 =.. [Name, Called|Arguments],
        Called == Variable,
        memberchk(Name, [call, phrase])
    ->  Call =.. [Name, Closure|Arguments],
        Item = call(Module:Call, IsTail)
    ;   Item = Item0
    ).

is_new(Term, Before) :-
    var(Term),
    \+ occurs_in(Before, Term).

%!  unfolded_head(+Goal, +Head, -Items:list, ?Tail:list) is det.
%
%   Items unify Goal with the Head of a fresh clause, without binding Goal now.

unfolded_head(Goal, Head, Items, Tail) :-
    extended(Goal, [], Plain),
    Plain =.. [_|Arguments],
    Head =.. [_|Parameters],
    unfolded_arguments(Arguments, Parameters, Goal, Items, Tail).

unfolded_arguments([], [], _, Tail, Tail).
unfolded_arguments([Argument|Arguments], [Parameter|Parameters], Seen, Items, Tail) :-
    (   var(Parameter),
        \+ occurs_in(Seen, Parameter)
    ->  Parameter = Argument,
        Items = Rest
    ;   Items = [unify(Argument, Parameter)|Rest]
    ),
    unfolded_arguments(Arguments, Parameters, Seen-Parameter, Rest, Tail).
