:- module(packsem_effects,
          [ goal_effects/2,             % +Goal, -Effects
            goal_effects/3,             % +Goal, -Effects, -Predicates
            goal_traits/2,              % +Goal, -Traits
            body_traits/2,              % +Body, -Traits
            effects_among/2,            % +Traits, -Effects
            scorable_call/3,            % +Goal, +Traits, -Checked
            closure_positions/2,        % +Predicate, -Positions
            reachable_predicates/2      % +Goal, -Predicates
          ]).
:- reexport(builtins, [builtin_effects/2]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../core/scores', []).
:- use_module('../core/terms').
:- use_module(builtins, [known_effects/2, builtin_trait/2, depends_on_arguments/1]).
:- use_module(cache).
:- use_module(changes, [depend_on/2]).
:- use_module(clauses).
:- use_module(control).
:- use_module(predicates).

/** <module> What a goal can do besides binding its arguments

A walk builds the call graph below a goal, and notes at each node what the built-ins there do.
These _traits_ then spread to all callers. Each predicate that was read leaves a summary in the
cache, at which later walks stop, so all the goals of a grammar together take linear time.

A predicate that calls an argument, as `twice(G) :- G, G` does, has no traits of its own for that.
The walk learns the argument's position, and follows what each caller passes there. Such a
_closure_ is closure(Position, Kind, Module). Kind is as in meta_predicate/1: the number of
arguments that it lacks, `//` or `^`. An unbound Module is that of the caller.

A _graph_ is graph(Trie, Cache). Its nodes are `root`, Module:Name/Arity, and inside(Wrapper, Node)
for what Node runs through a table, a frozen goal or a parser of this library. A _site_ is
site(Graph, Node, Predicate, Head), for the clause that is being read.
*/

%!  goal_effects(+Goal, -Effects:ordset) is det.
%
%   Goal is Module:Body. Effects is [] for a pure function of its arguments and the program.
%   Otherwise it has some of
%
%     - `lasting`: has, or depends on, side effects that backtracking does not undo
%     - `global`: uses b_setval/2, b_getval/2 or nb_current/2
%     - `state`: may use any other state that backtracking undoes, or has a frozen weight
%     - `constraint`: posts one, of a library that is known
%     - `tabled`: calls a tabled predicate
%     - `weight`: calls packed_weight/1 or packed_tally/1
%     - lost_score(Name/Arity): does so inside this tabled predicate, whose table forgets it
%     - `unknown_call`: calls a goal that is only known when it runs
%     - `undefined`: calls a predicate that does not exist

goal_effects(Goal, Effects) :-
    goal_traits(Goal, Traits),
    effects_among(Traits, Effects).

goal_effects(Goal, Effects, Predicates) :-
    goal_effects(Goal, Effects),
    reachable_predicates(Goal, Predicates).

%!  goal_traits(+Goal, -Traits:ordset) is det.
%!  body_traits(+Body:list, -Traits:ordset) is det.
%!  effects_among(+Traits:ordset, -Effects:ordset) is det.
%
%   Traits are the effects of a goal, or of a body in normal form, and some of
%
%     - `recursive`: reaches a recursion outside the libraries
%     - `parses`: calls a nonterminal, or phrase/2,3
%     - `updates`: changes the database, or a store like it
%     - `consults`: reads one, as a look-up in dynamic facts does
%     - `global_variable`: uses nb_setval/2 or nb_getval/2

goal_traits(Goal, Traits) :-
    analysed(closure(0, system, Goal), Traits, _, _).

body_traits(Body, Traits) :-
    analysed(body(Body), Traits, _, _).

effects_among(Traits, Effects) :-
    ord_subtract(Traits, [consults, global_variable, parses, recursive, updates], Effects).

%!  scorable_call(+Goal, +Traits:ordset, -Checked) is det.
%
%   Checked is Goal, or raises the permission error if Prolog would lose a part of its score.

scorable_call(Goal, Traits, Checked) :-
    (   memberchk(lost_score(Indicator), Traits)
    ->  Checked = packsem_scores:lost_score_error(tabled_predicate, Indicator)
    ;   Checked = Goal
    ).

%!  closure_positions(+Predicate, -Positions:ordset) is det.
%
%   Module:Head may call its arguments in these positions.

closure_positions(Module:Goal, Positions) :-
    general_head(Goal, Head),
    (   functor(Head, call, _)
    ->  Positions = [1]
    ;   analysed(closure(0, system, Module:Head), _, _, Cache),
        functor(Head, Name, Arity),
        cache_lookup(Cache, callee(Module:Name/Arity), Callee),
        (   Callee = clauses(_, Predicate)
        ->  cache_lookup(Cache, summary(Predicate), summary(_, Closures))
        ;   memberchk(Callee, [builtin(_, Closures), listed(_, Closures, _)])
        )
    ->  maplist(arg(1), Closures, Repeated),
        sort(Repeated, Positions)
    ;   Positions = []
    ).

%!  reachable_predicates(+Goal, -Predicates:list) is det.
%
%   Predicates are the Module:Head of all that Goal can call outside the libraries, in the module
%   that calls it. Built-in predicates are left out.

reachable_predicates(Goal, Predicates) :-
    analysed(closure(0, system, Goal), _, Calls, Cache),
    trie_new(Seen),
    maplist(reach(Cache, Seen), Calls),
    findall(Module:Head, ( trie_gen(Seen, Module:Name/Arity), functor(Head, Name, Arity) ),
            Predicates),
    trie_destroy(Seen).

reach(Cache, Seen, Called-Predicate) :-
    (   trie_insert(Seen, Called),
        cache_lookup(Cache, calls(Predicate), Calls)
    ->  maplist(reach(Cache, Seen), Calls)
    ;   true
    ).

                 /*******************************
                 *           THE GRAPH          *
                 *******************************/

analysed(Walk, Traits, Calls, Cache) :-
    ( Walk = closure(_, _, Goal), strip_module(Goal, Module, _) -> true ; Module = system ),
    in_cache(effects(Module), Cache, analyse(Walk, Cache, Traits, Calls)).

analyse(Walk, Cache, Traits, Calls) :-
    setup_call_cleanup(trie_new(Trie),
                       analyse_in(graph(Trie, Cache), Walk, Traits, Calls),
                       trie_destroy(Trie)).

analyse_in(Graph, Walk, Traits, Calls) :-
    Graph = graph(Trie, Cache),
    walk_until_settled(Graph, Walk),
    findall(Node-Trait, trie_gen(Trie, own(Node, Trait), _), Own),
    forall(member(Node-Trait, Own), spread(Trie, Trait, Node)),
    forall(trie_gen(Trie, read(Predicate), _), keep_summary(Trie, Cache, Predicate)),
    traits_and_calls(Trie, root, Traits, Calls).

keep_summary(Trie, Cache, Predicate) :-
    traits_and_calls(Trie, Predicate, Traits, Calls),
    closures(Trie, Predicate, Closures),
    cache_store(Cache, calls(Predicate), Calls),
    cache_store(Cache, summary(Predicate), summary(Traits, Closures)).

% In a recursion, a call may be passed before it is known which of its arguments are closures.
walk_until_settled(Graph, Walk) :-
    Graph = graph(Trie, _),
    \+ \+ call(Walk, site(Graph, root, none, none)),
    (   trie_delete(Trie, unsettled, _)
    ->  findall(Key, ( member(Key, [read(_), done(_, _, _, _)]), trie_gen(Trie, Key, _) ), Keys),
        forall(member(Key, Keys), trie_delete(Trie, Key, _)),
        walk_until_settled(Graph, Walk)
    ;   true
    ).

spread(Trie, Trait, Node) :-
    (   \+ stays_inside(Node, Trait),
        trie_insert(Trie, has(Node, Trait), true)
    ->  findall(Caller, trie_gen(Trie, caller(Node, Caller), _), Callers),
        maplist(spread(Trie, Trait), Callers),
        (   Trait == weight,
            Node = inside(Wrapper, _),
            weight_inside(Wrapper, Consequence)
        ->  spread(Trie, Consequence, Node)
        ;   true
        )
    ;   true
    ).

% A nested parse takes care of its own recursion.
stays_inside(inside(parser, _), Trait) :-
    memberchk(Trait, [parses, recursive]).

% Only Prolog wakes a frozen goal while the score of its own reading is being added up.
weight_inside(frozen, state).
weight_inside(table(Indicator), lost_score(Indicator)).

traits_and_calls(Trie, Node, Traits, Calls) :-
    findall(Trait, trie_gen(Trie, has(Node, Trait), _), Found),
    sort(Found, Traits),
    findall(Call, trie_gen(Trie, calls(Node, Call), _), Calls).

note(site(graph(Trie, _), Node, _, _), Trait) :-
    trie_update(Trie, own(Node, Trait), true).

note_caller(site(graph(Trie, _), Caller, _, _), Node) :-
    trie_update(Trie, caller(Node, Caller), true).

inside(Wrapper, Site, site(Graph, inside(Wrapper, Node), Predicate, Head)) :-
    Site = site(Graph, Node, Predicate, Head),
    note_caller(Site, inside(Wrapper, Node)).

                 /*******************************
                 *             GOALS            *
                 *******************************/

body([], _).
body([Element|Elements], Site) :-
    element(Site, Element),
    body(Elements, Site).

element(Site, Element) :-
    (   Element = goal(Module:Goal)
    ->  goal(Module, Goal, Site)
    ;   Element = piece(Goal)
    ->  closure(0, system, Goal, Site)
    ;   forall(sub_body(Element, _, Body), body(Body, Site))
    ).

closure(Kind, Context, Qualified, Site) :-
    strip_module(Context:Qualified, Module, Closure),
    (   var(Closure)
    ->  passed_in(Closure, Kind, Module, Site)
    ;   Closure = Unknown:Inner
    ->  ( var(Inner) -> passed_in(Inner, Kind, Unknown, Site) ; note(Site, unknown_call) )
    ;   Kind == (^)
    ->  ( Closure = _^Goal -> closure(^, Module, Goal, Site) ; closure(0, Module, Closure, Site) )
    ;   closure_body(Kind, Module, Closure, Body)
    ->  body(Body, Site)
    ;   callable(Closure)
    ->  note(Site, unknown_call)
    ;   true
    ).

closure_body(Kind, Module, Closure, Body) :-
    (   Kind == (//)
    ->  dcg_body(Module, Closure, _, _, Body)
    ;   callable(Closure),
        length(Extra, Kind),
        extended(Closure, Extra, Goal),
        normal_body(Module, Goal, Body)
    ).

% A node is `done` with a predicate if no other call of it could add anything.
goal(Module, Goal, Site) :-
    Site = site(graph(Trie, _), Node, _, _),
    functor(Goal, Name, Arity, _),
    (   trie_lookup(Trie, done(Node, Module, Name, Arity), _)
    ->  true
    ;   Name == call,
        Arity > 0
    ->  (   called_body(Module:Goal, Body)
        ->  body(Body, Site)
        ;   arg(1, Goal, Closure),
            Kind is Arity-1,
            closure(Kind, Module, Closure, Site)
        )
    ;   callee(Module, Goal, Site, Callee),
        call_site(Callee, Goal, Module, Site, Closures),
        (   Closures == [],
            \+ depends_on_arguments(Goal)
        ->  trie_update(Trie, done(Node, Module, Name, Arity), true)
        ;   true
        )
    ).

call_site(builtin(Home, Closures), Goal, Module, Site, Closures) :-
    builtin_effects(Home:Goal, Effects),
    maplist(note(Site), Effects),
    forall(builtin_trait(Goal, Trait), note(Site, Trait)),
    wrapper(Home, Effects, Wrapper),
    closure_arguments(Closures, Wrapper, Goal, Module, Site).
call_site(listed(Effects, Closures, Wrapper), Goal, Module, Site, Closures) :-
    maplist(note(Site), Effects),
    closure_arguments(Closures, Wrapper, Goal, Module, Site).
call_site(lambda, Goal, Module, Site, lambda) :-
    Goal =.. [Name, Left, Body|Extra],
    length(Extra, Given),
    (   Name == (/)
    ->  closure(Given, Module, Body, Site)
    ;   strip_module(Left, _, Plain),
        ( nonvar(Plain), Plain = _/Parameters -> true ; Parameters = Plain ),
        is_list(Parameters)
    ->  length(Parameters, Taken),
        Kind is max(0, Given-Taken),
        closure(Kind, Module, Body, Site)
    ;   note(Site, unknown_call)
    ).
call_site(clauses(Home:Head, Predicate), Goal, Module, Site, Closures) :-
    (   is_hook(Site, Home:Head)
    ->  note(Site, unknown_call),
        Closures = []
    ;   visit(Home:Head, Predicate, Site, Closures),
        ( Closures \== [], table_of(Home:Head, Table) -> Wrapper = Table ; Wrapper = none ),
        closure_arguments(Closures, Wrapper, Goal, Module, Site)
    ).

wrapper(Home, Effects, Wrapper) :-
    (   Effects == [constraint]
    ->  Wrapper = frozen
    ;   Home == packsem
    ->  Wrapper = parser
    ;   Wrapper = none
    ).

% What a library does must not depend on the clauses that the user gives to its hooks.
is_hook(site(_, _, Module:_, _), Home:Head) :-
    is_library(Module),
    ( is_library(Home) -> predicate_property(Home:Head, multifile) ; true ).

closure_arguments([], _, _, _, _) :-
    !.
closure_arguments(Closures, Wrapper, Goal, Caller, Site) :-
    ( Wrapper == none -> Inner = Site ; inside(Wrapper, Site, Inner) ),
    forall(member(closure(Position, Kind, Module), Closures),
           ( ignore(Module = Caller),
             arg(Position, Goal, Argument),
             closure(Kind, Module, Argument, Inner)
           )).

% The variable is called. If it is an argument of the clause, the callers know what it is.
passed_in(Variable, Kind, Module, Site) :-
    Site = site(graph(Trie, _), _, Predicate, Head),
    (   compound(Head),
        \+ ( integer(Kind), Kind > 16 ),        % a recursion may add arguments without end
        arg(Position, Head, Argument),
        holds_closure(Predicate, Position, Argument, Variable, Module, Home)
    ->  learn(Trie, Predicate, closure(Position, Kind, Home))
    ;   note(Site, unknown_call)
    ).

holds_closure(Module:Name/Arity, Position, Argument, Variable, Context, Home) :-
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, meta_predicate(Declaration)),
        arg(Position, Declaration, Kind),
        is_module_sensitive(Kind)
    ->  ( Argument == Variable ; Argument == Context:Variable )
    ;   Argument == Variable,
        atom(Context),
        Home = Context
    ).

