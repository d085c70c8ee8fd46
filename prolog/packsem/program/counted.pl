:- module(packsem_counted,
          [ counted_body/3,             % +Body, -Goal, -Size
            deferred_goal/2,            % +Body, -Goal
            deferred_existential/2,     % +Goal, -Counted
            closed_body/3,              % +Module, +Goal, -Body
            is_known/1                  % @Closure
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../core/terms').
:- use_module(builtins, [known_effects/2]).
:- use_module(clauses).
:- use_module(control).
:- use_module(copies).
:- use_module(effects).
:- use_module(predicates).
:- use_module(trial).
:- use_module(undo).

/** <module> A copy of the user's program that counts its steps

The copy is what a trial runs: see trial.pl. For example,

    np(N) --> det, noun(N), { assertz(seen(N)) }, pps.

is copied as this, where det//0 and noun//1 are _leaves_, which call none of the user's predicates:

    '$counted np'(N, S0, S) :-
        det(S0, S1), noun(N, S1, S2), changing(assertz(seen(N))), step, '$counted pps'(S2, S).

A library predicate is called as it is, with closures that lead to the copy. A goal that is only
known when it runs is looked up then: see late_calls.pl.

A _walk_ is `deferred`, which leaves every goal to late_calls.pl, or a trie that has,
for each predicate met so far, the name under which the copy calls it. The clauses of the copy have
a key of their own, since a look-up would copy them.
*/

:- public unless_rules_change/1.

%!  counted_body(+Body:list, -Goal, -Size) is semidet.
%
%   Goal runs the normal Body on the copy, which is brought up to date. It holds for the
%   copies_edition/1 that there was before. Size is size(Predicates, HasCuts), of the user's
%   predicates that it reaches. Fails if Prolog refuses a clause of the copy.

counted_body(Body, Goal, size(Predicates, HasCuts)) :-
    trie_new(Walk),
    branch(Walk, Body, Counted),
    % Prolog would compile a conjunction each time that it is called.
    ( Counted = [goal(packsem_trial:step), goal(Goal)] -> true ; body_goal(Counted, Goal) ),
    findall(Copy, trie_gen(Walk, clauses(_), Copy), Copies),
    store_copies(Copies),
    ( trie_lookup(Walk, has_cuts, _) -> HasCuts = true ; HasCuts = false ),
    aggregate_all(count, trie_gen(Walk, _:_), Predicates),
    trie_destroy(Walk).

%!  deferred_goal(+Body:list, -Goal) is det.
%!  deferred_existential(+Goal, -Counted) is semidet.
%
%   For what has been put together at run time. These keep the control, or the variables before
%   `^`, and read no clause.

deferred_goal(Body, Goal) :-
    counted_goal(Body, deferred, Goal).

deferred_existential(Goal, Counted) :-
    phrase(closure(^, Goal, deferred, Counted), []).

counted_goal(Body, Walk, Goal) :-
    branch(Walk, Body, Counted),
    body_goal(Counted, Goal).

elements([], _) -->
    [].
elements([Element|Elements], Walk) -->
    element(Element, Walk),
    elements(Elements, Walk).

element(Element, Walk) -->
    (   { Element = goal(Goal) }
    ->  ( { Walk == deferred } -> [goal(packsem_late_calls:counted_call(Goal))] ; goal(Goal, Walk) )
    ;   { map_bodies(branch(Walk), Element, Counted) }
    ->  [Counted]
    ;   [Element]
    ).

branch(Walk, Body, Counted) :-
    phrase(elements(Body, Walk), Counted).

                 /*******************************
                 *             GOALS            *
                 *******************************/

goal(Module:Goal, Walk) -->
    (   { definition(Module:Goal, Home:Head) }
    ->  (   { was_met(Home:Head, Walk) ; is_users(Home:Head) }
        ->  users_goal(Module:Goal, Home:Head, Walk)
        ;   other_goal(Module:Goal, Home:Head, Walk)
        )
    ;   { checked_call(Module:Goal, Checked) },
        [goal(Checked)]
    ).

% is_users/1 takes time for each clause of a dynamic predicate.
was_met(Home:Head, Walk) :-
    functor(Head, Name, Arity),
    trie_lookup(Walk, Home:Name/Arity, _).

is_users(Home:Head) :-
    \+ is_library(Home),
    \+ known_effects(Home:Head, _),
    once(( is_table_of_facts(Home:Head) ; is_readable(Home:Head) ; has_readable_rules(Home:Head) )).

users_goal(Module:Goal, Home:Head, Walk) -->
    (   { predicate_property(Home:Head, tabled) }
    ->  [goal(packsem_trial:before_effect(table)), goal(Module:Goal)]
    ;   { predicate_property(Home:Head, thread_local), \+ is_table_of_facts(Home:Head) }
    ->  [goal(packsem_trial:stop_trial(thread_local)), goal(Module:Goal)]
    ;   { ( copy_name(Home:Head, Walk, Name) -> true ; functor(Head, Name, _) ),
          renamed(Goal, Name, Renamed),
          (   Home \== Module,
              predicate_property(Home:Head, meta_predicate(Declaration))
          ->  Declaration =.. [_|Kinds],
              Renamed =.. [Name|Arguments0],
              maplist(as_passed(Module), Kinds, Arguments0, Arguments),
              Call =.. [Name|Arguments]
          ;   Call = Renamed
          )
        },
        [goal(packsem_trial:step), goal(Home:Call)]
    ).

as_passed(Module, Kind, Argument, Passed) :-
    ( is_module_sensitive(Kind) -> Passed = Module:Argument ; Passed = Argument ).

renamed(Goal, Name, Renamed) :-
    ( compound(Goal) -> compound_name_arguments(Goal, _, Arguments) ; Arguments = [] ),
    Renamed =.. [Name|Arguments].

% A built-in, a library predicate, or one whose clauses do not tell all, such as a wrapped one.
other_goal(Module:Goal, Home:Head, Walk) -->
    (   { is_undoable(Home:Head) }
    ->  (   { keeps_rules(Module:Goal) }
        ->  []
        ;   [goal(packsem_counted:unless_rules_change(Module:Goal))]
        ),
        [goal(packsem_trial:changing(Module:Goal))]
    ;   { memberchk(Home:Head, [system:shift(_), system:shift_for_copy(_)]) }
    ->  [goal(packsem_trial:before_effect(continuation)), goal(Module:Goal)]
    ;   { direct_call(Module:Goal, Inner:Direct), closed_body(Inner, Direct, Body) }
    ->  (   { sub_goal(cut, Body) }
        ->  { counted_goal(Body, Walk, Counted) },
            [goal(system:call(Counted))]
        ;   elements(Body, Walk)
        )
    ;   { calls_closures_at_once(Home:Head, Kinds) }
    ->  { compound_name_arguments(Goal, Name, Arguments0) },
        closures(Kinds, Arguments0, Arguments1, Module, Walk),
        { with_stop_passed_on(Home:Name, Arguments1, Arguments),
          compound_name_arguments(Counted, Name, Arguments)
        },
        [goal(packsem_trial:step), goal(Module:Counted)]
    ;   { goal_effects(Module:Goal, Effects) },
        (   { memberchk(tabled, Effects) }
        ->  [goal(packsem_trial:before_effect(table))]
        ;   { memberchk(lasting, Effects), \+ is_repeatable(Home:Head) }
        ->  [goal(packsem_trial:before_effect(lasting))]
        ;   []
        ),
        [goal(Module:Goal)]
    ).

keeps_rules(Goal) :-
    (   Goal = _:nb_setval(_, _)
    ->  true
    ;   changed_clause(Goal, Head, Body),
        Body == true,
        ( definition(Head, Predicate) -> is_table_of_facts(Predicate) ; true )
    ).

%!  unless_rules_change(+Goal) is det.
%
%   The copy would not follow a change of the rules.

unless_rules_change(Goal) :-
    ( keeps_rules(Goal) -> true ; stop_trial(changes_rules) ).

                 /*******************************
                 *           CLOSURES           *
                 *******************************/

% Not so freeze/2, whose goal may end up in the result, nor our own, which read their closures.
calls_closures_at_once(Home:Head, Kinds) :-
    Home \== packsem,
    \+ memberchk(Head, [@(_, _), $(_)]),
    predicate_property(Home:Head, meta_predicate(Declaration)),
    known_effects(Home:Head, []),
    Declaration =.. [_|Declared],
    (   Home == yall
    ->  Declared = [_, _|Others],
        Kinds = [?, lambda_body|Others]
    ;   Kinds = Declared
    ).

closures([], [], [], _, _) -->
    [].
closures([Kind|Kinds], [Argument|Arguments], [Counted|Rest], Module, Walk) -->
    closure(Kind, Module:Argument, Walk, Counted),
    closures(Kinds, Arguments, Rest, Module, Walk).

% The list has the goals that must run before the call that takes the closure.
closure(Kind, Module:Argument, Walk, Counted) -->
    { strip_module(Module:Argument, Home, Closure) },
    (   { Kind == (^) }
    ->  (   { var(Closure) }
        ->  [goal(packsem_late_calls:counted_existential(Home:Closure, Counted))]
        ;   { Closure = Variables^Goal }
        ->  { Counted = Variables^Inner },
            closure(^, Home:Goal, Walk, Inner)
        ;   closure(0, Home:Closure, Walk, Counted)
        )
    ;   { Kind \== 0, direct_closure(Kind, Home:Closure, Walk, Direct) }
    ->  { Counted = Direct }
    ;   { Kind == (//) }
    ->  { Counted = packsem_late_calls:counted_phrase(Home:Closure) }
    ;   { Kind == 0, is_known(Closure), closed_body(Home, Closure, Body) }
    ->  { counted_goal(Body, Walk, Counted) }
    ;   { Kind == lambda_body }
    ->  [goal(packsem_trial:spend(10))],                % library(yall) copies and binds in Prolog
        { Counted = packsem_late_calls:counted_call(Home:Closure) }
    ;   { integer(Kind), Kind =< 7 }
    ->  { Counted = packsem_late_calls:counted_call(Home:Closure) }
    ;   { Counted = Argument }
    ).

% The closure names a predicate, and the copy needs no more than another name for it.
direct_closure(Kind, Module:Closure, Walk, Home:Direct) :-
    Walk \== deferred,
    is_known(Closure),
    (   Kind == (//)
    ->  Extra = [S0, S],
        dcg_body(Module, Closure, S0, S, Body)
    ;   integer(Kind),
        length(Extra, Kind),
        extended(Closure, Extra, Whole),
        closed_body(Module, Whole, Body)
    ),
    phrase(elements(Body, Walk), Counted),
    (   Counted == Body
    ->  Home:Direct = Module:Closure
    ;   Counted = [goal(packsem_trial:step), goal(Home:Call)],
        Call =.. Parts,
        append(Given, Last, Parts),
        Last == Extra
    ->  Direct =.. Given
    ).

%!  closed_body(+Module:atom, +Goal, -Body:list) is semidet.
%
%   Body is what call/1 makes of Goal, whatever is bound before that.

closed_body(Module, Goal, Body) :-
    normal_body(Module, Goal, Body),
    \+ has_open_goal(Body).

%!  is_known(@Closure) is semidet.

is_known(Closure) :-
    callable(Closure),
    Closure \= _:_.

with_stop_passed_on(system:Name, [Goal, Ball, Recovery], Arguments),
        memberchk(Name, [catch, catch_with_backtrace]) =>
    Arguments = [Goal, Ball, (packsem_trial:unless_stopped, Recovery)].
with_stop_passed_on(_, Arguments0, Arguments) =>
    Arguments = Arguments0.

                 /*******************************
                 *          PREDICATES          *
                 *******************************/

% Fails if the predicate needs no copy. One that recurs is met again while it is being copied.
copy_name(Home:Head, Walk, Name) :-
    functor(Head, Original, Arity),
    Key = Home:Original/Arity,
    (   trie_lookup(Walk, Key, Found)
    ->  true
    ;   is_table_of_facts(Home:Head)
    ->  trie_insert(Walk, Key, leaf),
        fail
    ;   name_of_copy(Home:Head, Name),
        trie_insert(Walk, Key, started(Name)),
        findall(Clause-IsSame, counted_clause(Home:Head, Name, Walk, Clause, IsSame), Pairs),
        (   memberchk(_-false, Pairs)
        ->  pairs_keys(Pairs, Clauses),
            trie_insert(Walk, clauses(Key), copy(Home:Head, Name, Clauses)),
            Found = copy(Name)
        ;   calls_users(Home:Head)
        ->  Found = as_it_is
        ;   Found = leaf
        ),
        trie_update(Walk, Key, Found)
    ),
    ( Found = started(Name) -> true ; Found = copy(Name) ).

counted_clause(Home:Head, Name, Walk, Clause, IsSame) :-
    normal_clause(Home:Head, Body, Reference),
    ( sub_goal(cut, Body) -> trie_update(Walk, has_cuts, true) ; true ),
    branch(Walk, Body, Calls),
    ( is_short(Body) -> without_leaf_steps(Walk, Calls, Fewer) ; Fewer = Calls ),
    with_step_on_return(Fewer, Counted),
    ( Counted == Body -> IsSame = true ; IsSame = false ),
    body_goal(Home, Counted, Goal),
    renamed(Head, Name, Copy),
    (   \+ predicate_property(Home:Head, ssu)
    ->  Clause = (Copy :- Goal)
    ;   rule_kind(Home:Head, Reference, guarded)
    ->  Clause = ?=>(Copy, Goal)
    ;   Clause = (Copy => Goal)
    ).
counted_clause(Home:Head, Name, _, (Copy => Head), true) :-
    predicate_property(Home:Head, ssu),                 % the original says that no rule matches
    renamed(Head, Name, Copy).

calls_users(Predicate) :-
    normal_clause(Predicate, Body, _),
    sub_goal(goal(Goal), Body),
    definition(Goal, Callee),
    is_users(Callee),
    !.

% Most calls are of the lexicon, and a few of those in a row cannot take long.
is_short(Body) :-
    \+ call_nth(sub_goal(goal(_), Body), 7).

without_leaf_steps(_, [], []).
without_leaf_steps(Walk, [Element|Elements], Body) :-
    (   Element == goal(packsem_trial:step),
        Elements = [goal(Home:Call)|_],
        functor(Call, Name, Arity, _),
        trie_lookup(Walk, Home:Name/Arity, leaf)
    ->  Body = Rest
    ;   map_bodies(without_leaf_steps(Walk), Element, Inner)
    ->  Body = [Inner|Rest]
    ;   Body = [Element|Rest]
    ),
    without_leaf_steps(Walk, Elements, Rest).

% The goals after a recursion run again for each of its solutions, at every depth.
with_step_on_return(Body, Counted) :-
    Step = goal(packsem_trial:step),
    (   append(Before, [goal(Module:Call)|After], Body),
        functor(Call, Name, _, _),
        is_name_of_copy(Name),
        memberchk(goal(_), After),
        \+ ( sub_goal(Element, After), Element == Step )
    ->  append(Before, [goal(Module:Call), Step|After], Counted)
    ;   Counted = Body
    ).
