:- module(packsem_clauses,
          [ program_clause/3,           % +Goal, -Body, -Reference
            rule_kind/3                 % +Predicate, +Reference, -Kind
          ]).
:- use_module(library(lists)).

/** <module> The user's clauses, as Prolog runs them

clause/2 does not always give back what was compiled. This module mends that, and
nothing else in the library calls it.
*/

%!  program_clause(+Goal, -Body, -Reference) is nondet.
%
%   As clause/3, for Module:Head, whatever the flag `iso` says. In Body,
%   `(If -> Then ; Else)` is always an if-then-else, and `$, Rest` is
%   `!, $(Rest)`. Head may have taken over the leading unifications.

program_clause(Goal, Body, Reference) :-
    compiled_clause(Goal, Compiled, Reference, Slots),
    (   Compiled == true
    ->  Body = true
    ;   strip_module(Goal, _, Head),
        ( compound(Head) -> link_arguments(Slots, Head) ; true ),
        (   is_unambiguous(Compiled)
        ->  Body = Compiled
        ;   phrase(disjunction_kinds(Reference, 0), Kinds),
            phrase(true_disjunctions(Compiled, Clear), Kinds),
            once(without_dollars(Clear, Body))
        )
    ).

%!  rule_kind(+Predicate, +Reference, -Kind) is semidet.
%
%   The clause is a rule with =>/2. If Kind is `guarded`, the body that program_clause/3
%   gives has the guard before its first cut. Otherwise it is `plain`.

rule_kind(Module:Head, Reference, Kind) :-
    functor(Head, Name, Arity),
    functor(General, Name, Arity),
    catch(( rule(Module:General, Qualified, Own), Own == Reference ), error(_, _), fail),
    !,
    strip_module(Qualified, _, (Left => _)),
    ( strip_module(Left, _, (_, _)) -> Kind = guarded ; Kind = plain ).

% Prolog checks the flag before the first solution only.
compiled_clause(Goal, Body, Reference, Slots) :-
    (   current_prolog_flag(iso, true)
    ->  set_prolog_flag(iso, false),
        (   catch('$clause'(Goal, Body, Reference, Slots), Error, true),
            set_prolog_flag(iso, true),
            ( var(Error) -> true ; throw(Error) )
        ;   set_prolog_flag(iso, true),
            fail
        )
    ;   '$clause'(Goal, Body, Reference, Slots)
    ).

% Where a leading `X = Term` has moved into the head, the body has a new variable for X.
link_arguments([Slot=Variable|Slots], Head) :-
    Position is Slot+1,
    arg(Position, Head, Argument),
    !,
    Variable = Argument,
    link_arguments(Slots, Head).
link_arguments(_, _).

is_unambiguous((A, B)) :- !, is_unambiguous(A), is_unambiguous(B).
is_unambiguous((A ; B)) :- !, \+ is_conditional(A), is_unambiguous(A), is_unambiguous(B).
is_unambiguous((A -> B)) :- !, is_unambiguous(A), is_unambiguous(B).
is_unambiguous((A *-> B)) :- !, is_unambiguous(A), is_unambiguous(B).
is_unambiguous(\+ A) :- !, is_unambiguous(A).
is_unambiguous($(A)) :- !, is_unambiguous(A).
is_unambiguous(_:A) :- !, is_unambiguous(A).
is_unambiguous(Goal) :- Goal \== ($).

is_conditional((_ -> _)).
is_conditional((_ *-> _)).

% `(M:(If -> Then) ; Or)` is read back without its M. Only the instructions tell it
% from an if-then-else.
disjunction_kinds(Clause, Offset) -->
    (   { '$fetch_vm'(Clause, Offset, Next, Instruction) }
    ->  ( { opens(Instruction, Kind) } -> [Kind] ; [] ),
        disjunction_kinds(Clause, Next)
    ;   []
    ).

opens(c_or(_), or).
opens(c_ifthenelse(_, _), else).
opens(c_fastcond(_, _), else).
opens(c_softif(_, _), else).

true_disjunctions((A0 ; B0), (A ; B)) -->
    !,
    ( [Kind] -> [] ; { Kind = else } ),         % the clause has just been erased
    true_disjunctions(A0, A1),
    true_disjunctions(B0, B),
    { Kind == or, is_conditional(A1) -> A = (A1, true) ; A = A1 }.
true_disjunctions(Goal0, Goal) -->
    (   { construct(Goal0, Parts0, Goal, Parts) }
    ->  true_parts(Parts0, Parts)
    ;   { Goal = Goal0 }
    ).

true_parts([], []) --> [].
true_parts([Part0|Parts0], [Part|Parts]) -->
    true_disjunctions(Part0, Part),
    true_parts(Parts0, Parts).

construct((A, B), [A, B], (C, D), [C, D]).
construct((A -> B), [A, B], (C -> D), [C, D]).
construct((A *-> B), [A, B], (C *-> D), [C, D]).
construct(\+ A, [A], \+ B, [B]).
construct($(A), [A], $(B), [B]).
construct(M:A, [A], M:B, [B]).

without_dollars(Goal, Plain) :-
    followed_by(Goal, true, Plain).

% The check that `$` starts covers the rest of the clause, so this goes into each branch.
followed_by(Goal, Rest, Plain) :-
    (   has_dollar(Goal)
    ->  dollar_followed_by(Goal, Rest, Plain)
    ;   ( Rest == true, \+ is_conditional(Goal) -> Plain = Goal ; Plain = (Goal, Rest) )
    ).

dollar_followed_by($, Rest, (!, $(Rest))).
dollar_followed_by((A, B), Rest, Plain) :-
    followed_by(B, Rest, Later),
    followed_by(A, Later, Plain).
dollar_followed_by((A0 ; B0), Rest, (A ; B)) :-
    ( is_conditional(A0) -> dollar_followed_by(A0, Rest, A) ; followed_by(A0, Rest, A) ),
    followed_by(B0, Rest, B).
dollar_followed_by((If0 -> Then0), Rest, (If -> Then)) :-
    without_dollars(If0, If),
    followed_by(Then0, Rest, Then).
dollar_followed_by((If0 *-> Then0), Rest, (If *-> Then)) :-
    without_dollars(If0, If),
    followed_by(Then0, Rest, Then).
dollar_followed_by(\+ Goal0, Rest, (\+ Goal, Rest)) :-
    without_dollars(Goal0, Goal).
dollar_followed_by($(Goal0), Rest, ($(Goal), Rest)) :-
    without_dollars(Goal0, Goal).
dollar_followed_by(Module:Goal0, true, Module:Goal) :-
    without_dollars(Goal0, Goal).

has_dollar($) :- !.
has_dollar(Goal) :-
    ( Goal = (A ; B) -> Parts = [A, B] ; construct(Goal, Parts, _, _) ),
    member(Part, Parts),
    has_dollar(Part),
    !.
