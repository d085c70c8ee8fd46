:- module(packsem_reach,
          [ code_for_chart/3,           % +Code, +Compilation, -Checked
            only_peeks/1,               % +Items
            may_push_back/2             % +Items, +Compilation
          ]).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../program/clauses').
:- use_module('../program/control').
:- use_module('../program/effects').
:- use_module('../program/predicates').
:- use_module(compilation).
:- use_module(items).

/** <module> What the parts of a grammar that Prolog runs can lead to */

%!  code_for_chart(+Code, +Compilation, -Checked) is det.
%
%   Code is goal(Goal) or reading(Goal, S0, S). Checked runs it, if the chart may share its
%   solutions and loses nothing by leaving it to Prolog. Otherwise Checked makes the chart pass
%   the sentence on, should that ever get there.

code_for_chart(Code, Compilation, Checked) :-
    Code =.. [Kind, Goal|Lists],
    (   variant(Compilation, report)
    ->  Checked = Code
    ;   goal_traits(system:Goal, Traits),
        \+ unsuitable(Kind, Traits, Compilation)
    ->  checked_call(Goal, Defined),
        scorable_call(Defined, Traits, Scorable),
        Checked =.. [Kind, Scorable|Lists]
    ;   Checked = goal(system:throw(packsem_outcome(imprecise)))
    ).

unsuitable(_, Traits, _) :-
    ( memberchk(state, Traits) ; memberchk(global, Traits) ).
% A recursive nonterminal may be ambiguous or left-recursive, also under phrase/2 in a goal, and so
% may a goal that is not known yet. The variant `tabling` comes after the interpreter has passed.
unsuitable(Kind, Traits, Compilation) :-
    \+ variant(Compilation, tabling),
    (   memberchk(unknown_call, Traits)
    ;   memberchk(lost_score(_), Traits)
    ;   memberchk(recursive, Traits),
        ( Kind == reading ; memberchk(parses, Traits) )
    ).

%!  only_peeks(+Items:list) is semidet.
%
%   Items may look at the tokens, but leave them as they are. So does a negation, and a clause
%   such as `position(Left, Tokens, Tokens) :- length(Tokens, Left)`.

only_peeks([not(_)]).
only_peeks([call(Module:NonTerminal, _)]) :-
    extended(NonTerminal, [_, _], Goal),
    definition(Module:Goal, Home:Head),
    is_readable(Home:Head),
    functor(Head, _, Arity),
    Before is Arity-1,
    forall(normal_clause(Home:Head, _, _),
           ( arg(Before, Head, S0), arg(Arity, Head, S), var(S0), S0 == S )).

%!  may_push_back(+Items:list, +Compilation) is semidet.
%
%   If nothing does, the parser knows that a left-recursive call must leave tokens for its
%   callers, which ends a recursion whose arguments grow. Each nonterminal is searched once in a
%   Compilation, so this succeeds for some Items of a grammar that may push back, and not for all.

may_push_back(Items, Compilation) :-
    sub_goal(Item, Items),
    (   Item = push_back(_)
    ;   Item = call(Module:NonTerminal, _),
        extended(NonTerminal, [_, _], Goal),
        definition(Module:Goal, Predicate),
        predicate_pushes(Predicate, Compilation)
    ),
    !.

predicate_pushes(Module:Head, Compilation) :-
    Module \== dcg_basics,
    \+ remembered(Compilation, searched(Module:Head), _),
    remember(Compilation, searched(Module:Head), true),
    (   is_readable(Module:Head)
    ->  normal_clause(Module:Head, Body, _),
        ( clause_items(Head, Body, _, Items) -> may_push_back(Items, Compilation) ; true )
    ;   true
    ).
