:- module(packsem_effects,
          [ goal_effects/3              % +Goal, -Effects, -Predicates
          ]).
:- reexport(builtins, [builtin_effects/2]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module(builtins, [known_effects/2]).
:- use_module(clauses).
:- use_module(predicates).

/** <module> What a goal can do besides binding its arguments

A walk over all the clauses that a goal can reach. It reads each predicate once, and
learns which of its arguments it calls: those are then followed at each call site.

A _walk_ is a trie with what has been found. A _place_ is in(Walk, Predicate, Head),
for the clause that is being read. A closure's _kind_ is as in meta_predicate/1: the
number of arguments that it lacks, `//` or `^`.
*/

:- dynamic library_summary/4.           % Head, Module, Effects, Closures
:- volatile library_summary/4.

%!  goal_effects(+Goal, -Effects:ordset, -Predicates:list) is det.
%
%   Goal is Module:Body. Effects is [] for a pure function of its arguments and the
%   program. Otherwise it has some of
%
%     - `lasting`: has, or depends on, side effects that backtracking does not undo
%     - `global`: uses b_setval/2, b_getval/2 or nb_current/2
%     - `state`: may use any other state that backtracking undoes
%     - `constraint`: posts one, of a library that is known
%     - `tabled`, or `weight` for packed_weight/1
%     - `unknown_call`: calls a goal that is only known when it runs
%     - `undefined`: calls a predicate that does not exist
%
%   Effects holds for as long as Predicates do not change. They are the Module:Head
%   of all that is called outside the libraries, in the module that calls it. Built-in
%   predicates are left out.

goal_effects(Module:Goal, Effects, Predicates) :-
    trie_new(Walk),
    until_settled(Walk, closure(0, Module, Goal, in(Walk, none, none))),
    found_effects(Walk, Effects),
    findall(Predicate, called_by_user(Walk, Predicate), Predicates),
    trie_destroy(Walk).

% In recursion, a call may be passed before it is known which arguments are closures.
until_settled(Walk, Step) :-
    \+ \+ Step,
    (   trie_delete(Walk, unsettled, _)
    ->  findall(Key, ( member(Key, [read(_), called(_, _, _)]), trie_gen(Walk, Key, _) ), Keys),
        forall(member(Key, Keys), trie_delete(Walk, Key, _)),
        until_settled(Walk, Step)
    ;   true
    ).

found_effects(Walk, Effects) :-
    findall(Effect, trie_gen(Walk, effect(Effect), _), Found),
    sort(Found, Effects).

called_by_user(Walk, Module:Head) :-
    trie_gen(Walk, called(Module, Name, Arity), Callee),
    Callee \= builtin(_, _),
    \+ is_library(Module),
    functor(Head, Name, Arity).

note(Effect, in(Walk, _, _)) :-
    trie_update(Walk, effect(Effect), true).

note_all([], _).
note_all([Effect|Effects], Place) :-
    note(Effect, Place),
    note_all(Effects, Place).

                 /*******************************
                 *             GOALS            *
                 *******************************/

closure(Kind, Module0, Qualified, Place) :-
    strip_module(Module0:Qualified, Module, Closure),
    (   var(Closure)
    ->  passed_in(Closure, Kind, Module, Place)
    ;   Closure = Unknown:Inner
    ->  ( var(Inner) -> passed_in(Inner, Kind, Unknown, Place) ; note(unknown_call, Place) )
    ;   Kind == 0
    ->  goal(Closure, Module, Place)
    ;   Kind == (^)
    ->  ( Closure = _^Goal -> closure(^, Module, Goal, Place) ; goal(Closure, Module, Place) )
    ;   Kind == (//)
    ->  dcg_body(Closure, Module, Place)
    ;   callable(Closure)
    ->  length(Extra, Kind),
        extended(Closure, Extra, Goal),
        goal(Goal, Module, Place)
    ;   true
    ).

dcg_body(Body, Module, Place) :-
    (   ( Body = [_|_] ; Body == ! ; Body == {} )
    ->  true
    ;   Body = {Goal}
    ->  closure(0, Module, Goal, Place)
    ;   memberchk(Body, [(_, _), (_ ; _), '|'(_, _), (_ -> _), (_ *-> _), \+ _])
    ->  forall(arg(_, Body, Part), closure(//, Module, Part, Place))
    ;   closure(2, Module, Body, Place)
    ).

goal(true, _, _) :- !.
goal(_ = _, _, _) :- !.
goal((A, B), Module, Place) :-
    !,
    closure(0, Module, A, Place),
    closure(0, Module, B, Place).
goal('|'(A, B), Module, Place) :-
    !,
    goal((A, B), Module, Place).
goal(Goal, Module, Place) :-
    (   compound(Goal),
        compound_name_arguments(Goal, call, [Closure|Extra])
    ->  (   direct_call(Module:Goal, Home:Direct)
        ->  goal(Direct, Home, Place)
        ;   length(Extra, Kind),
            closure(Kind, Module, Closure, Place)
        )
    ;   callable(Goal)
    ->  callee(Module, Goal, Place, Callee),
        call_site(Callee, Goal, Module, Place)
    ;   true
    ).

call_site(builtin(Home, Closures), Goal, Module, Place) :-
    builtin_effects(Home:Goal, Effects),
    note_all(Effects, Place),
    closure_arguments(Closures, Goal, Module, Place).
call_site(lambda, Goal, Module, Place) :-
    Goal =.. [Name, Left, Body|Extra],
    length(Extra, Given),
    (   Name == (/)
    ->  closure(Given, Module, Body, Place)
    ;   strip_module(Left, _, Plain),
        ( nonvar(Plain), Plain = _/Parameters -> true ; Parameters = Plain ),
        is_list(Parameters)
    ->  length(Parameters, Taken),
        Kind is max(0, Given-Taken),
        closure(Kind, Module, Body, Place)
    ;   note(unknown_call, Place)
    ).
call_site(library(Closures), Goal, Module, Place) :-
    closure_arguments(Closures, Goal, Module, Place).
call_site(read(Predicate), Goal, Module, Place) :-
    Place = in(Walk, _, _),
    trie_update(Walk, read(Predicate), consulted),
    closures(Walk, Predicate, Closures),
    closure_arguments(Closures, Goal, Module, Place).

% A closure is closure(Position, Kind, Module). An unbound Module is that of the caller.
closure_arguments(Closures, Goal, Caller, Place) :-
    forall(member(closure(Position, Kind, Module), Closures),
           ( ignore(Module = Caller),
             arg(Position, Goal, Argument),
             closure(Kind, Module, Argument, Place)
           )).

% The variable is called. If it is an argument of the clause, the callers know what it is.
passed_in(Variable, Kind, Module, Place) :-
    Place = in(Walk, Predicate, Head),
    (   compound(Head),
        \+ ( integer(Kind), Kind > 16 ),
        arg(Position, Head, Argument),
        holds_closure(Predicate, Position, Argument, Variable, Module, Home)
    ->  learn(Walk, Predicate, closure(Position, Kind, Home))
    ;   note(unknown_call, Place)
    ).

holds_closure(Module:Name/Arity, Position, Argument, Variable, Context, Home) :-
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, meta_predicate(Declaration)),
        arg(Position, Declaration, Kind),
        ( is_closure_kind(Kind) ; Kind == (:) )
    ->  ( Argument == Variable ; Argument == Context:Variable )
    ;   Argument == Variable,
        atom(Context),
        Home = Context
    ).

learn(Walk, Predicate, Closure) :-
    closures(Walk, Predicate, Closures),
    (   is_among(Closures, Closure)
    ->  true
    ;   trie_update(Walk, closures(Predicate), [Closure|Closures]),
        (   trie_lookup(Walk, read(Predicate), consulted)
        ->  trie_update(Walk, unsettled, true)
        ;   true
        )
    ).

is_among(Closures, Closure) :-
    member(Known, Closures),
    Known =@= Closure,
    !.

closures(Walk, Predicate, Closures) :-
    ( trie_lookup(Walk, closures(Predicate), Known) -> Closures = Known ; Closures = [] ).

                 /*******************************
                 *          PREDICATES          *
                 *******************************/

callee(Module, Goal, Place, Callee) :-
    Place = in(Walk, _, _),
    functor(Goal, Name, Arity, _),
    (   trie_lookup(Walk, called(Module, Name, Arity), Known)
    ->  Callee = Known
    ;   functor(Head, Name, Arity),
        (   definition(Module:Head, Home:Head)
        ->  defined_callee(Home:Head, Place, Callee)
        ;   note(undefined, Place),
            Callee = library([])
        ),
        trie_update(Walk, called(Module, Name, Arity), Callee)
    ).

defined_callee(Home:Head, Place, Callee) :-
    (   Home == yall,
        functor(Head, Name, _),
        memberchk(Name, [>>, /])
    ->  Callee = lambda
    ;   module_property(Home, class(system))
    ->  declared_closures(Home:Head, Closures),
        Callee = builtin(Home, Closures)
    ;   is_wrapped(Home:Head)
    ->  note(state, Place),
        Callee = library([])
    ;   summary(Home:Head, Place, Effects, Closures)
    ->  note_all(Effects, Place),
        Callee = library(Closures)
    ;   read_predicate(Home:Head, Place, Predicate),
        Callee = read(Predicate)
    ).

declared_closures(Predicate, Closures) :-
    findall(closure(Position, Kind, _),
            ( predicate_property(Predicate, meta_predicate(Declaration)),
              arg(Position, Declaration, Kind),
              is_closure_kind(Kind)
            ),
            Closures).

is_closure_kind(Kind) :-
    ( integer(Kind) -> true ; memberchk(Kind, [//, ^]) ).

% A library predicate that the user calls has a walk of its own, once.
summary(Home:Head, in(_, Caller, _), Effects, Closures) :-
    (   known_effects(Home:Head, Effects)
    ->  declared_closures(Home:Head, Closures)
    ;   is_library(Home),
        (   library_summary(Head, Home, Effects, Closures)
        ->  true
        ;   \+ ( Caller = Module:_, is_library(Module) ),
            summarise(Home:Head, Effects, Closures),
            assertz(library_summary(Head, Home, Effects, Closures))
        )
    ).

summarise(Predicate, Effects, Closures) :-
    trie_new(Walk),
    Predicate = Home:Head,
    functor(Head, Name, Arity),
    until_settled(Walk, read_predicate(Predicate, in(Walk, none, none), _)),
    found_effects(Walk, Effects),
    closures(Walk, Home:Name/Arity, Learnt),
    declared_closures(Predicate, Declared),
    exclude(is_among(Declared), Learnt, Undeclared),
    append(Declared, Undeclared, Closures),
    trie_destroy(Walk).

read_predicate(Home:Head, Place, Home:Name/Arity) :-
    Place = in(Walk, Caller, _),
    functor(Head, Name, Arity),
    (   trie_lookup(Walk, read(Home:Name/Arity), _)
    ->  true
    ;   trie_insert(Walk, read(Home:Name/Arity), started),
        ( predicate_property(Home:Head, tabled) -> note(tabled, Place) ; true ),
        (   is_hook(Caller, Home:Head)
        ->  note(unknown_call, Place)
        ;   read_clauses(Home:Head, in(Walk, Home:Name/Arity, Head))
        )
    ).

% A summary must hold whatever clauses the user gives to a library.
is_hook(Module:_, Home:Head) :-
    is_library(Module),
    ( \+ is_library(Home) ; predicate_property(Home:Head, multifile) ),
    !.

read_clauses(Home:Head, Place) :-
    (   predicate_property(Home:Head, number_of_rules(0))
    ->  true
    ;   \+ predicate_property(Home:Head, foreign),
        \+ depends_on_context(Home:Head),
        shows_clauses(Home:Head)
    ->  forall(program_clause(Home:Head, Body, _), closure(0, Home, Body, Place))
    ;   note(state, Place)
    ).
