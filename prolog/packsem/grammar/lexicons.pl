:- module(packsem_lexicons,
          [ new_lexicon/3               % +Goal, @Words, -Lexicon
          ]).
:- use_module(library(lists)).
:- use_module(library(pairs)).

/** <module> Facts that hold their words in a list, wherever in the entry, by the first word */

:- public entry_at/5.

%!  new_lexicon(+Goal, @Words, -Lexicon:blob) is det.
%
%   Each solution of Goal binds Words to a list. Lexicon is collected like an atom.

new_lexicon(Goal, Words, Lexicon) :-
    findall(Key-Goal, ( call(Goal), first_word(Words, Key) ), Entries),
    keysort(Entries, Sorted),
    group_pairs_by_key(Sorted, Groups),
    trie_new(Lexicon),
    forall(member(Key-Group, Groups), trie_insert(Lexicon, Key, Group)).

first_word(Words, Key) :-
    ( Words = [Word|_], ground(Word) -> Key = [Word] ; Key = any ).

%!  entry_at(+Lexicon:blob, ?Goal, ?Words:list, +S0:list, ?S:list) is nondet.
%
%   As `Goal, append(Words, S, S0)`, in some order.

entry_at(Lexicon, Goal, Words, S0, S) :-
    ( S0 = [Token|_], Key = [Token] ; Key = any ),
    trie_lookup(Lexicon, Key, Entries),
    member(Goal, Entries),
    append(Words, S, S0).
