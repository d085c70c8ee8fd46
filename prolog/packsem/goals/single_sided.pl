:- module(packsem_single_sided,
          [ rule_as_clause/2            % +Predicate, -Clause
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module('../core/terms').
:- use_module('../program/clauses').

/** <module> Rules with =>/2 as ordinary clauses, whose bodies test what their heads matched */

%!  rule_as_clause(+Predicate, -Clause) is multi.
%
%   Clause is Head-Body-Reference. The last one has Prolog raise the error for a call
%   that no rule matches.

rule_as_clause(Module:General, Head-Body-Reference) :-
    general_head(General, Pattern),
    general_head(General, Head),
    program_clause(Module:Pattern, Written, Reference),
    comma_list(Written, Goals),
    (   rule_kind(Module:General, Reference, guarded)
    ->  once(append(Guard, [!|Rest], Goals))
    ;   Guard-Rest = []-Goals
    ),
    Pattern =.. [_|Patterns],
    Head =.. [_|Arguments],
    phrase(foldl(matches, Patterns, Arguments), Tests0),
    tests_in_order(Tests0, Head, Tests),
    maplist(guard_goal(Head), Guard, Checked),
    append([Tests, Checked, [!|Rest]], All),
    comma_list(Body, All).
rule_as_clause(Module:General, Head-'$whole'(Module:Head)-none) :-
    general_head(General, Head).

matches(Pattern, Term) -->
    (   { var(Pattern) }
    ->  [same(Pattern, Term)]
    ;   { atomic(Pattern) }
    ->  [Term == Pattern]
    ;   { is_dict(Pattern) }
    ->  ['$unfollowed']
    ;   { compound_name_arguments(Pattern, Name, Patterns),
          same_length(Patterns, Parts),
          compound_name_arguments(Top, Name, Parts)
        },
        [nonvar(Term), Term = Top],
        foldl(matches, Patterns, Parts)
    ).

% The first occurrence of a variable names a part, and a later one compares it.
tests_in_order([], _, []).
tests_in_order([Test|Tests0], Seen, Tests) :-
    (   Test = same(Variable, Term)
    ->  ( occurs_in(Seen, Variable) -> Tests = [Variable == Term|Rest] ; Variable-Tests = Term-Rest ),
        tests_in_order(Tests0, Seen, Rest)
    ;   Tests = [Test|Rest],
        tests_in_order(Tests0, Seen-Test, Rest)
    ).

% The compiler may have moved a unification into the head, where it binds nothing.
guard_goal(Head, Goal, Checked) :-
    (   subsumes_term(_ = _, Goal),
        ( Goal = (Argument = Pattern) ; Goal = (Pattern = Argument) ),
        nonvar(Pattern),
        arg(_, Head, Own),
        Own == Argument
    ->  Checked = ( ( subsumes_term(Pattern, Argument) -> Goal ; Goal, '$unfollowed' ) )
    ;   Checked = Goal
    ).
