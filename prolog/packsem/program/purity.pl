:- module(packsem_purity,
          [ declare_purity/1,           % :Specification
            purity_declaration/2        % +Predicate, -Promise
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module('../core/vetting').
:- use_module(predicates, [definition/2]).
:- use_module(changes, [depend_on/2]).

/** <module> The declarations of packed_pure/1 */

:- meta_predicate declare_purity(:).
:- dynamic declared/3.                  % Head, Module, Promise
:- multifile declared/3.

%!  declare_purity(:Specification) is det.
%
%   Implements packed_pure/1. As a directive it belongs to its file, and so goes when the file is
%   reloaded without it.

declare_purity(Qualified) :-
    strip_module(Qualified, Outer, Given),
    (   subsumes_term(det(_:_), Given)
    ->  arg(1, Given, Inner),
        strip_module(Outer:Inner, Module, Indicator),
        Specification = det(Indicator)
    ;   Module-Specification = Outer-Given
    ),
    promise(Specification, Head, Promise),
    predicate_property(Module:Head, implementation_module(Home)),
    vet_declaration(Outer, Home),
    (   source_location(_, _),
        \+ current_prolog_flag(sandboxed_load, true)    % it may add no clause to another module
    ->  compile_aux_clauses([packsem_purity:declared(Head, Module, Promise)])
    ;   assertz(declared(Head, Module, Promise))
    ).

promise(Specification, Head, Promise) :-
    must_be(callable, Specification),
    (   Specification = det(Indicator),
        \+ ( atom(Indicator), is_mark(Indicator) )
    ->  must_be(nonvar, Indicator),
        ( Indicator = Name/Arity -> true ; type_error(predicate_indicator, Indicator) ),
        Promise = postponed(det)
    ;   Specification = Name/Arity
    ->  Promise = postponed(any)
    ;   Specification =.. [Name|Marks],
        length(Marks, Arity),
        maplist(must_be_mark, Marks),
        Promise = marks(Marks)
    ),
    must_be(atom, Name),
    must_be(nonneg, Arity),
    functor(Head, Name, Arity).

must_be_mark(Mark) :-
    must_be(atom, Mark),
    ( is_mark(Mark) -> true ; domain_error(oneof([+, list, ?]), Mark) ).

is_mark(Mark) :-
    memberchk(Mark, [+, list, ?]).

%!  purity_declaration(+Predicate, -Promise) is nondet.
%
%   Predicate is Module:Head. Promise is marks(Marks), postponed(any) or postponed(det).

purity_declaration(Module:Head, Promise) :-
    depend_on(clauses, packsem_purity:declared(_, _, _)),
    declared(Head, Declarer, Promise),
    % Only now is it known whether that module has its own predicate, or a library's of that name.
    ( Declarer == Module -> true ; current_module(Declarer), definition(Declarer:Head, Module:_) ).
