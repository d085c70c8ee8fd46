:- module(test_packed_call, []).
:- use_module(library(plunit)).
:- use_module(library(occurs)).
:- use_module(library(packsem)).
:- use_module('../support/checks').
:- use_module('../support/trees').

/** <module> packed_call/3: as Prolog on a few readings, and packed on 10^9 */

:- dynamic token/0.

% Each of them stands for one way of computing.
size(x, 1).
size(t(A, B), N) :- size(A, NA), size(B, NB), N is NA+NB.

depth(x, 0).
depth(t(A, B), D) :- depth(A, DA), depth(B, DB), D is max(DA, DB)+1.

mirrored(x, x).
mirrored(t(A, B), t(MB, MA)) :- mirrored(A, MA), mirrored(B, MB).

postfix(x) --> [x].
postfix(t(A, B)) --> postfix(A), postfix(B), [t].

stacked(x, Stack, [x|Stack]).
stacked(t(A, B), Stack0, [t|Stack]) :- stacked(A, Stack0, Stack1), stacked(B, Stack1, Stack).

numbered(x, leaf(N), N, Next) :- Next is N+1.
numbered(t(A, B), t(NA, NB), N0, N) :- numbered(A, NA, N0, N1), numbered(B, NB, N1, N).

pruned(t(x, x), pair) :- !.
pruned(t(A, B), t(PA, PB)) :- !, pruned(A, PA), pruned(B, PB).
pruned(Leaf, Leaf).

renamed(Term, New) :-
    Term =.. [Name|Arguments],
    maplist(renamed, Arguments, Renamed),
    New =.. [node, Name|Renamed].

lambda(x, V^p(V)).
lambda(t(A, B), V^and(FA, FB)) :- lambda(A, V^FA), lambda(B, V^FB).

ticked(x) :- b_getval(ticks, N), M is N+1, b_setval(ticks, M).
ticked(t(A, B)) :- ticked(A), ticked(B).

marked(x).
marked(t(A, B)) :- ( A == x -> true ; b_setval(mark, A) ), marked(B).

is_tree(x).
is_tree(t(_, _)).

part(Tree, Tree).
part(Part, t(Left, _)) :- part(Part, Left).
part(Part, t(_, Right)) :- part(Part, Right).

% As many attachments: as binary trees, with lists of daughters, and as the list of their edges.
binary(x) --> [N], { integer(N) }.
binary(t(Left, Right)) --> binary(Left), [near], binary(Right).

boxed(box(N, Parts)) --> [N], { integer(N) }, boxes(Parts).
boxes([]) --> [].
boxes([Box|Boxes]) --> [near], boxed(Box), boxes(Boxes).

linked(N, Links, Rest) --> [N], { integer(N) }, links(N, Links, Rest).
links(_, Rest, Rest) --> [].
links(Host, [Host-N|Links], Rest) --> [near], linked(N, Links, More), links(Host, More, Rest).

number_in(box(N, _), N).
number_in(box(_, Parts), N) :- member(Part, Parts), number_in(Part, N).

% Goal has one solution in each reading.
searches(binary(Tree), forall(sub_term(t(t(A, _), _), Tree), is_tree(A))).
searches(binary(Tree), forall(sub_term(t(_, t(_, A)), Tree), is_tree(A))).
searches(binary(Tree), forall(part(t(_, t(A, _)), Tree), is_tree(A))).
searches(boxed(Box), number_in(Box, 3)).
searches(boxed(Box), forall(number_in(Box, N), integer(N))).
searches(boxed(Box), forall(sub_term(box(N, [box(M, _)|_]), Box), N < M)).
searches(linked(_, Links, []), forall(member(Host-N, Links), Host < N)).

leans_left(Tree) :- \+ sub_term(t(_, t(_, _)), Tree).

