:- module(packsem_control,
          [ normal_body/3,              % +Module, +Goal, -Body
            dcg_body/5,                 % +Module, +DcgBody, -S0, -S, -Body
            body_goal/2,                % +Body, -Goal
            body_goal/3,                % +Module, +Body, -Goal
            sub_goal/2,                 % ?Element, +Body
            sub_body/3,                 % +Element, ?Role, -Body
            sub_bodies/2,               % +Element, -Bodies
            map_bodies/3,               % :Goal, +Element0, -Element
            has_open_goal/1,            % +Body
            has_cut/1,                  % +Body
            cuts/1,                     % +Element
            is_control/1                % @Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> The normal form of a clause body

This is the one place that decodes Prolog's control constructs. A _body_ is a list of _elements_:

  | goal(Module:Goal)         | Calls a predicate. A variable goal has become call(Variable). |
  | unify(A, B)               | |
  | `cut`                     | |
  | or(Body, Body)            | |
  | if(Arrow, If, Then, Else) | Arrow is `->` or `*->`. A cut in the body If is local to it. |
  | not(Body)                 | A cut in Body is local to it. |

For example, in module `m`, `( a, X = 1 -> ! ; n:(b, c) )` is

    [if(->, [goal(m:a), unify(X, 1)], [cut], [goal(n:b), goal(n:c)])]

A later step may add piece(Goal), for a goal that Prolog has to run without a break: see pieces.pl.
Terms of the user's occur only as goals and as sides of unify/2, so none is taken for an element.
*/

:- meta_predicate map_bodies(2, +, -).

%!  normal_body(+Module:atom, +Goal, -Body:list) is semidet.
%
%   Body does what Goal does as the body of a clause in Module. Fails if Prolog would refuse to
%   compile Goal, or if it has a cut under a module that is not known yet.

normal_body(Module, Goal, Body) :-
    elements(Goal, in(Module, HasDollar), Elements, []),
    ( HasDollar == true -> without_dollars(Elements, [], Body) ; Body = Elements ).

% In is in(Where, HasDollar). Where is a module, or @(Module, Context) inside @/2.
elements(Goal, In) -->
    (   { var(Goal) }
    ->  call_of(call(Goal), In)
    ;   construct(Goal, In)
    ).

construct(true, _) --> !.
construct(!, _) --> !, [cut].
construct(A = B, _) --> !, [unify(A, B)].
construct((A, B), In) --> !, elements(A, In), elements(B, In).
construct((A ; B), In) --> !, disjunction(A, B, In).
construct('|'(A, B), In) --> !, disjunction(A, B, In).
construct((If -> Then), In) --> !, conditional(->, If, Then, [goal(system:fail)], In).
construct((If *-> Then), In) --> !, conditional(*->, If, Then, [goal(system:fail)], In).
construct(\+ Goal, In) --> !, { elements(Goal, In, Body, []) }, [not(Body)].
construct($, in(_, true)) --> !, [dollar].
construct($(Goal), In) --> !, { normal_body(system, Goal, _) }, call_of($(Goal), In).
construct(@(Goal, Context), in(Where, HasDollar)) -->
    !,
    { Where = @(Module, _) -> true ; Module = Where },
    elements(Goal, in(@(Module, Context), HasDollar)).
construct(Module:Goal, in(Where, HasDollar)) -->
    !,
    (   { atom(Module) }
    ->  { Where = @(_, Context) -> Inner = @(Module, Context) ; Inner = Module },
        elements(Goal, in(Inner, HasDollar))
    ;   { var(Module), normal_body(system, Goal, Body), \+ has_cut(Body) },
        call_of(call(Module:Goal), in(Where, HasDollar))
    ).
construct(Goal, In) -->
    { callable(Goal) },
    call_of(Goal, In).

call_of(Goal, in(Where, _)) -->
    ( { Where = @(Module, Context) } -> [goal(Module: @(Goal, Context))] ; [goal(Where:Goal)] ).

disjunction(A, B, In) -->
    { elements(B, In, Else, []) },
    (   { nonvar(A), ( A = (If -> Then), Arrow = (->) ; A = (If *-> Then), Arrow = (*->) ) }
    ->  conditional(Arrow, If, Then, Else, In)
    ;   { elements(A, In, Either, []) },
        [or(Either, Else)]
    ).

conditional(Arrow, IfGoal, ThenGoal, Else, In) -->
    { elements(IfGoal, In, If, []), elements(ThenGoal, In, Then, []) },
    [if(Arrow, If, Then, Else)].

% `$, Rest` is `!, $(Rest)`, where Rest is all that follows in the clause. So what follows a
% disjunction moves into the branches.
without_dollars([], After, After).
without_dollars([Element|Elements], After, Body) :-
    without_dollars(Elements, After, Rest),
    (   \+ sub_goal(dollar, [Element])
    ->  Body = [Element|Rest]
    ;   dollar_followed_by(Element, Rest, Body)
    ).

dollar_followed_by(dollar, Rest, [cut, goal(system: $(Goal))]) :-
    body_goal(Rest, Goal).
dollar_followed_by(or(A0, B0), Rest, [or(A, B)]) :-
    without_dollars(A0, Rest, A),
    without_dollars(B0, Rest, B).
dollar_followed_by(if(Arrow, If0, Then0, Else0), Rest, [if(Arrow, If, Then, Else)]) :-
    without_dollars(If0, [], If),
    without_dollars(Then0, Rest, Then),
    without_dollars(Else0, Rest, Else).
dollar_followed_by(not(Body0), Rest, [not(Body)|Rest]) :-
    without_dollars(Body0, [], Body).

%!  dcg_body(+Module:atom, +DcgBody, -S0, -S, -Body:list) is semidet.
%
%   Body is that of a grammar rule in Module, from S0 to S. S0 has the tokens that the rule
%   begins with. Fails if Prolog would refuse the rule.

dcg_body(Module, DcgBody, S0, S, Body) :-
    catch(dcg_translate_rule((body --> Module:DcgBody), (body(S0, S) :- Goal)), error(_, _), fail),
    % The translation leaves out qualifiers for the module that is being loaded.
    '$current_source_module'(Source),
    normal_body(Source, Goal, Body).

%!  body_goal(+Body:list, -Goal:callable) is det.
%!  body_goal(+Module:atom, +Body:list, -Goal:callable) is det.
%
%   The inverse of normal_body/3. Without a Module, every call in Goal names its own.

body_goal(Body, Goal) :-
    body_goal([], Body, Goal).

body_goal(Module, Body, Goal) :-
    conjunction(Body, Module, Goal).

conjunction([], _, true).
conjunction([Element|Elements], Module, Goal) :-
    element_goal(Element, Module, First),
    (   Elements == []
    ->  Goal = First
    ;   Goal = (First, Rest),
        conjunction(Elements, Module, Rest)
    ).

element_goal(goal(Own:Plain), Module, Goal) :-
    ( Own == Module -> Goal = Plain ; Goal = Own:Plain ).
element_goal(unify(A, B), _, A = B).
element_goal(piece(Goal), _, call(Goal)).
element_goal(cut, _, !).
element_goal(not(Body), Module, \+ Goal) :-
    conjunction(Body, Module, Goal).
element_goal(or(Either, Or), Module, (A ; B)) :-
    conjunction(Either, Module, A),
    conjunction(Or, Module, B).
element_goal(if(Arrow, If, Then, Else), Module, (Conditional ; C)) :-
    conjunction(If, Module, A),
    conjunction(Then, Module, B),
    conjunction(Else, Module, C),
    Conditional =.. [Arrow, A, B].

%!  sub_goal(?Element, +Body:list) is nondet.
%
%   Element is in Body, at any depth.

sub_goal(Element, Body) :-
    member(Outer, Body),
    (   Element = Outer
    ;   sub_body(Outer, _, Inner),
        sub_goal(Element, Inner)
    ).

%!  sub_body(+Element, ?Role:oneof([branch,condition]), -Body:list) is nondet.
%
%   Body is directly inside Element.

sub_body(or(Body, _), branch, Body).
sub_body(or(_, Body), branch, Body).
sub_body(not(Body), condition, Body).
sub_body(if(_, Body, _, _), condition, Body).
sub_body(if(_, _, Body, _), branch, Body).
sub_body(if(_, _, _, Body), branch, Body).

%!  sub_bodies(+Element, -Bodies:list(list)) is det.

sub_bodies(Element, Bodies) :-
    (   Element = or(Either, Or)
    ->  Bodies = [Either, Or]
    ;   Element = if(_, If, Then, Else)
    ->  Bodies = [If, Then, Else]
    ;   Element = not(Body)
    ->  Bodies = [Body]
    ;   Bodies = []
    ).

%!  map_bodies(:Goal, +Element0, -Element) is semidet.
%
%   Replaces each sub_body/3 as call(Goal, Body0, Body) says. Fails if Element0 has none.

map_bodies(Goal, or(A0, B0), or(A, B)) :-
    maplist(Goal, [A0, B0], [A, B]).
map_bodies(Goal, not(Body0), not(Body)) :-
    call(Goal, Body0, Body).
map_bodies(Goal, if(Arrow, A0, B0, C0), if(Arrow, A, B, C)) :-
    maplist(Goal, [A0, B0, C0], [A, B, C]).

%!  has_open_goal(+Body:list) is semidet.
%
%   A goal in it is not known yet. call/1 compiles its argument when it runs, and by then that goal
%   may be a cut, or no goal at all. Body is then not what call/1 would run.

has_open_goal(Body) :-
    sub_goal(goal(_:Call), Body),
    (   Call = call(Goal)
    ->  strip_module(Goal, _, Plain),
        ( var(Plain) -> true ; Plain = _:_ )
    ;   ( Call = $(Goal) ; Call = @(Goal, _) ),
        normal_body(system, Goal, Inner),
        has_open_goal(Inner)
    ),
    !.

%!  has_cut(+Body:list) is semidet.
%!  cuts(+Element) is semidet.
%
%   It is a cut or has one, not counting conditions, and so may commit the clause that it is in.

has_cut(Body) :-
    member(Element, Body),
    cuts(Element),
    !.

cuts(Element) :-
    ( Element == cut -> true ; once(( sub_body(Element, branch, Body), has_cut(Body) )) ).

%!  is_control(@Goal) is semidet.
%
%   Goal is a connective, in a clause as in a grammar rule: all its arguments are goals.

is_control(Goal) :-
    nonvar(Goal),
    connective(Goal).

connective((_, _)).
connective((_ ; _)).
connective('|'(_, _)).
connective((_ -> _)).
connective((_ *-> _)).
connective(\+ _).
connective(!).
