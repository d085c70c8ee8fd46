:- module(packsem_report,
          [ argument_report/2,          % +Start, -Rows
            print_report/1              % +Rows
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../core/native').
:- use_module('../core/terms').
:- use_module('../grammar/cache').
:- use_module('../grammar/closures', [is_simple_start/1]).
:- use_module('../program/predicates').

/** <module> Tells the grammar writer which arguments are packed, and why not */

%!  argument_report(+Start, -Rows:list) is det.
%
%   See packed_report/2.

argument_report(Module:Body, Rows) :-
    must_be_defined(Module:Body),
    catch(grammar_source(Module:Body, postponing, _, Source),
          packsem_outcome(needs_prolog),
          grammar_source(Module:Body, prolog, _, Source)),
    Source = grammar(Rules, OriginList, _),
    compile_grammar(Rules, Grammar),
    classification(Grammar, Pairs),
    compound_name_arguments(Origins, origins, OriginList),
    findall(Name/Position-(Rank-Use),
            ( member(Name-Arguments, Pairs),
              strip_module(Name, _, _//Arity),
              nth1(Position, Arguments, Argument),
              Position =< Arity,
              use(Argument, Origins, Rank, Use)
            ),
            Uses),
    % A nonterminal may have several copies. The least packed one speaks for all.
    msort(Uses, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(argument(Name, Position, Use), member(Name/Position-[_-Use|_], Groups), Rows).

must_be_defined(Module:Body) :-
    ( ( is_list(Body) ; string(Body) ) -> true ; must_be(callable, Body) ),
    (   is_simple_start(Body),
        extended(Body, [_, _], Goal),
        \+ definition(Module:Goal, _)
    ->  functor(Body, Name, Arity),
        existence_error(nonterminal, Module:Name//Arity)
    ;   true
    ).

use(argument(IsFeature, Grows, AtCall, AtExit, IsWhole), Origins, Rank, Use) :-
    (   AtExit \== []
    ->  ( IsWhole == 1 -> Rank-Kind = 1-unpacked ; Rank-Kind = 2-partly_unpacked ),
        blame(AtExit, Origins, Kind, Use)
    ;   AtCall \== []
    ->  Rank = 3,
        blame(AtCall, Origins, passed_down, Use)
    ;   IsFeature == 0
    ->  Rank-Use = 6-packed
    ;   Grows == 0
    ->  Rank-Use = 4-feature
    ;   Rank-Use = 5-packed_with_features
    ).

blame(Number, Origins, Kind, Use) :-
    Index is Number+1,
    arg(Index, Origins, Qualified-Clause),
    unqualified(Qualified, Goal),
    clause_location(Clause, Location),
    Use =.. [Kind, Goal, Location].

unqualified(Qualified, Goal) :-
    (   nonvar(Qualified),
        Qualified = Module:Inner,
        atom(Module)
    ->  Goal = Inner
    ;   compound(Qualified),
        compound_name_arguments(Qualified, Name, Parts),
        memberchk(Name, [',', ;, ->, *->, \+])
    ->  maplist(unqualified, Parts, Plain),
        compound_name_arguments(Goal, Name, Plain)
    ;   Goal = Qualified
    ).

%!  print_report(+Rows:list) is det.

print_report(Rows) :-
    forall(member(argument(Name, Position, Use), Rows),
           ( format("~q, argument ~d: ", [Name, Position]), print_use(Use), nl )).

print_use(packed) :- !, write(packed).
print_use(feature) :- !, write('a feature').
print_use(packed_with_features) :- !, write('packed, apart from its features').
print_use(Use) :-
    Use =.. [Kind, Goal, Location],
    blame_text(Kind, Text),
    \+ \+ ( numbervars(Goal, 0, _, [singletons(true)]),
            format("~w ~W", [Text, Goal, [quoted(true), numbervars(true), max_depth(12)]])
          ),
    ( Location = File:Line -> format(" at ~w:~d", [File, Line]) ; true ).

blame_text(unpacked, 'not packed, because of').
blame_text(partly_unpacked, 'partly packed, because of').
blame_text(passed_down, 'packed, but what callers bind is passed down for').