% Goal on Tree keeps `all` of the trees over 20 leaves, or so many.
packs(arithmetic, T, size(T, _), all).
packs(a_test_of_a_number, T, ( depth(T, D), ( D =:= 4 ; D =:= 19 ) ), 262144).
packs(translation, T, mirrored(T, _), all).
packs(difference_list, T, phrase(postfix(T), _), all).
packs(accumulator, T, stacked(T, [], _), all).
packs(counter, T, numbered(T, _, 1, _), all).
packs(cuts, T, pruned(T, _), all).
packs(univ, T, renamed(T, _), all).
packs(beta_reduction, T, lambda(T, john^_), all).
packs(global_variable, T, ( b_setval(ticks, 0), ticked(T), b_getval(ticks, _) ), all).
packs(negation, T, leans_left(T), 1).
packs(forall, T, forall(sub_term(t(A, _), T), A == x), 1).
packs(forall_on_every_part, T, forall(sub_term(Part, T), is_tree(Part)), all).
packs(once, T, once(( sub_term(Leaf, T), atom(Leaf) )), all).
packs(comparison, T, compare(_, T, t(t(x, x), x)), all).
packs(soft_cut, T, ( T = t(x, _) *-> Side = right ; Side = left ), all).

same_as_prolog(Tree, Goal) :-
    leaves(5, Tokens),
    findall(Goal, ( phrase(tree(Tree), Tokens), call(Goal) ), Wanted),
    \+ \+ ( trees(5, Tree, Readings0),
            packed_call(Goal, Readings0, Readings),
            findall(Goal, Readings, Got),
            same_answers(Got, Wanted),
            queries_agree(Goal, Readings)
          ).

all_trees(Count) :-
    catalan(19, Count).

taken(Result) :- ( retract(token) *-> Result = taken ; Result = missing ).

:- begin_tests(packed_call).

test(as_prolog, forall(packs(_, Tree, Goal, _))) :- same_as_prolog(Tree, Goal).
test(packed, [forall(packs(_, Tree, Goal, Kept)), Count == Wanted]) :-
    trees(20, Tree, Readings0),
    packed_call(Goal, Readings0, Readings),
    packed_count(Readings, Count),
    ( Kept == all -> all_trees(Wanted) ; Wanted = Kept ).
test(search, [forall(searches(NonTerminal, Goal)), Count == Wanted]) :-
    findall(Token, ( between(1, 18, N), member(Token, [near, N]) ), Tokens),
    packed_semantics(NonTerminal, [0|Tokens], Readings0),
    packed_call(Goal, Readings0, Readings),
    packed_count(Readings, Count),
    catalan(18, Wanted).
test(chained, Count == 1) :-
    trees(20, Tree, Readings0),
    packed_call(mirrored(Tree, Mirrored), Readings0, Readings1),
    packed_call(leans_left(Mirrored), Readings1, Readings),
    packed_count(Readings, Count).
test(as_a_filter, Count == 1) :-
    trees(20, Tree, Readings0),
    packed_filter(leans_left, Tree, Readings0, Readings),
    packed_count(Readings, Count).
test(binds_nothing, Count == 14) :-
    trees(5, Tree, Readings),
    copy_term(Tree, Before),
    packed_call(( Tree = t(x, _), Out = done ), Readings, _),
    expect(Tree-Out, Before-_),
    packed_count(Readings, Count).
test(no_solution, fail) :-
    trees(20, Tree, Readings),
    packed_call(size(Tree, 3), Readings, _).
test(cut_in_a_branch) :-
    same_as_prolog(Tree, ( sub_term(Part, Tree), ( Part = t(_, x), ! ; Part = t(x, _) ) )).
test(odd_terms,
     forall(member(Goal, [ subsumes_term(f(_, f()), f(Tree, f())), \+ callable(_{a:Tree}),
                           subsumes_term(_{a:_}, d{a:Tree}),
                           \+ Tree =.. [t, y|no_list], \+ compound_name_arguments(Tree, _, [y|no_list])
                         ]))) :-
    same_as_prolog(Tree, Goal).
