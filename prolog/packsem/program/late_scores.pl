:- module(packsem_late_scores,
          [ scores_last/2               % +Body0, -Body
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/scores').
:- use_module(control).
:- use_module(predicates).

/** <module> Moves packed_weight/1 and packed_tally/1 to the end of their rule

Their argument need not be known before then. One in a branch leaves a mark there:

    ( packed_tally(K) ; a ), b(K)

becomes `( Ran = true ; a ), b(K), ( Ran == true -> packed_tally(K) ; true )`.
*/

%!  scores_last(+Body0:list, -Body:list) is det.
%
%   The bodies are in normal form, and may have other elements too.

scores_last(Body0, Body) :-
    (   has_open_score(Body0)
    ->  phrase(moved(Body0, top, Others), Late),
        append(Others, Late, Body)
    ;   Body = Body0
    ).

has_open_score(Body) :-
    sub_goal(Element, Body),
    is_open_score(Element),
    !.

is_open_score(goal(Module:Goal)) :-
    score_goal(Goal),
    \+ ground(Goal),
    definition(Module:Goal, packsem:_).

% Where is `top`, or `inside` a branch or a condition. The branches that end a rule need no marks.
moved([], _, []) -->
    [].
moved([Element|Elements], Where, Body) -->
    (   { is_open_score(Element) }
    ->  (   { Where == top }
        ->  { Body = Rest },
            [Element]
        ;   { Body = [unify(Ran, true)|Rest] },
            [if(->, [goal(system:(Ran == true))], [Element], [])]
        )
    ;   { Where-Elements == top-[],
          \+ ( sub_body(Element, condition, Condition), has_open_score(Condition) ),
          map_bodies(scores_last, Element, Last)
        }
    ->  { Body = [Last|Rest] }
    ;   inner_moved(Element, Without),
        { Body = [Without|Rest] }
    ),
    moved(Elements, Where, Rest).

% A score under a negation never counts.
inner_moved(Element, Without) -->
    (   { Element = or(Either0, Or0) }
    ->  foldl(moved_inside, [Either0, Or0], [Either, Or]),
        { Without = or(Either, Or) }
    ;   { Element = if(Arrow, If0, Then0, Else0) }
    ->  foldl(moved_inside, [If0, Then0, Else0], [If, Then, Else]),
        { Without = if(Arrow, If, Then, Else) }
    ;   { Without = Element }
    ).

moved_inside(Body0, Body) -->
    moved(Body0, inside, Body).