learn(Trie, Predicate, Closure) :-
    closures(Trie, Predicate, Closures),
    (   member(Known, Closures),
        Known =@= Closure
    ->  true
    ;   trie_update(Trie, closures(Predicate), [Closure|Closures]),
        (   trie_lookup(Trie, read(Predicate), reentered)
        ->  trie_update(Trie, unsettled, true)
        ;   true
        )
    ).

closures(Trie, Predicate, Closures) :-
    ( trie_lookup(Trie, closures(Predicate), Known) -> Closures = Known ; Closures = [] ).

                 /*******************************
                 *          PREDICATES          *
                 *******************************/

callee(Module, Goal, Site, Callee) :-
    Site = site(graph(Trie, Cache), _, Caller, _),
    functor(Goal, Name, Arity, _),
    Called = Module:Name/Arity,
    (   cache_lookup(Cache, callee(Called), Known)
    ->  Callee = Known
    ;   (   definition(Module:Goal, Predicate)
        ->  defined_callee(Predicate, Callee)
        ;   Callee = listed([undefined], [], none)
        ),
        cache_store(Cache, callee(Called), Callee)
    ),
    (   ( Callee = builtin(_, _) ; is_library(Module) )
    ->  true
    ;   ( Callee = clauses(_, Definition) -> true ; Definition = none ),
        ( Caller == none -> Node = root ; Node = Caller ),
        trie_update(Trie, calls(Node, Called-Definition), true)
    ).

