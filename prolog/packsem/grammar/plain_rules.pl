:- module(packsem_plain_rules,
          [ read_rules/4                % +Start, +Variant, -Entry, -Grammar
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../core/terms').
:- use_module('../program/control').
:- use_module('../program/predicates').
:- use_module(closures).
:- use_module(compilation).
:- use_module(cuts).
:- use_module(early_unifications).
:- use_module(goal_steps).
:- use_module(items).
:- use_module(postponed).
:- use_module(prolog_steps).
:- use_module(reach).

/** <module> From the user's clauses to the plain rules of compile_grammar/2

Starting from one nonterminal, it reads all that this can reach. Every branch becomes a rule of a
nonterminal of its own, a _part_, so that a goal which the chart cannot run spoils only the
sentences that reach it. The rules of a nonterminal are in Prolog's order.

The grammar rules here emit nonterminal/2, rule/4 and goal/2 terms, and read/3 for work still to
do. A _source_ is source(Compilation, Name, Clause, Origin), for the user's clause that is being
read and the nonterminal that it belongs to. Origin is what a rule says of itself:

  | clause(Reference)            | It is that clause, or a part of it. |
  | branch(Reference, Number)    | It is a branch of a disjunction in that clause, from 1. |
  | solution(Name/Arity, Number) | It is one of the matching clauses of a helper, from 1. |
  | `later_clauses`              | A clause has failed before its cut, and a part has the others. |
  | `none`                       | It belongs to no clause. |

Besides those of items.pl, goal_steps.pl and prolog_steps.pl, an item may be part(Head, Number),
or origin(Origin) at the start of a branch.
*/

%!  read_rules(+Start, +Variant, -Entry, -Grammar) is det.
%
%   Start is Module:Body. Variant is `plain`, or
%
%     - `postponing_dif`, to leave dif/2 to the finished readings;
%     - `tabling`, for a chart that keeps whole calls and answers;
%     - `prefix`, to show the chart every token that may be read, also in a condition. Such a
%       grammar may accept too much;
%     - `report`, for one that is only analysed, and has no cuts.
%
%   Entry is entry(Body, Call, Postponed, IsPlain, _), where Call is nonterminal 0, Postponed its
%   list of goals, and IsPlain tells whether it is Body itself. Grammar is grammar(Rules, Origins,
%   _), with Shown-Clause in Origins for each goal.

read_rules(Module:Body, Variant, entry(Body, Call, Postponed, IsPlain, _), Grammar) :-
    (   is_plain_call(Module:Body),
        extended(Body, [_, _], Goal),
        definition(Module:Goal, Home:_)
    ->  true
    ;   Home = Module
    ),
    new_compilation(Home, Variant, Compilation),
    start(Module:Body, Compilation, Start, IsPlain, Output, Tail),
    work_off(Output, Tail, Compilation, Parts),
    collect(Parts, NonTerminals, Rules, Goals, Origins),
    with_postponed_goals(rules(NonTerminals, Rules, Goals), Start, All, Call, Postponed),
    Grammar = grammar(All, Origins, []).

start(Module:Body, Compilation, Start, IsPlain) -->
    (   { is_plain_call(Module:Body) }
    ->  { Start = Body, IsPlain = true },
        nonterminal_number(Module:Body, Compilation, _)
    ;   { term_variables(Body, Variables),
          Start =.. ['$part'|Variables],
          IsPlain = false,
          Item = call(system:phrase(Module:Body), true)
        },
        part(Start, [[Item]], false, source(Compilation, start//0, none, none), _)
    ).

is_plain_call(Module:Body) :-
    callable(Body),
    dcg_items(Module, Body, [call(Home:Same, _)]),
    Home == Module,
    Same == Body,
    is_most_general_term(Body),
    with_qualified_arguments(Module:Body, Qualified),
    Qualified == Body.

work_off(Output, Tail, Compilation, Parts) :-
    (   Output == Tail
    ->  Parts = []
    ;   Output = [read(Number, Pattern, Name)|Rest]
    ->  read_nonterminal(Number, Pattern, Name, Compilation, Tail, NewTail),
        work_off(Rest, NewTail, Compilation, Parts)
    ;   Output = [Part|Rest],
        Parts = [Part|MoreParts],
        work_off(Rest, Tail, Compilation, MoreParts)
    ).

collect(Parts, NonTerminals, Rules, Goals, Origins) :-
    sort_parts(Parts, NumberedNonTerminals, Rules, NumberedGoals),
    maplist(by_number, [NumberedNonTerminals, NumberedGoals], [NonTerminals, GoalsWithOrigins]),
    pairs_keys_values(GoalsWithOrigins, Goals, Origins).

sort_parts([], [], [], []).
sort_parts([Part|Parts], NonTerminals, Rules, Goals) :-
    (   Part = rule(_, _, _, _)
    ->  Rules = [Part|MoreRules],
        sort_parts(Parts, NonTerminals, MoreRules, Goals)
    ;   Part = goal(Number, Goal)
    ->  Goals = [Number-Goal|MoreGoals],
        sort_parts(Parts, NonTerminals, Rules, MoreGoals)
    ;   Part = nonterminal(Number, NonTerminal),
        NonTerminals = [Number-NonTerminal|MoreNonTerminals],
        sort_parts(Parts, MoreNonTerminals, Rules, Goals)
    ).

by_number(Pairs, Values) :-
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Values).

                 /*******************************
                 *         NONTERMINALS         *
                 *******************************/

nonterminal_number(Module:Pattern, Compilation, Number) -->
    { extended(Pattern, [_, _], Goal),
      ( definition(Module:Goal, Home:_) -> true ; Home = Module )
    },
    (   { remembered(Compilation, number(Home:Pattern), Number) }
    ->  []
    ;   { next_number(Compilation, nonterminal, Number),
          remember(Compilation, number(Home:Pattern), Number),
          shown_name(Compilation, Home:Pattern, Name),
          functor(Pattern, _, Arity),
          copy_term(Pattern, Own)
        },
        [ nonterminal(Number, nonterminal(Name, Arity, false)),
          read(Number, Home:Own, Name)
        ]
    ).

read_nonterminal(Number, Module:Pattern, Name, Compilation) -->
    (   { variant(Compilation, Variant), nonterminal_clauses(Module:Pattern, Variant, Clauses) }
    ->  clauses(Clauses, Pattern, Number, Name, Compilation)
    ;   { opaque_run([call(Module:Pattern, true)], Compilation, Run),
          extended(Pattern, [_, _], Goal),
          (   catch(nth_clause(Module:Goal, 1, Clause), error(_, _), fail)
          ->  Origin = clause(Clause)
          ;   Clause-Origin = none-none
          )
        },
        rule(Number, Pattern, [Run], source(Compilation, Name, Clause, Origin))
    ).

% The clauses after one with a cut are the rules of a part, which is its else branch.
clauses([], _, _, _, _) -->
    [].
clauses([clause(Head, Items, Clause)|Clauses], Pattern, Number, Name, Compilation) -->
    { Source = source(Compilation, Name, Clause, clause(Clause)) },
    (   { memberchk(cut, Items) }
    ->  { copy_term(Pattern, General), unfolded_head(General, Head, Guarded, Items) },
        (   { Clauses == [] }
        ->  { Else = [goal(system:fail)] }
        ;   new_part(General, false, Source, Next),
            { Else = [origin(later_clauses), part(General, Next)] }
        ),
        { without_cuts(Guarded, Else, Pure) },
        rule(Number, General, Pure, Source)
    ;   { Next = Number },
        rule(Number, Head, Items, Source)
    ),
    clauses(Clauses, Pattern, Next, Name, Compilation).

% A nonterminal that stands for a part of a rule.
part(Head, Branches, IsSilent, Source, Number) -->
    new_part(Head, IsSilent, Source, Number),
    branches(Branches, Number, Head, Source).

new_part(Head, IsSilent, source(Compilation, Name, _, _), Number) -->
    { next_number(Compilation, nonterminal, Number),
      functor(Head, _, Arity)
    },
    [nonterminal(Number, nonterminal(part_of(Name), Arity, IsSilent))].

branches([], _, _, _) --> [].
branches([Items0|Branches], Number, Head0, Source0) -->
    { copy_term(Head0-Items0, Head-Marked), with_origin(Marked, Items, Source0, Source) },
    rule(Number, Head, Items, Source),
    branches(Branches, Number, Head0, Source0).

% The innermost origin counts. The test of an if-then-else precedes that of its branch.
with_origin(Marked, Items, source(Compilation, Name, Clause, Outer), Source) :-
    (   selectchk(origin(Origin), Marked, Others)
    ->  with_origin(Others, Items, source(Compilation, Name, Clause, Origin), Source)
    ;   Items = Marked,
        Source = source(Compilation, Name, Clause, Outer)
    ).

                 /*******************************
                 *             RULES            *
                 *******************************/

rule(_, _, Items, _) -->
    { Items = [run(_, _, _), Last], Last == goal(system:fail) },
    !.
rule(Number, Head, [Item], Source) -->
    alternatives(Item, Source, Branches),
    !,
    branches(Branches, Number, Head, Source).
rule(Number, Head, Items, Source) -->
    { plain_steps(Items, Source, Steps) },
    !,
    { arg(4, Source, Origin) },
    [rule(Number, Head, Steps, Origin)].
rule(Number, Head, Items0, Source) -->
    (   { Source = source(Compilation, _, _, Origin),
          unify_early(Items0, Head, Items1),
          foldl(resolve_call(Compilation), Items1, Items2, []),
          classify_goals(Items2, Compilation, Head, Items3),
          unify_early(Items3, Head, Items)
        }
    ->  steps(Items, Head, Source, Steps),
        [rule(Number, Head, Steps, Origin)]
    ;   []
    ).

% The quick way, for most rules of a large grammar.
plain_steps([], _, []).
plain_steps([Item|Items], Source, [Step|Steps]) :-
    plain_step(Item, Source, Step),
    plain_steps(Items, Source, Steps).

plain_step(token(Token), _, token(Token)).
plain_step(weighs(Value), _, weighs(Value)).
plain_step(goal(Module:Goal), source(Compilation, _, _, _), weighs(Value)) :-
    rule_weight(Module:Goal, Compilation, Value).
plain_step(call(Module:Call, IsTail), source(Compilation, _, _, _), call(Call, Number, IsTail)) :-
    functor(Call, Name, Arity),
    remembered(Compilation, general(Module, Name, Arity), Number),
    is_general_call(Module:Call, Compilation).
plain_step(part(Head, Number), _, call(Head, Number, true)).

% The call needs no copy of the rules for its closures.
is_general_call(Module:Call, Compilation) :-
    (   is_most_general_term(Call)
    ->  true
    ;   functor(Call, Name, Arity),
        (   remembered(Compilation, takes_closures(Module, Name, Arity), Takes)
        ->  true
        ;   ( takes_closures(Module:Call) -> Takes = true ; Takes = false ),
            remember(Compilation, takes_closures(Module, Name, Arity), Takes)
        ),
        Takes == false
    ).

alternatives(or(Either, Or), source(_, _, Clause, _), Branches) -->
    { numbered_branches([or(Either, Or)], Clause, 1, Branches) }.
alternatives(if(Arrow, Condition, Then, Else), Source, Branches) -->
    { Source = source(Compilation, _, _, _) },
    (   { variant(Compilation, prefix), touches_tokens(Condition) }
    ->  { drop_cuts(Condition, Pure),
          append(Pure, Then, IfTrue),
          Branches = [IfTrue, [not(Condition)|Else]]
        }
    ;   { test_runs(Arrow, Condition, Compilation, IfTrue, IfFalse),
          IfTrue = run(_, Goal, _),
          Branches = [[IfTrue|Then], [IfFalse|Else]]
        },
        numbered_goal(Goal, Source)
    ).

numbered_branches(Items, Clause, Number, [Branch|Branches]) :-
    (   Items = [or(First, Others)]
    ->  Next is Number+1,
        numbered_branches(Others, Clause, Next, Branches)
    ;   First-Branches = Items-[]
    ),
    ( Clause == none -> Branch = First ; Branch = [origin(branch(Clause, Number))|First] ).

resolve_call(Compilation, call(Call, IsTail)) -->
    { direct_call(Call, Direct) },
    !,
    resolve_call(Compilation, call(Direct, IsTail)).
resolve_call(Compilation, call(Module:Call, _), Items, Rest) :-
    functor(Call, Name, Arity),
    \+ remembered(Compilation, general(Module, Name, Arity), _),
    functor(Pattern, Name, Arity),
    extended(Pattern, [_, _], Goal),
    definition(Module:Goal, Home:Head),
    \+ predicate_property(Home:Head, transparent),
    goal_only_clause(Home:Pattern, clause(ClauseHead, Goals, _)),
    !,
    append(Goals, Rest, Body),
    unfolded_head(Call, ClauseHead, Items, Body).
resolve_call(_, Item) -->
    [Item].

% Before is what precedes the items in their rule.
steps([], _, _, []) --> [].
steps([push_back(Tokens)|Items], Before, Source, Steps) -->
    !,
    { foldl(pushed, Tokens, Later, Steps) },
    steps(Items, Before-Tokens, Source, Later).
steps([Item|Items], Before, Source, [Step|Steps]) -->
    (   { plain_step(Item, Source, Step) }
    ->  []
    ;   { memberchk(Item, [or(_, _), if(_, _, _, _)]) }
    ->  part_step([Item], Before-Items, true, Source, Step)
    ;   step(Item, Source, Step)
    ),
    steps(Items, Before-Item, Source, Steps).

% The last token is pushed first.
pushed(Token, Steps, [push(Token)|Steps]).

step(call(Call, IsTail), Source, Step) -->
    call_step(Call, IsTail, Source, Step).
step(unify(A, B), Source, call(A = B, Number, false)) -->
    new_part(X = X, true, Source, Number),
    [rule(Number, X = X, [], none)].
step(run(Values, Goal, IsTail), Source, Step) -->
    numbered_goal(Goal, Source),
    { Goal = goal(Number, _, Code, _, Traits, _),
      (   memberchk(postponed, Traits)
      ->  Code = goal(Called),
          Step = postponed(Called, goal(Values, Number, IsTail))
      ;   Step = goal(Values, Number, IsTail)
      )
    }.
step(not(Items), Source, Step) -->
    opaque_step([not(Items)], Source, Step).

opaque_step(Items, Source, Step) -->
    { Source = source(Compilation, _, _, _), opaque_run(Items, Compilation, Run) },
    step(Run, Source, Step).

part_step(Items, Outside, IsTail, Source, call(Head, Number, IsTail)) -->
    { term_variables(Items, All),
      include(occurs_in(Outside), All, Variables),
      Head =.. ['$part'|Variables],
      ( touches_tokens(Items) -> IsSilent = false ; IsSilent = true )
    },
    part(Head, [Items], IsSilent, Source, Number).

numbered_goal(goal(Number, Variables, Code, Modes, Traits0, Shown), Source) -->
    (   { var(Number) }
    ->  { Source = source(Compilation, Name, Clause, _),
          next_number(Compilation, goal, Number),
          convlist(known_trait(Compilation), [shown(Shown)|Traits0], Traits)
        },
        [goal(Number, goal(Variables, Code, Modes, [rule(Name, Clause)|Traits])-(Shown-Clause))]
    ;   []
    ).

known_trait(Compilation, runs(Items), pushes) :-
    !,
    \+ \+ may_push_back(Items, Compilation).
known_trait(_, shown(Shown), shows(Name/Arity)) :-
    !,
    once(shown_call(Shown, Goal)),
    functor(Goal, Name, Arity, _).
known_trait(_, Trait, Trait).

shown_call(Shown, Goal) :-
    (   is_control(Shown)
    ->  Shown =.. [_|Parts],
        member(Part, Parts),
        shown_call(Part, Goal)
    ;   Shown = _:Goal,
        callable(Goal)
    ).

call_step(Module:Call, IsTail, Source, Step) -->
    { Source = source(Compilation, _, _, _), extended(Call, [_, _], Goal) },
    (   { memberchk(Call, [phrase(Body), call_dcg(Body)]),
          definition(Module:Goal, Home:_),
          module_property(Home, class(system))
        }
    ->  body_step(Module, Body, IsTail, Source, Step)
    ;   { functor(Call, call, _) }
    ->  opaque_step([call(Module:Call, IsTail)], Source, Step)
    ;   { with_qualified_arguments(Module:Call, Qualified),
          pattern(Module:Qualified, Compilation, Pattern),
          Step = call(Qualified, Number, IsTail)
        },
        nonterminal_number(Module:Pattern, Compilation, Number),
        { note_if_general(Module:Pattern, Number, Compilation) }
    ).

body_step(Module, Body, IsTail, Source, Step) -->
    (   { strip_module(Module:Body, Home, Plain),
          nonvar(Plain),
          Plain \= _:_,
          dcg_items(Home, Plain, Items),
          \+ has_inner_cut(Items)
        }
    ->  { without_cuts(Items, [goal(system:fail)], Pure) },
        part_step(Pure, Pure, IsTail, Source, Step)
    ;   opaque_step([call(system:phrase(Module:Body), IsTail)], Source, Step)
    ).

% Rules that wrap their closures in ever new ways must not be copied for ever.
pattern(Module:Call, Compilation, Pattern) :-
    functor(Call, Name, Arity),
    ( remembered(Compilation, copies(Name, Arity), Copies) -> true ; Copies = 0 ),
    (   Copies < 512,
        \+ is_general_call(Module:Call, Compilation)
    ->  More is Copies+1,
        remember(Compilation, copies(Name, Arity), More),
        specialised(Module:Call, Pattern)
    ;   functor(Pattern, Name, Arity)
    ).

% From now on plain_step/3 knows the nonterminal.
note_if_general(Module:Pattern, Number, Compilation) :-
    extended(Pattern, [_, _], Goal),
    (   is_most_general_term(Pattern),
        \+ predicate_property(Module:Goal, transparent)
    ->  functor(Pattern, Name, Arity),
        remember(Compilation, general(Module, Name, Arity), Number)
    ;   true
    ).
