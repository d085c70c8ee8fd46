:- module(packsem_single_sided,
          [ rule_as_clause/2            % +Predicate, -Clause
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../program/clauses').

/** <module> Rules with =>/2 as ordinary clauses, whose bodies test what their heads matched

For example, `f([X|X]) => g(X)` becomes `f(A) :- nonvar(A), A = [X|Y], X == Y, !, g(X)`.
*/

%!  rule_as_clause(+Predicate, -Clause) is multi.
%
%   Clause is clause(Head, Body, Reference), with a Body as bodies.pl takes it. The last one has
%   Prolog raise the error for a call that no rule matches.

rule_as_clause(Module:General, clause(Head, Body, Reference)) :-
    general_head(General, Pattern),
    general_head(General, Head),
    normal_clause(Module:Pattern, Written, Reference),
    (   rule_kind(Module:General, Reference, guarded)
    ->  once(append(Guard, [cut|Rest], Written))
    ;   Guard-Rest = []-Written
    ),
    Pattern =.. [_|Patterns],
    Head =.. [_|Arguments],
    phrase(foldl(matches, Patterns, Arguments), Tests0),
    tests_in_order(Tests0, Head, Tests),
    maplist(guard_element(Head), Guard, Checked),
    append([Tests, Checked, [cut|Rest]], Body).
rule_as_clause(Module:General, clause(Head, [piece(Module:Head)], none)) :-
    general_head(General, Head).

matches(Pattern, Term) -->
    (   { var(Pattern) }
    ->  [same(Pattern, Term)]
    ;   { atomic(Pattern) }
    ->  [goal(system:(Term == Pattern))]
    ;   { is_dict(Pattern) }
    ->  [model(system:'$unfollowed')]
    ;   { compound_name_arguments(Pattern, Name, Patterns),
          same_length(Patterns, Parts),
          compound_name_arguments(Top, Name, Parts)
        },
        [goal(system:nonvar(Term)), unify(Term, Top)],
        foldl(matches, Patterns, Parts)
    ).

% The first occurrence of a variable names a part, and a later one compares it.
tests_in_order([], _, []).
tests_in_order([Test|Tests0], Seen, Tests) :-
    (   Test = same(Variable, Term)
    ->  (   occurs_in(Seen, Variable)
        ->  Tests = [goal(system:(Variable == Term))|Rest]
        ;   Variable-Tests = Term-Rest
        ),
        tests_in_order(Tests0, Seen, Rest)
    ;   Tests = [Test|Rest],
        tests_in_order(Tests0, Seen-Test, Rest)
    ).

% The compiler may have moved a unification into the head, where it binds nothing.
guard_element(Head, Element, Checked) :-
    (   ( Element = unify(Argument, Pattern) ; Element = unify(Pattern, Argument) ),
        nonvar(Pattern),
        arg(_, Head, Own),
        Own == Argument
    ->  Checked = if(->, [goal(system:subsumes_term(Pattern, Argument))],
                     [Element],
                     [Element, model(system:'$unfollowed')])
    ;   Checked = Element
    ).
