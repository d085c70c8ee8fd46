:- module(packsem_clauses,
          [ program_clause/3            % +Goal, -Body, -Reference
          ]).

/** <module> The user's clauses. Nothing else in the library calls clause/2,3. */

%!  program_clause(+Goal, -Body, -Reference) is nondet.
%
%   As clause/3, for Module:Head.

program_clause(Goal, Body, Reference) :-
    clause(Goal, Body, Reference).
