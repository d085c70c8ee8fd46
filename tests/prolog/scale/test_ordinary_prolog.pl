:- module(test_ordinary_prolog, []).
:- use_module(library(plunit)).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(solution_sequences)).
:- use_module(library(yall)).
:- use_module(library(packsem)).
:- use_module('../random/work').
:- use_module('../support/checks').

/** <module> Habits of ordinary Prolog that must not cost exponential time, at the default settings

A job takes a size, and checks its own result. It is judged by its counted work at two sizes.
*/

:- meta_predicate grows(1, +, +), cost(0, -).

% Four times the size costs at most 4^Degree times the work and the memory, and a half more.
grows(Job, Size, Degree) :-
    cost(call(Job, 4), _),
    cost(call(Job, Size), work(Units, Bytes)),
    Larger is 4*Size,
    cost(call(Job, Larger), work(MoreUnits, MoreBytes)),
    Factor is 1.5 * 4**Degree,
    assertion(MoreUnits =< Factor*Units),
    assertion(MoreBytes =< Factor*max(Bytes, 1<<20)).

cost(Goal, Work) :-
    work_of(( \+ \+ Goal, Succeeded = true ), 100_000_000, Work),
    assertion(Work-Succeeded = work(_, _)-true),
    expect(Succeeded, true).

counts(Body, Tokens, Wanted) :-
    count_readings(Body, Tokens, Count),
    Value is Wanted,
    expect(Count, Value).

% Both ways to ask for the one reading.
has_one(Body, Tokens) :-
    copy_term(Body, Copy),
    packed_semantics(Copy, Tokens, Readings),
    packed_count(Readings, 1),
    once(Readings),
    once(packed_phrase(Body, Tokens)),
    Body =@= Copy.

nested(N, Open, Core, Close, Tokens) :-
    repeated(N, Open, Before),
    repeated(N, Close, After),
    append([Before, Core, After], Tokens).

bush(leaf) --> [x].
bush(fork(A, B)) --> bush(A), bush(B).

% Has Catalan(N) readings, and is not left-recursive.
noun(n(Ms)) --> [n], modifiers(Ms).
modifiers([]) --> [].
modifiers([N|Ms]) --> [p], noun(N), modifiers(Ms).

nouns(N, Tokens) :- nested(N, [n,p], [n], [], Tokens).

                 /*******************************
                 *          COMMITMENT          *
                 *******************************/

% Prolog parses what is in brackets twice at each level, or more.
cuts(or(A, B)) --> cuts_and(A), [or], !, cuts(B).
cuts(A) --> cuts_and(A).
cuts_and(and(A, B)) --> cuts_atom(A), [and], !, cuts_and(B).
cuts_and(A) --> cuts_atom(A).
cuts_atom(not(A)) --> ['('], cuts(A), [')'], !.
cuts_atom(v) --> [v].

conditions(T) -->
    ( conditions_atom(A), [or] -> conditions(B), { T = or(A, B) } ; conditions_atom(T) ).
conditions_atom(T) --> ( ['('] -> conditions(A), [')'], { T = not(A) } ; [v], { T = v } ).

negations(A) --> \+ ( negations_atom(_), [or] ), negations_atom(A).
negations(or(A, B)) --> negations_atom(A), [or], negations(B).
negations_atom(not(A)) --> ['('], negations(A), [')'].
negations_atom(v) --> [v].

branches(T) --> ( branches_atom(A), [or], !, branches(B), { T = or(A, B) } ; branches_atom(T) ).
branches_atom(T) --> ( ['('], !, branches(A), [')'], { T = not(A) } ; [v], { T = v } ).

% A variable for each bracket, so that no meaning is ground.
binders(or(A, B)) --> binders_atom(A), [or], !, binders(B).
binders(A) --> binders_atom(A).
binders_atom(X^f(X, A)) --> ['('], !, binders(A), [')'].
binders_atom(_) --> [v].

% Thousands of tables begin before the first is used twice.
levels(T) --> level(2, T), { T =.. [_|_] }.
level(0, T) --> ['('], level(2, T), [')'] | [v], { T = v }.
level(L, or(A, B)) --> { succ(K, L) }, level(K, A), { L =:= 2 }, [or], level(L, B).
level(L, A) --> { succ(K, L) }, level(K, A).

