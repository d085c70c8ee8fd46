:- module(packsem_lexicons,
          [ lexicon_look_up/3           % +Goal, +Call, -Code
          ]).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../core/terms').
:- use_module('../program/changes', [depend_on/2]).
:- use_module('../program/clauses').
:- use_module('../program/predicates').
:- use_module('../program/word_index').
:- use_module(items).

/** <module> An index, by the first word, of facts that hold their words in a list

A rule such as

    name(Meaning) --> { entry(Meaning, Words) }, Words.

would try every entry at every position. With the index it tries those that begin with the token.
*/

:- public entry_at/5.

%!  lexicon_look_up(+Goal, +Call, -Code) is semidet.
%
%   Goal looks up facts, and the nonterminal Call then reads a list of words from them. Code does
%   both, as reading(Goal, S0, S).

lexicon_look_up(Goal, Call, Code) :-
    spells_out(Call, Words),
    var(Words),
    occurs_in(Goal, Words),
    \+ ( sub_term(Cell, Goal), nonvar(Cell), Cell = [_|Tail], Tail == Words ),
    definition(Goal, Predicate),
    depend_on(clauses, Predicate),
    findall(Words-Goal, Goal, Entries),
    forall(member(Own-_, Entries), is_list(Own)),
    new_word_index(Entries, Index),
    Code = reading(packsem_lexicons:entry_at(Index, Goal, Words, S0, S), S0, S).

% The call reads just the list Words: it is a variable body, or has the usual two rules.
spells_out(Module:Call, Words) :-
    Call =.. [Name, Argument],
    functor(Goal, Name, 3),
    definition(Module:Goal, Home:Head),
    (   Name == phrase,
        module_property(Home, class(system))
    ->  strip_module(Argument, _, Words)
    ;   Words = Argument,
        is_readable(Home:Head),
        predicate_property(Home:Head, number_of_clauses(2)),
        findall(Own-Items,
                ( normal_clause(Home:Head, Body, _),
                  clause_items(Head, Body, NonTerminal, Items),
                  arg(1, NonTerminal, Own)
                ),
                Rules),
        Rest =.. [Name, Tail],
        msort(Rules, Sorted),
        Sorted =@= [[]-[], [Word|Tail]-[token(Word), call(Home:Rest, true)]]
    ).

%!  entry_at(+Index:blob, ?Goal, ?Words:list, +S0:list, ?S:list) is nondet.
%
%   As `Goal, append(Words, S, S0)`.

entry_at(Index, Goal, Words, S0, S) :-
    ( indexed_entries(Index, S0, Entries) -> member(Goal, Entries) ; call(Goal) ),
    append(Words, S, S0).
