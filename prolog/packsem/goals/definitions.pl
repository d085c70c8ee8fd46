:- module(packsem_definitions,
          [ interpreter_definition/5    % +Id, +Pattern, +ReadsTokens, +Context, -Definition
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../program/clauses').
:- use_module('../program/predicates').
:- use_module(bodies).
:- use_module(models).
:- use_module(single_sided).

/** <module> The predicates that the interpreter calls, as it reads them

A _definition_ is definition(Name, Traits, Callee), with a callee as in bodies.pl.
The traits are those of cpp/goals/program.h, and tokens(Position). An _id_ is

  - predicate(Module, Name, Arity), or model(Name, Arity) for model_clause/2;
  - '$part'(Module, Closure, Extra), for call/N on terms with blank arguments;
  - skeleton(Kind, Module, Skeleton), for a goal or DCG body whose leaves are `leaf`.
*/

% The clauses of a larger predicate are read call by call, by Prolog's own indexing.
most_clauses(64).

%!  interpreter_definition(+Id, +Pattern, +ReadsTokens:boolean, +Context, -Definition) is det.
%
%   Pattern is `[]`, or has the arguments that the clauses should match.

interpreter_definition(predicate(Module, Name, Arity), Pattern, ReadsTokens, Context,
                       definition(Name, Traits, Callee)) :-
    functor(Head, Name, Arity),
    Owner = Module:Name/Arity,
    (   Pattern \== []
    ->  compound_name_arguments(Pattern, _, Arguments),
        Head =.. [_|Arguments],
        Traits = [],
        read_clauses(Module:Head, Context, Clauses)
    ;   predicate_property(Module:Head, tabled),
        ReadsTokens == false,
        \+ predicate_property(Module:Head, non_terminal)
    ->  Traits = [helper],
        left_to_prolog(Module:Head, place(Module, Owner, none, Context), Clauses)
    ;   findall(Trait, trait(Module:Head, Trait), Traits),
        ( memberchk(large, Traits) -> Clauses = [] ; read_clauses(Module:Head, Context, Clauses) )
    ),
    Callee = callee(clauses, Owner, Clauses).
interpreter_definition(model(Name, Arity), _, _, Context, Definition) :-
    functor(Head, Name, Arity),
    findall(Head-Body, model_clause(Head, Body), Sources),
    helper_definition(Sources, place(system, model, none, Context), Definition).
interpreter_definition('$part'(Module, Blank, Extra), _, _, Context, Definition) :-
    functor(Extra, _, Count, _),
    length(Added, Count),
    (   atom(Module),
        callable(Blank)
    ->  general_head(Blank, Closure),
        extended(Closure, Added, Goal),
        Goal =.. [_|Arguments],
        ( is_control(Goal) -> Body = '$model'(control(Goal, Module)) ; Body = Goal ),
        Home = Module
    ;   (   compound(Blank)
        ->  compound_name_arity(Blank, Name, Arity),
            length(Own, Arity),
            compound_name_arguments(Closure, Name, Own)
        ;   Closure-Own = Blank-[]
        ),
        append(Own, Added, Arguments),
        Goal =.. [call, Module:Closure|Added],
        Body = '$whole'(Goal),
        Home = system
    ),
    Head =.. [v|Arguments],
    helper_definition([Head-Body], place(Home, model, none, Context), Definition).
interpreter_definition(skeleton(Kind, Module, Skeleton), _, _, Context, Definition) :-
    (   Kind == goal
    ->  phrase(filled(Skeleton, call, Body), Arguments)
    ;   phrase(filled(Skeleton, call_dcg, Rule), Arguments, [S0, S]),
        dcg_translate_rule((body --> Rule), (body(S0, S) :- Body))
    ),
    Head =.. [v|Arguments],
    helper_definition([Head-Body], place(Module, model, none, Context), Definition).

helper_definition(Sources, Place, definition(v, Traits, callee(clauses, model, Clauses))) :-
    Traits = [helper, model],
    foldl(source_clauses(Place), Sources, Clauses, []).

source_clauses(Place, Head-Body) -->
    ( guarded_clauses(Head, Body, Place) -> [] ; guarded_clauses(Head, '$whole'(Body), Place) ).

filled(leaf, Caller, Goal) -->
    !,
    [Leaf],
    { Goal =.. [Caller, Leaf] }.
filled({Skeleton}, _, {Goal}) -->
    !,
    filled(Skeleton, call, Goal).
filled(Module:Skeleton, Caller, Module:Body) -->
    !,
    filled(Skeleton, Caller, Body).
filled(Skeleton, Caller, Body) -->
    { Skeleton =.. [Name|Skeletons] },
    foldl(filled_part(Caller), Skeletons, Parts),
    { Body =.. [Name|Parts] }.

filled_part(Caller, Skeleton, Part) -->
    filled(Skeleton, Caller, Part).

trait(Predicate, large) :-
    \+ predicate_property(Predicate, ssu),
    (   predicate_property(Predicate, dynamic)
    ->  true
    ;   most_clauses(Most),
        predicate_property(Predicate, number_of_clauses(Count)),
        Count > Most
    ).
trait(Predicate, dynamic) :-
    predicate_property(Predicate, dynamic).
trait(Module:Head, Trait) :-
    (   predicate_property(Module:Head, non_terminal)
    ->  functor(Head, _, Arity),
        Position is Arity-1,
        Trait = tokens(Position)
    ;   is_library(Module),
        Trait = helper
    ).

read_clauses(Module:Head, Context, Clauses) :-
    functor(Head, Name, Arity),
    Owner = Module:Name/Arity,
    findall(Source, source(Module:Head, Source), Sources),
    (   foldl(own_clauses(Module, Owner, Context), Sources, Clauses0, [])
    ->  Clauses = Clauses0
    ;   Sources = [_-_-Reference|_],
        general_head(Head, General),
        left_to_prolog(Module:General, place(Module, Owner, Reference, Context), Clauses)
    ).

source(Module:Head, Source) :-
    (   predicate_property(Module:Head, ssu)
    ->  rule_as_clause(Module:Head, Source)
    ;   is_most_general_term(Head)
    ->  program_clause(Module:Head, Body, Reference),
        Source = Head-Body-Reference
    ;   matching_clause(Module:Head, Source)
    ).

% A rule that had taken over the pattern would hand on copies of the tokens.
matching_clause(Module:Pattern, Head-Body-Reference) :-
    program_clause(Module:Pattern, Matched, Reference),
    (   Matched == true
    ->  Head-Body = Pattern-Matched
    ;   general_head(Pattern, Head),
        program_clause(Module:Head, Body, Reference)
    ).

own_clauses(Module, Owner, Context, Head-Body-Reference) -->
    guarded_clauses(Head, Body, place(Module, Owner, Reference, Context)).

left_to_prolog(Module:Head, Place, Clauses) :-
    guarded_clauses(Head, '$whole'(Module:Head), Place, Clauses, []).
