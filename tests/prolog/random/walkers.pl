:- module(random_walkers,
          [ random_walkers/3,           % +Guarded, -Walkers, -Clauses
            walker_goal/4               % +Walkers, +Term, +Variables, -Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(dice).

/** <module> Random helper predicates that recurse over a term

A _walker_ is Name-Result. It is called as Name(Parameter, Term, Value), and Result says
whether Value is a `term`, a `number` or a `list`. It calls itself only on parts of Term,
and otherwise only earlier walkers. So it ends if it stops at variables, as a guarded one
always does.
*/

%!  random_walkers(+Guarded:boolean, -Walkers:list, -Clauses:list) is det.

random_walkers(Guarded, Walkers, Clauses) :-
    weighted([3-[walk1], 2-[walk1, walk2], 1-[walk1, walk2, walk3]], Names),
    foldl(add_walker(Guarded), Names, []-[], Walkers-Clauses).

add_walker(Guarded, Name, Earlier-Clauses0, [Walker|Earlier]-Clauses) :-
    Walker = Name-Result,
    weighted([3-term, 2-number, 2-list], Result),
    ( ( Guarded == true ; chance(85) ) -> Stop = [variable] ; Stop = [] ),
    several(0, 3, weighted([2-equal, 3-pattern, 1-leaf]), Special),
    weighted([ 4-[leaf, all_parts], 2-[all_parts, other], 2-[other, any_part], 1-[any_part],
               2-[pattern, other]
             ], General),
    append([Stop, Special, General], Kinds),
    maplist(walker_clause(Walker, Earlier), Kinds, Own),
    append(Clauses0, Own, Clauses).

walker_clause(Walker, Earlier, Kind, (Head :- Body)) :-
    Walker = Name-Result,
    Head =.. [Name, Parameter, Term, Out],
    guard(Kind, Earlier, Parameter, Term, Parts, Guard),
    ( ( Kind == variable ; chance(65) ) -> Commit = [!] ; Commit = [] ),
    descent(Kind, Walker, Parameter, Term, Parts, Values, Descent),
    value(Result, [Term, Parameter|Parts], Values, Value, Building),
    % With its value in the head, a clause that commits is not steadfast.
    ( Kind \== variable, chance(60) -> Out = Value, Last = [] ; Last = [Out = Value] ),
    append([Guard, Commit, Descent, Building, Last], Goals),
    foldl(conjoined, Goals, true, Body).

conjoined(Goal, Before, Both) :-
    ( Before == true -> Both = Goal ; Both = (Before, Goal) ).

guard(variable, _, _, Term, [], [var(Term)]).
guard(other, _, _, _, [], []).
guard(leaf, _, _, Term, [], [Test]) :-
    random_member(Test, [atomic(Term), atomic(Term), \+ compound(Term), atom(Term)]).
guard(equal, _, Parameter, Term, [], [Test]) :-
    random_member(Test, [ Term == Parameter, Term == Parameter, Term = Parameter,
                          Term =@= Parameter, subsumes_term(Parameter, Term)
                        ]).
guard(all_parts, _, _, Term, [], [compound(Term)]).
guard(any_part, _, _, Term, [], [compound(Term)]).
guard(pattern, Earlier, Parameter, Term, Parts, Guard) :-
    random_member(Pattern, [ a, [], f(_), g(_, _), [_|_], [_|_], [_, _|_], _^_, _:_, t(_), t(_, _),
                             t(t(_, _), _), r11, r11(_), r12(_), r12(_, _), r12(_, _), r13(_, _)
                           ]),
    term_variables(Pattern, Parts),
    ( chance(75) -> Term = Pattern, Guard = Tests ; Guard = [Term = Pattern|Tests] ),
    (   chance(45),
        random_member(Part, Parts)
    ->  part_test(Earlier, Part, [Parameter|Parts], Test),
        Tests = [Test]
    ;   Tests = []
    ).

part_test(Earlier, Part, Others, Test) :-
    random_member(Other, Others),
    (   Earlier \== [],
        chance(50)
    ->  walker_goal(Earlier, Part, Others, Test)
    ;   random_member(Test, [ var(Part), nonvar(Part), atom(Part), ground(Part), Part == Other,
                              Part \== Other, Part \= a, \+ Part = t(_, _), Part @< m
                            ])
    ).

% Values is a list of what the parts give, or all(Name, List) if their number is not known.
descent(all_parts, Name-_, Parameter, Term, _, all(Functor, Values), Goals) :-
    !,
    Closure =.. [Name, Parameter],
    Goals = [compound_name_arguments(Term, Functor, Parts), maplist(Closure, Parts, Values)].
descent(any_part, Name-_, Parameter, Term, _, [Value], [arg(_, Term, Part), Call]) :-
    !,
    Call =.. [Name, Parameter, Part, Value].
descent(_, Name-_, Parameter, _, Parts, Values, Calls) :-
    include(is_visited, Parts, Visited),
    maplist(visit(Name, Parameter, Parts), Visited, Values, Calls).

is_visited(_) :-
    chance(80).

visit(Name, Parameter, Parts, Part, Value, Call) :-
    ( chance(80) -> Passed = Parameter ; random_term(1, [Parameter|Parts], Passed) ),
    Call =.. [Name, Passed, Part, Value].

value(Result, _, all(Functor, Values), Value, [Goal]) :-
    !,
    combiners(Result, Functor, Values, Value, Goals),
    random_member(Goal, Goals).
value(term, [Term|Known], Values, Value, []) :-
    (   Values == []
    ->  random_term(1, Known, Other),
        weighted([2-Term, 1-Other], Value)
    ;   random_permutation(Values, Shuffled),
        Shuffled = [First|_],
        Rebuilt =.. [t|Shuffled],
        weighted([3-Rebuilt, 1-First, 1-g(First, Term)], Value)
    ).
value(number, _, Values, Value, Goals) :-
    random_between(0, 1, Own),
    random_member(Operator, [+, +, max]),
    foldl(applied(Operator), Values, Own, Expression),
    ( Values == [] -> Value = Own, Goals = [] ; Goals = [Value is Expression] ).
value(list, Known, Values, Value, Goals) :-
    Known = [Term|_],
    random_member(Item, [Term, Term|Known]),
    (   Values = [Front, Back|_]
    ->  Goals = [append(Front, Back, Rest)]
    ;   Goals = [],
        ( Values = [Rest] -> true ; Rest = [] )
    ),
    random_member(Value, [Rest, [Item|Rest]]).

combiners(term, Functor, Values, Value,
          [ compound_name_arguments(Value, Functor, Values),
            compound_name_arguments(Value, Functor, Values),
            Value = Functor-Values,
            ( reverse(Values, Reversed), Value =.. [t|Reversed] )
          ]).
combiners(number, _, Values, Value,
          [ sum_list(Values, Value),
            ( max_list([0|Values], Deepest), Value is Deepest+1 ),
            foldl([N, Sum0, Sum]>>(Sum is Sum0+N), Values, 1, Value)
          ]).
combiners(list, Functor, Values, Value,
          [ append(Values, Value),
            append([[Functor]|Values], Value),
            foldl(append, Values, [], Value)
          ]).

applied(Operator, Right, Left, Expression) :-
    Expression =.. [Operator, Left, Right].

%!  walker_goal(+Walkers:list, +Term, +Variables:list, -Goal) is det.
%
%   Goal walks over Term, and tests the value or gives it to one of Variables.

walker_goal(Walkers, Term, Variables, Goal) :-
    random_member(Name-Result, Walkers),
    random_member(Out, [_|Variables]),
    random_term(1, Variables, Other),
    random_member(Parameter, [a, a, b, r11, [], Other, Other]),
    Call =.. [Name, Parameter, Term, Value],
    uses(Result, Value, Out, Uses),
    random_member(Use, [Out = Value, Out = Value|Uses]),
    weighted([ 8-(Call, Use), 2-once((Call, Use)), 1-(\+ (Call, Use)), 1-(\+ \+ Call),
               1-(Call -> Use ; true), 1-(findall(Value, Call, All), length(All, Out))
             ], Goal).

uses(term, Value, Out, [true, Value \= t(_, _), Out = f(Value), Value \== Out]).
uses(number, Value, Out, [Value < 3, Value mod 2 =:= 0, Out is Value mod 3]).
uses(list, Value, Out,
     [ memberchk(a, Value), \+ memberchk(r11, Value), length(Value, Out), delete(Value, a, Out),
       last(Value, Out), exclude(atom, Value, Out), member(Out, Value)
     ]).
