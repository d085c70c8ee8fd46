:- module(packsem_plain_clauses,
          [ plain_clauses/3             % +Readings, -Goal, -Clauses
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(terms), [term_factorized/3]).
:- use_module('../core/native').
:- use_module(readings).
:- use_module(triggers).

/** <module> An environment as clauses that any Prolog can run */

%!  plain_clauses(+Readings, -Goal:callable, -Clauses:list) is det.
%
%   The predicate is named after a hash of its clauses, so that the clauses of
%   different results can be loaded together.

plain_clauses(Readings, Goal, Clauses) :-
    query(Readings, [], 0, Query, _),
    alternatives(Query, Alternatives),
    without_cycles(Alternatives, Finite, Equations),
    ( Equations == [] -> variant_sha1(Finite, Hash) ; variant_sha1(Finite-Equations, Hash) ),
    sub_atom(Hash, 0, 16, _, Short),
    atom_concat(dEnv_, Short, Predicate),
    maplist(clause_for(Predicate), Alternatives, Found),
    Readings = dEnv(Name, _, Vars),
    goal_for(Predicate, Name, Vars, Top),
    Goal-Clauses = Top-Found.

clause_for(Predicate, alternative(Name, Parameters, Calls), Clause) :-
    foldl(finite_call(Predicate), [Name-Parameters|Calls], [Head|Called], Goals, Called),
    (   Goals == []
    ->  Clause = Head
    ;   comma_list(Body, Goals),
        Clause = (Head :- Body)
    ).

% A clause cannot hold a cyclic term, but equations in its body can build one.
finite_call(Predicate, Name-Arguments, Goal, Goals0, Goals) :-
    without_cycles(Arguments, Finite, Equations),
    append(Equations, Goals, Goals0),
    call_for(Predicate, Name-Finite, Goal).

without_cycles(Term, Finite, Equations) :-
    (   acyclic_term(Term)
    ->  Finite-Equations = Term-[]
    ;   term_factorized(Term, Finite, Equations)
    ).

call_for(Predicate, Name-Arguments, Goal) :-
    Goal =.. [Predicate, Name, Arguments].

% Postponed goals are spelled out, since a file would lose the attribute that holds them.
goal_for(Predicate, Name, Vars, Goal) :-
    foldl(without_trigger, Vars, Arguments, Postponed, []),
    call_for(Predicate, Name-Arguments, Call),
    comma_list(Goal, [Call|Postponed]).

without_trigger(Variable, Argument, Goals, Rest) :-
    (   goal_on_reading(Variable, Goal)
    ->  Goals = [Goal|Rest]
    ;   Argument = Variable,
        Goals = Rest
    ).
