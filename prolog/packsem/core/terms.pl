:- module(packsem_terms,
          [ extended/3,                 % +Term, +Extra, -Extended
            general_head/2,             % +Goal, -Head
            occurs_in/2                 % @Term, @Variable
          ]).
:- use_module(library(lists)).

/** <module> Small operations on terms */

%!  extended(+Term:callable, +Extra:list, -Extended:callable) is det.

extended(Term, Extra, Extended) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments0)
    ;   Name = Term,
        Arguments0 = []
    ),
    append(Arguments0, Extra, Arguments),
    Extended =.. [Name|Arguments].

%!  general_head(+Goal:callable, -Head:callable) is det.
%
%   Head has the name and arity of Goal, and new variables.

general_head(Goal, Head) :-
    functor(Goal, Name, Arity, _),
    functor(Head, Name, Arity).

%!  occurs_in(@Term, @Variable) is semidet.

occurs_in(Term, Variable) :-
    term_variables(Term, Variables),
    member(One, Variables),
    One == Variable,
    !.
