:- module(test_polynomial_grammars, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(packsem)).
:- use_module('../support/checks').

/** <module> Grammars whose ambiguity lies in pure arguments stay polynomial

Each is compared with phrase/2 on a short sentence. Then it has to pack some
10^12 readings, and answer the queries on them, in a budget that would not hold
a million.
*/

% Prefix followed by N times Unit has Catalan(N+Offset) readings.
attaches(NonTerminal, Prefix, Unit, Offset) :-
    sentence(Prefix, 4, Unit, Short),
    same_as_phrase(NonTerminal, Short),
    attaches_at_scale(NonTerminal, Prefix, Unit, Offset).

attaches_at_scale(NonTerminal, Prefix, Unit, Offset) :-
    sentence(Prefix, 25, Unit, Long),
    N is 25+Offset,
    catalan(N, Count),
    packs(NonTerminal, Long, Count).

% A postponed goal may fail, so counting has to run it on every reading.
enumerates(NonTerminal, Prefix, Unit) :-
    sentence(Prefix, 4, Unit, Short),
    same_as_phrase(NonTerminal, Short),
    sentence(Prefix, 25, Unit, Long),
    packed_semantics(NonTerminal, Long, Readings, [memory_limit(64_000_000)]),
    findall(NonTerminal, limit(100, Readings), First),
    length(First, 100).

% The grammar cuts a row of x into ones and twos.
segments(NonTerminal) :-
    same_as_phrase(NonTerminal, [x,x,x,x,x,x]),
    repeated(60, [x], Tokens),
    fibonacci(60, Count),
    packs(NonTerminal, Tokens, Count).

sentence(Prefix, N, Unit, Tokens) :-
    repeated(N, Unit, Rest),
    append(Prefix, Rest, Tokens).

packs(NonTerminal0, Tokens, Count) :-
    copy_term(NonTerminal0, NonTerminal),
    packed_semantics(NonTerminal, Tokens, Readings, [memory_limit(64_000_000)]),
    packed_count(Readings, Counted),
    expect(Counted, Count),
    forall(member(Query, [ Readings, packed_nth(Count, Readings), packed_random(Readings),
                           packed_best(Readings, _), packed_clauses(Readings, _, _),
                           ( packed_common(Readings), packed_count(Readings, Count) )
                         ]),
           Query),
    findall(NonTerminal, packed_nth(Count, Readings), [NonTerminal]),
    packed_count(Readings, Left),
    Left >= 1.

% Agreement, with one argument for each feature.
agr_s(s(NP,VP)) --> agr_np(P, N, nom, NP), agr_vp(P, N, VP).
agr_np(1, sg, nom, i) --> [i].
agr_np(1, sg, acc, me) --> [me].
agr_np(3, N, _, np(D,H,Ms)) --> agr_det(N, D), agr_noun(N, H), agr_pps(Ms).
agr_vp(P, N, vp(V,O,Ms)) --> agr_verb(P, N, V), agr_np(_, _, acc, O), agr_pps(Ms).
agr_pps([]) --> [].
agr_pps([pp(with,NP)|Ms]) --> [with], agr_np(_, _, acc, NP), agr_pps(Ms).
agr_det(_, the) --> [the].
agr_det(sg, a) --> [a].
agr_noun(sg, dog) --> [dog].
agr_noun(pl, dogs) --> [dogs].
agr_verb(3, sg, sees) --> [sees].
agr_verb(P, N, see) --> [see], { member(P-N, [1-sg, 2-sg, _-pl]) }.

