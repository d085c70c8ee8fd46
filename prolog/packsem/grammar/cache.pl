:- module(packsem_cache,
          [ compiled_grammar/5,         % +Module, +Body, +Variant, -Grammar, -Entry
            grammar_source/4            % +Start, +Variant, -Entry, -Source
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/errors').
:- use_module('../core/native').
:- use_module('../program/predicates').
:- use_module(closures).
:- use_module(plain_rules).

/** <module> Keeps compiled grammars for as long as their clauses stay the same

While no module of a grammar has changed, a look-up takes constant time. After
that its predicates are checked one by one. Threads that miss at the same time
each compile, and the last one's grammar stays.
*/

:- dynamic
    cached/6,                           % Key, Module, Variant, ModuleStamps, Grammar, Entry
    depends/2.                          % Grammar, Dependencies
:- volatile cached/6, depends/2.

max_cached_grammars(128).

%!  compiled_grammar(+Module:atom, +Body, +Variant, -Grammar:blob, -Entry) is det.
%
%   Body is unified with that of Entry. See read_rules/4.

compiled_grammar(Module, Body, Variant, Grammar, Entry) :-
    cache_key(Body, Key, Arity),
    (   cached(Key, Arity-Module, Variant, Stamps, Grammar0, Entry0),
        (   unchanged_modules(Stamps)
        ->  true
        ;   unchanged_predicates(Key, Arity-Module, Variant, Grammar0, Entry0)
        )
    ->  Grammar = Grammar0,
        Entry = Entry0
    ;   grammar_source(Module:Body, Variant, Entry, grammar(Rules, _, Dependencies)),
        compile_grammar(Rules, Grammar),
        cache_key(Body, NewKey, NewArity),
        % The first use checks the predicates, which may have changed while they were read.
        store(cached(NewKey, NewArity-Module, Variant, [Module-unknown], Grammar, Entry),
              Dependencies)
    ),
    arg(1, Entry, Body).

cache_key(Body, Key, Arity) :-
    (   is_simple_start(Body)
    ->  functor(Body, Key, Arity, _)
    ;   must_be_acyclic(Body),
        body_pattern(Body, Pattern),
        variant_sha1(Pattern, Key),
        Arity = body
    ).

%!  grammar_source(+Start, +Variant, -Entry, -Source) is det.
%
%   As read_rules/4, on the pattern of Start, until no more closures turn up.

grammar_source(Module:Body, Variant, Entry, Source) :-
    closure_count(Before),
    body_pattern(Body, Pattern),
    read_rules(Module:Pattern, Variant, Entry0, Source0),
    (   closure_count(Before)
    ->  Entry = Entry0,
        Source = Source0
    ;   grammar_source(Module:Body, Variant, Entry, Source)
    ).

unchanged_modules([]).
unchanged_modules([Module-Stamp|Stamps]) :-
    module_stamp(Module, Module-Stamp),
    unchanged_modules(Stamps).

module_stamp(Module, Module-Stamp) :-
    (   module_property(Module, last_modified_generation(Generation))
    ->  Stamp = Generation
    ;   Stamp = none
    ).

unchanged_predicates(Key, Place, Variant, Grammar, Entry) :-
    depends(Grammar, Dependencies0),
    !,
    findall(Module, ( member(One, Dependencies0), dependency_module(One, Module) ), Modules0),
    sort(Modules0, Modules),
    maplist(module_stamp, Modules, Stamps),
    maplist(still_holds, Dependencies0, Dependencies),
    store(cached(Key, Place, Variant, Stamps, Grammar, Entry), Dependencies).

dependency_module(depends(Module:_, _, _), Module).
dependency_module(depends(_, Home-_, _), Home).
dependency_module(depends(_, undefined, _), user).

still_holds(depends(Predicate, Old, How), depends(Predicate, New, How)) :-
    stamp(Predicate, New),
    (   New == Old
    ->  true
    ;   How == facts,
        Old = Home-_,
        New = Home-_,
        is_table_of_facts(Predicate)
    ).

store(Cached, Dependencies) :-
    Cached = cached(Key, Place, Variant, _, Grammar, _),
    with_mutex(packsem_cache,
               ( forget(cached(Key, Place, Variant, _, _, _)),
                 make_room,
                 assertz(depends(Grammar, Dependencies)),
                 assertz(Cached)
               )).

forget(Cached) :-
    arg(5, Cached, Grammar),
    (   retract(Cached)
    ->  retractall(depends(Grammar, _))
    ;   true
    ).

make_room :-
    max_cached_grammars(Max),
    (   predicate_property(cached(_, _, _, _, _, _), number_of_clauses(Count)),
        Count >= Max
    ->  forget(cached(_, _, _, _, _, _))
    ;   true
    ).
