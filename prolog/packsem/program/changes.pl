:- module(packsem_changes,
          [ program_stamp/2,            % +Dependencies, -Stamp
            stamp_holds/1,              % +Stamp
            is_thread_bound/1,          % +Stamp
            predicate_mark/2            % +Predicate, -Mark
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(predicates).
:- set_prolog_flag(optimise, true).                     % every parse computes a gate

/** <module> Has the program changed?

A stamp stands for some predicates as they were, and tells a cache whether what it
made of them still holds.

No one number of Prolog's shows every change. So a stamp first looks at a _gate_, made of
the generation and the size of each module: adding a clause raises the one, and removing
one lowers the other. Only if that has moved does it look at each predicate, and at the
clauses of those that were touched. The few predicates that can change behind the gate
are checked every time. A declaration such as det/1 that is made outside any file shows
once the gate moves.

A stamp is a trie. Threads may share it, since only integers in it are ever replaced.
*/

%!  program_stamp(+Dependencies:list, -Stamp:blob) is det.
%
%   A dependency is a predicate Module:Head, as a caller in Module sees it, or a mark. In
%   facts(Dependency), all that matters is that it stays a table of facts, which Prolog
%   is to run.

program_stamp(Dependencies, Stamp) :-
    trie_new(Stamp),
    view(View),
    (   foldl(entry(Stamp, View), Dependencies, Entries, 0, _)
    ->  findall(Module, ( member(Entry, Entries), entry_module(Entry, Module) ), Modules0),
        sort([system|Modules0], Modules),               % loading a file touches `system`
        convlist(ungated, Entries, Ungated),
        flags(Flags),
        trie_insert(Stamp, entries, Entries),
        trie_insert(Stamp, summary, summary(Flags, Modules, Ungated)),
        trie_insert(Stamp, gate, -1)
    ;   true
    ).

%!  predicate_mark(+Predicate, -Mark) is det.
%
%   Take Mark before reading Predicate, and make the stamp from it afterwards. If another
%   thread has changed the predicate in between, that stamp never holds.

predicate_mark(Predicate, mark(Predicate, Home, Generation)) :-
    ignore(definition(Predicate, _)),                   % autoloads it
    home(Predicate, Home),
    generation(Predicate, Generation).

%!  stamp_holds(+Stamp:blob) is semidet.
%
%   The predicates are as they were, for the calling thread.

stamp_holds(Stamp) :-
    trie_lookup(Stamp, summary, summary(Flags, Modules, Ungated)),
    flags(Flags),
    view(View),
    (   View == shared
    ->  statistics(predicates, Count),
        Gate0 is Count*0x9E3779B1,
        gate(Modules, Gate0, Gate),
        (   trie_lookup(Stamp, gate, Gate)
        ->  all_hold(Ungated, Stamp, View)
        ;   entries_hold(Stamp, View),
            trie_update(Stamp, gate, Gate)
        )
    ;   entries_hold(Stamp, View)
    ).

%!  is_thread_bound(+Stamp:blob) is semidet.
%
%   Stamp depends on the clauses of a thread_local predicate.

is_thread_bound(Stamp) :-
    trie_lookup(Stamp, summary, summary(_, _, Ungated)),
    member(entry(_, Predicate, _, _, clauses(_)), Ungated),
    attribute(Predicate, thread_local, 1),
    !.

flags(OccursCheck-Protected) :-
    current_prolog_flag(occurs_check, OccursCheck),
    current_prolog_flag(protect_static_code, Protected).

% In a transaction or a reload, this thread sees clauses that no generation tells of.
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

gate([], Gate, Gate).
gate([Module|Modules], Gate0, Gate) :-
    (   '$module_property'(Module, last_modified_generation(Generation)),
        '$module_property'(Module, program_size(Size))
    ->  Gate1 is Gate0 + Generation*0x1000193 + Size
    ;   Gate1 = Gate0
    ),
    gate(Modules, Gate1, Gate).

                 /*******************************
                 *          PREDICATES          *
                 *******************************/

% An entry is entry(Key, Predicate, Home, Traits, Content). Under Key the stamp has the last
% version at which Content was found to hold. Fails if a mark is out of date.
entry(Stamp, View, Dependency, entry(Key, Predicate, Home, Traits, Content), Key, Next) :-
    Next is Key+1,
    ( Dependency = facts(Source) -> Content = facts ; Source = Dependency, Content = clauses(_) ),
    ( Source = mark(_, _, _) -> Mark = Source ; predicate_mark(Source, Mark) ),
    Mark = mark(Predicate, Home, Generation),
    traits(Predicate, Traits),
    ( version(View, Predicate, Content, Version) -> true ; Version = -1 ),
    trie_insert(Stamp, Key, Version),
    content(Content, Predicate),
    home(Predicate, Home),
    generation(Predicate, Generation).

entry_module(entry(_, Module:_, _, _, _), Module).
entry_module(entry(_, _, in(Module), _, _), Module).

% An import, or abolish/1 of a link or an empty predicate, leaves the gate as it is.
ungated(Entry, Check) :-
    Entry = entry(_, Module:Head, Home, _, Content),
    (   ( attribute(Module:Head, thread_local, 1) ; is_wrapped(Module:Head) )
    ->  Check = Entry
    ;   ( Home \== in(Module) ; Content == clauses([]) )
    ->  Check = resolves(Module:Head, Home)
    ).

entries_hold(Stamp, View) :-
    trie_lookup(Stamp, entries, Entries),
    all_hold(Entries, Stamp, View).

all_hold([], _, _).
all_hold([Check|Checks], Stamp, View) :-
    holds(Check, Stamp, View),
    all_hold(Checks, Stamp, View).

holds(resolves(Predicate, Home), _, _) :-
    home(Predicate, Home).
holds(entry(Key, Predicate, Home, Traits, Content), Stamp, View) :-
    home(Predicate, Home),
    traits(Predicate, Traits),
    (   version(View, Predicate, Content, Version)
    ->  (   trie_lookup(Stamp, Key, Version)
        ->  true
        ;   content(Content, Predicate),
            trie_update(Stamp, Key, Version)
        )
    ;   content(Content, Predicate)
    ).

home(Predicate, Home) :-
    (   attribute(Predicate, defined, 1)
    ->  ( attribute(Predicate, imported, Module) -> true ; Predicate = Module:_ ),
        Home = in(Module)
    ;   Home = undefined
    ).

generation(Predicate, Generation) :-
    ( attribute(Predicate, last_modified_generation, Last) -> Generation = Last ; Generation = 0 ).

traits(Predicate, Traits) :-
    (   attribute(Predicate, det, Det),
        attribute(Predicate, transparent, Transparent),
        attribute(Predicate, thread_local, Local)
    ->  ( attribute(Predicate, meta_predicate, Declaration) -> true ; Declaration = none ),
        ( '$wrapped_predicate'(Predicate, Wrappers) -> true ; Wrappers = [] ),
        Traits = traits(Det, Transparent, Local, Declaration, Wrappers)
    ;   Traits = none
    ).

% Changes with the clauses. Fails if this thread's view has no such number.
version(View, Predicate, Content, Version) :-
    ( View == shared -> true ; View == transaction, \+ attribute(Predicate, (dynamic), 1) ),
    generation(Predicate, Generation),
    (   Content \== facts,
        attribute(Predicate, number_of_clauses, Count)
    ->  Version is Generation*0x1000193 + Count
    ;   Version = Generation
    ).

content(facts, Predicate) :-
    is_table_of_facts(Predicate).
content(clauses(Clauses), Predicate) :-
    (   attribute(Predicate, system, 0),
        attribute(Predicate, foreign, 0)
    ->  findall(Clause, nth_clause(Predicate, _, Clause), Found)
    ;   Found = []
    ),
    Clauses = Found.

attribute(Predicate, Name, Value) :-
    '$get_predicate_attribute'(Predicate, Name, Value).