% The verb lists its complements, each with a slot for its meaning.
sub_s(S) --> sub_np(X), sub_vp([np(X)], S).
sub_vp(Rest, mod(S,Ms)) --> sub_verb(Frame, S), sub_complements(Frame, Rest), sub_pps(Ms).
sub_complements([Subject], [Subject]) --> [].
sub_complements([C,D|Cs], Rest) --> sub_complement(C), sub_complements([D|Cs], Rest).
sub_complement(np(X)) --> sub_np(X).
sub_complement(s(S)) --> [that], sub_s(S).
sub_verb([np(Y),np(X)], see(X,Y)) --> [sees].
sub_verb([np(Z),np(Y),np(X)], give(X,Y,Z)) --> [gives].
sub_verb([s(S),np(X)], say(X,S)) --> [says].
sub_np(kim) --> [kim].
sub_np(n(dog,Ms)) --> [dog], sub_pps(Ms).
sub_pps([]) --> [].
sub_pps([with(X)|Ms]) --> [with], sub_np(X), sub_pps(Ms).

% The same with left recursion, which takes one complement off at a time.
lsub_s(S) --> lsub_np(X), lsub_vp([np(X)], S).
lsub_vp(Frame, S) --> sub_verb(Frame, S).
lsub_vp(Rest, S) --> lsub_vp([np(X)|Rest], S), lsub_np(X).
lsub_vp([Subject], with(S,X)) --> lsub_vp([Subject], S), [with], lsub_np(X).
lsub_np(kim) --> [kim].
lsub_np(X) --> lsub_noun(X).
lsub_noun(dog) --> [dog].
lsub_noun(with(N,X)) --> lsub_noun(N), [with], lsub_np(X).

% A stack of fillers is threaded to the gaps.
gap_question(wh(F,S)) --> gap_np(F, [], []), [does], gap_s(S, [np(F)], []).
gap_s(s(NP,VP), G0, G) --> gap_np(NP, G0, G1), gap_vp(VP, G1, G).
gap_vp(vp(like,NP), G0, G) --> [likes], gap_np(NP, G0, G).
gap_np(X, [np(X)|G], G) --> [].
gap_np(kim, G, G) --> [kim].
gap_np(np(X,dog,Ms), G, G) --> [dog], gap_mods(X, Ms).
gap_mods(_, []) --> [].
gap_mods(X, [rel(S)|Ms]) --> [that], gap_s(S, [np(X)], []), gap_mods(X, Ms).

% One feature structure holds everything.
fs_s(sign(syn(s,_), Sem)) -->
    fs_np(sign(syn(np,agr(N,P)), sem(X,Q))),
    fs_vp(sign(syn(vp,agr(N,P)), sem(X,B))),
    { Sem = sem(_, and(Q,B)) }.
fs_vp(sign(syn(vp,agr(sg,3)), sem(X,and(see(X,Y),Q)))) --> [sees], fs_np(sign(_, sem(Y,Q))).
fs_np(Mother) --> fs_noun(Head), fs_mods(Head, Mother).
fs_noun(sign(syn(np,agr(sg,3)), sem(X,dog(X)))) --> [dog].
fs_noun(sign(syn(np,agr(pl,3)), sem(X,dogs(X)))) --> [dogs].
fs_mods(Sign, Sign) --> [].
fs_mods(sign(Syn,sem(X,R)), Mother) -->
    [with], fs_np(sign(syn(np,_), sem(Y,Q))), fs_mods(sign(Syn,sem(X,and(R,with(X,Y),Q))), Mother).

% Path equations, as in PATR.
patr_np(NP) -->
    patr_noun(N), patr_mods(Ms),
    { path(NP, agr, A), path(N, agr, A), path(N, sem, H), path(NP, sem, np(H,Ms)) }.
patr_noun(N) --> [dog], { path(N, agr, sg), path(N, sem, dog) }.
patr_mods([]) --> [].
patr_mods([S|Ms]) --> [with], patr_np(NP), { path(NP, sem, S) }, patr_mods(Ms).
path(fs(A,_), agr, A).
path(fs(_,S), sem, S).

% Features in dicts.
dict_np(np{num:N, sem:np(H,Ms)}) --> dict_noun(n{num:N, sem:H}), dict_mods(Ms).
dict_noun(n{num:sg, sem:dog}) --> [dog].
dict_mods([]) --> [].
dict_mods([S|Ms]) --> [with], dict_np(np{num:_, sem:S}), dict_mods(Ms).

