:- module(packsem_cache,
          [ cached/3,                   % +Name, -Value, :Goal
            valid_cache/2,              % +Name, -Cache
            cached/4,                   % +Cache, +Key, -Value, :Goal
            in_cache/3,                 % +Name, -Cache, :Goal
            cache_lookup/3,             % +Cache, +Key, -Value
            cache_store/3               % +Cache, +Key, +Value
          ]).
:- use_module(library(aggregate)).
:- use_module('../core/terms').
:- use_module(changes).
:- set_prolog_flag(optimise, true).

/** <module> Keeps what is computed from the user's program, until the program changes

Nobody lists dependencies. The predicates of this folder record whatever is read through them,
so this compiles a grammar once, and again after a change to any clause that it has read:

    cached(grammar(Start), Grammar, compile(Start, Grammar))

Such a value is complete before others see it, and all threads share it. What is computed piece by
piece, as the interpreter's predicates are, goes into a _cache_ with many keys. That belongs to
one thread, because threads can see different clauses.
*/

:- meta_predicate
    cached(+, -, 0),
    cached(+, +, -, 0),
    in_cache(+, -, 0).

:- dynamic shared_cache/4.              % Hash, Name, Cache, Value
:- thread_local own_cache/4.
:- volatile shared_cache/4, own_cache/4.

% For each kind of name. A compiled grammar is far larger than the rest.
most_caches(Kind, Most) :-
    ( Kind == grammar -> Most = 128 ; Most = 1024 ).

most_entries(1_000_000).

%!  cached(+Name:ground, -Value, :Goal) is semidet.
%
%   Goal binds Value, unless that is known under Name and what it read is unchanged. Value may be
%   a copy. Threads that miss at the same time each run Goal.

cached(Name, Value, Goal) :-
    term_hash(Name, Hash),
    (   ( shared_cache(Hash, Name, Cache, Known) ; own_cache(Hash, Name, Cache, Known) ),
        stamp_holds(Cache)
    ->  Value = Known
    ;   new_stamp(Cache),
        tracking(Cache, Goal),
        (   stamp_holds(Cache)
        ->  retractall(own_cache(Hash, Name, _, _)),
            ( is_thread_bound(Cache) -> Register = own_cache ; Register = shared_cache ),
            register(Register, Hash, Name, Cache, Value)
        ;   true
        )
    ),
    depend_on_stamp(Cache).

%!  valid_cache(+Name:ground, -Cache:blob) is det.
%
%   Cache is the same as at this thread's last call, if nothing has changed that was read to fill
%   it. Otherwise it is a new one. So is one that has grown too large, which the clauses of a
%   dynamic predicate can do to it over time.

valid_cache(Name, Cache) :-
    term_hash(Name, Hash),
    (   own_cache(Hash, Name, Known, _),
        stamp_holds(Known),
        \+ trie_lookup(Known, is_full, _)
    ->  Cache = Known
    ;   new_stamp(Cache),
        register(own_cache, Hash, Name, Cache, none)
    ).

register(Register, Hash, Name, Cache, Value) :-
    Old =.. [Register, Hash, Name, _, _],
    New =.. [Register, Hash, Name, Cache, Value],
    general_head(Name, OfItsKind),
    Any =.. [Register, _, OfItsKind, _, _],
    functor(Name, Kind, _),
    most_caches(Kind, Most),
    with_mutex(packsem_cache,
               ( retractall(Old),
                 aggregate_all(count, Any, Count),
                 ( Count >= Most -> ignore(retract(Any)) ; true ),
                 assertz(New)
               )).

%!  cached(+Cache:blob, +Key, -Value, :Goal) is semidet.
%
%   As cached/3, for one entry of a Cache from valid_cache/2. Keys are compared as variants.

cached(Cache, Key, Value, Goal) :-
    (   cache_lookup(Cache, Key, Known)
    ->  Value = Known
    ;   tracking(Cache, ( Goal, cache_store(Cache, Key, Value) ))
    ),
    depend_on_stamp(Cache).

%!  in_cache(+Name:ground, -Cache:blob, :Goal) is semidet.
%
%   Runs Goal as a part of the value that is being computed, or else for the valid_cache/2 of
%   this Name. Goal may keep its own intermediate results in Cache.

in_cache(Name, Cache, Goal) :-
    (   tracked_stamp(Cache)
    ->  once(Goal)
    ;   valid_cache(Name, Cache),
        tracking(Cache, Goal)
    ).

%!  cache_lookup(+Cache:blob, +Key, -Value) is semidet.
%!  cache_store(+Cache:blob, +Key, +Value) is det.
%
%   Only a goal that is run for Cache may store anything.

cache_lookup(Cache, Key, Value) :-
    trie_lookup(Cache, entry(Key), Value).

cache_store(Cache, Key, Value) :-
    trie_update(Cache, entry(Key), Value),
    most_entries(Most),
    (   trie_property(Cache, value_count(Count)),
        Count > Most
    ->  trie_update(Cache, is_full, true)
    ;   true
    ).
