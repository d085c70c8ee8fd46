:- module(packsem_clauses,
          [ normal_clause/3,            % +Goal, -Body, -Reference
            matching_clause/3,          % +Goal, -Form, -Reference
            clause_by_reference/3,      % +Reference, +Goal, -Body
            program_clause/3,           % +Goal, -Body, -Reference
            may_read_clauses/1,         % +Predicate
            rule_kind/3                 % +Predicate, +Reference, -Kind
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module('../core/terms').
:- use_module(changes).
:- use_module(control).

/** <module> The user's clauses in normal form, as Prolog runs them

clause/2 does not always give back what was compiled. This module mends that, and nothing else in
the library calls it.

A rule is decoded once, and kept for all threads under its clause reference. That needs no check:
a clause never changes, and one that takes its place has another reference.
*/

:- dynamic decoded/3.                   % Reference, Head, Body
:- volatile decoded/3.

%!  normal_clause(+Goal, -Body:list, -Reference) is nondet.
%
%   As clause/3 for Module:Head, whatever the flag `iso` says, with a Body as in control.pl.
%   Head may have taken over the leading unifications.

normal_clause(Goal, Body, Reference) :-
    in_its_home(Goal, Module:Head),
    depend_on(clauses, Module:Head),
    ( tracked_stamp(_), is_most_general_term(Head) -> Keep = true ; Keep = false ),
    compiled_clause(Module:Head, Compiled, Reference, Slots),
    normal_form(Compiled, Slots, Reference, Module:Head, Keep, Body).

%!  matching_clause(+Goal, -Form:oneof([fact,rule]), -Reference) is nondet.
%!  clause_by_reference(+Reference, +Goal, -Body:list) is semidet.
%
%   normal_clause/3 in two steps, for a predicate whose clauses are looked up for each call, by
%   Prolog's indexing. No cache comes to depend on them. The first step binds Goal to the head of
%   the clause, and the second wants a most general Goal.

matching_clause(Goal, Form, Reference) :-
    compiled_clause(Goal, Compiled, Reference, _),
    ( Compiled == true -> Form = fact ; Form = rule ).

clause_by_reference(Reference, Module:Head, Body) :-
    (   decoded(Reference, Head, Known)
    ->  Body = Known
    ;   compiled_clause(Module:Head, Compiled, Reference, Slots)
    ->  ( tracked_stamp(_) -> Keep = true ; Keep = false ),
        normal_form(Compiled, Slots, Reference, Module:Head, Keep, Body)
    ).

%!  program_clause(+Goal, -Body:callable, -Reference) is nondet.
%
%   As normal_clause/3, with a Body that can be called in the module that defines Goal.

program_clause(Goal, Body, Reference) :-
    in_its_home(Goal, Module:Head),
    normal_clause(Module:Head, Elements, Reference),
    body_goal(Module, Elements, Body).

in_its_home(Goal, Home:Head) :-
    strip_module(Goal, Module, Head),
    ( '$get_predicate_attribute'(Module:Head, imported, Other) -> Home = Other ; Home = Module ).

%!  may_read_clauses(+Predicate) is semidet.
%
%   Fails if it is foreign, or a flag protects its clauses.

may_read_clauses(Predicate) :-
    catch(\+ \+ ignore(compiled_clause(Predicate, _, _, _)),
          error(permission_error(_, _, _), _),
          fail).

%!  rule_kind(+Predicate, +Reference, -Kind) is semidet.
%
%   The clause is a rule with =>/2. If Kind is `guarded`, the body that normal_clause/3 gives has
%   the guard before its first cut. Otherwise it is `plain`.

rule_kind(Module:Head, Reference, Kind) :-
    general_head(Head, General),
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

% Keep is `true` if Head is the clause's own, and no depth limit can have spoilt the decoding.
normal_form(Compiled, Slots, Reference, Module:Head, Keep, Body) :-
    (   Compiled == true
    ->  Body = []
    ;   decoded(Reference, Head, Known)
    ->  Body = Known
    ;   ( compound(Head) -> link_arguments(Slots, Head) ; true ),
        decode(Compiled, Module, Reference, Decoded),
        ( Keep == true, acyclic_term(Head) -> keep(Reference, Head, Decoded) ; true ),
        Body = Decoded
    ).

% Where a leading `X = Term` has moved into the head, the body has a new variable for X.
link_arguments([Slot=Variable|Slots], Head) :-
    Position is Slot+1,
    arg(Position, Head, Argument),
    !,
    Variable = Argument,
    link_arguments(Slots, Head).
link_arguments(_, _).

% Erased clauses are dropped each time that the table has doubled.
keep(Reference, Head, Body) :-
    assertz(decoded(Reference, Head, Body)),
    get_flag(packsem_clauses_until_sweep, Left),
    (   Left > 0
    ->  Next is Left-1
    ;   forall(( decoded(Old, _, _), clause_property(Old, erased) ),
               retractall(decoded(Old, _, _))),
        aggregate_all(count, decoded(_, _, _), Count),
        Next is max(Count, 1000)
    ),
    set_flag(packsem_clauses_until_sweep, Next).

% `(M:(If -> Then) ; Or)` is read back without its M. Only the instructions tell it from an
% if-then-else.
decode(Compiled, Module, Reference, Body) :-
    normal_body(Module, Compiled, AsRead),
    (   may_have_conditional(AsRead),
        phrase(disjunction_kinds(Reference, 0), Kinds),
        memberchk(or, Kinds),
        phrase(true_disjunctions(Compiled, Mended), Kinds)
    ->  normal_body(Module, Mended, Body)
    ;   Body = AsRead
    ).

may_have_conditional([Element|Elements]) :-
    (   ( Element = unify(_, _) ; Element == cut ; Element = goal(_:Goal), Goal \= $(_) )
    ->  may_have_conditional(Elements)
    ;   true
    ).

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

true_disjunctions(Goal0, Goal) -->
    (   { nonvar(Goal0), ( is_control(Goal0) ; Goal0 = $(_) ; Goal0 = _:_ ) }
    ->  ( { Goal0 = (_ ; _) } -> [Kind] ; [] ),
        { Goal0 =.. [Name|Parts0] },
        foldl(true_disjunctions, Parts0, Parts),
        { Kind == or -> Parts = [A, B], Goal = (A, true ; B) ; Goal =.. [Name|Parts] }
    ;   { Goal = Goal0 }
    ).