% Montague's fragment, with application as a helper.
lam_s(S) --> lam_np(NP), lam_vp(VP), { reduce(NP, VP, S) }.
lam_vp(X^S) --> lam_verb(X^IV), lam_np(NP), { reduce(NP, IV, S) }.
lam_np(NP) --> lam_det(Det), lam_nominal(N), { reduce(Det, N, NP) }.
lam_nominal(N) --> lam_noun(N0), lam_mods(N0, N).
lam_mods(N, N) --> [].
lam_mods(X^P, N) --> [with], lam_np(NP), { reduce(NP, Y^with(X,Y), Q) }, lam_mods(X^(P,Q), N).
lam_det((X^R)^(X^S)^all(X,R,S)) --> [every].
lam_det((X^R)^(X^S)^some(X,R,S)) --> [a].
lam_noun(X^dog(X)) --> [dog].
lam_verb(X^Y^see(X,Y)) --> [sees].
reduce(Argument^Body, Argument, Body).

% Restrictor and scope as separate arguments, with left recursion.
q_s(S) --> q_np(X, P, S), q_vp(X, P).
q_vp(X, S) --> [sees], q_np(Y, see(X,Y), S).
q_vp(X, (S,Q)) --> q_vp(X, S), [with], q_np(Y, with(X,Y), Q).
q_np(X, P, some(X,R,P)) --> [a], q_noun(X, R).
q_noun(X, dog(X)) --> [dog].
q_noun(X, (R,Q)) --> q_noun(X, R), [with], q_np(Y, with(X,Y), Q).

% Flat conditions in a difference list written as one term.
dl_np(X, [dog(X)|A]-B) --> [dog], dl_mods(X, A-B).
dl_mods(_, A-A) --> [].
dl_mods(X, [with(X,Y)|A]-C) --> [with], dl_np(Y, A-B), dl_mods(X, B-C).

% A discourse structure that is updated from left to right.
drs_np(X, drs(U,C), Out) --> [dog], drs_mods(X, drs([X|U],[dog(X)|C]), Out).
drs_mods(_, D, D) --> [].
drs_mods(X, D0, D) --> [with], drs_np(Y, D0, drs(U,C)), drs_mods(X, drs(U,[with(X,Y)|C]), D).

% The textbook way round left recursion.
acc_expr(T) --> [n], acc_rest(n, T).
acc_rest(Left, T) --> [-], acc_expr(Right), acc_rest(Left-Right, T).
acc_rest(T, T) --> [].

% A table of semantic rules, chosen by the syntactic rule.
tab_np(Sem) --> tab_noun(N), tab_mods(M), { rule(np, [N,M], Sem) }.
tab_mods(Sem) --> { rule(no_mods, [], Sem) }.
tab_mods(Sem) --> [with], tab_np(NP), tab_mods(M), { rule(mods, [NP,M], Sem) }.
tab_noun(Sem) --> [W], { entry(W, Type), template(Type, W, Sem) }.
entry(dog, noun).
template(noun, Symbol, lam(X,F)) :- F =.. [Symbol,X].
rule(no_mods, [], lam(P,P)).
rule(np, [N,M], app(M,N)).
rule(mods, [NP,M], lam(P,app(M,lam(X,and(app(P,X),with(X,NP)))))).

% The table also decides the categories, as in categorial grammar.
cat(Category, Sem) --> [W], { category(W, Category, Sem) }.
cat(Category, Sem) --> cat(L, A), cat(R, B), { combine(L, R, Category, A, B, Sem) }.
category(dog, n, dog).
category(with, fwd(back(n,n),n), with).
combine(fwd(X,Y), Y, X, F, A, app(F,A)).
combine(Y, back(X,Y), X, A, F, app(F,A)).

% The grammar is data, and the DCG interprets it.
derive(Symbol, Word) --> { terminal(Symbol, Word) }, [Word].
derive(Symbol, node(Symbol,Trees)) --> { production(Symbol, Right) }, derive_all(Right, Trees).
derive_all([], []) --> [].
derive_all([Symbol|Symbols], [Tree|Trees]) --> derive(Symbol, Tree), derive_all(Symbols, Trees).
terminal(n, dog).
terminal(p, with).
production(np, [n,mods]).
production(mods, []).
production(mods, [p,np,mods]).

