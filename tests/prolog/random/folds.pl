:- module(random_folds,
          [ random_helper/2,            % +Type, -Helper
            helper_clauses/2,           % +Helper, -Clauses
            is_opaque/1                 % +Helper
          ]).
:- use_module(library(random)).
:- use_module(dice).

/** <module> Helpers that Prolog runs in linear time, in the many ways that people write them

Each defines walk(Term, Value). A Term of the Type `tree` is l(Word) or t(Left, Right), and one of
the Type `list` is a list of words. Unless the helper is opaque, its intermediate values are few
or are only built, and so it should take polynomial time on a packed term.
*/

%!  random_helper(+Type:atom, -Helper) is det.

random_helper(Type, Helper) :-
    (   chance(15)
    ->  findall(opaque(Name), opaque(Name, _), Helpers)
    ;   Type == tree,
        chance(70)
    ->  findall(fold(Algebra, Style), ( algebra(Algebra, _, _), style(Style, _, _, _) ), Helpers)
    ;   findall(written(Type, Name), written(Type, Name, _), Helpers)
    ),
    random_member(Helper, Helpers).

%!  is_opaque(+Helper) is semidet.
%
%   Helper needs each whole term.

is_opaque(opaque(_)).

%!  helper_clauses(+Helper, -Clauses:list) is det.

helper_clauses(none, [walk(_, none)]).
helper_clauses(opaque(Name), Clauses) :-
    once(opaque(Name, Clauses)).
helper_clauses(written(Type, Name), Clauses) :-
    once(written(Type, Name, Clauses)).
helper_clauses(fold(Algebra, Style), Clauses) :-
    once(( algebra(Algebra, Leaf, Node), style(Style, Leaf, Node, Clauses) )).

% leaf(Word, Value, Goal) and node(LeftValue, RightValue, Value, Goal)
algebra(depth, leaf(_, V, V = 0), node(X, Y, V, V is max(X, Y)+1)).
algebra(deeper, leaf(_, V, V = 0), node(X, Y, V, ( X > Y -> V is X+1 ; V is Y+1 ))).
algebra(count, leaf(W, V, ( W == a -> V = 1 ; V = 0 )), node(X, Y, V, V is X+Y)).
algebra(parity, leaf(_, V, V = 1), node(X, Y, V, V is (2*X+Y) mod 3)).
algebra(first, leaf(W, V, V = W), node(X, _, V, V = X)).
algebra(check, leaf(W, _, W \== z), node(_, _, _, true)).
algebra(mirror, leaf(W, V, V = l(W)), node(X, Y, V, V = t(Y, X))).
algebra(fringe, leaf(W, V, V = [W|T]-T), node(X, Y, V, ( X = A-B, Y = B-C, V = A-C ))).
algebra(headed, leaf(W, V, V = n(W, [])), node(X, Y, V, ( X = n(H, _), V = n(H, [X, Y]) ))).

style(patterns, leaf(W, V, Leaf), node(X, Y, V, Node),
      [ (walk(l(W), V) :- Leaf), (walk(t(A, B), V) :- walk(A, X), walk(B, Y), Node) ]).
style(right_first, leaf(W, V, Leaf), node(X, Y, V, Node),
      [ (walk(t(A, B), V) :- walk(B, Y), walk(A, X), Node), (walk(l(W), V) :- Leaf) ]).
style(early_cut, leaf(W, V, Leaf), node(X, Y, V, Node),
      [ (walk(t(A, B), V) :- !, walk(A, X), walk(B, Y), Node), (walk(T, V) :- T = l(W), Leaf) ]).
style(late_cut, leaf(W, V, Leaf), node(X, Y, V, Node),
      [ (walk(t(A, B), V) :- walk(A, X), walk(B, Y), Node, !), (walk(l(W), V) :- Leaf) ]).
style(cut_in_a_branch, leaf(W, V, Leaf), node(X, Y, V, Node),
      [ (walk(T, V) :- ( T = t(A, B), walk(A, X), !, walk(B, Y), Node ; T = l(W), Leaf )) ]).
style(condition, leaf(W, V, Leaf), node(X, Y, V, Node),
      [ (walk(T, V) :- ( T = t(A, B) -> walk(A, X), walk(B, Y), Node ; T = l(W), Leaf )) ]).
style(negation, leaf(W, V, Leaf), node(X, Y, V, Node),
      [ (walk(T, V) :- \+ T = t(_, _), arg(1, T, W), Leaf),
        (walk(t(A, B), V) :- once(walk(A, X)), once(walk(B, Y)), Node)
      ]).
style(univ, leaf(W, V, Leaf), node(X, Y, V, Node),
      [ (walk(T, V) :- T =.. [_|Ts], ( Ts = [W] -> Leaf ; maplist(walk, Ts, [X, Y]), Node )) ]).
style(arg, leaf(W, V, Leaf), node(X, Y, V, Node),
      [ (walk(T, V) :- functor(T, _, 1), arg(1, T, W), Leaf),
        (walk(T, V) :- functor(T, _, 2), arg(1, T, A), walk(A, X), arg(2, T, B), walk(B, Y), Node)
      ]).