defined_callee(Home:Head, Callee) :-
    functor(Head, Name, Arity),
    declared_closures(Home:Head, Closures),
    (   Home == yall,
        memberchk(Name, [>>, /])
    ->  Callee = lambda
    ;   module_property(Home, class(system))
    ->  Callee = builtin(Home, Closures)
    ;   is_wrapped(Home:Head)
    ->  Callee = listed([state], [], none)
    ;   known_effects(Home:Head, Effects),
        ( Effects \== [] ; predicate_property(Home:Head, exported) )
    ->  wrapper(Home, Effects, Wrapper),
        Callee = listed(Effects, Closures, Wrapper)
    ;   Callee = clauses(Home:Head, Home:Name/Arity)
    ).

declared_closures(Predicate, Closures) :-
    findall(closure(Position, Kind, _),
            ( predicate_property(Predicate, meta_predicate(Declaration)),
              arg(Position, Declaration, Kind),
              is_module_sensitive(Kind),
              Kind \== (:)
            ),
            Closures).

% A predicate is `open` while its clauses are being read, or `reentered` if they have led back to
% it, and `closed` afterwards.
visit(Home:Head, Predicate, Site, Closures) :-
    Site = site(Graph, _, _, _),
    Graph = graph(Trie, Cache),
    (   cache_lookup(Cache, summary(Predicate), summary(Traits, Closures))
    ->  maplist(note(Site), Traits)
    ;   note_caller(Site, Predicate),
        (   trie_lookup(Trie, read(Predicate), Status)
        ->  ( Status == closed -> true ; reenter(Predicate, Site) )
        ;   trie_insert(Trie, read(Predicate), open),
            \+ \+ read_predicate(Home:Head, site(Graph, Predicate, Predicate, Head)),
            trie_update(Trie, read(Predicate), closed)
        ),
        closures(Trie, Predicate, Closures)
    ).