sym_np(X, [dog(X)|A], B) --> sym_noun(X), sym_mods(X, A, B).
sym_noun(X) --> [dog], { gensym(x, X) }.
sym_mods(_, A, A) --> [].
sym_mods(X, [with(X,Y)|A], C) --> [with], sym_np(Y, A, B), sym_mods(X, B, C).

% The referent is made in the phrasal rule.
ref_np(np(X,Ms)) --> [dog], { gensym(x, X) }, ref_mods(Ms).
ref_mods([]) --> [].
ref_mods([NP|Ms]) --> [with], ref_np(NP), ref_mods(Ms).

piece([one]) --> [x].
piece([two,too]) --> [x,x].

app_pieces([]) --> [].
app_pieces(All) --> piece(P), app_pieces(Ps), { append(P, Ps, All) }.

early_pieces([]) --> [].
early_pieces(All) --> piece(P), { append(P, Ps, All) }, early_pieces(Ps).

% Both lists are ambiguous.
app_np(X, [dog(X)|Cs]) --> [dog], app_mods(X, Cs).
app_mods(_, []) --> [].
app_mods(X, [with(X,Y)|Cs]) --> [with], app_np(Y, A), app_mods(X, B), { append(A, B, Cs) }.

reversed(Out) --> gathered([], Acc), { reverse(Acc, Out) }.
gathered(Acc, Acc) --> [].
gathered(Acc, Out) --> piece(P), gathered([P|Acc], Out).

counted([], 0) --> [].
counted([P|Ps], N) --> piece(P), counted(Ps, M), { N is M+1 }.

numbered([], _) --> [].
numbered([N-P|Ps], N) --> piece(P), { M is N+1 }, numbered(Ps, M).

% dif/2 on a feature, before and after it is known.
dif_np(Kind, np(Kind,Ms)) --> [Kind], { dif(Kind, with) }, dif_mods(Ms).
dif_mods([]) --> [].
dif_mods([NP|Ms]) --> [with], { dif(Kind, cat) }, dif_np(Kind, NP), dif_mods(Ms).

% Referents that stay unbound must differ.
apart_np(X, np(X,Ms)) --> [dog], apart_mods(X, Ms).
apart_mods(_, []) --> [].
apart_mods(X, [NP|Ms]) --> [with], apart_np(Y, NP), { dif(X, Y) }, apart_mods(X, Ms).

% A list that may not be empty, said in two ways.
some_pieces(dif, Ps) --> gathered([], Ps), { dif(Ps, []) }.
some_pieces(shape, Ps) --> gathered([], Ps), { Ps = [_|_] }.

% Only the head's sort is tested, next to the tree.
sorted_np(np(Sort,Ms)) --> [W], { sort_of(W, Sort) }, sorted_mods(Ms).
sorted_mods([]) --> [].
sorted_mods([NP|Ms]) --> [with], sorted_np(NP), { NP = np(Sort,_), Sort \== idea }, sorted_mods(Ms).
sort_of(dog, animal).
sort_of(plan, idea).

% Goals that look no deeper than the top of a daughter.
top_np(How, np([num=sg,sem=Ms])) --> [dog], top_mods(How, Ms).
top_mods(_, []) --> [].
top_mods(How, [X|Ms]) --> [with], top_np(How, NP), call(How, NP, X), top_mods(How, Ms).
by_member(np(Features), S) --> { member(sem=S, Features) }.
by_memberchk(np(Features), S) --> { memberchk(sem=S, Features) }.
by_arg(NP, Features) --> { arg(1, NP, Features) }.
by_nonvar(NP, NP) --> { nonvar(NP) }.
by_mismatch(NP, NP) --> { NP \= pronoun(_) }.

