:- module(random_families,
          [ random_family/1,            % -Family
            plainer_family/2,           % +Family, -Plainer
            family_program/2,           % +Family, -Program
            family_sentence/3,          % +Family, +Size, -Tokens
            family_growth/3,            % +Family, -Growth, -Size
            is_left_recursive/1         % +Family
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module(dice).
:- use_module(folds).
:- use_module('../support/checks', [repeated/3]).

/** <module> Random grammars with sentences of any size, whose cost is known to grow slowly

A _family_ is a dict of independent choices:

  - shape: how p//1 is built from item//1
  - senses: whether a word has one meaning or two
  - meaning: how a rule joins the meanings of its daughters
  - frame: how top//1 calls p//1
  - helper: what is computed from the result, as in folds.pl
  - guard: the control construct around that helper
  - place: where the helper is run: in a `rule`, by packed_call/3 (`call`) or as a `filter`

Its start is start(Term, Value), and checked(Term, Value) is the guarded helper. As a filter it is
accepted(Term).
*/

%!  random_family(-Family) is det.

random_family(Family) :-
    any(Shape, shape(Shape, _, _, _)),
    any(Meaning, meaning(Meaning, _, _, _, _)),
    ( chance(40) -> Frame = plain ; any(Frame, frame(Frame, _)) ),
    weighted([3-1, 1-2], Senses),
    once(meaning(Meaning, Type, _, _, _)),
    (   Type \== number,
        chance(70)
    ->  random_helper(Type, Helper),
        ( chance(50) -> Guard = plain ; any(Guard, guard(Guard, _, _)) ),
        weighted([3-rule, 2-call, 1-filter], Place)
    ;   Helper-Guard-Place = none-plain-rule
    ),
    Drawn = family{shape:Shape, senses:Senses, meaning:Meaning, frame:Frame, helper:Helper,
                   guard:Guard, place:Place},
    ( has_yardstick(Drawn) -> Family = Drawn ; Family = Drawn.put(place, call) ).

any(Name, Goal) :-
    findall(Name, Goal, Names),
    random_member(Name, Names).

% An opaque helper is judged only beside enumeration, which has to end.
has_yardstick(Family) :-
    \+ ( is_opaque(Family.helper), Family.place == rule, is_left_recursive(Family) ).

%!  plainer_family(+Family, -Plainer) is nondet.

plainer_family(Family, Plainer) :-
    once(meaning(Family.meaning, Type, _, _, _)),
    once(meaning(Plainest, Type, _, _, _)),
    member(Key-Value,
           [helper-none, frame-plain, guard-plain, senses-1, meaning-Plainest, place-rule]),
    \+ get_dict(Key, Family, Value),
    put_dict(Key, Family, Value, Plainer),
    has_yardstick(Plainer).

%!  is_left_recursive(+Family) is semidet.

is_left_recursive(Family) :-
    memberchk(Family.shape, [pairs, infix, left_list, left_rows, left_operators]).

%!  family_growth(+Family, -Growth, -Size:positive_integer) is det.
%
%   Growth is `linear`, `polynomial`, or `any` if only enumeration sets a limit. From Size to
%   twice that, it can be told from the next worse.

family_growth(Family, Growth, Size) :-
    once(shape(Family.shape, Trees, _, _)),
    (   Trees == one, Family.senses =:= 1
    ->  Readings = one
    ;   Trees == many
    ->  Readings = many
    ;   Readings = some
    ),
    (   is_opaque(Family.helper), Readings \== one
    ->  Growth = any,
        ( Readings == many, Family.senses =:= 2 -> Size = 2 ; Size = 4 )
    ;   Readings == one, Family.meaning \== appended, Family.frame \== collected
    ->  Growth-Size = linear-200
    ;   Growth = polynomial,
        ( Readings == many -> Size = 7 ; Size = 12 )
    ).

%!  family_sentence(+Family, +Size:nonneg, -Tokens:list) is det.

family_sentence(Family, Size, Tokens) :-
    once(shape(Family.shape, _, Before-After, _)),
    repeated(Size, Before, Front),
    repeated(Size, After, Back),
    append([Front, [a], Back, ['.']], Tokens).

%!  family_program(+Family, -Program:list) is det.

family_program(Family, Program) :-
    once(shape(Family.shape, _, _, Shape)),
    maplist(mapsubterms(joined(Family.meaning)), Shape, Rules),
    once(meaning(Family.meaning, _, leaf(Word, Leaf), _, result(Whole, Term, Finish))),
    once(frame(Family.frame, Frame)),
    helper_clauses(Family.helper, Helper),
    once(guard(Family.guard, walk(Term, Value), Guarded)),
    ( Family.place == rule, Family.helper \== none -> Last = {checked(Term, Value)} ; Last = [] ),
    ( Family.senses =:= 1 -> Senses = [sense(a, a)] ; Senses = [sense(a, a), sense(a, b)] ),
    append([ [(start(Term, Value) --> top(Whole), Finish, Last)], Frame, Rules,
             [(item(Leaf) --> [Token], {sense(Token, Word)}), node(A, B, t(A, B))], Senses,
             [(checked(Term, Value) :- Guarded), (accepted(Term) :- checked(Term, _))], Helper
           ], Program).

joined(Meaning, Term, Item) :-
    nonvar(Term),
    Term = join(Left, Right, Mother),
    once(meaning(Meaning, _, _, join(Left, Right, Mother, Item), _)).

% shape(Name, Trees, Before-After, Rules): a sentence has Before and After n times around one
% word. It has `one` tree, `some` such as 2^n, or `many` such as 4^n.
shape(pairs, many, [a]-[],
      [ (p(V) --> item(V)), (p(U) --> p(A), p(B), join(A, B, U)) ]).
shape(infix, many, [a, +]-[],
      [ (p(U) --> p(A), [+], p(B), join(A, B, U)), (p(V) --> item(V)) ]).
shape(attachment, many, [a, +]-[],
      [ (p(V) --> item(H), more(H, V)), (more(X, X) --> []),
        (more(A, W) --> [+], p(B), join(A, B, U), more(U, W))
      ]).
shape(optional_attachment, many, [a, +]-[],
      [ (p(V) --> item(H), more(H, V)),
        (more(A, W) --> ( [+], p(B), join(A, B, U), more(U, W) ; {W = A} ))
      ]).
shape(segments, some, [a, a]-[],
      [ (p(V) --> item(V)), (p(U) --> word(A), p(B), join(A, B, U)),
        (word(X) --> item(X)), (word(Y) --> item(C), item(D), join(C, D, Y))
      ]).
shape(right_list, one, [a]-[],
      [ (p(V) --> item(V)), (p(U) --> item(A), p(B), join(A, B, U)) ]).
shape(left_list, one, [a]-[],
      [ (p(U) --> p(A), item(B), join(A, B, U)), (p(V) --> item(V)) ]).
shape(left_rows, one, [a, a, ;]-[],
      [ (p(U) --> p(A), [;], row(B), join(A, B, U)), (p(V) --> row(V)),
        (row(X) --> item(C), ( row(D) -> join(C, D, Y), {X = Y} ; {X = C} ))
      ]).
shape(left_operators, one, [a, *, a, +]-[],
      [ (p(U) --> p(A), [+], q(B), join(A, B, U)), (p(V) --> q(V)),
        (q(X) --> q(C), [*], item(D), join(C, D, X)), (q(Y) --> item(Y))
      ]).
shape(greedy_list, one, [a]-[],
      [ (p(V) --> item(H), more(H, V)),
        (more(A, W) --> item(B), !, join(A, B, U), more(U, W)), (more(X, X) --> [])
      ]).
shape(cut_after_the_recursion, one, [a]-[],
      [ (p(U) --> item(A), p(B), !, join(A, B, U)), (p(V) --> item(V)) ]).
shape(guarded_list, one, [a]-[],
      [ (p(V) --> item(V), \+ item(_)), (p(U) --> item(A), p(B), join(A, B, U)) ]).
shape(peeking_list, one, [a]-[],
      [ (p(V) --> item(A), ( peek(a) -> p(B), join(A, B, U), {V = U} ; {V = A} )),
        (peek(T), [T] --> [T])
      ]).
shape(separated_list, one, [a, ',']-[],
      [ (p(V) --> sequence(item, [','], [H|T]), {foldl(step, T, H, V)}),
        (step(B, A, U) :- phrase(join(A, B, U), []))
      ]).
shape(brackets, one, [<, a]-[>],
      [ (p(V) --> item(V)), (p(U) --> [<], item(A), p(B), [>], join(A, B, U)) ]).
shape(common_prefix, one, [<]-[>],
      [ (p(U) --> q(A), [+], p(B), join(A, B, U)), (p(V) --> q(V)),
        (q(X) --> [<], p(X), [>]), (q(Y) --> item(Y))
      ]).
shape(common_prefix_with_cuts, one, [<, a, +]-[>],
      [ (p(U) --> q(A), [+], !, p(B), join(A, B, U)), (p(V) --> q(V)),
        (q(X) --> [<], !, p(X), [>]), (q(Y) --> item(Y))
      ]).
shape(common_prefix_in_a_condition, one, [<, a, +]-[>],
      [ (p(V) --> ( q(A), [+] -> p(B), join(A, B, U), {V = U} ; q(V) )),
        (q(X) --> ( [<] *-> p(X), [>] ; item(X) ))
      ]).
shape(common_prefix_in_a_branch, one, [<, a, +]-[>],
      [ (p(V) --> ( q(A), [+], !, p(B), join(A, B, U), {V = U} ; q(V) )),
        (q(X) --> [<], p(X), [>] | item(X))
      ]).
shape(precedence_levels, one, [<, a, +]-[>],
      [ (p(V) --> level(2, V)),
        (level(N, U) --> {N > 0, M is N-1}, level(M, A), operator(N), level(N, B), join(A, B, U)),
        (level(K, X) --> {K > 0, L is K-1}, level(L, X)),
        (level(0, Y) --> [<], p(Y), [>] | item(Y)), (operator(2) --> [+]), (operator(1) --> [*])
      ]).

% meaning(Name, Type, leaf(Word, Meaning), join(Left, Right, Mother, Item),
%         result(Whole, Term, Item)), where Term is of the Type.
meaning(tree, tree, leaf(W, l(W)), join(A, B, t(A, B), []), result(T, T, [])).
meaning(weighed, tree, leaf(W, l(W)), join(A, B, t(A, B), {packed_weight(-1)}), result(T, T, [])).
meaning(unified, tree, leaf(W, l(W)), join(A, B, T, {T = t(A, B)}), result(U, U, [])).
meaning(built, tree, leaf(W, l(W)), join(A, B, T, {node(A, B, T)}), result(U, U, [])).
meaning(univ, tree, leaf(W, l(W)), join(A, B, T, {T =.. [t, A, B]}), result(U, U, [])).
meaning(tested, tree, leaf(W, l(W)), join(A, B, t(A, B), {nonvar(A), B \= l(z)}), result(T, T, [])).
meaning(rotated, tree, leaf(W, l(W)),
        join(A, B, T, {A = t(X, Y) -> T = t(X, t(Y, B)) ; T = t(A, B)}), result(U, U, [])).
meaning(composed, tree, leaf(W, X^t(l(W), X)), join(A^B, B^C, A^C, []), result(l(a)^T, T, [])).
meaning(dict, tree, leaf(W, _{sem:l(W)}),
        join(A, B, _{sem:t(X, Y)}, {get_dict(sem, A, X), get_dict(sem, B, Y)}),
        result(Whole, T, {get_dict(sem, Whole, T)})).
meaning(difference, list, leaf(W, [W|T]-T), join(A-B, B-C, A-C, []), result(L-[], L, [])).
meaning(accumulated, list, leaf(W, [W|T]-T), join(B-C, A-B, A-C, []), result(L-[], L, [])).
meaning(marked, list, leaf(W, [W|T]-T), join(A-B, B-[b|C], A-C, []), result(L-[], L, [])).
meaning(appended, list, leaf(W, [W]), join(A, B, L, {append(A, B, L)}), result(R, R, [])).
meaning(height, number, leaf(_, 0), join(A, B, N, {N is max(A, B)+1}), result(M, M, [])).

% A sentence ends with a full stop.
frame(plain, [(top(V) --> p(V), ['.'])]).
frame(cut, [(top(V) --> p(V), [?], !), (top(V) --> p(V), ['.'])]).
frame(committed, [(top(V) --> p(V), ['.'], !)]).
frame(negation, [(top(V) --> \+ ( p(_), [?] ), p(V), ['.'])]).
frame(condition, [(top(V) --> ( p(V), [?] -> [] ; p(V), ['.'] ))]).
frame(soft_condition, [(top(V) --> ( p(V) *-> ['.'] ; [?] ))]).
frame(closure, [(top(V) --> ended(p, V)), (ended(G, V) --> call(G, V), ['.'])]).
frame(variable_body, [(top(V) --> {Body = (p(V), ['.'])}, Body)]).
frame(optional, [(top(V) --> optional(( p(V), [?] ), ( p(V), ['.'] )))]).
frame(plain_clause, [(top(V, S0, S) :- phrase(p(V), S0, S1), S1 = ['.'|S])]).
frame(caught, [(top(V, S0, S) :- catch(p(V, S0, ['.'|S]), error(syntax_error(_), _), fail))]).
frame(measured, [(top(V) --> left(N), {N > 0}, p(V), ['.']), (left(N, S, S) :- length(S, N))]).
frame(collected, [(top(V) --> string_without(['.'], Tokens), ['.'], {phrase(p(V), Tokens)})]).

guard(plain, Goal, Goal).
guard(once, Goal, once(Goal)).
guard(double_negation, Goal, \+ \+ Goal).
guard(condition, Goal, ( Goal -> true ; true )).
guard(soft_condition, Goal, ( Goal *-> true ; fail )).
guard(forall, Goal, forall(Goal, true)).
guard(catch, Goal, catch(Goal, error(_, _), fail)).
guard(called, Goal, ( Copy = Goal, call(Copy) )).