reenter(Home:Indicator, Site) :-
    Site = site(graph(Trie, _), _, _, _),
    trie_update(Trie, read(Home:Indicator), reentered),
    ( is_library(Home) -> true ; note(Site, recursive) ).

read_predicate(Home:Head, Site) :-
    Site = site(graph(Trie, _), _, Predicate, _),
    (   is_library(Home)
    ->  declared_closures(Home:Head, Declared),
        maplist(learn(Trie, Predicate), Declared)
    ;   is_nonterminal(Home:Head)
    ->  note(Site, parses)
    ;   true
    ),
    ( table_of(Home:Head, Table) -> note(Site, tabled), inside(Table, Site, Inner) ; Inner = Site ),
    depend_on(facts, Home:Head),
    (   predicate_property(Home:Head, number_of_rules(0))
    ->  ( predicate_property(Home:Head, dynamic) -> note(Site, consults) ; true )
    ;   \+ predicate_property(Home:Head, foreign),
        \+ depends_on_context(Home:Head),
        shows_clauses(Home:Head)
    ->  forall(normal_clause(Home:Head, Body, _), body(Body, Inner))
    ;   note(Site, state)
    ).

table_of(Home:Head, table(Name/Arity)) :-
    predicate_property(Home:Head, tabled),
    functor(Head, Name, Arity).
