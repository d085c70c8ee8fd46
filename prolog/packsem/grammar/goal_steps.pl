:- module(packsem_goal_steps,
          [ classify_goals/4,           % +Items, +Compilation, +Head, -Classified
            rule_weight/3               % +Goal, +Compilation, -Value
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../core/scores').
:- use_module('../core/terms').
:- use_module('../program/clauses').
:- use_module('../program/control').
:- use_module('../program/effects').
:- use_module('../program/pieces').
:- use_module('../program/predicates').
:- use_module('../program/purity').
:- use_module(compilation).
:- use_module(cuts).
:- use_module(early_unifications).
:- use_module(lexicons).
:- use_module(modes).
:- use_module(prolog_steps).

/** <module> Decides how each {} goal of a rule is run

A goal becomes one of these items:

  - unify(A, B)
  - weighs(Value), if it only adds a constant weight
  - a run, for Prolog to run (see prolog_steps.pl)
  - the items of its clauses, if few match it and those have no cut

Any other goal is _opaque_. The chart keeps only the principal functors of its arguments, and
leaves the sentence to the interpreter if they are not all that there is to them.
*/

%!  classify_goals(+Items:list, +Compilation, +Head, -Classified:list) is det.
%
%   Leaves the inside of branches and conditions alone.

classify_goals(Items, Compilation, Head, Classified) :-
    in_pieces([], Items, Pieces),
    phrase(expand(Pieces, Compilation), Expanded),
    merge_opaque(Expanded, Merged),
    look_up_by_token(Merged, Compilation, Ordered),
    partition(is_weight, Ordered, Weights, Others),
    append(Others, Weights, All),
    choose_modes(All, Compilation, Head, [], Classified).

%!  rule_weight(+Goal, +Compilation, -Value) is semidet.
%
%   Goal only adds a constant weight, which its rule can carry.

rule_weight(Module:Goal, Compilation, Value) :-
    constant_score(Goal, Value),
    kind(Module:Goal, Compilation, weight).

% Unfolds helpers, and sorts the other goals into
%
%   - test(Goal), which inspects one principal functor
%   - facts(Goal), a pure relation in all its arguments
%   - moded(Goal, Ways), a built-in of modes.pl
%   - weight(Goal), for packed_weight/1 and packed_tally/1
%   - opaque(Goal)
expand([], _) --> [].
expand([Item|Items], Compilation) -->
    (   { Item = goal(Goal) }
    ->  expand_goal(Goal, [], Compilation)
    ;   { Item = nested_goal(Goal, Helpers) }
    ->  expand_goal(Goal, Helpers, Compilation)
    ;   { Item = piece(Goal) }
    ->  [opaque(Goal)]
    ;   [Item]
    ),
    expand(Items, Compilation).

expand_goal(Goal, _, _) -->
    { is_symbol_test(goal(Goal), _) },
    !,
    [test(Goal)].
expand_goal(Module:member(X, List), _, _) -->
    { is_list(List), ground(List), definition(Module:member(_, _), lists:_) },
    !,
    [facts(Module:member(X, List))].
expand_goal(Module:Goal, _, Compilation) -->
    { variant(Compilation, prefix),
      definition(Module:Goal, Home:_),
      module_property(Home, class(system)),
      all_solutions(Goal, Module, Body)
    },
    !,
    expand(Body, Compilation).
expand_goal(Goal, Helpers, Compilation) -->
    { Goal = _:Call,
      functor(Call, call, _, _),
      called_body(Goal, [Element]),
      memberchk(Element, [goal(_), unify(_, _)])
    },
    !,
    { nested(Helpers, Element, Nested) },
    expand([Nested], Compilation).
expand_goal(Goal, Helpers, Compilation) -->
    { kind(Goal, Compilation, Kind) },
    expand_kind(Kind, Goal, Helpers, Compilation).

% To name the words that can come next takes more than the first solution.
all_solutions(memberchk(X, List), _, [goal(lists:member(X, List))]) :-
    is_list(List).
all_solutions(once(Goal), Module, Body) :-
    normal_body(Module, Goal, Elements),
    drop_cuts(Elements, Body).

expand_kind(opaque, Goal, _, _) --> [opaque(Goal)].
expand_kind(weight, Goal, _, _) --> [weight(Goal)].
expand_kind(facts, Goal, _, _) --> [facts(Goal)].
expand_kind(moded(Ways), Goal, _, _) -->
    (   { goal_effects(Goal, Effects), ( memberchk(state, Effects) ; memberchk(global, Effects) ) }
    ->  [opaque(Goal)]                  % as a frozen goal may have
    ;   [moded(Goal, Ways)]
    ).
expand_kind(helper(Home), Module:Goal, Helpers, Compilation) -->
    (   { functor(Goal, Name, Arity),
          length(Helpers, Depth),
          Depth < 4,
          \+ memberchk(Home:Name/Arity, Helpers),
          plain_clauses(Home:Goal, Clauses)
        }
    ->  { maplist(unfolded_clause(Goal, [Home:Name/Arity|Helpers]), Clauses, Bodies),
          ( Bodies = [Items] -> true ; disjunction(Bodies, Name/Arity, 1, Items) )
        },
        expand(Items, Compilation)
    ;   [opaque(Module:Goal)]
    ).

unfolded_clause(Goal, Helpers, Head-Body, Items) :-
    maplist(nested(Helpers), Body, Nested),
    unfolded_head(Goal, Head, Items, Nested).

disjunction([Body|Bodies], Helper, Number, Items) :-
    Branch = [origin(solution(Helper, Number))|Body],
    (   Bodies == []
    ->  Items = Branch
    ;   Items = [or(Branch, Others)],
        Next is Number+1,
        disjunction(Bodies, Helper, Next, Others)
    ).

% Notes the helpers that a goal is inside of, so that unfolding ends.
nested(Helpers, goal(Goal), nested_goal(Goal, Helpers)) :-
    !.
nested(Helpers, or(A0, B0), or(A, B)) :-
    !,
    maplist(maplist(nested(Helpers)), [A0, B0], [A, B]).
nested(Helpers, if(Arrow, Condition, A0, B0), if(Arrow, Condition, A, B)) :-
    !,
    maplist(maplist(nested(Helpers)), [A0, B0], [A, B]).
nested(_, Item, Item).

kind(Module:Goal, Compilation, Kind) :-
    general_head(Goal, Head),
    (   remembered(Compilation, kind(Module:Head), Kind)
    ->  true
    ;   (   definition(Module:Head, Predicate)
        ->  predicate_kind(Predicate, Compilation, Kind0)
        ;   Kind0 = opaque
        ),
        remember(Compilation, kind(Module:Head), Kind0),
        Kind = Kind0
    ).

predicate_kind(packsem:Head, _, weight) :-
    score_goal(Head),
    !.
predicate_kind(dif:dif(_, _), Compilation, moded([[built, built]-[postponed]])) :-
    variant(Compilation, postponing_dif),
    !.
predicate_kind(Predicate, _, moded(Ways)) :-
    findall(Modes-Traits, known_modes(Predicate, Modes, Traits), Ways),
    Ways \== [],
    !.
predicate_kind(Predicate, Compilation, opaque) :-
    variant(Compilation, report),
    purity_declaration(Predicate, _),
    !.
predicate_kind(Predicate, _, facts) :-
    is_table_of_facts(Predicate),
    !.
predicate_kind(Module:Head, _, helper(Module)) :-
    \+ is_library(Module),
    is_readable(Module:Head),
    \+ predicate_property(Module:Head, tabled),
    \+ predicate_property(Module:Head, transparent),
    goal_traits(Module:Head, Traits),
    \+ memberchk(updates, Traits),
    !.
predicate_kind(_, _, opaque).

% The clauses that match Goal, as they are written, if they are few and neither cut nor recur.
plain_clauses(Module:Goal, Clauses) :-
    findall(Reference, limit(17, normal_clause(Module:Goal, _, Reference)), References),
    length(References, Count),
    between(1, 16, Count),
    general_head(Goal, General),
    maplist(plain_clause(Module:General), References, Clauses).

plain_clause(Module:General, Reference, Head-Items) :-
    general_head(General, Head),
    clause_by_reference(Reference, Module:Head, Items),
    acyclic_term(Head),
    \+ has_cut(Items),
    \+ ( sub_goal(goal(_:Goal), Items), subsumes_term(General, Goal) ).

% Opaque goals may share state, such as the database, so nothing may run between them.
merge_opaque([], []).
merge_opaque([Item|Items], Merged) :-
    (   Item = opaque(First),
        up_to_next_opaque(Items, More, Rest)
    ->  merge_opaque([opaque((First, More))|Rest], Merged)
    ;   Merged = [Item|Tail],
        merge_opaque(Items, Tail)
    ).

up_to_next_opaque([Item|Items], Goal, Rest) :-
    (   Item = opaque(Goal)
    ->  Rest = Items
    ;   goal_of(Item, First),
        Goal = (First, More),
        up_to_next_opaque(Items, More, Rest)
    ).

goal_of(unify(A, B), A = B).
goal_of(facts(Goal), Goal).
goal_of(test(Goal), Goal).
goal_of(moded(Goal, _), Goal).
goal_of(weight(Goal), Goal).

% A look-up in facts may wait for the tokens after it, which then narrow it down.
look_up_by_token([], _, []).
look_up_by_token([Item|Items0], Compilation, Ordered) :-
    look_up_by_token(Items0, Compilation, Items),
    (   Item = facts(Goal)
    ->  place_look_up(Items, Goal, Compilation, Ordered)
    ;   Ordered = [Item|Items]
    ).

place_look_up(Items, Goal, Compilation, Ordered) :-
    leading_tokens(Items, Tokens, Others),
    (   \+ variant(Compilation, prefix),
        Others = [call(Call, _)|Later],
        lexicon_look_up(Goal, Call, Code)
    ->  argument_modes(free, Goal, Pairs, []),
        new_run(Pairs, Code, [reads, consumes], Goal, Run),
        append(Tokens, [Run|Later], Ordered)
    ;   tokens_to_wait_for(Tokens, Goal, Compilation, Before, After),
        append([Before, [facts(Goal)|After], Others], Ordered)
    ).

leading_tokens(Items, Tokens, Others) :-
    (   Items = [token(Token)|Rest]
    ->  Tokens = [token(Token)|More],
        leading_tokens(Rest, More, Others)
    ;   Tokens-Others = []-Items
    ).

% Up to the last that Goal has a variable of. At the end of a prefix there is only one more token.
tokens_to_wait_for(Tokens, Goal, Compilation, Before, After) :-
    (   append(Earlier, [Token|After], Tokens),
        shares_variable_with(Goal, Token),
        ( variant(Compilation, prefix) ; \+ shares_variable_with(Goal, After) )
    ->  append(Earlier, [Token], Before)
    ;   Before-After = []-Tokens
    ).

shares_variable_with(Goal, Term) :-
    term_variables(Term, Variables),
    member(Variable, Variables),
    occurs_in(Goal, Variable),
    !.

is_weight(weight(_)).

% Before are the items that precede, which may have bound a goal's inputs.
choose_modes([], _, _, _, []).
choose_modes([Item|Items], Compilation, Head, Before, [Chosen|Rest]) :-
    (   with_modes(Item, Head, Before, Run)
    ->  Chosen = Run
    ;   Item = opaque(Goal),
        Goal = (_, _)
    ->  opaque_run([piece(Goal)], Compilation, Chosen)
    ;   memberchk(Item, [opaque(Goal), test(Goal), moded(Goal, _)])
    ->  opaque_run([goal(Goal)], Compilation, Chosen)
    ;   Chosen = Item
    ),
    choose_modes(Items, Compilation, Head, [Item|Before], Rest).

with_modes(weight(Goal), _, _, Item) :-
    (   Goal = _:Plain,
        constant_score(Plain, Value)
    ->  Item = weighs(Value)
    ;   moded_run(Goal, [input], [], Item)
    ).
with_modes(facts(Goal), _, Before, Run) :-
    term_variables(Goal, Variables),
    (   \+ ( member(token(Token), Before), shares_variable_with(Goal, Token) ),
        builds_terms(Goal, Variables, Sample)
    ->  maplist(sampled_mode, Variables, Sample, Pairs)
    ;   argument_modes(free, Goal, Pairs, [])
    ),
    new_run(Pairs, goal(Goal), [], Goal, Run).
with_modes(moded(Goal, Ways), Head, Before, Run) :-
    member(Known, [Before, Before-Head, Goal]),
    member(Modes-Traits, Ways),
    variable_modes(Goal, Modes, Pairs),
    forall(( member(Variable-Mode, Pairs), memberchk(Mode, [input, symbol]) ),
           occurs_in(Known, Variable)),
    moded_run(Goal, Modes, Traits, Run).

% Its first facts look like a table of semantic rules, rather than of features.
builds_terms(Goal, Variables, Sample) :-
    findall(Variables, limit(4, Goal), Samples),
    member(Sample, Samples),
    member(Value, Sample),
    compound(Value),
    \+ ground(Value),
    !.

sampled_mode(Variable, Value, Variable-Mode) :-
    ( ground(Value) -> Mode = free ; Mode = built ).
