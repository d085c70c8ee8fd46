:- module(packsem_grammar_cache,
          [ compiled_grammar/5,         % +Module, +Body, +Variant, -Grammar, -Entry
            grammar_source/4            % +Start, +Variant, -Entry, -Source
          ]).
:- use_module(library(lists)).
:- use_module('../core/native_chart').
:- use_module('../program/cache').
:- use_module(closures).
:- use_module(plain_rules).

/** <module> The chart's grammar for a start symbol, compiled once */

%!  compiled_grammar(+Module:atom, +Body, +Variant, -Grammar:blob, -Entry) is det.
%
%   Body is unified with that of Entry. See read_rules/4.

compiled_grammar(Module, Body, Variant, Grammar, Entry) :-
    start_key(Module:Body, Key, Pattern),
    cached(grammar(Key, Variant), Grammar-Entry, compile(Module:Pattern, Variant, Grammar, Entry)),
    arg(1, Entry, Body).

compile(Start, Variant, Grammar, Entry) :-
    read_rules(Start, Variant, Entry, grammar(Rules, _, _)),
    compile_grammar(Rules, Grammar).

%!  grammar_source(+Start, +Variant, -Entry, -Source) is det.
%
%   As read_rules/4, on the pattern of Start.

grammar_source(Module:Body, Variant, Entry, Source) :-
    start_key(Module:Body, Key, Pattern),
    cached(source(Key, Variant), Entry-Source, read_rules(Module:Pattern, Variant, Entry, Source)).
