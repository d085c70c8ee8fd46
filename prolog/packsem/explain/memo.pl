:- module(packsem_memo,
          [ new_memo/2,                 % +Trie, -Memo
            outermost_round/1,          % -Round
            memo_answer/5,              % +Memo, +Table, +Caller, :Prove, -Answer
            add_answer/3                % +Memo, +Table, +Answer
          ]).
:- use_module(library(assoc)).

/** <module> Tables of answers that keep Prolog's order

Linear tabling (Zhou, Sato and Shen 2008), lazily: a call gives the answers that are known, and runs
its clauses only if more are wanted. So a cut prunes just what it prunes in Prolog, which neither
SWI-Prolog's tabling nor the chart can say.

A call inside itself only takes the answers so far. The outer one then runs in _rounds_, until a
round finds nothing new. The calls between the two are run once in each round.

Tables and answers are numbers. A round is round(Number, Caller, Role)-Ancestors, where Ancestors
maps each table that is under way to its round/3. Role is `alone`, `leader` or `follower`.
*/

:- meta_predicate memo_answer(+, +, +, 1, -).

%!  new_memo(+Trie, -Memo) is det.

new_memo(Trie, memo(Trie, 0, 0)).               % the numbers of answers and of rounds

%!  outermost_round(-Round) is det.

outermost_round(round(0, none, alone)-Ancestors) :-
    empty_assoc(Ancestors).

%!  add_answer(+Memo, +Table, +Answer) is det.

add_answer(Memo, Table, Answer) :-
    Memo = memo(Trie, _, _),
    ( trie_lookup(Trie, size(Table), Size) -> true ; Size = 0 ),
    Index is Size+1,
    trie_update(Trie, size(Table), Index),
    trie_insert(Trie, answer(Table, Index), Answer),
    counted(2, Memo, _).

counted(Index, Term, Count) :-
    arg(Index, Term, Before),
    Count is Before+1,
    nb_setarg(Index, Term, Count).

%!  memo_answer(+Memo, +Table, +Caller, :Prove, -Answer) is nondet.
%
%   Caller is the round that calls. `call(Prove, Round)` succeeds after each add_answer/3.

memo_answer(Memo, Table, Caller, Prove, Answer) :-
    Given = given(0),
    (   true
    ;   \+ is_exhausted(Memo, Table, Caller),
        ( rounds(Memo, Table, Caller, Prove) ; true )
    ),
    new_answer(Memo, Table, Given, Answer).

% Another call of the same table may have added some.
new_answer(memo(Trie, _, _), Table, Given, Answer) :-
    repeat,
    arg(1, Given, Last),
    Index is Last+1,
    (   trie_lookup(Trie, answer(Table, Index), Found)
    ->  nb_setarg(1, Given, Index),
        Answer = Found
    ;   !,
        fail
    ).

rounds(Memo, Table, Caller-Outer, Prove) :-
    Memo = memo(Trie, Before, _),
    counted(3, Memo, Number),
    Round = round(Number, Caller, alone),
    put_assoc(Table, Outer, Round, Ancestors),
    trie_insert(Trie, round(Number), of(Table)),
    (   call(Prove, Round-Ancestors)
    ;   trie_update(Trie, last_round(Table), Number),
        (   arg(3, Round, follower)
        ->  arg(1, Caller, Joined),
            trie_update(Trie, round(Number), joined(Joined)),
            fail
        ;   arg(3, Round, leader),
            \+ arg(2, Memo, Before)
        ->  rounds(Memo, Table, Caller-Outer, Prove)
        ;   trie_update(Trie, round(Number), final),
            fail
        )
    ).

% For good, or as far as the round of an ancestor goes.
is_exhausted(memo(Trie, _, _), Table, Caller-Ancestors) :-
    (   get_assoc(Table, Ancestors, Leader)
    ->  follow(Caller, Leader)
    ;   trie_lookup(Trie, last_round(Table), Number),
        still_holds(Trie, Number, Caller-Ancestors)
    ).

still_holds(Trie, Number, Caller-Ancestors) :-
    trie_lookup(Trie, round(Number), State),
    (   State = joined(Outer)
    ->  still_holds(Trie, Outer, Caller-Ancestors)
    ;   State = of(Table)
    ->  get_assoc(Table, Ancestors, Leader),
        arg(1, Leader, Number),
        follow(Caller, Leader)
    ;   true
    ).

follow(Round, Leader) :-
    (   same_term(Round, Leader)
    ->  ( arg(3, Round, alone) -> nb_setarg(3, Round, leader) ; true )
    ;   nb_setarg(3, Round, follower),
        arg(2, Round, Caller),
        follow(Caller, Leader)
    ).