conj_np(X, S) --> [dog], conj_mods(X, M), { conjoin(dog(X), M, S) }.
conj_mods(_, true) --> [].
conj_mods(X, S) --> [with], conj_np(Y, A), conj_mods(X, B), { conjoin((with(X,Y),A), B, S) }.
conjoin(A, true, A) :- !.
conjoin(A, B, (A,B)).

univ_np(T) --> [W], { sort_of(W, _) }, univ_mods(Ms), { T =.. [W|Ms] }.
univ_mods([]) --> [].
univ_mods([T|Ms]) --> [with], univ_np(T), univ_mods(Ms).

% A left-corner parser, written as a DCG.
corner_parse(C, T) --> [W], { terminal(Corner, W) }, climb(Corner, W, C, T).
climb(C, T, C, T) --> [].
climb(Corner, T0, C, T) -->
    { left_rule(Mother, Corner, Sister) }, corner_parse(Sister, T1), climb(Mother, T0+T1, C, T).
left_rule(n, n, pp).
left_rule(pp, p, n).

% A value with few outcomes, beside a tree with many.
valued(N, N) --> [N], { integer(N) }.
valued(A-B, V) --> valued(A, X), [-], valued(B, Y), { V is X-Y }.

% A noun phrase whose head is an impure corner.
corner_np(Corner, np(H,Ms)) --> corner(Corner, H), corner_mods(Corner, Ms).
corner_mods(_, []) --> [].
corner_mods(Corner, [NP|Ms]) --> [with], corner_np(Corner, NP), corner_mods(Corner, Ms).
corner(cut, H) --> greedy(H).
corner(negation, W) --> \+ [with], [W].
corner(condition, H) --> ( [big] -> [W], { H = big(W) } ; [H] ).
corner(pushback, H) --> contraction, [of], [H].
corner(clauses, H) --> by_hand(H).
corner(recursion, H) --> [W], { atom_chars(W, Cs), backwards(Cs, [], H) }.
corner(findall, Sorts) --> [W], { findall(Sort, sort_of(W, Sort), Sorts) }.
corner(default, H) --> [W], { sort_of(W, Sort) -> H = Sort ; H = unknown }.
greedy([dog|Ds]) --> [dog], !, greedy(Ds).
greedy([]) --> [].
contraction, [of,dog] --> [odog].
by_hand(W, S0, S) :- nonvar(S0), S0 = [W|S], atom(W), W \== with.
backwards([], Cs, Cs).
backwards([C|Cs], Acc, Out) :- backwards(Cs, [C|Acc], Out).

% The corner is in the ambiguous rules themselves.
guarded_np(np(W,Ms)) --> [W], { W \== with }, !, guarded_mods(Ms).
guarded_mods([]) --> [].
guarded_mods([NP|Ms]) --> [with], \+ [with], guarded_np(NP), guarded_mods(Ms).

% The corner is beside the ambiguous part.
beside(s(Mood,S)) --> ( [please] -> { Mood = polite } ; { Mood = plain } ), lam_s(S), full_stop.
full_stop --> ['.'], !.
full_stop --> [].

% The corner is a rule that this sentence does not use.
unused_np(np(dog,Ms)) --> [dog], unused_mods(Ms).
unused_np(quote(Size)) --> [quote], unused_np(NP), { term_size(NP, Size) }.
unused_mods([]) --> [].
unused_mods([NP|Ms]) --> [with], unused_np(NP), unused_mods(Ms).

% A look at the inherited argument only.
depth_np(Depth, np(Depth,Ms)) --> [dog], { Depth < 100, Lower is Depth+1 }, depth_mods(Lower, Ms).
depth_mods(_, []) --> [].
depth_mods(Depth, [NP|Ms]) --> [with], depth_np(Depth, NP), depth_mods(Depth, Ms).

code_sum(T) --> integer(N), blanks, code_rest(N, T).
code_rest(T, T) --> [].
code_rest(Left, T) --> "+", blanks, code_sum(Right), code_rest(Left+Right, T).

many(_, []) --> [].
many(Item, [X|Xs]) --> call(Item, X), many(Item, Xs).
after(Word, Item, X) --> [Word], call(Item, X).
own_np(np(Ms)) --> [dog], many(after(with, own_np), Ms).