deep(Name, N) :-
    nested(N, ['('], [v,or,v], [')'], Tokens),
    has_one(call(Name, _), Tokens).
long(Name, N) :-
    nested(8, ['('], [v], [')'], Operand),
    nested(N, [], Operand, [or|Operand], Tokens),
    has_one(call(Name, _), Tokens).
unclosed(Name, N) :-
    nested(N, ['('], [v], [], Tokens),
    counts(call(Name, _), Tokens, 0),
    \+ packed_phrase(call(Name, _), Tokens).

mood(cut, asks(N)) --> noun(N), [?], !.
mood(cut, says(N)) --> noun(N).
mood(condition, T) --> ( noun(N), [?] -> { T = asks(N) } ; noun(N), { T = says(N) } ).
mood(negation, says(N)) --> \+ ( noun(_), [?] ), noun(N).
mood(branch, T) --> noun(N), ( [?], !, { T = asks(N) } ; { T = says(N) } ).

ambiguous_guard(How, N) :-
    nouns(N, Tokens),
    catalan(N, Count),
    counts(mood(How, _), Tokens, Count),
    once(packed_phrase(mood(How, says(_)), Tokens)).

leaves(leaf, 1).
leaves(fork(A, B), N) :- leaves(A, I), leaves(B, J), ( I >= J, !, N is I+J ; N is J+I ).

cut_in_a_helper(N) :-
    repeated(N, [x], Tokens),
    Forks is N-1,
    catalan(Forks, Count),
    counts((bush(T), { leaves(T, N) }), Tokens, Count).

% One rule with N branches in a row, each with a cut.
many_branches(N) :-
    length(Branches, N),
    maplist(=(( [a], ! ; [b] )), Branches),
    foldl([Branch, Before, (Branch, Before)]>>true, Branches, bush(_), Body),
    atom_concat(branches_, N, Name),
    dcg_translate_rule((Name --> Body), Clause),
    assertz(Clause),
    Pairs is N//2,
    nested(Pairs, [b,a], [x,x,x], [], Tokens),
    counts(Name, Tokens, 2).

                 /*******************************
                 *     HELPERS AND MEANINGS     *
                 *******************************/

senses([]) --> [].
senses([S|Ss]) --> [_], { member(S, [a, b]) }, senses(Ss).

tally(condition, [], 0).
tally(condition, [X|Xs], N) :- tally(condition, Xs, M), ( X \== a -> N = M ; succ(M, N) ).
tally(clauses, [], 0).
tally(clauses, [X|Xs], N) :- tally(clauses, Xs, M), one_more(X, M, N).
tally(branch, [], 0).
tally(branch, [X|Xs], N) :- tally(branch, Xs, M), ( X = a, !, N is M+1 ; N is M ).
tally(cut, [X|Xs], N) :- tally(cut, Xs, M), !, one_more(X, M, N).
tally(cut, [], 0).

one_more(a, M, N) :- N is M+1.
one_more(b, N, N).

