:- module(packsem_changes,
          [ new_stamp/1,                % -Stamp
            tracking/2,                 % +Stamp, :Goal
            tracked_stamp/1,            % -Stamp
            depend_on/2,                % +Aspect, +Predicate
            depend_on_stamp/1,          % +Stamp
            stamp_holds/1,              % +Stamp
            is_thread_bound/1,          % +Stamp
            is_library/1                % +Module
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- set_prolog_flag(optimise, true).                     % every parse checks a stamp

/** <module> Has the program changed?

A _stamp_ records what a computation has read of the user's program, and tells later whether
all of that is still so. Each _dependency_ is one aspect of one predicate:

  | `home`         | the module that defines it, as its caller sees it |
  | `declarations` | dynamic/1, det/1, meta_predicate/1, wrappers and the like |
  | `facts`        | whether all its clauses are facts, whichever these are |
  | `clauses`      | its clauses |

No one number of Prolog's shows every change, and to compare every dependency takes too long
for a short sentence. So the check has three levels:

  1. Each module has a _fingerprint_, made of its generation and its size: adding a clause raises
     the one, and removing one lowers the other. If none has moved, the stamp holds, but for the
     few dependencies that can change unnoticed, which are compared every time.
  2. In a module whose fingerprint has moved, each predicate's _version_ is compared, and the
     dependencies of those that have a new one.
  3. All dependencies are compared after a file has been loaded or a predicate created, and
     inside a transaction or a reload, where a thread sees clauses that no generation shows.

A stamp is a trie. Threads may share one that has held once and is no longer tracked, since only
integers in it are replaced from then on.
*/

:- meta_predicate tracking(+, 0).

%!  new_stamp(-Stamp:blob) is det.

new_stamp(Stamp) :-
    trie_new(Stamp),
    current_prolog_flag(occurs_check, OccursCheck),
    current_prolog_flag(protect_static_code, Protected),
    trie_insert(Stamp, flags, OccursCheck-Protected),
    trie_insert(Stamp, loaded, -1).

%!  tracking(+Stamp:blob, :Goal) is semidet.
%!  tracked_stamp(-Stamp:blob) is semidet.
%
%   Stamp gets the dependencies of Goal. A caller's depth limit does not apply to Goal, since
%   it would make calls fail silently, and so leave a wrong result for later use.

tracking(Stamp, Goal) :-
    ( nb_current(packsem_stamp, Outer) -> true ; Outer = [] ),
    b_setval(packsem_stamp, Stamp),
    at_any_depth(Goal),
    b_setval(packsem_stamp, Outer).

tracked_stamp(Stamp) :-
    nb_current(packsem_stamp, Stamp),
    Stamp \== [].

at_any_depth(Goal) :-
    call_with_depth_limit(once(Goal), 0x40000000, Depth),
    !,
    integer(Depth).

%!  depend_on(+Aspect:atom, +Predicate) is det.
%
%   Does nothing outside tracking/2. Call it before reading Module:Head, so that a change by
%   another thread in between makes the stamp fail.

depend_on(Aspect, Module:Goal) :-
    (   tracked_stamp(Stamp),
        functor(Goal, Name, Arity, _),
        \+ trie_lookup(Stamp, has(Module, Name, Arity, Aspect), _)
    ->  functor(Head, Name, Arity),
        (   \+ trie_lookup(Stamp, dependencies(Module, Name, Arity), _),
            version(Module:Head, Version)
        ->  add(Stamp, version(Module, Name, Arity), Version)
        ;   true
        ),
        view(View),
        state(Aspect, View, Module:Head, State),
        (   Aspect == clauses
        ->  references(Module:Head, References),
            add(Stamp, references(Module, Name, Arity), References)
        ;   true
        ),
        add_dependency(Stamp, dependency(Aspect, Module:Head, State))
    ;   true
    ).

%!  depend_on_stamp(+Stamp:blob) is det.
%
%   The stamp that is being tracked, if there is one, gets all dependencies of Stamp.

depend_on_stamp(Inner) :-
    (   nb_current(packsem_stamp, Outer),
        Outer \== [],
        Outer \== Inner
    ->  forall(( member(Key, [version(_, _, _), references(_, _, _)]),
                 trie_gen(Inner, Key, Value)
               ),
               add(Outer, Key, Value)),
        forall(dependency(Inner, Dependency), add_dependency(Outer, Dependency))
    ;   true
    ).

% What was recorded first stays, as it is the most likely to be out of date.
add(Stamp, Key, Value) :-
    ( trie_lookup(Stamp, Key, _) -> true ; trie_insert(Stamp, Key, Value) ).

add_dependency(Stamp, Dependency) :-
    Dependency = dependency(Aspect, Module:Head, _),
    functor(Head, Name, Arity),
    (   trie_lookup(Stamp, has(Module, Name, Arity, Aspect), _)
    ->  true
    ;   trie_update(Stamp, loaded, -1),
        ( trie_delete(Stamp, plan, _) -> true ; true ),
        ( trie_lookup(Stamp, dependencies(Module, Name, Arity), Others) -> true ; Others = [] ),
        trie_update(Stamp, dependencies(Module, Name, Arity), [Dependency|Others]),
        trie_insert(Stamp, has(Module, Name, Arity, Aspect), true)
    ).

dependency(Stamp, Dependency) :-
    trie_gen(Stamp, dependencies(_, _, _), Dependencies),
    member(Dependency, Dependencies).

%!  is_thread_bound(+Stamp:blob) is semidet.
%
%   Stamp depends on the clauses of a thread_local predicate.

is_thread_bound(Stamp) :-
    trie_lookup(Stamp, plan, plan(_, _, Unnoticed)),
    member(dependency(clauses, Predicate, _), Unnoticed),
    attribute(Predicate, thread_local, 1),
    !.

%!  is_library(+Module:atom) is semidet.

is_library(Module) :-
    '$module_property'(Module, class(Class)),
    ( Class == library -> true ; Class == system ).

                 /*******************************
                 *           THE CHECK          *
                 *******************************/

%!  stamp_holds(+Stamp:blob) is semidet.
%
%   The dependencies are as they were, for the calling thread.

stamp_holds(Stamp) :-
    view(View),
    current_prolog_flag(occurs_check, OccursCheck),
    current_prolog_flag(protect_static_code, Protected),
    % Loading a file asserts clauses in `system`.
    '$module_property'(system, last_modified_generation(Generation)),
    statistics(predicates, Count),
    Loaded is Generation*0x1000193 + Count*0x10001,
    (   View == shared,
        trie_lookup(Stamp, plan, plan(OccursCheck-Protected, Modules, Unnoticed)),
        fingerprint(Modules, Loaded, Sum),
        (   trie_lookup(Stamp, fingerprints, Sum)
        ->  Moved = false
        ;   trie_lookup(Stamp, loaded, Loaded)
        )
    ->  (   Moved == false
        ->  true
        ;   modules_hold(Modules, Stamp),
            trie_update(Stamp, fingerprints, Sum)
        ),
        ( Unnoticed == [] -> true ; all_hold(Unnoticed, Stamp) )
    ;   trie_lookup(Stamp, flags, OccursCheck-Protected),
        at_any_depth(everything_holds(Stamp, View, Loaded))
    ).

view(View) :-
    (   system:'$load_input'(Input, _),
        ( Input = stream(File) -> true ; File = Input ),
        atom(File),
        '$source_file_property'(File, reloading, true)
    ->  View = reload
    ;   current_transaction(_)
    ->  View = transaction
    ;   View = shared
    ).

modules_hold([], _).
modules_hold([Module|Modules], Stamp) :-
    fingerprint(Module, Fingerprint),
    (   trie_lookup(Stamp, fingerprint(Module), Fingerprint)
    ->  true
    ;   trie_lookup(Stamp, versions(Module), Versions),
        versions_hold(Versions, Stamp),
        trie_update(Stamp, fingerprint(Module), Fingerprint)
    ),
    modules_hold(Modules, Stamp).

fingerprint(Module, Fingerprint) :-
    fingerprint([Module], 0, Fingerprint).

fingerprint([], Sum, Sum).
fingerprint([Module|Modules], Sum0, Sum) :-
    (   '$module_property'(Module, last_modified_generation(Generation)),
        '$module_property'(Module, program_size(Size))
    ->  Sum1 is Sum0 + Generation*0x1000193 + Size
    ;   Sum1 = Sum0
    ),
    fingerprint(Modules, Sum1, Sum).

versions_hold([], _).
versions_hold([Version|Versions], Stamp) :-
    (   is_current(Version)
    ->  true
    ;   arg(1, Version, Module:Head),
        functor(Head, Name, Arity),
        trie_lookup(Stamp, dependencies(Module, Name, Arity), Dependencies),
        all_hold(Dependencies, Stamp)
    ),
    versions_hold(Versions, Stamp).

all_hold([], _).
all_hold([Dependency|Dependencies], Stamp) :-
    holds(Dependency, shared, Stamp),
    all_hold(Dependencies, Stamp).

% The fingerprints are taken first, so that a change during the check shows at the next one.
everything_holds(Stamp, View, Loaded) :-
    plan(Stamp, plan(_, Modules, _)),
    maplist(fingerprint, Modules, Fingerprints),
    forall(dependency(Stamp, Dependency), holds(Dependency, View, Stamp)),
    (   View == shared
    ->  maplist(set_fingerprint(Stamp), Modules, Fingerprints),
        trie_update(Stamp, loaded, Loaded)
    ;   true
    ).

set_fingerprint(Stamp, Module, Fingerprint) :-
    trie_update(Stamp, fingerprint(Module), Fingerprint).

% Arranges the dependencies for the first two levels of the check. A new one deletes the plan.
plan(Stamp, Plan) :-
    (   trie_lookup(Stamp, plan, Known)
    ->  Plan = Known
    ;   findall(Module-Version, trie_gen(Stamp, version(Module, _, _), Version), Pairs),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        forall(member(Module-Versions, Groups),
               ( trie_update(Stamp, versions(Module), Versions),
                 set_fingerprint(Stamp, Module, -1)
               )),
        pairs_keys(Groups, Modules),
        findall(Dependency,
                ( trie_gen(Stamp, dependencies(Module, _, _), Dependencies),
                  memberchk(Module, Modules),
                  member(Dependency, Dependencies),
                  can_change_unnoticed(Dependency)
                ),
                Unnoticed),
        trie_lookup(Stamp, flags, Flags),
        Plan = plan(Flags, Modules, Unnoticed),
        trie_update(Stamp, fingerprints, -1),
        trie_insert(Stamp, plan, Plan)
    ).

% No fingerprint shows import/1, unwrap_predicate/2, abolish/1 of a predicate without clauses, or
% that it is another thread that asks. An import can only fill a gap or hide what is inherited:
% to replace another takes abolish/1, which raises the number of predicates for good.
can_change_unnoticed(dependency(Aspect, Module:Head, State)) :-
    (   Aspect == home
    ->  ( State = in(Home) -> may_be_inherited(Module:Head, Home) ; true )
    ;   Aspect == declarations
    ->  once(( wrapper(Module:Head, Name-_), Name \== (table) ))
    ;   attribute(Module:Head, thread_local, 1)
    ->  true
    ;   Aspect == clauses,
        \+ nth_clause(Module:Head, 1, _)
    ).

may_be_inherited(Module:Head, Home) :-
    Home \== Module,
    \+ is_library(Home),
    import_module(Module, Default),
    home(Default:Head, in(Home)),
    !.

                 /*******************************
                 *          PREDICATES          *
                 *******************************/

holds(dependency(Aspect, Predicate, State), View, Stamp) :-
    state(Aspect, View, Predicate, Now),
    (   Now == State,
        Now \== unnumbered
    ->  true
    ;   Aspect == clauses,
        Predicate = Module:Head,
        functor(Head, Name, Arity),
        references(Predicate, References),
        trie_lookup(Stamp, references(Module, Name, Arity), References)
    ).

state(home, _, Predicate, Home) :-
    home(Predicate, Home).
state(declarations, _, Predicate, Declarations) :-
    (   attribute(Predicate, (dynamic), Dynamic),
        attribute(Predicate, det, Det),
        attribute(Predicate, transparent, Transparent),
        attribute(Predicate, thread_local, Local)
    ->  ( attribute(Predicate, meta_predicate, Head) -> Head =.. Meta ; Meta = [] ),
        ( '$wrapped_predicate'(Predicate, Wrappers) -> true ; Wrappers = [] ),
        Declarations = declared(Dynamic, Det, Transparent, Local, Meta, Wrappers)
    ;   Declarations = none
    ).
state(facts, _, Predicate, AreFacts) :-
    ( attribute(Predicate, number_of_rules, 0) -> AreFacts = true ; AreFacts = false ).
state(clauses, View, Predicate, State) :-
    (   ( View == shared -> true ; View == transaction, attribute(Predicate, (dynamic), 0) ),
        attribute(Predicate, last_modified_generation, Generation),
        attribute(Predicate, number_of_clauses, Count)
    ->  State = Generation-Count
    ;   State = unnumbered
    ).

home(Predicate, Home) :-
    (   attribute(Predicate, defined, 1)
    ->  ( attribute(Predicate, imported, Module) -> true ; Predicate = Module:_ ),
        Home = in(Module)
    ;   Home = undefined
    ).

wrapper(Predicate, Wrapper) :-
    '$wrapped_predicate'(Predicate, Wrappers),
    member(Wrapper, Wrappers).

references(Predicate, References) :-
    (   attribute(Predicate, foreign, 0)
    ->  findall(Reference, nth_clause(Predicate, _, Reference), References)
    ;   References = []
    ).

% A version is quick to compare, and changes whenever a dependency does, short of loading a file.
% The static predicates of libraries have none, as they change in no other way. To count the
% clauses of a dynamic predicate Prolog visits them all, so its version has the first one instead.
version(Predicate, Version) :-
    Predicate = Module:_,
    home(Predicate, Home),
    (   Home == in(Module),
        attribute(Predicate, (dynamic), 1)
    ->  attribute(Predicate, last_modified_generation, Generation),
        first_clause(Predicate, First),
        Version = dynamic(Predicate, Generation, First)
    ;   is_library(Module)
    ->  fail
    ;   Home == in(Module),
        attribute(Predicate, last_modified_generation, Generation),
        attribute(Predicate, number_of_clauses, Count)
    ->  Version = static(Predicate, Generation, Count)
    ;   Version = elsewhere(Predicate, Home)
    ).

is_current(static(Predicate, Generation, Count)) :-
    '$get_predicate_attribute'(Predicate, last_modified_generation, Generation),
    '$get_predicate_attribute'(Predicate, number_of_clauses, Count),
    \+ '$wrapped_predicate'(Predicate, _).
is_current(dynamic(Predicate, Generation, First)) :-
    '$get_predicate_attribute'(Predicate, (dynamic), 1),
    '$get_predicate_attribute'(Predicate, last_modified_generation, Generation),
    first_clause(Predicate, First),
    \+ '$wrapped_predicate'(Predicate, _).
is_current(elsewhere(Predicate, Home)) :-
    home(Predicate, Home).

first_clause(Predicate, First) :-
    ( nth_clause(Predicate, 1, Reference) -> First = Reference ; First = none ).

attribute(Predicate, Name, Value) :-
    '$get_predicate_attribute'(Predicate, Name, Value).