star(_) --> [].
star(Body) --> Body, star(Body).
bare_np --> [dog], star(([with], bare_np)).

library_np(np(Ms)) --> [dog], sequence(library_pp, Ms).
library_pp(NP) --> [with], library_np(NP).

host_np(X, np(X,Ms)) --> [dog], many(host_pp(X), Ms).
host_pp(X, with(X,Y,NP)) --> [with], host_np(Y, NP).

:- packed_pure(join(list, ?, ?)).
join([], L, L).
join([X|Xs], L, [X|Ys]) :- join(Xs, L, Ys).
joined([]) --> [].
joined(All) --> piece(P), joined(Ps), { join(P, Ps, All) }.

:- packed_pure(mirror/2).
mirror(n, n).
mirror(A-B, D-C) :- mirror(A, C), mirror(B, D).
mirrored(M) --> acc_expr(T), { mirror(T, M) }.

:- packed_pure(concatenate/3).
concatenate([], L, L).
concatenate([X|Xs], L, [X|Ys]) :- concatenate(Xs, L, Ys).
late_np(X, [dog(X)|Cs]) --> [dog], late_mods(X, Cs).
late_mods(_, []) --> [].
late_mods(X, [with(X,Y)|Cs]) --> [with], late_np(Y, A), late_mods(X, B), { concatenate(A, B, Cs) }.

:- table tabled_sum//1.
tabled_sum(n) --> [n].
tabled_sum(A+B) --> tabled_sum(A), [+], tabled_sum(B).

weighted_np(np(Ms)) --> [W], { sort_of(W, _), packed_weight(log(0.5)) }, weighted_mods(0, Ms).
weighted_mods(_, []) --> [].
weighted_mods(N, [NP|Ms]) -->
    [with], weighted_np(NP), { M is N+1, packed_weight(-N) }, weighted_mods(M, Ms).

wide([A,B,C,D,E,F,G,H,I,J,K,L]) -->
    run(A), run(B), run(C), run(D), run(E), run(F), run(G), run(H), run(I), run(J), run(K), run(L).
run([x]) --> [x].
run([x|Xs]) --> [x], run(Xs).

% Every word has two senses, which nothing else looks at.
senses([]) --> [].
senses([S|Ss]) --> [W], { sense(W, S) }, senses(Ss).
sense(bank, river).
sense(bank, money).

:- dynamic noun/2, term/2, big_np//1, big_mods//1, big_noun//1.

after_np(np(S,Ms)) --> [W], { noun(W, S) }, many(after(with, after_np), Ms).
before_np(np(S,Ms)) --> { noun(W, S) }, [W], many(after(with, before_np), Ms).
helper_np(np(S,Ms)) --> word(noun, S), many(after(with, helper_np), Ms).
word(Category, S) --> [W], { call(Category, W, S) }.
multi_np(np(S,Ms)) --> { term(S, Words) }, Words, many(after(with, multi_np), Ms).
first_np(np(S,Ms)) --> [W], { term(S, [W|Ws]) }, words(Ws), many(after(with, first_np), Ms).
spelt_np(np(S,Ms)) --> { term(S, Ws) }, words(Ws), many(after(with, spelt_np), Ms).
words([]) --> [].
words([W|Ws]) --> [W], words(Ws).

fill_lexicon :-
    forall(between(1, 100_000, I),
           ( atom_concat(w, I, Word),
             assertz(noun(Word, sense(I))),
             assertz(term(sense(I), [Word,tree]))
           )).

empty_lexicon :-
    retractall(noun(_, _)),
    retractall(term(_, _)).

% A walk through the lexicon would take an inference for each entry.
looks_up(NonTerminal, Noun) :-
    attaches_at_scale(NonTerminal, Noun, [with|Noun], 0),
    sentence(Noun, 3, [with|Noun], Tokens),
    call_with_inference_limit(count_readings(NonTerminal, Tokens, Count), 20_000, Outcome),
    expect(Outcome-Count, (!)-5).

