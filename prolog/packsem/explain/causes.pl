:- module(packsem_causes,
          [ grammar_causes/2,           % +Start, -Causes
            grammar_rows/2              % +Start, -Rows
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../core/native_chart').
:- use_module('../core/terms').
:- use_module('../grammar/cache').
:- use_module('../grammar/closures', [is_simple_start/1]).
:- use_module('../program/control').
:- use_module('../program/predicates').
:- use_module(accumulators).
:- use_module(comparisons).
:- use_module(needs).

/** <module> Which arguments of a grammar are packed, and which goals stand in the way

The chart has an analysis (cpp/grammar/demands.h) that traces what a goal inspects back to the
arguments that it comes from. To learn which goal is to blame for which argument, it is run once for
each suspect, on a copy of the grammar in which no other goal inspects anything. needs.pl says which
goals are suspects.

The analysis reads a goal's _modes_ (cpp/grammar/rules.h). Of those, `known` means that the goal may
inspect the variable, `input` that it needs it whole, and `built` that it only passes it on.
*/

%!  grammar_causes(+Start, -Causes:list) is det.
%
%   A cause is cause(Need, Goal, Location, Arguments), with Name//Arity-Position for each
%   argument that it costs. Need is one of goal_need/2, `passed_down` if Goal inspects what a
%   recursion hands to it, or `unified` if Goal is two phrases whose results must be the same.

grammar_causes(Start, Causes) :-
    grammar_needs(Start, Rules, Needs, Origins),
    arg(2, Rules, Plain),
    call_graph(Plain, Graph),
    findall(Cause,
            ( cause(Rules, Graph, Needs, Origins, Cause) ; unifying_cause(Rules, Needs, Cause) ),
            Repeated),
    each_once(Repeated, Causes).

%!  grammar_rows(+Start, -Rows:list) is det.
%
%   Start is Module:Body. Rows are those of packed_report/2.

grammar_rows(Start, Rows) :-
    grammar_needs(Start, Rules, Needs, Origins),
    arg(3, Rules, Goals),
    maplist(as_needed, Needs, Goals, Costly),
    rows(Rules, Costly, Needs, Origins, Rows).

grammar_needs(Start, Rules, Needs, Origins) :-
    must_be_defined(Start),
    grammar_source(Start, report, _, grammar(Rules, OriginList, _)),
    arg(3, Rules, Goals),
    maplist(need_of, Goals, Needs),
    compound_name_arguments(Origins, origins, OriginList).

must_be_defined(Module:Body) :-
    ( ( is_list(Body) ; string(Body) ) -> true ; must_be(callable, Body) ),
    (   is_simple_start(Body),
        extended(Body, [_, _], Goal),
        \+ definition(Module:Goal, _)
    ->  functor(Body, Name, Arity),
        existence_error(nonterminal, Module:Name//Arity)
    ;   true
    ).

need_of(goal(_, Code, _, _), Need) :-
    arg(1, Code, Goal),
    goal_need(system:Goal, Need).

% Some needs stop packing whatever the arguments are. The others matter only if they reach an
% argument of unbounded size: one that a recursion passes down, or one that a phrase returns.
cause(Rules, Graph, Needs, Origins, cause(Need, Goal, Location, Arguments)) :-
    nth0(Number, Needs, Own),
    Own \== bounded,
    origin(Number, Origins, Goal, Location),
    (   memberchk(Own, [state, constraint, enumerated(_), postponed])
    ->  Need-Arguments = Own-[]
    ;   arg(3, Rules, Goals),
        foldl(only(Number), Goals, Alone, 0, _),
        classes(Rules, Alone, Classes),
        findall(Name-Position,
                ( classified(Classes, _, Name, Position, argument(_, 1, _, AtExit, _)),
                  AtExit \== []
                ),
                Found),
        (   ( Own == walk ; Found == [] ),
            accumulator_above(Graph, Number, is_passed_down(Classes), NonTerminal-Position)
        ->  classified(Classes, NonTerminal, Name, Position, _),
            Need-Arguments = passed_down-[Name-Position]
        ;   Found \== [],
            Need = Own,
            sort(Found, Arguments)
        )
    ).

unifying_cause(Rules, Needs, cause(unified, Calls, Location, [Name-Position])) :-
    Rules = rules(_, Plain, Goals),
    maplist(as_needed, Needs, Goals, Costly),
    classes(Rules, Costly, Classes),
    unified_results(Plain, grows(Classes), Found),
    member(unified(Source, Calls, NonTerminal-Position), Found),
    classified(Classes, NonTerminal, Name, Position, _),
    ( compound(Source) -> arg(1, Source, Clause) ; Clause = none ),
    clause_location(Clause, Location).

grows(Classes, NonTerminal-Position) :-
    classified(Classes, NonTerminal, _, Position, argument(_, 1, _, _, _)).

is_passed_down(Classes, NonTerminal-Position) :-
    classified(Classes, NonTerminal, _, Position, argument(_, 1, AtCall, _, _)),
    AtCall \== [].

% Only the Wanted goal demands anything, so that what the analysis finds is due to it.
only(Wanted, Goal0, Goal, Number, Next) :-
    Next is Number+1,
    (   Number == Wanted
    ->  with_modes([known-input], Goal0, Goal)
    ;   with_modes([known-built, input-free, symbol-free], Goal0, Goal)
    ).

% A goal that walks a term passes it on packed. One that needs it whole takes it as input.
as_needed(Need, Goal0, Goal) :-
    ( memberchk(Need, [whole(_), enumerated(_)]) -> Mode = input ; Mode = built ),
    with_modes([known-Mode], Goal0, Goal).

with_modes(Changes, goal(Variables, Code, Modes0, Traits), goal(Variables, Code, Modes, Traits)) :-
    maplist(changed(Changes), Modes0, Modes).

changed(Changes, Old, New) :-
    ( memberchk(Old-Changed, Changes) -> New = Changed ; New = Old ).

% The chart unfolds a helper wherever it is called, so one goal in the text may be many.
each_once(Causes, Distinct) :-
    findall((Location-Need-Name/Arity)-Cause,
            ( member(Cause, Causes),
              Cause = cause(Need, Goal, Location, _),
              functor(Goal, Name, Arity, _)
            ),
            Keyed),
    sort(1, @<, Keyed, Sorted),
    pairs_values(Sorted, Distinct).

classes(rules(NonTerminals, Rules, _), Goals, Classes) :-
    compile_grammar(rules(NonTerminals, Rules, Goals), Grammar),
    classification(Grammar, Pairs),
    compound_name_arguments(Classes, classes, Pairs).

% Argument is as from classification/2. The parts that the chart splits rules into are left out.
classified(Classes, NonTerminal, Name, Position, Argument) :-
    ( integer(NonTerminal) -> Index is NonTerminal+1 ; true ),
    arg(Index, Classes, Name-Arguments),
    strip_module(Name, _, _//Arity),
    nth1(Position, Arguments, Argument),
    Position =< Arity.

% The chart copies a nonterminal for each closure that it is given. The row of an argument is that
% of the copy where it is packed least, which has the lowest Rank.
rows(Rules, Goals, Needs, Origins, Rows) :-
    classes(Rules, Goals, Classes),
    findall(Name-Number, nth0(Number, Needs, enumerated(Name)), Enumerated),
    findall(Name/Position-(Rank-Use),
            ( classified(Classes, _, Name, Position, Argument),
              (   strip_module(Name, _, Plain),
                  memberchk(Plain-Number, Enumerated)
              ->  Rank = 1,
                  blame(Number, Origins, unpacked, Use)
              ;   use(Argument, Origins, Rank, Use)
              )
            ),
            Uses),
    msort(Uses, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(argument(Name, Position, Use), member(Name/Position-[_-Use|_], Groups), Rows).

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
    origin(Number, Origins, Goal, Location),
    Use =.. [Kind, Goal, Location].

origin(Number, Origins, Goal, Location) :-
    Index is Number+1,
    arg(Index, Origins, Qualified-Clause),
    unqualified(Qualified, Goal),
    clause_location(Clause, Location).

unqualified(Qualified, Goal) :-
    (   nonvar(Qualified),
        Qualified = Module:Inner,
        atom(Module)
    ->  Goal = Inner
    ;   is_control(Qualified)
    ->  Qualified =.. [Name|Parts],
        maplist(unqualified, Parts, Plain),
        Goal =.. [Name|Plain]
    ;   Goal = Qualified
    ).
