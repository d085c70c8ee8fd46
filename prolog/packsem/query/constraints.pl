:- module(packsem_constraints,
          [ settle/6,                   % +Readings0, @Term, +Limit, -Readings, -Open, -KeepsOrder
            settle_below/5,             % +Readings0, @Term, +Limit, -Readings, -Open
            constrained_variables/3,    % +Readings, @Term, -Variables
            waking_values/4,            % +Readings, +Limit, -Group, -Pairs
            repeats/3                   % @Observed, +Pair, -Repeats
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../goals/chart_goals', [only_disequalities/1]).
:- use_module(readings).
:- use_module(triggers).

/** <module> Queries on variables that carry dif/2, freeze/2 or other constraints

A reading counts as often as its values can be unified with the variables. Asking
for the values of all constrained variables at once is always right, but may be
exponential. So each group of connected constraints that cannot affect another is
first applied by itself, as a filter.
*/

%!  settle(+Readings0, @Term, +Limit:nonneg, -Readings, -Open:list,
%!         -KeepsOrder:boolean) is semidet.
%
%   Readings satisfies all constraints but those on the variables Open, which
%   include all that bear on Term. Fails if that leaves no reading.

settle(Readings0, Term, Limit, Readings, Open, KeepsOrder) :-
    groups(Readings0, Term, Groups),
    term_variables(Term, Asked),
    settle_groups(Groups, Asked, Limit, Readings0, Readings, Open, KeepsOrder).

%!  settle_below(+Readings0, @Term, +Limit:nonneg, -Readings, -Open:list) is semidet.
%
%   As settle/6, but leaves open only the constraints that might bind a part of Term.

settle_below(Readings0, Term, Limit, Readings, Open) :-
    groups(Readings0, Term, Groups),
    arg(3, Readings0, Vars),
    term_variables(Vars, Decided),
    term_variables(Decided-Term, All),
    append(Decided, Undecided, All),
    settle_groups(Groups, Undecided, Limit, Readings0, Readings, Open, _).

settle_groups(Groups, Asked, Limit, Readings0, Readings, Open, KeepsOrder) :-
    (   Asked == [],
        copy_term(Groups, _, Goals),
        only_disequalities(Goals)
    ->  Independent = true
    ;   Independent = false
    ),
    foldl(settle_group(Asked, Independent, Limit), Groups,
          state(Readings0, [], true), state(Readings, Open, KeepsOrder)).

settle_group(Asked, Independent, Limit, Group, state(Readings0, Open0, Order0), State) :-
    (   \+ shares_variable(Asked, Group),
        values(Readings0, Group, Limit, Pairs),
        ( Independent == true ; maplist(is_decided(Readings0, Group), Pairs) ),
        maplist(repeats(Group), Pairs, Repeats),
        \+ ( member(Repeat, Repeats), Repeat > 1 )
    ->  kept_values(Readings0, Group, Repeats, Limit, Readings, Order1),
        ( Order1 == true -> Order = Order0 ; Order = false ),
        State = state(Readings, Open0, Order)
    ;   append(Open0, Group, Open),
        State = state(Readings0, Open, Order0)
    ).

% Nothing that another constraint binds can then reach this group.
is_decided(dEnv(_, _, Vars), Group, Values-_) :-
    maplist(ground_if_in(Vars), Group, Values).

ground_if_in(Vars, Variable, Value) :-
    ( ground(Value) -> true ; \+ shares_variable(Vars, Variable) ).

%!  waking_values(+Readings, +Limit:nonneg, -Group:list, -Pairs:list(pair)) is nondet.
%
%   Whatever a reading wakes is woken by unifying some Group with a value among its Pairs.

waking_values(Readings, Limit, Group, Pairs) :-
    groups(Readings, [], Groups),
    waking_values(Groups, [], Readings, Limit, Group, Pairs).

waking_values([], Undecided, Readings, Limit, Undecided, Pairs) :-
    Undecided \== [],
    values(Readings, Undecided, Limit, Pairs).
waking_values([First|Groups], Undecided0, Readings, Limit, Group, Pairs) :-
    values(Readings, First, Limit, Own),
    (   maplist(is_decided(Readings, First), Own)
    ->  (   Group-Pairs = First-Own
        ;   waking_values(Groups, Undecided0, Readings, Limit, Group, Pairs)
        )
    ;   append(Undecided0, First, Undecided),
        waking_values(Groups, Undecided, Readings, Limit, Group, Pairs)
    ).

%!  constrained_variables(+Readings, @Term, -Variables:list) is det.

constrained_variables(Readings, Term, Variables) :-
    groups(Readings, Term, Groups),
    append(Groups, Variables).

% Each group is the variables that some connected constraints mention.
groups(dEnv(_, _, Vars), Term, []) :-
    term_attvars(Vars-Term, []),
    !.
groups(dEnv(_, _, Vars), Term, Groups) :-
    term_variables(Vars-Term, Variables),
    include(attvar, Variables, Attributed),
    idle_triggers(Vars, Term, Idle),
    exclude(shares_variable(Idle), Attributed, Constrained),
    foldl(add_to_group, Constrained, [], Reversed),
    reverse(Reversed, Groups).

add_to_group(Variable, Groups0, [Group|Apart]) :-
    term_attvars(Variable, Connected),
    maplist(get_attrs, Connected, Attributes),
    partition(shares_variable(Connected-Attributes), Groups0, Touching, Apart),
    term_variables(Touching-Connected-Attributes, Group).

%!  repeats(@Observed, +Pair, -Repeats:nonneg) is det.
%
%   Repeats is how often Observed unifies with the value of a Value-Count pair.

repeats(Observed, Value-_, Repeats) :-
    aggregate_all(count, Observed = Value, Repeats).
