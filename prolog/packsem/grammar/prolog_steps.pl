:- module(packsem_prolog_steps,
          [ new_run/5,                  % +Pairs, +Code, +Traits, +Shown, -Run
            moded_run/4,                % +Goal, +Modes, +Traits, -Run
            opaque_run/3,               % +Items, +Compilation, -Run
            test_runs/5,                % +Arrow, +Condition, +Compilation, -IfTrue, -IfFalse
            variable_modes/3,           % +Goal, +Modes, -Pairs
            argument_modes//2           % +Mode, +Term
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../core/terms').
:- use_module('../program/predicates').
:- use_module(compilation).
:- use_module(items).
:- use_module(modes).
:- use_module(reach).

/** <module> The parts of a rule that Prolog runs

Such an item is a _run_: run(Values, Goal, IsTail). Goal is goal(Number, Variables, Code, Modes,
Traits, Shown), as compile_grammar/2 describes it, with Number still unbound, and Shown as the user
wrote it. The rule unifies Values with the Variables of each solution.
*/

%!  new_run(+Pairs:list(pair), +Code, +Traits:list, +Shown, -Run) is det.
%
%   Pairs are Variable-Mode. A variable may have several modes.

new_run(Pairs, Code, Traits, Shown, run(Variables, Goal, false)) :-
    pairs_keys_values(Pairs, List, Modes),
    compound_name_arguments(Variables, v, List),
    Goal = goal(_, Variables, Code, Modes, Traits, Shown).

% The run's first variable has the mode `fresh`. The rule unifies it with Value afterwards.
with_outcome(run(Variables, Goal, IsTail), Value, run(Values, Goal, IsTail)) :-
    Variables =.. [v, _|Others],
    Values =.. [v, Value|Others].

%!  moded_run(+Goal, +Modes:list, +Traits:list, -Run) is det.

moded_run(Module:Goal, [input, fresh], Traits, Run) :-
    !,
    Goal =.. [Name, Input, Output],
    Renamed =.. [Name, Input, New],
    argument_modes(input, Input, Pairs, []),
    new_run([New-fresh|Pairs], goal(Module:Renamed), Traits, Module:Goal, General),
    with_outcome(General, Output, Run).
moded_run(Module:dif(A, B), [input, input], Traits, Run) :-
    symbol_test(dif(A, B), _),
    !,
    moded_run(Module:dif(A, B), [symbol, symbol], Traits, Run).
moded_run(Goal, Modes, Traits, Run) :-
    variable_modes(Goal, Modes, Pairs),
    new_run(Pairs, goal(Goal), Traits, Goal, Run).

%!  variable_modes(+Goal, +Modes:list, -Pairs:list(pair)) is semidet.

variable_modes(_:Goal, Modes, Pairs) :-
    extended(Goal, [], Plain),
    Plain =.. [_|Arguments],
    foldl(argument_modes, Modes, Arguments, Pairs, []).

%!  argument_modes(+Mode:atom, +Term)// is semidet.

argument_modes(head, List) -->
    !,
    { is_list(List), List = [First|Rest] },
    argument_modes(input, First),
    argument_modes(built, Rest).
argument_modes(symbol, Term) -->
    { nonvar(Term) },
    !,
    argument_modes(free, Term).
argument_modes(Mode, Term) -->
    { term_variables(Term, Variables) },
    foldl(with_mode(Mode), Variables).

with_mode(Mode, Variable) --> [Variable-Mode].

%!  opaque_run(+Items:list, +Compilation, -Run) is det.
%
%   Prolog runs Items, if the chart knows their arguments in full when it gets there.

opaque_run(Items, Compilation, run(Values, Goal, IsTail)) :-
    (   Items = [call(Module:NonTerminal, IsTail)]
    ->  extended(NonTerminal, [S0, S], Extended),
        Called = Module:Extended
    ;   IsTail = false,
        (   memberchk(Items, [[goal(Called)], [piece(Called)]])
        ->  true
        ;   items_goal(Items, S0, S, Called)
        )
    ),
    run_of_items(Items, [], reading(Called, S0, S), Compilation, run(Values, Goal, _)).

%!  test_runs(+Arrow, +Condition:list, +Compilation, -IfTrue, -IfFalse) is det.
%
%   The first steps of the two branches of an if-then-else. They share one goal, which runs
%   Condition and tells the outcome, so that it is run once.

test_runs(Arrow, Condition, Compilation, IfTrue, IfFalse) :-
    items_goal(Condition, S0, S1, Goal),
    Conditional =.. [Arrow, Goal, (Outcome = true, S = S1)],
    run_of_items(Condition, [Outcome-fresh],
                 reading((Conditional ; Outcome = false, S = S0), S0, S), Compilation, Run),
    with_outcome(Run, true, IfTrue),
    with_outcome(Run, false, IfFalse).

run_of_items(Items, Own, reading(Goal, S0, S), Compilation, Run) :-
    code(Items, Goal, S0, S, Code0, Traits),
    code_for_chart(Code0, Compilation, Code),
    foldl(item_inputs, Items, Pairs, []),
    % The report has to assume that an opaque goal builds its results from its other arguments.
    (   variant(Compilation, report)
    ->  findall(Index, nth1(Index, Pairs, _-known), Indices),
        maplist(built_too(Pairs), Indices, Built)
    ;   Built = []
    ),
    append([Own, Pairs, Built], All),
    shown(Items, Shown),
    new_run(All, Code, [impure|Traits], Shown, Run).

built_too(Pairs, Index, Variable-built) :-
    nth1(Index, Pairs, Variable-_).

item_inputs(not(Items)) -->
    !,
    foldl(item_inputs, Items).
item_inputs(Item) -->
    { is_symbol_test(Item, Tested) },
    !,
    argument_modes(symbol, Tested).
item_inputs(goal(Goal)) -->
    { definition(Goal, Predicate), known_modes(Predicate, [input, input], [impure]) },
    !,
    argument_modes(input, Goal).
item_inputs(Item) -->
    argument_modes(known, Item).

code(Items, Goal, S0, S, Code, Traits) :-
    (   \+ touches_tokens(Items)
    ->  Code = goal(Goal),
        Traits = []
    ;   Code = reading(Goal, S0, S),
        (   only_peeks(Items)
        ->  Traits = [reads]
        ;   Traits = [reads, consumes, runs(Items)]
        )
    ).

% As the user would write it.
shown([], []).
shown([Item|Items], Shown) :-
    shown_item(Item, First),
    ( Items == [] -> Shown = First ; Shown = (First, Rest), shown(Items, Rest) ).

shown_item(token(Token), [Token]).
shown_item(push_back(Tokens), push_back(Tokens)).
shown_item(call(NonTerminal, _), NonTerminal).
shown_item(goal(Goal), Goal).
shown_item(piece(Goal), Goal).
shown_item(unify(A, B), A = B).
shown_item(cut, !).
shown_item(not(Items), \+ Shown) :-
    shown(Items, Shown).
shown_item(or(Either, Or), (A ; B)) :-
    maplist(shown, [Either, Or], [A, B]).
shown_item(if(Arrow, Condition, Then, Else), (Conditional ; C)) :-
    maplist(shown, [Condition, Then, Else], [A, B, C]),
    Conditional =.. [Arrow, A, B].
