:- module(packsem_comparisons,
          [ unified_results/3           % +Rules, :Grows, -Found
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../core/terms').

/** <module> Finds the rules that unify the results of two phrases

`twice(T) --> tree(T), [and], tree(T)` has no goal, yet it compares each reading of one phrase with
those of the other. `list(In, Out) --> item(In, Mid), list(Mid, Out)` shares a variable too, but
only one side gives it a value. So an argument counts as a _result_ only if its rules leave nothing
in it for the caller to fill in.

Rules and nonterminals are those of compile_grammar/2. An _argument_ is NonTerminal-Position.
*/

:- meta_predicate unified_results(+, 1, -).

%!  unified_results(+Rules:list, :Grows, -Found:list) is det.
%
%   Found has unified(Source, Calls, Argument) for each rule with two Calls that have one variable
%   as a result. Grows holds for both arguments, of which Argument is the first.

unified_results(Rules, Grows, Found) :-
    map_list_to_pairs(arg(1), Rules, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, RulesOf),
    convlist(unifies_results(RulesOf, Grows), Rules, Found).

unifies_results(RulesOf, Grows, rule(_, _, Steps, Source), unified(Source, (One, Other), First)) :-
    append(_, [call(One, Left, _)|Later], Steps),
    variable_argument(One, Position, Variable),
    First = Left-Position,
    member(call(Other, Right, _), Later),
    variable_argument(Other, OtherPosition, Same),
    Same == Variable,
    Arguments = [First, Right-OtherPosition],
    maplist(Grows, Arguments),
    empty_assoc(Seen),
    are_results(Arguments, RulesOf, Seen),
    !.

variable_argument(Call, Position, Variable) :-
    compound(Call),
    arg(Position, Call, Variable),
    var(Variable).

% An argument is a result if those are that its rules build it from.
are_results([], _, _).
are_results([Argument|Agenda0], RulesOf, Seen0) :-
    (   get_assoc(Argument, Seen0, _)
    ->  Agenda-Seen = Agenda0-Seen0
    ;   put_assoc(Argument, Seen0, true, Seen),
        Argument = NonTerminal-Position,
        get_assoc(NonTerminal, RulesOf, Rules),
        foldl(built_from(Position), Rules, Agenda, Agenda0)
    ),
    are_results(Agenda, RulesOf, Seen).

built_from(Position, rule(_, Head, Steps, _)) -->
    { arg(Position, Head, Term), term_variables(Term, Variables) },
    foldl(bound_by(Steps), Variables).

% Fails if no step has the variable. A token or a goal is taken to bind it.
bound_by(Steps, Variable) -->
    { member(Step, Steps), occurs_in(Step, Variable) },
    !,
    (   { Step = call(Call, NonTerminal, _) }
    ->  { once(( arg(Position, Call, Term), occurs_in(Term, Variable) )) },
        [NonTerminal-Position]
    ;   []
    ).
