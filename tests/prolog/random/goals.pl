:- module(random_goals,
          [ random_goal/4,              % +Kind, +Context, +Variables, -Goal
            helper/1,                   % ?Clause
            oracle_version/2            % +Clause, -Version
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
    ->  (   ( Context.guarded == true ; memberchk(Kind, [library, dict]) )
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
        (score(X,W), packed_weight(W)), packed_tally(k), (score(X,W), packed_tally(w(W))),
        (packed_tally(k), packed_weight(-1), packed_tally(k)),
        (packed_tally(late(W)), score(X,W))
      ]).
goals(constant_weight, _, _, _, _,
      [packed_weight(1), packed_weight(-2), packed_weight(0.5), packed_tally(j), packed_tally(k)]).
goals(hidden_weight, X, _, _, _,
      [ inner_phrase(X), inner_phrase(_), nested_parse(X), nested_parse(_), once(inner_phrase(X)),
        \+ \+ packed_weight(1), findall(_, packed_weight(1), _), call(packed_weight, 2),
        maplist(packed_weight, [1, 2]), catch(packed_weight(1), never, true),
        (X = a, packed_weight(1) -> true ; packed_weight(2)), maplist(packed_tally, [j, k]),
        (ground(X) -> packed_tally(X) ; true), forall(entry(X,_), packed_tally(k))
      ]).
goals(dict, X, Y, Z, T,
      [ nonvar(X), is_dict(X), compound(X), if(nonvar(X), functor(X,_,Y)), X = _{num:Y, sem:Z},
        X \= word{sem:_}, X \== Y, if(is_dict(X), get_dict(num,X,Y)),
        if(is_dict(X), get_dict(sem,X,T)), if(is_dict(X), get_dict(_,X,Y)),
        if(is_dict(X), put_dict(case,X,Z,Y)), if(is_dict(X), del_dict(num,X,_,Y)),
        if(is_dict(X), dict_pairs(X,_,Y)), if(is_dict(X), _{num:sg} :< X),
        if(is_dict(X), X >:< _{num:Y, case:pl})
      ]).
goals(catch, X, Y, _, T,
      [ catch(entry(X,Y), Ball, caught(Ball)), catch(Y is X+1, error(_,_), Y = none),
        catch(atom_length(X,_), Ball, (caught(Ball), Y = T)),
        catch((count_down(400), Y = done), Ball, (caught(Ball), Y = recovered)),
        catch((entry(X,V), V == sg, throw(found(X))), found(F), Y = F),
        catch((X == a -> throw(oops) ; true), oops, fail),
        catch((member(Y, [a,b]) ; throw(oops)), oops, Y = T),
        if(fail, (X == a -> throw(oops) ; true)), if(fail, (true ; throw(oops)))
      ]).
goals(scratch, X, Y, _, T,
      [ echoed(X,Y), echoed(X,_), echoed(T,Y), second_of_three(X,Y), second_of_three(X,_),
        if(atom(X), flagged(X,Y)), if(ground(X), stored(X,Y)), if(atomic(X), printed(X,Y))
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

helper((bonus(a, [x|S], S) :- packed_weight(2))).
helper((bonus(_, [x|S], S) :- packed_weight(-1), packed_tally(bonus))).

helper((inner_phrase(X) :- phrase(bonus(X), [x]))).
helper((nested_parse(X) :- packed_phrase(bonus(X), [x]))).

helper(caught(_)).

helper((count_down(0) :- !)).
helper((count_down(N) :- M is N-1, count_down(M))).

% These write state and then read it, so their solutions do not depend on when they run.
helper((echoed(X, Y) :- retractall(scratch:seen(_)), assertz(scratch:seen(X)), scratch:seen(Y))).
helper((second_of_three(X, Y) :-
            retractall(scratch:free(_)), forall(member(V, [a,X,b]), assertz(scratch:free(V))),
            once(retract(scratch:free(_))), once(scratch:free(Z)), Y = Z)).
helper((flagged(X, Y) :- flag(random_scratch, _, 0), atom_length(X, N),
                         flag(random_scratch, _, N), flag(random_scratch, M, M), Y = M)).
helper((stored(X, Y) :- nb_setval(random_scratch, X), nb_getval(random_scratch, Y))).
helper((printed(X, Y) :- with_output_to(atom(Z), write(X)), Y = Z)).

helper(sum_known([], 1)).
helper((sum_known([X|Xs], N) :- sum_known(Xs, M), ( number(X) -> N is M+X ; N = M ))).

%!  oracle_version(+Clause, -Version) is det.
%
%   Version is the helper Clause as oracle.pl runs it.

oracle_version(Module:Clause, Version) =>
    Version = Module:Plain,
    oracle_version(Clause, Plain).
oracle_version(caught(_), Version) =>
    Version = (caught(Ball) :- random_oracle:rethrow_own(Ball)).
oracle_version((nested_parse(_) :- _), Version) =>
    Version = (nested_parse(X) :- phrase(bonus(X), [x])).
oracle_version(Clause, Version) =>
    Version = Clause.
