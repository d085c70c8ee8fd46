:- module(test_global_state, []).
:- use_module(library(plunit)).
:- use_module(library(chr)).
:- use_module(library(packsem)).
:- use_module('../support/checks').
:- use_module('../support/trees').

/** <module> What a grammar can reach besides its arguments: state, stores, tables, attributes */

word(short) --> [a].
word(long) --> [a, a].

words(_, []) --> [].
words(Note, [Word-Seen|Words]) --> word(Word), { call(Note, Word, Seen) }, words(Note, Words).

with_global(Words) --> { b_setval(latest, none) }, words(swap_global, Words).

swap_global(New, Old) :- b_getval(latest, Old), !, b_setval(latest, New).

with_cell(Words) -->
    { functor(Cell, cell, 1), setarg(1, Cell, none) },
    words(swap_cell(Cell), Words).

swap_cell(Cell, New, Old) :- arg(1, Cell, Old), !, setarg(1, Cell, New).

:- chr_constraint latest/1, swap/2.
swap(New, Out), latest(Old) <=> Out = Old, latest(New).

:- chr_constraint seen/1.
seen(Token), seen(Token) <=> fail.

unrepeated --> [].
unrepeated --> [Token], { seen(Token) }, unrepeated.

with_store(Words) --> { latest(none) }, words(swap, Words).

% Many tokens, and no cycle.
down(0) --> [].
down(N) --> { N > 0, M is N-1 }, down(M).

padded(Tree) --> { length(Padding, 40) }, blanks(Padding), down(150), tree(Tree).

blanks([]) --> [].
blanks([_|Rest]) --> blanks(Rest).

:- table reachable/1.
reachable(start).
reachable(Next) :- member(Token, [a, b]), packed_semantics(step(Next), [Token], Readings), Readings.

step(Next) --> [Token], { reachable(Here), edge(Here, Token, Next) }.

edge(start, a, middle).
edge(middle, b, end).
edge(far, a, away).

chosen(X, Y) --> [w], { member(X, [1, 2]) }, ( [] ; { Y = y } ).
sorted(X, Y) --> chosen(X, Y), { functor(Cell, cell, 1), setarg(1, Cell, X) }.
frozen(X, Y) --> { freeze(Z, true) }, chosen(X, Y), { Z = X }.
fixed(1, _) --> [w].
fixed(1, y) --> [w].
tested(X, Y) --> [w], { member(X, [1, 2]), ( var(Y) -> Y = free ; true ) }.

% Hidden is reachable only through an attribute.
constraint(X, _, _, freeze(X, member(_, [1, 2]))).
constraint(X, Y, _, freeze(X, member(Y, [y, z]))).
constraint(X, _, Hidden, freeze(X, member(Hidden, [1, 2]))).
constraint(X, _, Hidden, freeze(X, Hidden = X)).
constraint(X, _, Hidden, dif(X, Hidden)).
constraint(X, Y, _, when(?=(X, Y), ( true ; true ))).

same_under_constraint(Name, X, Y, Hidden, Constraint) :-
    Start =.. [Name, X, Y],
    findall(Start-Hidden, ( Constraint, phrase(Start, [w]) ), Wanted),
    findall(Start-Hidden, ( Constraint, packed_semantics(Start, [w], Readings), Readings ), Got),
    same_answers(Got, Wanted).

% Some count makes Prolog's short try end in the clean-up of a findall/3.
busy --> [Count], { countdown(Count) }.
collecting --> [Count], { countdown(Count), findall(X, member(X, [1, 2]), _) }.

countdown(Count) :- length(List, Count), walked(List).

walked([]).
walked([_|Rest]) :- walked(Rest).

:- begin_tests(state).

test(behind_a_helper, forall(member(Start, [with_global(_), with_cell(_), with_store(_)]))) :-
    same_as_phrase(Start, [a,a,a,a]).
test(a_store_that_rejects) :- same_on_all_strings(( unrepeated, unrepeated ), [a,b], 3).
test(a_global_variable_is_packed, Count == Wanted) :-
    repeated(60, [a], Tokens),
    count_in_little_memory(with_global(_), Tokens, Count),
    fibonacci(60, Wanted).
test(the_caller_keeps_its_solutions, [forall(member(Start, [busy, collecting])), Length == 301]) :-
    findall(Count, ( between(900, 1200, Count), packed_semantics(Start, [Count], _) ), Counts),
    length(Counts, Length).
test(the_caller_of_packed_phrase_keeps_its_solutions, Length == 301) :-
    findall(Count, ( between(4200, 4500, Count), packed_phrase(collecting, [Count]) ), Counts),
    length(Counts, Length).
test(the_limit_strikes_after_a_solution, Length == 602) :-
    findall(Count,
            ( between(4200, 4500, Count), packed_phrase(( [_] ; collecting ), [Count]) ),
            Counts),
    length(Counts, Length).
test(no_false_cycle, Count == Wanted) :-
    leaves(20, Tokens),
    count_in_little_memory(padded(_), Tokens, Count),
    catalan(19, Wanted).
test(a_table_that_is_being_filled, Places == [end, middle, start]) :-
    setof(Place, reachable(Place), Places).
test(constraints_on_the_start,
     forall(( member(Name, [chosen, sorted, frozen, fixed, tested]),
              constraint(X, Y, Hidden, Constraint)
            ))) :-
    same_under_constraint(Name, X, Y, Hidden, Constraint).

:- end_tests(state).
