:- module(packsem_cache,
          [ compiled_grammar/5,         % +Module, +Body, +Variant, -Grammar, -Entry
            grammar_source/4            % +Start, +Variant, -Entry, -Source
          ]).
:- use_module('../core/errors').
:- use_module('../core/native_chart').
:- use_module('../program/changes').
:- use_module(closures).
:- use_module(plain_rules).

/** <module> Keeps compiled grammars for as long as their clauses stay the same

Threads that miss at the same time each compile, and the last one's grammar stays.
A grammar with thread_local rules is kept for its own thread.
*/

:- dynamic cached/7.                    % Key, Place, Variant, Thread, Stamp, Grammar, Entry
:- volatile cached/7.

max_cached_grammars(128).

%!  compiled_grammar(+Module:atom, +Body, +Variant, -Grammar:blob, -Entry) is det.
%
%   Body is unified with that of Entry. See read_rules/4.

compiled_grammar(Module, Body, Variant, Grammar, Entry) :-
    cache_key(Body, Key, Arity),
    thread_self(Thread),
    (   cached(Key, Arity-Module, Variant, Thread, Stamp, Grammar0, Entry0),
        stamp_holds(Stamp)
    ->  Grammar = Grammar0,
        Entry = Entry0
    ;   grammar_source(Module:Body, Variant, Entry, grammar(Rules, _, Dependencies)),
        compile_grammar(Rules, Grammar),
        program_stamp(Dependencies, Stamp),
        cache_key(Body, NewKey, NewArity),
        store(NewKey, NewArity-Module, Variant, Stamp, Grammar, Entry)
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

store(Key, Place, Variant, Stamp, Grammar, Entry) :-
    thread_self(Thread),
    ( is_thread_bound(Stamp) -> Owner = Thread ; true ),
    with_mutex(packsem_cache,
               ( retractall(cached(Key, Place, Variant, Thread, _, _, _)),
                 make_room,
                 assertz(cached(Key, Place, Variant, Owner, Stamp, Grammar, Entry))
               )).

make_room :-
    max_cached_grammars(Max),
    Any = cached(_, _, _, _, _, _, _),
    (   predicate_property(Any, number_of_clauses(Count)),
        Count >= Max
    ->  ignore(retract(Any))
    ;   true
    ).
