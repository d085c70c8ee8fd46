:- module(random_plans,
          [ random_plan/3,              % +Sem, +Solutions, -Steps
            random_focus/2              % +Sem, -Term
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(dice).

/** <module> What a user might do to a packed result before asking about it */

%!  random_plan(+Sem, +Solutions, -Steps) is det.
%
%   Steps is a list of goal(Goal) and filter(Test, Term) on the variables of
%   Sem. Values come mostly from Solutions, a list of Score-Instance, so that
%   a step tends to keep some readings and drop others.

random_plan(Sem, Solutions, Steps) :-
    term_variables(Sem, Open),
    ( Open == [] -> Variables = [_] ; Variables = Open ),
    weighted([ 3-[bind], 2-[bind,bind], 2-[alias], 1-[alias,bind],
               2-[dif], 2-[freeze], 1-[bind,dif,freeze], 1-[freeze,freeze], 1-[freeze,bind],
               3-[filter], 3-[filter,filter], 1-[bind,filter], 1-[alias,filter],
               1-[filter,bind], 1-[dif,filter], 1-[freeze,filter,filter]
             ], Kinds),
    maplist(step(Sem-Solutions, Variables), Kinds, Steps).

step(Source, Variables, Kind, Step) :-
    random_member(X, Variables),
    random_member(Y, Variables),
    likely_value(Source, X, ForX),
    likely_value(Source, Y, ForY),
    steps(Kind, X, Y, ForX, ForY, Steps),
    random_member(Step, Steps).

steps(bind, X, _, ForX, _, [goal(X = ForX)]).
steps(alias, X, Y, _, _, [goal(X = Y), goal(X = Y), goal(X = f(Y))]).
steps(dif, X, Y, ForX, ForY, [goal(dif(X, ForX)), goal(dif(X, Y)), goal(dif(X-Y, ForX-ForY))]).
steps(freeze, X, Y, ForX, ForY,
      [ goal(freeze(X, atomic(X))), goal(freeze(X, X = ForX)), goal(freeze(X, Y = ForY)),
        goal(freeze(X, (Y = ForY ; Y = a))), goal(freeze(X, (true ; true)))
      ]).
steps(filter, X, Y, ForX, ForY,
      [ filter(var, X), filter(nonvar, X), filter(ground, X-Y), filter(compound, X),
        filter(=(ForX), X), filter(\=(ForX), X), filter(\==(ForX), X),
        filter(subsumes_term(ForX), X), filter(=(Z-Z), X-Y), filter(\=(ForX-ForY), X-Y)
      ]).

likely_value(Sem-Solutions, Variable, Value) :-
    (   chance(85),
        random_member(_-Solution, Solutions),
        copy_term_nat(Sem-Variable, Instance-Taken),
        copy_term_nat(Solution, Instance),
        nonvar(Taken)
    ->  blurred(Taken, Value)
    ;   random_term(1, [], Value)
    ).

%!  random_focus(+Sem, -Term) is det.
%
%   Term is something to ask packed_choices/3 about.

random_focus(Sem, Term) :-
    term_variables(Sem, Variables),
    (   random_member(X, Variables),
        random_member(Y, Variables)
    ->  weighted([4-X, 3-(X/Y), 1-f(X,_), 2-Sem], Term)
    ;   Term = Sem
    ).
