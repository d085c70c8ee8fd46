:- module(packsem_bodies,
          [ translated_clause//4,       % +Head, +Body, +Source, +Site
            guarded_clauses//3,
            model_body/3,               % +Module, +Model, -Body
            piece_obstacles/2,          % +MayReadTokens, -Obstacles
            is_interpreted/1            % +Predicate
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/scores', [score_goal/1]).
:- use_module('../core/terms').
:- use_module('../program/builtins', [known_effects/2]).
:- use_module('../program/cache').
:- use_module('../program/control').
:- use_module('../program/effects').
:- use_module('../program/predicates').
:- use_module('../program/purity').
:- use_module(cut_points).
:- use_module(models).

/** <module> From a body in normal form to the clauses that the interpreter runs

The interpreter knows no control constructs, only clauses: clause(Arguments, Kind, Goals, Source).
A disjunction becomes a predicate without a name, with a clause for each branch. A condition, or
what precedes a cut, becomes the _guard_ of a clause, which is its first goal. Kind is

  - `plain`, for a clause without a guard;
  - `guarded`, if the first solution of the guard commits to the clause;
  - `may_cut`, if the first solution commits that binds the guard's first argument to `true`.

Source is clause(Reference), branch(Reference, Number) or `none`. A goal is Callee-Arguments. A
_callee_ is callee(named, Id, []), with an id of definitions.pl, or callee(Operation, Label,
Clauses). A _label_ is goal(Name/Arity, rule(Owner, Reference)).

Besides the elements of program/control.pl, a body may have piece(Goal), which Prolog is to run,
and model(Module:Goal) for a goal of models.pl. Only there are forms such as '$op'/2 understood,
and only there does a name always mean the system's predicate, whatever Module defines. This module
adds local(Body), which keeps the cuts of Body to itself, and named(Id, Goal).

A _site_ is site(Owner, Reference, Translation), for the clause that is being read. Translation is
translation(Program, Speculation, IgnoresCatch). Unless Speculation is `careful`, catch/3 is taken
to catch nothing, which sets IgnoresCatch. If it is `hopeful`, helpers are also postponed as
packed_pure/1 allows.
*/

%!  translated_clause(+Head, +Body:list, +Source, +Site)// is det.

translated_clause(Head, Body, Source, Site) -->
    { arguments_of(Head, Arguments) },
    clause_of(Arguments, Site, Source-Body).

guarded_clauses(Head, Goal, place(Module, Owner, Reference, _)) -->
    { normal_body(Module, Goal, Body) },
    translated_clause(Head, Body, none, site(Owner, Reference, translation(_, careful, _))).

arguments_of(Goal, Arguments) :-
    ( compound(Goal) -> compound_name_arguments(Goal, _, List) ; List = [] ),
    compound_name_arguments(Arguments, v, List).

variables_of(Term, Arguments) :-
    term_variables(Term, Variables),
    compound_name_arguments(Arguments, v, Variables).

%!  model_body(+Module:atom, +Model, -Body:list) is det.
%
%   Body is the normal form of a body of models.pl, for a call in Module.

model_body(Module, Model, Body) :-
    normal_body(Module, Model, Elements),
    as_model(Elements, Body).

as_model(Elements, Body) :-
    maplist(model_element, Elements, Body).

model_element(Element, Model) :-
    (   Element = goal(Module:Goal)
    ->  ( score_goal(Goal) -> Model = Element ; Model = model(Module:Goal) )
    ;   map_bodies(as_model, Element, Mapped)
    ->  Model = Mapped
    ;   Model = Element
    ).

%!  piece_obstacles(+MayReadTokens:boolean, -Obstacles:list) is det.
%
%   For in_pieces/3: what only the interpreter can run. That includes a recursive nonterminal. In
%   a plain clause that MayReadTokens, any recursion may be one.

piece_obstacles(MayReadTokens, [Recursion|Others]) :-
    ( MayReadTokens == true -> Recursion = [recursive] ; Recursion = [parses, recursive] ),
    Others = [[constraint], [global], [global_variable], [state], [unknown_call]].

                 /*******************************
                 *            CONTROL           *
                 *******************************/

% The body may also be If-Then, where a cut in If is local to it.
clause_of(Arguments, Site, Source-Body) -->
    (   { Body = If-Then }
    ->  { phrase(( guard(If, Site), scope(Then, Site) ), Goals) },
        [clause(Arguments, guarded, Goals, Source)]
    ;   { Body = [or(Either, Or)], memberchk(cut, Either) }
    ->  foldl(clause_of(Arguments, Site), [Source-Either, Source-Or])
    ;   { append(Before, [Element|After], Body), cuts(Element) }
    ->  (   { Element == cut }
        ->  clause_of(Arguments, Site, Source-(Before-After))
        ;   { phrase(cuts_in_branches(Body, Site), Goals) },
            [clause(Arguments, may_cut, Goals, Source)]
        )
    ;   { foldl(element(Site), Body, Goals, []) },
        [clause(Arguments, plain, Goals, Source)]
    ).

% What follows the last cut is the same for all, and so stays outside the guard.
cuts_in_branches(Body, Site) -->
    { once(( append(Cutting, Tail, Body), \+ has_cut(Tail) )),
      up_to_first_cut(Cutting, Flag, Selector, Guard, Continuations),
      variables_of(Flag-Selector-Cutting, Arguments),
      foldl(continuation(Selector, Site), Continuations, Branches, [none-[]])
    },
    unnamed(guard, Arguments, [none-Guard], Site),
    unnamed(clauses, Branches, Site),
    scope(Tail, Site).

% One with more cuts is translated when it is called, and once for all the cuts that lead to it.
% Otherwise k branches in a row would take 2^k clauses.
continuation(Selector, Site, Number-Body) -->
    (   { has_cut(Body) }
    ->  { Site = site(Owner, Reference, translation(Program, _, _)),
          variables_of(Body, Head),
          Entry = Owner-clause(Head, Body, Reference),
          variant_sha1(Entry, Hash),
          cache_store(Program, continuation(Hash), Entry),
          Then = [named(continuation(Hash), Head)]
        }
    ;   { Then = Body }
    ),
    [none-([goal(system:(Selector == Number))]-Then)].

% The goals for a body whose cuts reach no further.
scope(Body, Site) -->
    ( { has_cut(Body) } -> unnamed(clauses, [none-Body], Site) ; foldl(element(Site), Body) ).

guard(Body, Site) -->
    (   { Body == [] }
    ->  element(Site, unify([], []))
    ;   { Body = [Test], is_operation(Test) }
    ->  element(Site, Test)
    ;   unnamed(guard, [none-Body], Site)
    ).

% The interpreter runs it in one step, so it can be a guard by itself.
is_operation(unify(_, _)).
is_operation(model(_:Goal)) :-
    ( Goal = '$op'(_, _) -> true ; is_type_test(Goal) ).
is_operation(goal(Module:Goal)) :-
    is_type_test(Goal),
    definition(Module:Goal, system:_).

is_type_test(Goal) :-
    memberchk(Goal, [_ == _, var(_), nonvar(_), atomic(_), compound(_)]).

% A call of a predicate without a name, which has a clause for each Source-Body.
unnamed(Operation, Bodies, Site) -->
    { variables_of(Bodies, Arguments) },
    unnamed(Operation, Arguments, Bodies, Site).

unnamed(Operation, Arguments, Bodies, Site) -->
    { foldl(clause_of(Arguments, Site), Bodies, Clauses, []),
      label(Site, (;)/2, Label)
    },
    [callee(Operation, Label, Clauses)-Arguments].

label(site(Owner, Reference, _), Indicator, goal(Indicator, rule(Owner, Reference))).

% No element here has a cut that reaches out of it.
element(Site, Element) -->
    element_goals(Element, Site).

element_goals(goal(Module:Goal), Site) -->
    user_goal(Module, Goal, Site).
element_goals(model(Module:Goal), Site) -->
    ( model_form(Goal, Site) -> [] ; system_goal(Module, Goal, Site) ).
element_goals(unify(A, B), Site) -->
    operation(unify, [A, B], unify/0, Site).
element_goals(piece(Goal), Site) -->
    whole(Goal, Site).
element_goals(local(Body), Site) -->
    scope(Body, Site).
element_goals(named(Id, Goal), _) -->
    named(Id, Goal).
element_goals(not(Body), Site) -->
    unnamed(clauses, [none-(Body-[model(system:fail)]), none-[]], Site).
element_goals(or(Either, Or), Site) -->
    disjunction(or(Either, Or), Site).
element_goals(if(Arrow, If, Then, Else), Site) -->
    (   { Arrow == (*->), fails(Else) }
    ->  scope(If, Site),
        scope(Then, Site)
    ;   disjunction(if(Arrow, If, Then, Else), Site)
    ).

fails([Element]) :-
    ( Element == goal(system:fail) -> true ; Element == model(system:fail) ).

disjunction(Element, Site) -->
    (   { phrase(alternatives([Element]), Bodies) }
    ->  { ( offers_choice(Element) -> Site = site(_, Reference, _) ; Reference = none ),
          foldl(numbered_branch(Reference), Bodies, Branches, 1, _)
        },
        unnamed(clauses, Branches, Site)
    ;   { body_goal([Element], Goal) },
        whole(Goal, Site)
    ).

offers_choice(or(_, _)).
offers_choice(if(_, _, _, [Else])) :-
    offers_choice(Else).

numbered_branch(Reference, Body, Source-Body, Number, Next) :-
    ( Reference == none -> Source = none ; Source = branch(Reference, Number) ),
    Next is Number+1.

% A commit leaves out all later clauses, so only the last branch is taken apart in its turn.
alternatives(Body) -->
    (   { Body = [or(Either, Or)] }
    ->  [Either],
        alternatives(Or)
    ;   { Body = [if(->, If, Then, Else)] }
    ->  [If-Then],
        ( { fails(Else) } -> [] ; alternatives(Else) )
    ;   { Body = [if(*->, If, Then, Else)], \+ fails(Else) }
    ->  { is_repeatable(If) },
        [[local(If)|Then], [not(If)|Else]]
    ;   [Body]
    ).

% A side effect could make a second run come out differently.
is_repeatable(Body) :-
    body_traits(Body, Traits),
    \+ memberchk(lasting, Traits).

                 /*******************************
                 *             CALLS            *
                 *******************************/

user_goal(Module, Goal, Site) -->
    (   { is_call(Goal) }
    ->  closure_call(Module, Goal, Site)
    ;   { definition(Module:Goal, Home:Head) }
    ->  (   { module_property(Home, class(system)) }
        ->  ( system_model(Module, Goal, Site) -> [] ; whole(Module:Goal, Site) )
        ;   {   declared_model(Home:Head, Module:Goal, Site, Model)
            ;   library_model(Home:Goal, Model)
            }
        ->  model(Module, Model, Site)
        ;   { is_interpreted(Home:Head) }
        ->  { qualified_call(Home:Head, Module, Goal, Call, Qualifications),
              functor(Head, Name, Arity)
            },
            foldl(element(Site), Qualifications),
            named(predicate(Home, Name, Arity), Call)
        ;   whole(Module:Goal, Site)
        )
    ;   { checked_call(Module:Goal, Checked) },
        host(fresh, [Goal], [], [], Checked, Site)
    ).

system_goal(Module, Goal, Site) -->
    (   { is_call(Goal) }
    ->  closure_call(Module, Goal, Site)
    ;   system_model(Module, Goal, Site)
    ->  []
    ;   whole(system:Goal, Site)
    ).

is_call(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, call, Arity),
    Arity > 0.

system_model(Module, Goal, Site) -->
    (   { Goal = catch(Inner, _, _) }
    ->  { arg(3, Site, Translation),
          \+ arg(2, Translation, careful),
          nb_setarg(3, Translation, true)
        },
        closure_call(Module, call(Inner), Site)
    ;   { once(model(Goal, Module, Model)) },
        model(Module, Model, Site)
    ).

model(Module, Model, Site) -->
    { model_body(Module, Model, Body) },
    scope(Body, Site).

model_form('$op'(Operation, Arguments), Site) -->
    operation(Operation, Arguments, Operation/0, Site).
model_form('$model'(Head), _) -->
    { functor(Head, Name, Arity) },
    named(model(Name, Arity), Head).
model_form('$host'(Whole, Tops, Lists, Goal), Site) -->
    host(pure, Whole, Tops, Lists, system:Goal, Site).
model_form('$whole'(Goal), Site) -->
    whole(system:Goal, Site).
model_form('$fresh'(Goal), Site) -->
    host(fresh, [Goal], [], [], system:Goal, Site).
model_form('$lasting'(Goal), Site) -->
    host(lasting, [Goal], [], [], system:Goal, Site).
model_form('$unfollowed', Site) -->
    operation(give_up, [], goal, Site).
model_form('$constraint', Site) -->
    operation(give_up, [], constraint, Site).
model_form('$state', Site) -->
    operation(give_up, [], state, Site).

operation(Operation, List, Indicator, Site) -->
    { compound_name_arguments(Arguments, v, List), label(Site, Indicator, Label) },
    [callee(Operation, Label, [])-Arguments].

named(Id, Goal) -->
    { arguments_of(Goal, Arguments) },
    [callee(named, Id, [])-Arguments].

% call/1 compiles its goal when it runs. By then a variable in it may be a cut, or no goal at all,
% and in that case the translation made here does not apply.
closure_call(Module, Goal, Site) -->
    { compound_name_arguments(Goal, call, [Closure|Extra]),
      compound_name_arguments(Added, v, Extra),
      Apply = [Module, Closure, Added]
    },
    (   { called_body(Module:Goal, Body), phrase(tests_of_variables(Body), Tests) }
    ->  (   { Tests == [] }
        ->  scope(Body, Site)
        ;   unnamed(clauses,
                    [none-([not(Tests)]-[model(system:'$op'(apply, Apply))]), none-[local(Body)]],
                    Site)
        )
    ;   operation(apply, Apply, call/1, Site)
    ).

tests_of_variables(Body) -->
    foldl(test_of_variable, Body).

test_of_variable(Element) -->
    (   { Element = goal(_:call(Goal)), var(Goal) }
    ->  [model(system:'$model'(simple_goal(Goal)))]
    ;   { Element = goal(_:call(Module:_)) }
    ->  { nonvar(Module) }
    ;   { Element = goal(_: $(Goal)) ; Element = goal(_: @(Goal, _)) }
    ->  { normal_body(system, Goal, Body) },
        tests_of_variables(Body)
    ;   { sub_bodies(Element, Bodies) },
        foldl(tests_of_variables, Bodies)
    ).

% What packed_pure/1 allows. A helper with a score is not postponed, or ranking would miss that.
declared_model(Predicate, Module:Goal, site(_, _, Translation), Model) :-
    purity_declaration(Predicate, Promise),
    Goal =.. [_|Arguments],
    (   Promise = postponed(Kind)
    ->  arg(2, Translation, hopeful),
        goal_effects(Module:Goal, Effects),
        \+ memberchk(weight, Effects),
        Model = '$model'(postpone(Module:Goal, Kind, Arguments))
    ;   Promise = marks(Marks),
        foldl(marked(+), Marks, Arguments, Whole, []),
        foldl(marked(list), Marks, Arguments, Lists, []),
        foldl(list_test, Lists, ground(Whole), Test),
        Model = ( Test -> '$host'(Whole, [], Lists, Module:Goal) ; '$whole'(Module:Goal) )
    ).

marked(Wanted, Mark, Argument) -->
    ( { Mark == Wanted } -> [Argument] ; [] ).

list_test(List, Test, (is_list(List), Test)).

%!  is_interpreted(+Predicate) is semidet.
%
%   The interpreter runs its clauses. It leaves to Prolog a library with side effects or
%   constraints, and those that keep state of their own.

is_interpreted(Module:Head) :-
    \+ module_property(Module, class(system)),
    ( is_readable(Module:Head) -> true ; has_readable_rules(Module:Head) ),
    \+ ( known_effects(Module:Head, Effects), ( Effects \== [] ; keeps_state(Module) ) ).

keeps_state(Module) :-
    memberchk(Module, [ packsem, packsem_scope, packsem_lattice, aggregate, solution_sequences,
                        prolog_debug
                      ]).

% Gives the arguments of a meta-predicate their module, as Prolog does.
qualified_call(Predicate, Module, Goal, Call, Qualifications) :-
    (   predicate_property(Predicate, meta_predicate(Declaration))
    ->  Declaration =.. [Name|Kinds],
        Goal =.. [_|Arguments],
        foldl(qualified(Module), Kinds, Arguments, Qualified, Qualifications, []),
        Call =.. [Name|Qualified]
    ;   Call-Qualifications = Goal-[]
    ).

qualified(Module, Kind, Argument, Qualified) -->
    (   { \+ is_module_sensitive(Kind) }
    ->  { Qualified = Argument }
    ;   { nonvar(Argument), Argument \= _:_ }
    ->  { Qualified = Module:Argument }
    ;   { Qualified = Home:Plain },
        [model(system:'$model'(strip(Argument, Module, Home, Plain)))]
    ).

                 /*******************************
                 *        GOALS FOR PROLOG      *
                 *******************************/

% Prolog runs it, on each value of its arguments.
whole(Qualified, Site) -->
    { strip_module(system:Qualified, Module, Goal), effects(Module:Goal, Effects) },
    (   { memberchk(state, Effects) ; memberchk(global, Effects) }
    ->  model_form('$state', Site)
    ;   { memberchk(constraint, Effects) }
    ->  model_form('$constraint', Site)
    ;   { scorable_call(Module:Goal, Effects, Checked) },
        (   { memberchk(unknown_call, Effects) }
        ->  host(fresh, [Goal], [], [], packsem_interpreter:call_if_pure(Checked), Site)
        ;   { memberchk(lasting, Effects) }
        ->  { ( commutes(Goal) -> Kind = fresh ; Kind = lasting ) },
            host(Kind, [Goal], [], [], Checked, Site)
        ;   host(pure, [Goal], [], [], Checked, Site)
        )
    ).

% A foreign predicate has only its arguments to go by.
effects(Module:Goal, Effects) :-
    (   callable(Goal),
        Goal \= _:_,
        definition(Module:Goal, Home:Head),
        predicate_property(Home:Head, foreign),
        \+ module_property(Home, class(system)),
        \+ predicate_property(Home:Head, transparent),
        builtin_effects(Module:Goal, [state])
    ->  Effects = [lasting]
    ;   goal_effects(Module:Goal, Effects)
    ).

% No solution depends on whether it comes before or after another such goal.
commutes(Goal) :-
    functor(Goal, Name, _, _),
    memberchk(Name, [ gensym, write, writeln, writeq, print, nl, tab, format, print_message,
                      portray_clause
                    ]).

% Prolog runs Goal once the terms Whole, the principal functors of Tops and the lengths of Lists
% are known.
host(Kind, Whole, Tops, Lists, Qualified, Site) -->
    { strip_module(Qualified, Module, Goal),
      ( subsumes_term(call_if_pure(_:_), Goal) -> Goal = call_if_pure(_:Shown) ; Shown = Goal ),
      ( callable(Shown) -> functor(Shown, Name, Arity, _) ; Name/Arity = call/1 ),
      label(Site, Name/Arity, Label),
      variables_of(Whole-Goal, Arguments),
      Code = v(Arguments, Whole, Tops, Lists, Module:Goal)
    },
    [callee(Kind, Label, [clause(Code, plain, [], none)])-Arguments].