on_the_way_back(How, N) :-
    repeated(N, [w], Tokens),
    counts((senses(Ss), { tally(How, Ss, Count), Count =:= 2 }), Tokens, N*(N-1)//2).

% No unification of meanings ever fails.
sign(Category, Meaning) --> [Word], { entry(Word, Category, Meaning) }.
sign(X, M) --> sign(right(X, Y), lambda(A, M)), sign(Y, A).
sign(X, M) --> sign(Y, A), sign(left(X, Y), lambda(A, M)).
sign(right(X, Z), lambda(A, M)) -->
    sign(right(X, Y), lambda(B, M)), sign(right(Y, Z), lambda(A, B)).
sign(left(X, Z), lambda(A, M)) --> sign(left(Y, Z), lambda(A, B)), sign(left(X, Y), lambda(B, M)).
entry(old, right(n, n), lambda(X, old(X))).
entry(n, n, thing).
entry(p, right(left(n, n), n), lambda(Y, lambda(X, p(X, Y)))).

composition(N) :-
    nested(N, [old,n,p], [n], [], Tokens),
    count_readings(sign(n, _), Tokens, Count),
    catalan(N, Least),
    Count >= Least.

until(End, Words) -->
    [Word], ( { Word == End } -> { Words = [] } ; { Words = [Word|Ws] }, until(End, Ws) ).
aside(N) --> ['('], until(')', Words), { phrase(noun(N), Words) }.
backwards(N) --> string(Words), ['.'], { reverse(Words, Reversed), phrase(noun(N), Reversed, []) }.

phrase_in_a_goal(N) :-
    nouns(N, Tokens),
    catalan(N, Count),
    append(['('|Tokens], [')'], Aside),
    counts(aside(_), Aside, Count),
    append(Tokens, ['.'], Sentence),
    counts(backwards(_), Sentence, Count).

halves(n, [n|Rest], Rest).
halves(p(A, B), Words, Rest) :-
    append(Left, [p|Right], Words), halves(A, Left, []), halves(B, Right, Rest).

any_split(x, [x], []).
any_split(A+B, Words, []) :-
    Left = [_|_], Right = [_|_], append(Left, Right, Words),
    any_split(A, Left, []), any_split(B, Right, []).

split_by_append(N) :-
    catalan(N, Count),
    nouns(N, Tokens),
    counts(halves(_), Tokens, Count),
    repeated(N, [x], Xs),
    counts(any_split(_), [x|Xs], Count).

height(0) --> [].
height(H) --> [a], { Up is H+1 }, height(Up).
height(H) --> [a], { H > 0, Down is H-1 }, height(Down).

stack([]) --> [].
stack(S) --> [a], stack([x|S]).
stack([_|S]) --> [a], stack(S).

floor(0) --> [].
floor(above(F)) --> [a], floor(F).
floor(F) --> [a], floor(above(F)).

passed_down(Start, N) :-
    repeated(N, [a,a], Tokens),
    catalan(N, Count),
    counts(Start, Tokens, Count).

                 /*******************************
                 *          LONG TEXTS          *
                 *******************************/

pairs(Pairs) --> pairs_so_far(Reversed), { reverse(Reversed, Pairs) }.
pairs_so_far([]) --> [].
pairs_so_far([K-V|Pairs]) --> pairs_so_far(Pairs), [K, =, V].

slots(Slots) --> slots_so_far(Reversed), { reverse(Reversed, Slots) }.
slots_so_far([slot(W, _)|Slots]) --> slots_so_far(Slots), [W, =, _].
slots_so_far([]) --> [].

final_reverse(Name, N) :-
    findall(Token, ( between(1, N, I), member(Token, [k, =, I]) ), Tokens),
    has_one(call(Name, List), Tokens),
    length(List, N).

lines(Lines, Tail) --> lines(Lines, [Line|Tail]), cells(Line), "\n".
lines(Tail, Tail) --> [].
cells([Cell|Cells]) --> integer(Cell), ( ";" -> cells(Cells) ; { Cells = [] } ).

table(Tail-Tail) --> [].
table(Rows-Tail) --> table(Rows-[row(Word)|Tail]), string_without(`\n`, Word), "\n".

rows(Start, List, N) :-
    repeated(N, `12;345\n`, Text),
    \+ \+ ( has_one(Start, Text), length(List, N) ).

path(Path/Name) --> path(Path), [/], [Name].
path(Name) --> [Name], { atom(Name) }.

left_recursive_elements(N) :-
    nested(N, [a,/,b,/,c,;], [a], [], Tokens),
    has_one(sequence(path, [;], Paths), Tokens),
    length(Paths, Length),
    Length =:= N+1.

skip --> [] | [_], skip.
number_after(Word, N) --> [Word], [N], { integer(N) }, !.

search(Match, N) :-
    repeated(N, [to,be,or,1,/,b], Tokens),
    counts((skip, Match, skip), Tokens, N),
    append(Tokens, [end], Text),
    once(packed_phrase((skip, Match, [end]), Text)).

left_recursive_match --> [or], [1], left_recursive_rest, [b].
left_recursive_rest --> [/].
left_recursive_rest --> left_recursive_rest, [/].

listing(Start, Solutions, Bytes) :-
    repeated(14, [x], Tokens),
    packsem_native:work_done(_),
    aggregate_all(count, limit(Solutions, packed_phrase(Start, Tokens)), Solutions),
    packsem_native:work_done(Work),
    arg(2, Work, Bytes).

                 /*******************************
                 *           LATTICES           *
                 *******************************/

% Each accepts any row of a and b in one way, and looks a token or two ahead.
chunks(_, []) --> [].
chunks(How, [Chunk|Chunks]) --> chunk(How, Chunk), chunks(How, Chunks).

chunk(cut, aba) --> [a,b,a], !.
chunk(cut, X) --> [X].
chunk(condition, X) --> ( pair -> { X = pair } ; [X] ).
chunk(negation, pair) --> pair.
chunk(negation, X) --> \+ pair, [X].
chunk(pushback, X-Y) --> [X], ( peek(Y) -> [] ; { Y = end } ).
chunk(branch, X) --> [X], ( [X], ! ; [] ).
chunk(greedy, Xs) --> run(Xs), !.

pair --> [a], [b].
peek(X), [X] --> [X].
run([a|Xs]) --> [a], run(Xs).
run([X]) --> [X].

all_paths(How, N) :-
    findall(arc(From, To, [Word], 0),
            ( between(1, N, To), From is To-1, member(Word, [a, b]) ),
            Arcs),
    counts(chunks(How, _), lattice(0, [N], Arcs), 2**N).

                 /*******************************
                 *       WHAT CANNOT PACK       *
                 *******************************/

:- det(width/2).
width(T, N) :- ( T = fork(A, B) -> width(A, I), width(B, J), N is I+J ; N = 1 ).

unpackable(T, width(T, _)).
unpackable(T, ( variant_sha1(T, Hash), Hash @< '8' )).
unpackable(T, aggregate_all(count, sub_term(fork(leaf, _), T), _)).
unpackable(T, ( findall(Part, sub_term(Part, T), Parts), sort(Parts, _) )).

hashed(Hash) --> noun(N), { variant_sha1(N, Hash) }.

% Finding a reading is about as much work as ten inferences, which the count does not see.
is_near_prolog(Packed, Plain, Readings) :-
    cost(Packed, _),
    cost(Packed, work(Own, _)),
    cost(Plain, work(Prologs, _)),
    assertion(Own =< 4*(Prologs + 10*Readings)).

:- begin_tests(ordinary_prolog).

test(commitment, forall(( member(Name, [cuts, conditions, negations, branches, binders]),
                          member(Job-Size, [deep-250, long-25, unclosed-250])
                        ))) :-
    grows(call(Job, Name), Size, 1).
test(levels) :- grows(deep(levels), 250, 1).
test(ambiguous_guard, forall(member(How, [cut, condition, negation, branch]))) :-
    grows(ambiguous_guard(How), 10, 3).
test(cut_in_a_helper) :- grows(cut_in_a_helper, 6, 4.5).
test(many_branches) :- grows(many_branches, 10, 3).
test(on_the_way_back, forall(member(How, [condition, clauses, branch, cut]))) :-
    grows(on_the_way_back(How), 10, 4).
test(composition) :- grows(composition, 5, 4).
test(phrase_in_a_goal) :- grows(phrase_in_a_goal, 10, 3).
test(split_by_append) :- grows(split_by_append, 10, 4).
test(passed_down,
     forall(member(Start-Size-Degree, [height(0)-30-2, stack([])-22-3, floor(0)-110-2]))) :-
    grows(passed_down(Start), Size, Degree).
test(final_reverse, forall(member(Name, [pairs, slots]))) :- grows(final_reverse(Name), 1000, 1).
test(rows, forall(member(Start, [lines(List, []), table(List-[])]))) :-
    grows(rows(Start, List), 500, 1).
test(left_recursive_elements) :- grows(left_recursive_elements, 250, 1).
test(search, forall(member(Match, [(number_after(or, _), [/, b]), left_recursive_match]))) :-
    grows(search(Match), 250, 1).
test(listing, forall(member(Start, [bush(_), (bush(T), { leaves(T, _) })]))) :-
    listing(Start, 5000, Few),
    listing(Start, 50_000, Many),
    assertion(Many =< 2*Few + (1<<20)).
test(lattice, forall(member(How, [cut, condition, negation, pushback, branch, greedy]))) :-
    grows(all_paths(How), 40, 2).
test(unpackable_call, forall(unpackable(T, Goal))) :-
    repeated(10, [x], Tokens),
    packed_semantics(bush(T), Tokens, Readings),
    is_near_prolog(packed_call(Goal, Readings, _), findall(Goal, (Readings, Goal), _), 4862).
test(unpackable_sentence) :-
    nouns(10, Tokens),
    is_near_prolog(packed_semantics(hashed(_), Tokens, _), findall(H, phrase(hashed(H), Tokens), _),
                   16_796).

:- end_tests(ordinary_prolog).
