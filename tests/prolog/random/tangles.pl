:- module(random_tangles,
          [ random_tangles/2,           % -Names, -Clauses
            tangled_goal/5              % +Names, +Terms, +Variables, +Depth, -Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(dice).

/** <module> Recursive helper predicates with any control and any built-ins in their bodies

A _tangle_ is called as Name(Term, In, Out). It stops at a variable, calls itself on parts
of Term, and otherwise calls only earlier tangles. In and Out are an accumulator, a
difference list, or anything. A _scene_ is scene(Earlier, Terms, Variables).
*/

%!  random_tangles(-Names:list, -Clauses:list) is det.

random_tangles(Names, Clauses) :-
    weighted([3-[tangle1], 2-[tangle1, tangle2]], Wanted),
    foldl(add_tangle, Wanted, []-[], Names-Clauses).

add_tangle(Name, Earlier-Clauses0, [Name|Earlier]-Clauses) :-
    weighted([3-accumulator, 3-difference, 1-counter, 3-test], Thread),
    several(1, 3, weighted([5-binary, 2-unary, 2-leaf, 1-parts]), Kinds),
    weighted([3-[parts, other], 3-[binary, other], 2-[other], 1-[]], Last),
    append([[variable], Kinds, Last], All),
    maplist(tangle_clause(Name, Thread, Earlier), All, Own),
    append(Clauses0, Own, Clauses).

tangle_clause(Name, Thread, Earlier, Kind, (Head :- Body)) :-
    Head =.. [Name, Term, In, Out],
    shape(Kind, Term, Guard, Parts, Visits),
    ( chance(50) -> Steps0 = [note(Term)|Visits] ; Steps0 = Visits ),
    ( chance(40) -> random_permutation(Steps0, Steps) ; Steps = Steps0 ),
    foldl(threaded(Thread, Name), Steps, Calls, Start, End),
    ( Steps == [], chance(50) -> Link = [Out = In] ; Start-End = In-Out, Link = [] ),
    term_variables([_, In, Out|Calls]-Parts, Variables),
    weighted([4-0, 4-1, 1-2], Count),
    several(Count, Count, body(scene(Earlier, [Term|Parts], Variables), true, 1), Extra),
    ( Kind \== variable, chance(55) -> Inserted = [!|Extra] ; Inserted = Extra ),
    maplist(wrapped, Calls, Wrapped),
    foldl(inserted, Inserted, Wrapped, Goals),
    append([Guard, Goals, Link, [true]], All),
    comma_list(Body, All).

shape(variable, Term, [var(Term), !], [], []).
shape(other, Term, Guard, [], []) :-
    random_member(Guard, [[], [], [atomic(Term)]]).
shape(leaf, Term, [], [], []) :-
    random_member(Term, [a, b, [], 1]).
shape(unary, Term, [], [X], [visit(X)]) :-
    random_member(Term, [f(X), f(X), g(X, a), g(_, X), [_|X], [_|X], p(X), g(X, X)]).
shape(binary, Term, [], [X, Y], [visit(X), visit(Y)]) :-
    random_member(Term, [g(X, Y), g(X, Y), g(X, Y), [X|Y], [X|Y], t(X, Y), g(g(X, _), Y), X-Y]).
shape(parts, Term, [compound(Term)], [], [Visit]) :-
    random_member(Visit, [all(Term), all(Term), some(Term)]).

threaded(_, Name, visit(Part), Call, In, Out) :-
    Call =.. [Name, Part, In, Out].
threaded(_, Name, some(Term), (arg(_, Term, Part), Call), In, Out) :-
    Call =.. [Name, Part, In, Out].
threaded(_, Name, all(Term), Goal, In, Out) :-
    Goal = (compound_name_arguments(Term, _, Parts), foldl(Name, Parts, In, Out)).
threaded(Thread, _, note(Term), Goal, In, Out) :-
    random_member(Item, [Term, Term, a, p(Term)]),
    note(Thread, Item, In, Out, Goal).

note(accumulator, Item, In, [Item|In], true).
note(difference, Item, In, Out, Goal) :-
    ( chance(50) -> Goal = (In = [Item|Out]) ; In = [Item|Out], Goal = true ).
note(counter, _, In, Out, ( integer(In) -> Out is (In+1) mod 3 ; Out = 0 )).
note(test, _, Same, Same, true).

wrapped(Call, Goal) :-
    weighted([ 20-Call, 1-once(Call), 1-ignore(Call), 1-(\+ \+ Call), 1-(Call *-> true ; true),
               1-(Call ; true), 1-(\+ Call)
             ], Goal).

inserted(Goal, Goals0, Goals) :-
    length(Goals0, Length),
    random_between(0, Length, Anywhere),
    weighted([2-0, 2-Anywhere, 1-Length], Place),
    nth0(Place, Goals, Goal, Goals0).

%!  tangled_goal(+Names:list, +Terms:list, +Variables:list, +Depth:nonneg, -Goal) is det.
%
%   Goal looks mostly at Terms, and binds mostly Variables.

tangled_goal(Names, Terms, Variables, Depth, Goal) :-
    body(scene(Names, Terms, Variables), true, Depth, Goal).

body(Scene, MayCut, Depth, Goal) :-
    (   Depth > 0,
        chance(55)
    ->  Below is Depth-1,
        weighted([ 8-(A, B), 2-(A ; B), 3-(If -> A ; B), 1-(If -> A), 2-(If *-> A ; B), 2-(\+ If),
                   2-(\+ \+ If), 2-once(If), 1-ignore(If), 1-forall(If, Then),
                   1-call((If, !, Then)), 1-(\+ (If, Then)), 1-((If, Then) -> true ; true),
                   1-catch(If, never, true)
                 ], Goal),
        term_variables(Goal, Holes),
        maplist(filled(Scene, MayCut, Below, [If, Then]), Holes)
    ;   MayCut == true,
        chance(5)
    ->  Goal = !
    ;   simple_goal(Scene, Goal)
    ).

filled(Scene, MayCut, Depth, Conditions, Hole) :-
    ( member(Condition, Conditions), Condition == Hole -> Cuts = false ; Cuts = MayCut ),
    body(Scene, Cuts, Depth, Hole).

simple_goal(scene(Names, Terms, Variables), Goal) :-
    append(Terms, Variables, Pool),
    random_member(X, Terms),
    random_member(Y, Pool),
    random_member(Out, Variables),
    random_term(1, Pool, Term),
    (   random_member(Name, Names),
        chance(50)
    ->  random_member(In-End, [[]-Out, []-Out, Out-[], Out-[], Out-_, 0-Out, Y-Out, Term-_]),
        Goal =.. [Name, X, In, End]
    ;   weighted([5-test, 4-binding, 3-structure, 3-list, 2-search, 1-global, 1-other], Kind),
        goals(Kind, X, Y, Term, Out, Goals),
        random_member(Goal, Goals)
    ).

% The order of two variables is not defined, so one side of a comparison is ground.
goals(test, X, Y, T, Out,
      [ var(X), nonvar(X), var(Y), nonvar(Y), X == Y, X \== Y, X \== T, X \= T, X \= Y, ground(X),
        \+ atom(X), compound(X), callable(X), is_list(X), subsumes_term(T, X), subsumes_term(X, Y),
        subsumes_term(g(_, _), X), \+ subsumes_term(g(V, V), X), X \=@= Y, X @> f(a),
        compare(Out, X, g(a, f(b))), ( ground(Y) -> compare(Out, X, Y) ; true )
      ]).
goals(binding, X, Y, T, Out,
      [ X = T, X = Y, Out = T, Out = X, X = g(Out, _), X = g(_, Out), X = [Out|_], X = f(Out),
        ( X = a ; X = g(_, _) ), Y = a, X = g(V, V), member(Out, [a, X])
      ]).
goals(structure, X, Y, _, Out,
      [ ( compound(X) -> compound_name_arguments(X, _, Out) ; true ),
        ( nonvar(X), functor(X, Out, _, _) ),
        ( compound(X), arg(_, X, Out) ), ( compound(X), arg(1, X, Out) ), Out =.. [g, X, Y],
        X =.. [g, Out, _], functor(X, g, 2), ( compound(X), arg(N, X, Y), Out = N ),
        ( compound(X) -> compound_name_arity(X, F, A), compound_name_arity(Out, F, A) ; true ),
        copy_term(X, Out), term_variables(X, Out)
      ]).
goals(list, X, Y, T, Out, [( is_list(List) -> Goal ; true )]) :-
    random_member(List, [X, Y, Y]),
    random_member(Goal,
                  [ ( length(List, N), Out = N ), length(List, 2), memberchk(T, List),
                    memberchk(Out, List), member(Out, List), reverse(List, Out),
                    append(List, [X], Out), append(_, [Out|_], List), exclude(==(X), List, Out),
                    select(T, List, Out), delete(List, T, Out), last(List, Out),
                    maplist([V, f(V)]>>true, List, Out), foldl([V, S, g(S, V)]>>true, List, a, Out),
                    ( ground(List) -> msort(List, Out) ; true )
                  ]).
goals(search, X, Y, T, Out,
      [ ( sub_term(V, X), V == Y ), ( sub_term(V, X), var(V), V = a ), sub_term(T, X),
        ( sub_term(V, X), atom(V), Out = V ), \+ ( sub_term(V, X), V == b ),
        forall(sub_term(V, X), V \== T), ( aggregate_all(count, sub_term(a, X), N), Out = N )
      ]).
goals(global, X, _, _, Out,
      [ b_setval(tangled, f(X)), ( nb_current(tangled, f(V)) -> Out = V ; true ),
        ( b_setval(tangled, f(X)), b_getval(tangled, f(Out)) )
      ]).
goals(other, X, Y, T, Out,
      [ true, fail, between(1, 2, _), dif(X, T), dif(Out, Y), freeze(Out, Y \== a), call(=(X), Out),
        phrase(( [X] ; [] ), [Out], _), ( G = ( X = T, ! ; true ), call(G) )
      ]).
