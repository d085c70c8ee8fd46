:- module(packsem_bodies,
          [ guarded_clauses//3,         % +Head, +Body, +Place
            is_control/1,               % +Goal
            is_interpreted/1            % +Predicate
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module('../core/terms').
:- use_module('../program/builtins', [known_effects/2]).
:- use_module('../program/effects').
:- use_module('../program/predicates').
:- use_module(models).
:- use_module(vouchers).

/** <module> From a clause to what the interpreter runs

All control becomes clauses: clause(Arguments, Kind, Goals), where Kind is `plain`,
or `guarded` if a cut follows the first goal. A goal is Callee-Arguments. A _callee_
is callee(named, Id, []) or callee(Operation, Label, Clauses), and a _label_ is
goal(Name/Arity, rule(Owner, Clause)).

A _place_ is place(Module, Owner, Clause, Context), for the body that is being read.
Context is context(Mood, Hoped). Unless Mood is `careful`, catch/3 is taken to catch
nothing, which sets Hoped. If it is `hopeful`, vouched goals are postponed too.
*/

%!  guarded_clauses(+Head, +Body, +Place)// is semidet.
%
%   Fails if a cut inside a branch follows goals that may have several solutions, or
%   tests with side effects.

guarded_clauses(Head, Body, Place) -->
    { extended(Head, [], Plain),
      Plain =.. [_|List],
      compound_name_arguments(Arguments, v, List),
      phrase(conjuncts(Body), Goals)
    },
    clauses(Goals, Arguments, Place).

conjuncts(Goal) -->
    (   { var(Goal) }
    ->  [call(Goal)]
    ;   { Goal = (A, B) }
    ->  conjuncts(A),
        conjuncts(B)
    ;   { Goal == true }
    ->  []
    ;   { Goal = Module:Inner, atom(Module), nonvar(Inner), distributed(Inner, Module, Spread) }
    ->  conjuncts(Spread)
    ;   [Goal]
    ).

distributed(!, _, !).
distributed(Inner:Goal, _, Inner:Goal).
distributed((A, B), Module, (Module:A, Module:B)).
distributed((If -> Then), Module, (Module:If -> Module:Then)).
distributed((If *-> Then), Module, (Module:If *-> Module:Then)).
distributed((A ; B), Module, (First ; Module:B)) :-
    ( is_conditional(A) -> distributed(A, Module, First) ; First = Module:A ).

is_conditional(Goal) :-
    nonvar(Goal),
    ( Goal = (_ -> _) ; Goal = (_ *-> _) ),
    !.

clauses(Goals, Arguments, Place) -->
    (   { append(Before, [Goal|After], Goals), has_cut(Goal) }
    ->  (   { Goal == ! }
        ->  guarded(Before, After, Arguments, Place)
        ;   { maplist(has_one_solution, Before),
              branches(Goal, Either, Or),
              is_repeatable(Place, Before),
              \+ ( Or = (\+ If, _), \+ is_repeatable(Place, [If]) ),
              maplist(in_place(Before, After), [Either, Or], [First, Second])
            },
            clauses(First, Arguments, Place),
            clauses(Second, Arguments, Place)
        )
    ;   { foldl(goal(Place), Goals, Compiled, []) },
        [clause(Arguments, plain, Compiled)]
    ).

in_place(Before, After, Branch, Goals) :-
    phrase(conjuncts(Branch), Own, After),
    append(Before, Own, Goals).

has_cut(Goal) :-
    (   Goal == !
    ->  true
    ;   (   Goal = (A ; B)
        ->  member(Part, [A, B])
        ;   Goal = @(Part, _)
        ->  true
        ;   is_conditional(Goal),
            arg(2, Goal, Part)
        ),
        phrase(conjuncts(Part), Goals),
        member(Inner, Goals),
        has_cut(Inner)
    ->  true
    ).

has_one_solution(Goal) :-
    memberchk(Goal, [_ = _, _ == _, _ \== _, _ \= _, var(_), nonvar(_), once(_), \+ _]).

% A side effect could make a second run of a test come out differently.
is_repeatable(place(Module, _, _, _), Goals) :-
    \+ ( member(Goal, Goals), goal_effects(Module:Goal, Effects, _), memberchk(lasting, Effects) ).

% A condition is run once for each branch.
branches(Goal, Either, Or) :-
    Goal \= @(_, _),
    ( Goal = (First ; Else) -> true ; First-Else = Goal-fail ),
    (   is_conditional(First)
    ->  First =.. [Arrow, If, Then],
        ( Arrow == (->) -> Either = (once(If), Then) ; Either = (call(If), Then) ),
        Or = (\+ If, Else)
    ;   Either-Or = First-Else
    ).

guarded(Before, After, Arguments, Place) -->
    { guard(Before, Place, Guard),
      (   member(Goal, After),
          has_cut(Goal)
      ->  branch(clauses, [After], Place, Rest, [])
      ;   foldl(goal(Place), After, Rest, [])
      )
    },
    [clause(Arguments, guarded, [Guard|Rest])].

% The interpreter takes all solutions of a built-in at once, which retract/1 must not do here.
guard(Goals, Place, Guard) :-
    (   memberchk(retract(_), Goals)
    ->  comma_list(Body, Goals),
        goal(Place, '$whole'(once(Body)), [Guard], [])
    ;   Goals == []
    ->  goal(Place, [] = [], [Guard], [])
    ;   Goals = [Goal],
        memberchk(Goal, [_ = _, _ == _, var(_), nonvar(_), atomic(_), compound(_), '$op'(_, _)])
    ->  goal(Place, Goal, [Guard], [])
    ;   branch(guard, [Goals], Place, [Guard], [])
    ).

% A predicate without a name, with a clause for each list of goals.
branch(Operation, Bodies, Place) -->
    { term_variables(Bodies, Variables),
      compound_name_arguments(Arguments, v, Variables),
      foldl(branch_clauses(Arguments, Place), Bodies, Clauses, []),
      label(Place, (;)/2, Label)
    },
    [callee(Operation, Label, Clauses)-Arguments].

branch_clauses(Arguments, Place, Body) -->
    (   { Body = (If -> Then) }
    ->  { phrase(conjuncts(If), Before), phrase(conjuncts(Then), After) },
        guarded(Before, After, Arguments, Place)
    ;   { is_list(Body) }
    ->  clauses(Body, Arguments, Place)
    ;   { phrase(conjuncts(Body), Goals) },
        clauses(Goals, Arguments, Place)
    ).

label(place(_, Owner, Clause, _), Indicator, goal(Indicator, rule(Owner, Clause))).

                 /*******************************
                 *             GOALS            *
                 *******************************/

body(Place, Body) -->
    { phrase(conjuncts(Body), Goals) },
    (   { member(Goal, Goals), has_cut(Goal) }
    ->  ( branch(clauses, [Goals], Place) -> [] ; whole(Place, Body) )
    ;   foldl(goal(Place), Goals)
    ).

goal(Place, Goal) -->
    (   { callable(Goal) }
    ->  ( control(Goal, Place) -> [] ; call_of(Goal, Place) )
    ;   whole(Place, Goal)
    ).

control(Module:Goal, place(Outer, Owner, Clause, Context)) -->
    (   { atom(Module) }
    ->  body(place(Module, Owner, Clause, Context), Goal)
    ;   operation(apply, [Outer, Module:Goal, v()], place(Outer, Owner, Clause, Context), call/1)
    ).
control((A ; B), Place) -->
    { phrase(alternatives((A ; B), Place), Bodies) },
    branch(clauses, Bodies, Place).
control((If -> Then), Place) -->
    branch(clauses, [(If -> Then)], Place).
control((If *-> Then), Place) -->
    body(Place, (call(If), Then)).
control(\+ Goal, Place) -->
    branch(clauses, [(Goal -> fail), true], Place).
control('$op'(Operation, Arguments), Place) -->
    operation(Operation, Arguments, Place, Operation/0).
control('$model'(Head), _) -->
    { functor(Head, Name, Arity) },
    named(model(Name, Arity), Head).
control('$host'(Whole, Tops, Lists, Goal), Place) -->
    host(pure, Whole, Tops, Lists, Goal, Place).
control('$whole'(Goal), Place) -->
    whole(Place, Goal).
control('$fresh'(Goal), Place) -->
    host(fresh, [Goal], [], [], Goal, Place).
control('$lasting'(Goal), Place) -->
    host(lasting, [Goal], [], [], Goal, Place).
control('$unfollowed', Place) -->
    operation(give_up, [], Place, goal).
control('$constraint', Place) -->
    operation(give_up, [], Place, constraint).
control('$state', Place) -->
    operation(give_up, [], Place, state).

% A commit leaves out the later clauses, so only the last branch may bring its own.
alternatives(Body, Place) -->
    (   { nonvar(Body), Body = (A ; B) }
    ->  (   { nonvar(A), A = (If *-> Then) }
        ->  { is_repeatable(Place, [If]) },
            [(call(If), Then), (\+ If, B)]
        ;   ( { is_conditional(A) } -> [A] ; [(A, true)] ),
            alternatives(B, Place)
        )
    ;   { var(Body) }
    ->  [call(Body)]
    ;   [Body]
    ).

operation(Operation, List, Place, Indicator) -->
    { compound_name_arguments(Arguments, v, List), label(Place, Indicator, Label) },
    [callee(Operation, Label, [])-Arguments].

named(Id, Goal) -->
    { extended(Goal, [], Plain), Plain =.. [_|List], compound_name_arguments(Arguments, v, List) },
    [callee(named, Id, [])-Arguments].

host(Kind, Whole, Tops, Lists, Goal, Place) -->
    { arg(1, Place, Module),
      strip_module(Goal, _, Qualified),
      (   subsumes_term(call_if_pure(_:_), Qualified)
      ->  Qualified = call_if_pure(_:Plain)
      ;   Plain = Qualified
      ),
      ( callable(Plain) -> functor(Plain, Name, Arity, _) ; Name/Arity = call/1 ),
      label(Place, Name/Arity, Label),
      term_variables(Whole-Goal, Variables),
      compound_name_arguments(Arguments, v, Variables)
    },
    [callee(Kind, Label, [clause(v(Arguments, Whole, Tops, Lists, Module:Goal), plain, [])])-Arguments].

call_of(Goal, Place) -->
    { Place = place(Module, _, _, Context) },
    (   { compound(Goal), compound_name_arguments(Goal, call, [Closure|Extra]) }
    ->  closure_call(Closure, Extra, Place)
    ;   { definition(Module:Goal, Home:Head) }
    ->  (   { modelled(Home, Goal, Module, Context, Body) }
        ->  body(Place, Body)
        ;   { is_interpreted(Home:Head) }
        ->  { qualified_call(Home:Head, Goal, Module, Call, Qualifications),
              functor(Head, Name, Arity)
            },
            foldl(goal(Place), Qualifications),
            named(predicate(Home, Name, Arity), Call)
        ;   whole(Place, Goal)
        )
    ;   { checked_call(Module:Goal, Checked) },
        host(fresh, [Goal], [], [], Checked, Place)
    ).

% call/1 compiles its goal when it runs. By then a variable may be a cut, or no goal at all.
closure_call(Closure, Extra, Place) -->
    { arg(1, Place, Module),
      compound_name_arguments(Added, v, Extra),
      Apply = [Module, Closure, Added]
    },
    (   { callable(Closure),
          Closure \= _:_,
          extended(Closure, Extra, Goal),
          phrase(variable_goals(Goal), Tests)
        },
        (   { Tests == [] }
        ->  body(Place, Goal)
        ;   { comma_list(AreSimple, Tests) },
            branch(clauses, [(\+ AreSimple -> '$op'(apply, Apply)), Goal], Place)
        )
    ->  []
    ;   operation(apply, Apply, Place, call/1)
    ).

% A test for each. Fails if Prolog might refuse the rest.
variable_goals(Goal) -->
    (   { var(Goal) }
    ->  ['$model'(simple_goal(Goal))]
    ;   { Goal = Module:Inner }
    ->  { atom(Module) },
        variable_goals(Inner)
    ;   { Goal = $(Inner) ; Goal = @(Inner, _) }
    ->  variable_goals(Inner)
    ;   { is_control(Goal) }
    ->  { Goal =.. [_|Parts] },
        foldl(variable_goals, Parts)
    ;   { callable(Goal) }
    ).

%!  is_control(+Goal:callable) is semidet.

is_control(Goal) :-
    memberchk(Goal, [(_, _), (_ ; _), '|'(_, _), (_ -> _), (_ *-> _), \+ _, !]).

modelled(Home, Goal, Module, Context, Body) :-
    (   module_property(Home, class(system))
    ->  (   Goal = catch(Inner, _, _)
        ->  \+ arg(1, Context, careful),
            nb_setarg(2, Context, true),
            Body = call(Inner)
        ;   once(model(Goal, Module, Body))
        )
    ;   general_head(Goal, Head),
        voucher(Home:Head, Promise),
        vouched_body(Promise, Module:Goal, Context, Body)
    ->  true
    ;   library_model(Home:Goal, Body)
    ).

vouched_body(postponed(Kind), Module:Goal, context(hopeful, _),
             '$model'(postpone(Module:Goal, Kind, Arguments))) :-
    Goal =.. [_|Arguments].
vouched_body(marks(Marks), Module:Goal, _, Body) :-
    Goal =.. [_|Arguments],
    foldl(marked(+), Marks, Arguments, Whole, []),
    foldl(marked(list), Marks, Arguments, Lists, []),
    foldl(list_test, Lists, ground(Whole), Test),
    Body = ( Test -> '$host'(Whole, [], Lists, Goal) ; '$whole'(Module:Goal) ).

marked(Wanted, Mark, Argument) -->
    ( { Mark == Wanted } -> [Argument] ; [] ).

list_test(List, Test, (is_list(List), Test)).

%!  is_interpreted(+Predicate) is semidet.
%
%   What a library does with side effects or constraints is its own affair.

is_interpreted(Module:Head) :-
    \+ module_property(Module, class(system)),
    ( is_readable(Module:Head) -> true ; has_readable_rules(Module:Head) ),
    \+ ( known_effects(Module:Head, Effects), ( Effects \== [] ; is_leaf(Module) ) ).

is_leaf(Module) :-
    memberchk(Module, [packsem, packsem_scope, aggregate, solution_sequences, prolog_debug]).

% As Prolog does, for the arguments of a meta-predicate.
qualified_call(Predicate, Goal, Module, Call, Qualifications) :-
    (   predicate_property(Predicate, meta_predicate(Declaration))
    ->  Declaration =.. [Name|Kinds],
        Goal =.. [_|Arguments],
        foldl(qualified(Module), Kinds, Arguments, Qualified, Qualifications, []),
        Call =.. [Name|Qualified]
    ;   Call-Qualifications = Goal-[]
    ).

qualified(Module, Kind, Argument, Qualified) -->
    (   { \+ integer(Kind), \+ memberchk(Kind, [:, ^, //]) }
    ->  { Qualified = Argument }
    ;   { nonvar(Argument), Argument \= _:_ }
    ->  { Qualified = Module:Argument }
    ;   { Qualified = Home:Plain },
        ['$model'(strip(Argument, Module, Home, Plain))]
    ).

% Prolog runs it, on each value of its arguments.
whole(Place, Goal) -->
    { arg(1, Place, Module), effects(Module:Goal, Effects) },
    (   { memberchk(state, Effects) ; memberchk(global, Effects) }
    ->  control('$state', Place)
    ;   { memberchk(constraint, Effects) }
    ->  control('$constraint', Place)
    ;   { memberchk(unknown_call, Effects) }
    ->  host(fresh, [Goal], [], [], packsem_interpreter:call_if_pure(Module:Goal), Place)
    ;   { memberchk(lasting, Effects) }
    ->  { ( commutes(Goal) -> Kind = fresh ; Kind = lasting ) },
        host(Kind, [Goal], [], [], Goal, Place)
    ;   host(pure, [Goal], [], [], Goal, Place)
    ).

% A foreign predicate has only its arguments to go by.
effects(Goal, Effects) :-
    (   strip_module(Goal, Module, Plain),
        callable(Plain),
        Plain \= _:_,
        definition(Module:Plain, Home:Head),
        predicate_property(Home:Head, foreign),
        \+ module_property(Home, class(system)),
        \+ predicate_property(Goal, transparent),
        builtin_effects(Goal, [state])
    ->  Effects = [lasting]
    ;   goal_effects(Goal, Effects, _)
    ).

% No solution depends on whether it comes before or after another such goal.
commutes(Goal) :-
    functor(Goal, Name, _, _),
    memberchk(Name, [ gensym, write, writeln, writeq, print, nl, tab, format, print_message,
                      portray_clause
                    ]).