add_rule(Rule) :-
    dcg_translate_rule(Rule, Clause),
    assertz(Clause).

add_many_rules :-
    add_rule((big_mods([]) --> [])),
    forall(between(1, 10_000, I),
           ( atom_concat(w, I, Word),
             atom_concat(p, I, Preposition),
             add_rule((big_noun(I) --> [Word])),
             add_rule((big_np(np(I,N,Ms)) --> [I], big_noun(N), big_mods(Ms))),
             add_rule((big_mods([pp(I,NP)|Ms]) --> [Preposition], big_np(NP), big_mods(Ms)))
           )).

:- begin_tests(grammars_at_scale).

test(agreement) :- attaches(agr_s(_), [i,see,the,dogs], [with,a,dog], 1).
test(subcategorisation) :- attaches(sub_s(_), [kim,gives,kim,dog], [with,dog], 1).
test(left_recursive_subcategorisation) :-
    attaches_at_scale(lsub_s(_), [kim,gives,kim,dog], [with,dog], 1).
test(gap_threading) :- attaches(gap_s(_, [], []), [kim,likes,dog], [that,likes,dog], 0).
test(ambiguous_filler) :-
    sentence([dog], 25, [that,likes,dog], Filler),
    append(Filler, [does,kim,likes], Tokens),
    catalan(25, Count),
    packs(gap_question(_), Tokens, Count).
test(nested_features) :- attaches(fs_s(_), [dog,sees,dogs], [with,dog], 0).
test(path_equations) :- attaches(patr_np(_), [dog], [with,dog], 0).
test(dicts) :- attaches(dict_np(_), [dog], [with,dog], 0).
test(lambda_terms) :- attaches(lam_s(_), [every,dog,sees,a,dog], [with,a,dog], 0).
test(left_recursive_quantifiers) :- attaches_at_scale(q_s(_), [a,dog,sees,a,dog], [with,a,dog], 1).
test(difference_lists) :- attaches(dl_np(_, _-[]), [dog], [with,dog], 0).
test(threaded_discourse) :- attaches(drs_np(_, drs([],[]), _), [dog], [with,dog], 0).
test(accumulated_tree) :- attaches(acc_expr(_), [n], [-,n], 0).
test(table_of_semantic_rules) :- attaches(tab_np(_), [dog], [with,dog], 0).
test(categorial_grammar) :-
    sentence([dog], 8, [with,dog], Tokens),
    packs(cat(n, _), Tokens, 1430),
    attaches_at_scale(cat(n, _), [dog], [with,dog], 0).
test(interpreted_grammar) :- attaches(derive(np, _), [dog], [with,dog], 0).
test(gensym_in_a_word) :- attaches_at_scale(sym_np(_, _, []), [dog], [with,dog], 0).
test(gensym_in_a_phrase) :- attaches_at_scale(ref_np(_), [dog], [with,dog], 0).
test(append_after_the_daughters) :- segments(app_pieces(_)).
test(append_between_the_daughters) :- segments(early_pieces(_)).
test(append_of_two_ambiguous_lists) :- attaches(app_np(_, _), [dog], [with,dog], 0).
test(reversed_accumulator) :-
    % The chart tells lists apart by their length, which costs two more powers of n.
    same_as_phrase(reversed(_), [x,x,x,x,x,x]),
    repeated(40, [x], Tokens),
    fibonacci(40, Count),
    packs(reversed(_), Tokens, Count).
