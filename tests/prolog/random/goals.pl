:- module(random_goals,
          [ random_goal/4,              % +Kind, +Context, +Variables, -Goal
            helper/1                    % ?Clause
          ]).
:- use_module(library(random)).
:- use_module(dice).
:- use_module(walkers).

/** <module> The {} goals of a random rule, and the predicates that they call

In a guarded grammar every goal ends and raises no error, whatever it is given.
*/

%!  random_goal(+Kind, +Context, +Variables, -Goal) is det.

random_goal(walker, Context, Variables, Goal) :-
    !,
    ( random_member(Term, Variables) -> true ; Term = a ),
    walker_goal(Context.walkers, Term, Variables, Goal).
random_goal(Kind, Context, Variables, Goal) :-
    Pool = [_|Variables],
    random_member(X, Pool),
    random_member(Y, Pool),
    random_member(Z, Pool),
    random_term(1, Pool, Term),
    goals(Kind, X, Y, Z, Term, Goals),
    random_member(Chosen, Goals),
    (   Chosen = if(Guard, Risky)
    ->  (   ( Context.guarded == true ; Kind == library )
        ->  Goal = (Guard -> Risky ; true)
        ;   Goal = Risky
        )
    ;   Goal = Chosen
    ).

% if(Guard, Goal) marks a goal that may throw, or not end, unless Guard holds.
goals(unify, X, Y, Z, T,
      [X = T, X = T, X = Y, f(X,Y) = f(Z,_), (X = T ; Y = a), (X = Y, Z = T), true]).
goals(facts, X, Y, Z, T,
      [entry(X,Y), entry(X,_), entry(_,X), entry(T,X), combine(X,Y,Z), combine(X,T,_)]).
goals(helper, X, Y, _, T,
      [related(X,Y), related(T,X), related(X,_), wrapped(X,Y), wrapped(X,_)]).
goals(weight, X, _, _, _,
      [ packed_weight(1), packed_weight(2), packed_weight(-3), packed_weight(0.5),
        (score(X,W), packed_weight(W))
      ]).
goals(committed_helper, X, Y, _, T,
      [first(X,Y), first(X,_), first(T,X), size(X,Y), size(X,_), once(entry(X,Y))]).
goals(recursive_helper, X, Y, _, T,
      [ within(X, [a,T,Y]), if(is_list(X), within(Y,X)), if(ground(X), peeled(X,Y)),
        peeled(f(f(a)), X)
      ]).
goals(arithmetic, X, Y, _, _,
      [ if(number(X), Y is X+1), if(number(X), X > 0), (size(X,N), N < 4),
        (size(X,N), Y is N mod 2), between(1,2,_), (between(1,2,N), X = N)
      ]).
goals(univ, X, Y, Z, _,
      [ X =.. [f,Y], X =.. [g,Y,Z], if(atom(X), Y =.. [X,Z]),
        if(( atom(X), var(Y) ), functor(Y,X,1)), copy_term(X,Y)
      ]).
goals(lists, X, Y, Z, T,
      [ member(X,[a,b]), member(X,[Y,T]), memberchk(X,[a,T]), append([X],Y,Z),
        append(X,Y,[a,b]), if(is_list(X), append(X,[Y],Z)), if(is_list(X), member(Y,X)),
        if(is_list(X), (length(X,N), Y = N)), (length(L,1), X = L)
      ]).
goals(library, X, Y, Z, T,
      [ if(is_list(X), delete(X,T,Y)), if(is_list(X), exclude(==(Z),X,Y)),
        if(is_list(X), reverse(X,Y)), if(is_list(X), maplist(wrapped,X,Y)),
        if(is_list(X), foldl(combine,X,a,Y)), if(is_list(X), maplist([V,f(V)]>>true,X,Y)),
        if(is_list(X), select(T,X,Y)), if(is_list(X), subtract(X,[a,r11],Y)),
        if(( is_list(X), ground(X) ), sort(X,Y)), flatten(X,Y), term_variables(X,Y),
        \+ ( sub_term(V,X), V == T ), once(( sub_term(V,X), atom(V), Y = V )),
        findall(V, ( sub_term(V,X), atomic(V) ), Y)
      ]).
goals(counter, X, Y, _, _,
      [ next(X), next(_), next(_), (next(N), N < 3), (next(N), Y = f(N)), \+ \+ next(_),
        b_setval(random_counter, 0), if(ground(X), b_setval(random_latest, f(X))), latest(X)
      ]).
goals(test, X, Y, _, T,
      [ var(X), nonvar(X), X == Y, X \== Y, X \== T, X \= T, X \= a, ground(X), \+ atom(X),
        \+ entry(X,Y), (var(X) -> Y = a ; Y = b), (X = T -> true ; Y = b),
        (entry(X,Y) *-> true ; Y = T), forall(entry(X,V), V \== Y)
      ]).
goals(constraint, X, Y, _, T,
      [ dif(X,Y), dif(X,a), dif(X,T), freeze(X, X \== a), freeze(X, Y = b),
        freeze(X, (Y = a ; Y = b))
      ]).

%!  helper(?Clause) is nondet.

helper(entry(a, sg)).
helper(entry(a, pl)).
helper(entry(b, sg)).
helper(entry(0'a, a)).
helper(entry(f(X), X)).
helper(entry(_, b)).

helper(combine(X, Y, g(X,Y))).
helper(combine(f(X), X, X)).
helper(combine(a, _, b)).

helper(score(a, 2)).
helper(score(_, -0.25)).

helper((related(X, Y) :- entry(X, Z), combine(Z, _, Y))).
helper(related(X, X)).

helper((wrapped(X, Y) :- Y = f(Z), Z = X)).

helper((first(a, b) :- !)).
helper((first(X, Y) :- entry(X, Y), !)).
helper(first(X, X)).

helper((size(X, 0) :- \+ compound(X), !)).
helper((size(X, N) :- arg(_, X, Y), !, size(Y, M), N is M+1)).
helper(size(_, 1)).

helper(within(X, [X|_])).
helper((within(X, [_|Xs]) :- within(X, Xs))).

helper(peeled(X, X)).
helper((peeled(f(X), Y) :- peeled(X, Y))).

helper((next(N) :- nb_current(random_counter, M), integer(M), !, K is M+1,
                   b_setval(random_counter, K), N = K)).
helper((next(N) :- b_setval(random_counter, 0), N = 0)).

helper((latest(X) :- ( nb_current(random_latest, f(Y)) -> X = Y ; X = none ))).

helper(sum_known([], 1)).
helper((sum_known([X|Xs], N) :- sum_known(Xs, M), ( number(X) -> N is M+X ; N = M ))).
