:- module(packsem_copies,
          [ name_of_copy/2,             % +Predicate, -Name
            is_name_of_copy/1,          % +Name
            store_copies/1,             % +Copies
            copies_edition/1            % -Edition
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Keeps the predicates that counted.pl makes

A copy lives beside its original, as a dynamic predicate with a hidden name. So it resolves its
calls and qualifies its closures as the original does, and goes when a temporary module does.
There is one copy of a predicate, whichever grammars call it.
*/

:- dynamic edition/1.
:- volatile edition/1.

%!  name_of_copy(+Predicate, -Name:atom) is det.
%
%   Predicate is Module:Head. A meta_predicate/1 declaration cannot be taken back, so it is part
%   of the name.

name_of_copy(Module:Head, Name) :-
    (   predicate_property(Module:Head, meta_predicate(Shown))
    ->  true
    ;   functor(Head, Shown, _)
    ),
    format(atom(Name), '$counted ~k', [Shown]).

%!  is_name_of_copy(+Name:atomic) is semidet.

is_name_of_copy(Name) :-
    sub_atom(Name, 0, _, _, '$counted ').

%!  copies_edition(-Edition:nonneg) is det.
%
%   Goes up whenever a copy is replaced. Whatever was made for the copies of an earlier edition
%   may be out of date, even if the originals are as they were then.

copies_edition(Edition) :-
    ( edition(Latest) -> Edition = Latest ; Edition = 0 ).

%!  store_copies(+Copies:list) is semidet.
%
%   A copy is copy(Module:Head, Name, Clauses). Other threads see all of them change at once.
%   Fails, and changes none, if a clause is refused, as is one that names a temporary module.

store_copies(Copies) :-
    maplist(declare, Copies),
    with_mutex(packsem_copies, transaction(maplist(store_copy, Copies))).

declare(copy(Module:Head, Name, _)) :-
    functor(Head, _, Arity),
    (   current_predicate(Module:Name/Arity)
    ->  true
    ;   dynamic([Module:Name/Arity, Module:'$counted'/3], [volatile(true)]),
        (   predicate_property(Module:Head, meta_predicate(Declaration))
        ->  Declaration =.. [_|Kinds],
            Same =.. [Name|Kinds],
            meta_predicate(Module:Same)
        ;   true
        )
    ).

store_copy(copy(Module:Head, Name, Clauses)) :-
    functor(Head, _, Arity),
    variant_sha1(Clauses, Hash),
    (   Module:'$counted'(Name, Arity, Hash)
    ->  true
    ;   ( retract(Module:'$counted'(Name, Arity, _)) -> next_edition ; true ),
        functor(Copy, Name, Arity),
        retractall(Module:Copy),
        forall(member(Clause, Clauses), assert_as_compiled(Module:Clause)),
        assertz(Module:'$counted'(Name, Arity, Hash))
    ).

next_edition :-
    copies_edition(Old),
    New is Old+1,
    retractall(edition(_)),
    assertz(edition(New)).

% The flag `optimise` refuses faulty arithmetic, which the original raises only if it gets there.
assert_as_compiled(Clause) :-
    (   catch(assertz(Clause), error(_, _), fail)
    ->  true
    ;   current_prolog_flag(optimise, Old),
        setup_call_cleanup(set_prolog_flag(optimise, false),
                           catch(assertz(Clause), error(_, _), fail),
                           set_prolog_flag(optimise, Old))
    ).
