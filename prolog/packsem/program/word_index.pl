:- module(packsem_word_index,
          [ new_word_index/2,           % +Pairs, -Index
            indexed_entries/3           % +Index, @Tokens, -Entries
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).

/** <module> Finds the entries of a lexicon by their first word, where Prolog's indexing cannot

That is so if the words are deep inside a fact, and for a grammar rule that was asserted, which
some versions of Prolog translate as `noun(S0, S) :- S0 = [dog|S]`.
*/

%!  new_word_index(+Pairs:list(pair), -Index:blob) is det.
%
%   Each pair is Words-Entry, where Words is the list, perhaps partial, that Entry can read.

new_word_index(Pairs, Index) :-
    foldl(keyed_entry, Pairs, Keyed, 1, _),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    trie_new(Index),
    forall(member(Key-Group, Groups), trie_insert(Index, Key, Group)).

keyed_entry(Words-Entry, Key-(Number-Entry), Number, Next) :-
    ( first_word(Words, Word) -> Key = word(Word) ; Key = any ),
    Next is Number+1.

first_word(Words, Word) :-
    nonvar(Words),
    Words = [Word|_],
    ground(Word),
    acyclic_term(Word).

%!  indexed_entries(+Index:blob, @Tokens, -Entries:list) is semidet.
%
%   Entries are copies of those that may read the start of Tokens, in their original order. Fails
%   if the first token is not known.

indexed_entries(Index, Tokens, Entries) :-
    ( Tokens == [] -> Own = [] ; first_word(Tokens, Word), group(Index, word(Word), Own) ),
    group(Index, any, Others),
    append(Own, Others, Both),
    keysort(Both, Sorted),
    pairs_values(Sorted, Entries).

group(Index, Key, Group) :-
    ( trie_lookup(Index, Key, Found) -> Group = Found ; Group = [] ).