test(synthesised_counter) :- segments(counted(_, _)).
test(inherited_counter) :- segments(numbered(_, 1)).
test(dif_on_a_feature) :- attaches(dif_np(_, _), [dog], [with,dog], 0).
test(dif_on_referents) :- enumerates(apart_np(_, _), [dog], [with,dog]).
test(dif_on_a_packed_list) :- segments(some_pieces(dif, _)).
test(shape_of_a_packed_list) :- segments(some_pieces(shape, _)).
test(test_on_a_nested_feature) :- attaches(sorted_np(_), [plan], [with,dog], 0).
test(member_in_a_feature_list) :- attaches(top_np(by_member, _), [dog], [with,dog], 0).
test(memberchk_in_a_feature_list) :- attaches(top_np(by_memberchk, _), [dog], [with,dog], 0).
test(arg_of_a_daughter) :- attaches(top_np(by_arg, _), [dog], [with,dog], 0).
test(daughter_that_must_be_bound) :- attaches(top_np(by_nonvar, _), [dog], [with,dog], 0).
test(daughter_that_must_not_match) :- attaches(top_np(by_mismatch, _), [dog], [with,dog], 0).
test(conjunction_that_drops_true) :- attaches(conj_np(_, _), [dog], [with,dog], 0).
test(daughters_as_arguments) :- attaches(univ_np(_), [dog], [with,dog], 0).
test(left_corner_parser) :- attaches(corner_parse(n, _), [dog], [with,dog], 0).
test(value_beside_the_tree) :-
    sentence([1], 18, [-,1], Tokens),
    catalan(18, Count),
    packs(valued(_, _), Tokens, Count).
test(impure_corner,
     forall(member(Corner, [cut, negation, condition, clauses, recursion, findall, default]))) :-
    attaches(corner_np(Corner, _), [dog], [with,dog], 0).
test(pushback_corner) :- attaches(corner_np(pushback, _), [odog], [with,odog], 0).
test(guards_in_the_ambiguous_rules) :- attaches(guarded_np(_), [dog], [with,dog], 0).
test(corners_beside_the_ambiguity) :-
    attaches(beside(_), [please,a,dog,sees,a,dog], [with,a,dog], 0).
test(corner_that_is_not_used) :- attaches(unused_np(_), [dog], [with,dog], 0).
test(inherited_depth) :- attaches(depth_np(0, _), [dog], [with,dog], 0).
test(character_codes) :- attaches(code_sum(_), `12 `, `+ 345`, 0).
test(closures) :- attaches(own_np(_), [dog], [with,dog], 0).
test(body_as_closure) :- attaches(bare_np, [dog], [with,dog], 0).
test(library_sequence) :- attaches(library_np(_), [dog], [with,dog], 0).
test(closure_with_a_variable) :- attaches(host_np(_, _), [dog], [with,dog], 0).
test(vouched_modes) :- segments(joined(_)).
test(vouched_predicate_at_the_root) :- enumerates(mirrored(_), [n], [-,n]).
test(vouched_predicate_in_every_phrase) :- enumerates(late_np(_, _), [dog], [with,dog]).
test(tabled) :- attaches(tabled_sum(_), [n], [+,n], 0).
test(computed_weights) :- attaches(weighted_np(_), [dog], [with,dog], 0).
test(ambiguity_along_a_long_right_recursion) :-
    repeated(22, [x], Tokens),
    same_as_phrase((app_pieces(_), [x]), Tokens).
test(long_rule) :-
    repeated(60, [x], Tokens),
    packs(wide(_), Tokens, 279_871_768_995).    % 59 choose 11
test(word_senses) :-
    repeated(200, [bank], Tokens),
    Count is 2**200,
    packs(senses(_), Tokens, Count).
test(thirty_thousand_rules, setup(add_many_rules)) :-
    attaches_at_scale(big_np(_), [7,w9999], [p5000,10_000,w1], 0).

:- end_tests(grammars_at_scale).

:- begin_tests(large_lexicons, [setup(fill_lexicon), cleanup(empty_lexicon)]).

test(look_up_after_the_token) :- looks_up(after_np(_), [w99999]).
test(look_up_before_the_token) :- looks_up(before_np(_), [w99999]).
test(look_up_by_category) :- looks_up(helper_np(_), [w99999]).
test(several_words_as_a_body) :- looks_up(multi_np(_), [w99999,tree]).
test(several_words_by_the_first) :- looks_up(first_np(_), [w99999,tree]).
test(several_words_through_a_nonterminal) :- looks_up(spelt_np(_), [w99999,tree]).

:- end_tests(large_lexicons).
