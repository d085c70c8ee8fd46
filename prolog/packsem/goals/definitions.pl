:- module(packsem_definitions,
          [ interpreter_program/2,      % +Module, -Program
            interpreter_definition/6    % +Program, +Id, +Pattern, +ReadsTokens, +Context, -Found
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../core/terms').
:- use_module('../program/cache').
:- use_module('../program/clauses').
:- use_module('../program/control').
:- use_module('../program/effects').
:- use_module('../program/late_scores').
:- use_module('../program/pieces').
:- use_module('../program/predicates').
:- use_module('../program/word_index').
:- use_module(bodies).
:- use_module(models).
:- use_module(single_sided).

/** <module> The predicates that the interpreter calls, each translated once

A _definition_ is definition(Name, Traits, Callee), with a callee as in bodies.pl. Its traits are

  | `large`          | Its clauses are asked for call by call, and found by Prolog's indexing. |
  | `dynamic`        | They may change at any time. |
  | tokens(Position) | It is a nonterminal, and this argument has the tokens. |
  | `helper`         | It is never a nonterminal. |
  | `model`          | It stands for a built-in, or for a part of one. |
  | `speculative`    | It takes a catch/3 to catch nothing. |

An _id_ is

  - predicate(Module, Name, Arity), or model(Name, Arity) for model_clause/2;
  - '$part'(Module, Closure, Extra), for call/N on terms with blank arguments;
  - skeleton(Kind, Module, Skeleton), for a goal or DCG body whose leaves are `leaf` or score(Name);
  - continuation(Hash), for what follows a cut inside a branch.
*/

most_clauses(64).

%!  interpreter_program(+Module:atom, -Program:blob) is det.
%
%   Program is a cache for the definitions that calls from Module lead to. It stays the same blob
%   for as long as all of them hold.

interpreter_program(Module, Program) :-
    valid_cache(interpreter(Module), Program).

%!  interpreter_definition(+Program, +Id, +Pattern, +ReadsTokens:boolean, +Context, -Definition)
%!      is det.
%
%   Pattern is `[]`, or has the arguments of a call to a `large` predicate. Context is
%   context(Speculation, IgnoresCatch), as in bodies.pl.

interpreter_definition(Program, Id, Pattern, ReadsTokens, Context, Definition) :-
    arg(1, Context, Speculation),
    (   Pattern == []
    ->  cached(Program, definition(Id, ReadsTokens, Speculation), Definition,
               whole_definition(Id, ReadsTokens, Program, Speculation, Definition))
    ;   matching_definition(Id, Pattern, Program, Speculation, Definition)
    ),
    ( arg(2, Definition, [speculative|_]) -> nb_setarg(2, Context, true) ; true ).

whole_definition(Id, ReadsTokens, Program, Speculation, definition(Name, Traits, Callee)) :-
    (   Id = continuation(_)
    ->  cache_lookup(Program, Id, Owner-Source),
        Name-Own-Sources = v-[helper]-[Source]
    ;   sources(Id, ReadsTokens, Own, Sources),
        ( Id = predicate(Module, Name, Arity) -> Owner = Module:Name/Arity ; Name-Owner = v-model )
    ),
    translated(Sources, Owner, Program, Speculation, Clauses-IgnoresCatch),
    ( IgnoresCatch == true -> Traits = [speculative|Own] ; Traits = Own ),
    Callee = callee(clauses, Owner, Clauses).

translated(Sources, Owner, Program, Speculation, Clauses-IgnoresCatch) :-
    Translation = translation(Program, Speculation, _),
    foldl(source_clause(Owner, Translation), Sources, Clauses, []),
    arg(3, Translation, IgnoresCatch).

source_clause(Owner, Translation, clause(Head, Body, Reference)) -->
    { ( Reference == none -> Source = none ; Source = clause(Reference) ),
      scores_last(Body, Ordered)
    },
    translated_clause(Head, Ordered, Source, site(Owner, Reference, Translation)).

% Each source is clause(Head, Body, Reference).
sources(predicate(Module, Name, Arity), ReadsTokens, Traits, Sources) :-
    functor(Head, Name, Arity),
    ignore(definition(Module:Head, _)),
    (   predicate_property(Module:Head, tabled),
        ReadsTokens == false,
        \+ is_nonterminal(Module:Head)
    ->  Traits = [helper],
        Sources = [clause(Head, [piece(Module:Head)], none)]
    ;   findall(Trait, trait(Module:Head, Trait), Traits),
        (   memberchk(large, Traits)
        ->  Sources = []
        ;   own_sources(Module:Head, ReadsTokens, Sources)
        )
    ).
sources(model(Name, Arity), _, [helper, model], Sources) :-
    functor(Head, Name, Arity),
    findall(clause(Head, Body, none),
            ( model_clause(Head, Model), model_body(system, Model, Body) ),
            Sources).
sources('$part'(Module, Blank, Extra), ReadsTokens, [helper, model], [clause(Head, Body, none)]) :-
    functor(Extra, _, Count, _),
    length(Added, Count),
    (   compound(Blank)
    ->  compound_name_arity(Blank, Name, Arity),
        length(Own, Arity),
        compound_name_arguments(Closure, Name, Own)
    ;   Closure-Own = Blank-[]
    ),
    append(Own, Added, Arguments),
    Head =.. [v|Arguments],
    (   atom(Module),
        callable(Closure)
    ->  extended(Closure, Added, Goal),
        (   is_control(Goal)
        ->  model_body(Module, '$model'(control(Goal, Module)), Body)
        ;   normal_body(Module, Goal, Elements),
            piece_obstacles(ReadsTokens, Obstacles),
            in_pieces(Obstacles, Elements, Body)
        )
    ;   Goal =.. [call, Module:Closure|Added],
        Body = [piece(system:Goal)]
    ).
sources(skeleton(Kind, Module, Skeleton), _, [helper, model], [clause(Head, Body, none)]) :-
    (   Kind == goal
    ->  phrase(filled(Skeleton, call, Model), Arguments)
    ;   phrase(filled(Skeleton, call_dcg, Rule), Arguments, [S0, S]),
        dcg_translate_rule((body --> Rule), (body(S0, S) :- Model))
    ),
    Head =.. [v|Arguments],
    model_body(Module, Model, Body).

filled(leaf, Caller, Goal) -->
    !,
    [Leaf],
    { Goal =.. [Caller, Leaf] }.
filled(score(Name), _, Goal) -->
    !,
    [Argument],
    { Goal =.. [Name, Argument] }.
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

                 /*******************************
                 *      THE USER'S CLAUSES      *
                 *******************************/

trait(Predicate, large) :-
    \+ predicate_property(Predicate, ssu),
    ( predicate_property(Predicate, dynamic) -> true ; has_many_keys(Predicate) ).
trait(Predicate, dynamic) :-
    predicate_property(Predicate, dynamic).
trait(Module:Head, Trait) :-
    (   is_nonterminal(Module:Head)
    ->  functor(Head, _, Arity),
        Position is Arity-1,
        Trait = tokens(Position)
    ;   is_library(Module),
        Trait = helper
    ).

% Indexing is of no use for the rules of a nonterminal that begin with no token.
has_many_keys(Module:General) :-
    most_clauses(Most),
    general_head(General, Head),
    ( is_nonterminal(Module:Head) -> tokens_of(Head, Key) ; Key = any ),
    once(offset(Most, ( normal_clause(Module:Head, _, _), nonvar(Key) ))).

own_sources(Module:Head, ReadsTokens, Sources) :-
    (   predicate_property(Module:Head, ssu)
    ->  findall(Source, rule_as_clause(Module:Head, Source), Read)
    ;   findall(clause(Head, Body, Reference), normal_clause(Module:Head, Body, Reference), Read)
    ),
    (   goal_traits(Module:Head, Traits),
        memberchk(updates, Traits)
    ->  maplist(with_pieces(Module:Head, ReadsTokens), Read, Sources)
    ;   Sources = Read
    ).

with_pieces(Predicate, ReadsTokens, clause(Head, Body0, Clause), clause(Head, Body, Clause)) :-
    ( is_nonterminal(Predicate) -> IsUnmarked = false ; IsUnmarked = ReadsTokens ),
    piece_obstacles(IsUnmarked, Obstacles),
    in_pieces(Obstacles, Body0, Body).

% A fact is given as it matched. A rule is given as it is written, since one that had taken over
% the pattern would hand on copies of the tokens.
matching_definition(predicate(Module, Name, Arity), Pattern, Program, Speculation,
                    definition(Name, Traits, callee(clauses, Owner, Clauses))) :-
    Owner = Module:Name/Arity,
    compound_name_arguments(Pattern, _, Arguments),
    Head =.. [Name|Arguments],
    compound_name_arguments(Matched, v, Arguments),
    findall(Found,
            ( candidate_clause(Module:Head, Form, Reference),
              (   Form == fact
              ->  Found = [clause(Matched, plain, [], clause(Reference))]-false
              ;   cached(Program, rule(Reference, Speculation), Found,
                         translated_rule(Owner, Reference, Program, Speculation, Found))
              )
            ),
            Pairs),
    ( member(_-IgnoresCatch, Pairs), IgnoresCatch == true -> Traits = [speculative] ; Traits = [] ),
    pairs_keys(Pairs, Lists),
    append(Lists, Clauses).

% Where Prolog's indexing leaves many rules, they may differ in the token that they begin with.
candidate_clause(Module:Head, Form, Reference) :-
    most_clauses(Most),
    (   \+ \+ offset(Most, matching_clause(Module:Head, rule, _)),
        tokens_of(Head, Tokens),
        functor(Head, Name, Arity),
        cached(word_index(Module, Name, Arity), Index, rule_index(Module:Head, Index)),
        indexed_entries(Index, Tokens, References)
    ->  Form = rule,
        member(Reference, References)
    ;   matching_clause(Module:Head, Form, Reference)
    ).

rule_index(Module:Goal, Index) :-
    general_head(Goal, Head),
    tokens_of(Head, Tokens),
    findall(Tokens-Reference,
            ( normal_clause(Module:Head, Body, Reference), leading_unifications(Body) ),
            Pairs),
    new_word_index(Pairs, Index).

tokens_of(Head, Tokens) :-
    functor(Head, _, Arity),
    Arity >= 2,
    Position is Arity-1,
    arg(Position, Head, Tokens).

leading_unifications(Body) :-
    ( Body = [unify(A, B)|Rest] -> A = B, leading_unifications(Rest) ; true ).

translated_rule(Module:Name/Arity, Reference, Program, Speculation, Translated) :-
    functor(Head, Name, Arity),
    clause_by_reference(Reference, Module:Head, Body),
    with_pieces(Module:Head, true, clause(Head, Body, Reference), Source),
    translated([Source], Module:Name/Arity, Program, Speculation, Translated).