test(error_in_a_solution_that_is_not_reached) :-
    same_as_prolog(Tree, once(call_nth(( Tree = t(_, _) ; throw(unreached) ), _))).
test(global_variable_that_only_some_readings_set) :-
    same_as_prolog(Tree, ( marked(Tree), marked(Tree), size(Tree, _) )).
test(constraint_left_open) :-
    same_as_prolog(Tree, ( dif(Side, x), Tree = t(Side, _), dif(_, Tree) )).
test(later_binding_is_not_seen, Got == [free, free]) :-
    trees(3, _, Readings0),
    packed_call(( var(X) -> Seen = free ; Seen = bound ), Readings0, Readings),
    X = a,
    findall(Seen, Readings, Got).
test(later_binding_is_not_seen_by_a_goal_that_waits, Got == [free, free]) :-
    trees(3, _, Readings0),
    packed_call(( setarg(1, c(_), 1), ( var(X) -> Seen = free ; Seen = bound ) ),
                Readings0, Readings),
    X = a,
    findall(Seen, Readings, Got).
test(later_binding_of_a_part_of_the_reading_is_not_seen, Got == [free, bound]) :-
    forest_semantics(forest(1, [or(1, [2, 3]), leaf(2, _), leaf(3, a)]), X, Readings0),
    packed_call(( dif(_, b), ( var(X) -> Seen = free ; Seen = bound ) ), Readings0, Readings),
    X = a,
    findall(Seen, Readings, Found),
    sort(0, @>=, Found, Got).
test(goals_that_wait_keep_their_order, Got == [bound, bound]) :-
    trees(3, _, Readings0),
    packed_call(( dif(X, b), X = a ), Readings0, Readings1),
    packed_call(( var(X) -> Seen = free ; Seen = bound ), Readings1, Readings),
    findall(Seen, Readings, Got).
test(a_condition_with_a_side_effect_runs_once, Got == [taken]) :-
    assertz(test_packed_call:token),
    trees(1, _, Readings0),
    packed_call(taken(Result), Readings0, Readings),
    findall(Result, Readings, Got).
test(cyclic_result, Count == 2) :-
    trees(3, Tree, Readings0),
    packed_call(( Loop = f(Loop, Tree), Loop = f(Loop, _) ), Readings0, Readings),
    aggregate_all(count, Readings, Count).
test(built_in_on_a_cyclic_list, Count == 2) :-
    trees(3, _, Readings0),
    packed_call(\+ \+ ( Loop = [_|Loop], \+ is_list(Loop) ), Readings0, Readings),
    packed_count(Readings, Count).
test(error_of_the_goal, error(type_error(evaluable, _))) :-
    trees(4, Tree, Readings0),
    packed_call(_ is Tree, Readings0, Readings),
    call(Readings).
test(out_of_memory_names_the_goal) :-
    leaves(20, Tokens),
    packed_semantics(tree(Tree), Tokens, Readings, [memory_limit(4_000_000)]),
    message_contains(packed_call(term_hash(Tree, _), Readings, _), ["term_hash/2", "4,000,000"]).
test(interrupted, forall(member(Goal, [term_hash(Tree, _), ( repeat, fail )]))) :-
    leaves(20, Tokens),
    packed_semantics(tree(Tree), Tokens, Readings),
    is_interrupted(packed_call(Goal, Readings, _)).
test(bad_arguments) :-
    trees(3, _, Readings),
    raises(packed_call(_, Readings, _), instantiation_error),
    raises(packed_call(1, Readings, _), type_error(callable, 1)),
    raises(packed_call(true, _, _), instantiation_error),
    raises(packed_call(true, readings, _), type_error(_, readings)),
    Missing = missing,
    raises(packed_call(Missing, Readings, _), existence_error(procedure, _)).

:- end_tests(packed_call).
