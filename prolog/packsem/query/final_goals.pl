:- module(packsem_final_goals, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../grammar/closures').
:- use_module('../grammar/items').
:- use_module('../parse/by_chart').
:- use_module('../parse/strategy', []).
:- use_module('../program/cache').
:- use_module('../program/clauses').
:- use_module('../program/control').
:- use_module('../program/effects').
:- use_module('../program/predicates').
:- use_module(calls).
:- use_module(common_part).

/** <module> The chart and the interpreter in turn, for goals that follow the whole parse

    checked(Tree) --> sentence(Tree), { \+ odd(Tree) }.

The chart cannot run odd/1 on a packed tree, and the interpreter, which has no lookahead, parses a
large grammar many times more slowly. So the chart packs sentence//1, and packed_call/3 does the
rest.
*/

% On fewer rules the interpreter is as quick, and needs no second packing.
large_grammar(200).

:- multifile packsem_strategy:chart_then_call/2.

packsem_strategy:chart_then_call(Job, Answer) :-
    copy_term(Job, job(Task, Start, Input, Rest, Variables, Settings)),
    (   functor(Task, pack, _),
        Settings = settings(_, _, none, []),            % a margin needs the weights of the goals
        term_attvars(Variables, []),
        final_goals(Start, Front, Goal),
        is_large(Front),
        term_variables(Variables-Front, Decided),
        by_chart(features, job(Task, Front, Input, Rest, Decided, Settings), done(Parsed)),
        catch(after_goal(Parsed, Decided, Goal, Variables, Outcome),
              error(resource_error(packsem_memory), _),
              fail)
    ->  Answer = done(Outcome, interpreter([]))
    ;   Answer = passes(not_tried)
    ).

% Fails if goals are left waiting, since they would not run in their order.
after_goal(none, _, _, _, none).
after_goal(packed(Decided, none, Parsed), Decided, Goal, Variables, Outcome) :-
    (   call_on_readings(Goal, Parsed, Readings)
    ->  term_attvars(Readings, []),
        bind_shared(Readings),
        Outcome = packed(Variables, none, Readings)
    ;   Outcome = none
    ).

%!  final_goals(+Start, -Front, -Goal) is semidet.
%
%   Start, or its only rule, is the DCG body Front and then the pure Goal.

final_goals(Module:Body, Module:Front, system:Goal) :-
    dcg_items(Module, Body, Own),
    ( Own = [call(Called, _)] -> only_rule(Called, Items) ; Items = Own ),
    once(( append(Reading, Final, Items), \+ touches_tokens(Final) )),
    Final \== [],
    \+ has_cut(Final),
    reverse(Reading, Reversed),
    % As in the rule, the last nonterminal is not told where it must end.
    foldl(before, Reversed, {true}, Front),
    items_goal(Final, [], [], Goal),
    goal_effects(system:Goal, Effects),
    subtract(Effects, [weight], []).

only_rule(Module:NonTerminal, Items) :-
    extended(NonTerminal, [_, _], Goal),
    definition(Module:Goal, Home:Head),
    is_readable(Home:Head),
    \+ predicate_property(Home:Head, transparent),
    predicate_property(Home:Head, number_of_clauses(1)),
    once(normal_clause(Home:Head, Body, _)),
    clause_items(Head, Body, Written, Items),
    Written = NonTerminal.

before(token(Token), Body, ([Token], Body)).
before(call(NonTerminal, _), Body, (NonTerminal, Body)).

is_large(Module:Body) :-
    start_key(Module:Body, Key, Pattern),
    cached(rules_below(Key), Count, rules_below(Module:Pattern, Count)),
    large_grammar(Least),
    Count >= Least.

rules_below(Start, Count) :-
    reachable_predicates(system:phrase(Start, _), Predicates),
    aggregate_all(sum(Rules),
                  ( member(Predicate, Predicates),
                    predicate_property(Predicate, number_of_rules(Rules))
                  ),
                  Count).