style(single_sided, leaf(W, V, Leaf), node(X, Y, V, Node),
      [ (walk(l(W), V) => Leaf), (walk(t(A, B), V) => walk(A, X), walk(B, Y), Node) ]).
style(checked, leaf(W, V, Leaf), node(X, Y, V, Node),
      [ (walk(T, _) :- var(T), throw(unbound)),
        (walk(l(W), V) :- must_be(atom, W), Leaf),
        (walk(t(A, B), V) :- catch(walk(A, X), unbound, fail), call(walk, B, Y), Node)
      ]).

written(tree, accumulator,
        [ (walk(T, N) :- size(T, 0, N)),
          (size(l(_), N0, N) :- N is N0+1), (size(t(A, B), N0, N) :- size(A, N0, M), size(B, M, N))
        ]).
written(tree, level,
        [ (walk(T, U) :- level(T, 0, U)), level(l(W), D, l(W-D)),
          (level(t(A, B), D, t(X, Y)) :- E is D+1, level(A, E, X), level(B, E, Y))
        ]).
written(tree, leaves,
        [ (walk(T, W) :- phrase(leaves(T), L), last(L, W)),
          (leaves(l(W)) --> [W]), (leaves(t(A, B)) --> leaves(A), leaves(B))
        ]).
written(tree, absent, [(walk(T, _) :- \+ sub_term(l(z), T))]).
written(tree, present, [(walk(T, _) :- once(sub_term(l(a), T)))]).
written(tree, everywhere, [(walk(T, _) :- forall(sub_term(l(W), T), atom(W)))]).
written(tree, own_search,
        [ (walk(T, _) :- \+ has(T, z)), has(l(W), W), (has(t(A, B), W) :- ( has(A, W) ; has(B, W) ))
        ]).
written(tree, substitution, [(walk(T, U) :- mapsubterms([a, c]>>true, T, U))]).
written(tree, ground, [(walk(T, U) :- ground(T), copy_term(T, U), T == U)]).
written(list, on_the_way_back,
        [ walk([], 0), (walk([W|Ws], N) :- walk(Ws, M), ( W == a -> N is M+1 ; N = M )) ]).
written(list, by_clauses,
        [ walk([], 0), (walk([a|Ws], N) :- !, walk(Ws, M), succ(M, N)),
          (walk([_|Ws], N) :- walk(Ws, N))
        ]).
written(list, foldl,
        [ (walk(L, N) :- foldl(add, L, 0, N)), (add(W, M, N) :- ( W = a -> N is M+1 ; N = M )) ]).
written(list, include, [(walk(L, N) :- include(==(a), L, As), length(As, N))]).
written(list, partition, [(walk(L, As-Bs) :- partition([W]>>(W == a), L, As, Bs))]).
written(list, sum, [(walk(L, N) :- maplist(atom_length, L, Ns), sum_list(Ns, N))]).
written(list, reverse, [(walk(L, W) :- reverse(L, [W|_]))]).
written(list, last, [(walk(L, W) :- append(_, [W], L))]).
written(list, nth, [(walk(L, W) :- length(L, N), nth1(N, L, W))]).
written(list, absent, [(walk(L, _) :- \+ member(z, L))]).
written(list, neighbours, [(walk(L, _) :- \+ nextto(z, a, L))]).
written(list, select, [(walk(L, Others) :- selectchk(a, L, Others))]).
written(list, pairs, [(walk(L, Ks) :- pairs_keys_values(Ps, L, L), pairs_keys(Ps, Ks))]).
written(list, flatten, [(walk(L, Flat) :- flatten([L, [L]], Flat))]).
written(list, runs,
        [ walk([], []), (walk([W, W|Ws], L) :- !, walk([W|Ws], L)),
          (walk([W|Ws], [W|L]) :- walk(Ws, L))
        ]).

opaque(hash, [(walk(T, H) :- term_hash(T, H))]).
opaque(text, [(walk(T, N) :- term_to_atom(T, A), atom_length(A, N))]).
opaque(findall, [(walk(T, Ws) :- findall(W, ( sub_term(W, T), atom(W) ), Ws))]).
opaque(sort, [(walk(T, L) :- T =.. Parts, msort(Parts, L))]).
opaque(det, [(:- det(walk/2)), (walk(T, N) :- aggregate_all(count, sub_term(a, T), N))]).
opaque(setarg, [(walk(T, Box) :- Box = box(none), setarg(1, Box, T))]).
opaque(global, [(walk(T, U) :- nb_setval(random_scratch, T), nb_getval(random_scratch, U))]).
opaque(database, [(walk(T, U) :- assertz(scratch:kept(T)), retract(scratch:kept(U)))]).
opaque(freeze, [(walk(T, V) :- freeze(V, V \== T))]).
opaque(dif, [(walk(T, V) :- dif(T, V))]).
opaque(variant, [(walk(T, _) :- T =.. [_, A|More], A \=@= More)]).
