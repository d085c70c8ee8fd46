:- module(packsem_race,
          [ raced/4                     % :Rival, +Lead, :Engine, -Answer
          ]).
:- use_module('../core/native', []).

/** <module> Prolog as the rival of an engine

An engine that packs nothing may not notice. So whenever its work has trebled it calls overdue/2,
and Prolog starts again with a share of that work. Whoever finishes first has answered. The engine
is never restarted, and Prolog's runs add up to one and a half times its last.
*/

:- meta_predicate raced(2, +, 2, -).
:- public rival_needs/2.

% A step of an engine takes about 30 ns, and one of Prolog's five times that.
first_pause(100_000).
steps_for_one_of_prologs(leading, 80).
steps_for_one_of_prologs(level, 4).

%!  raced(:Rival, +Lead:nonneg, :Engine, -Answer) is nondet.
%
%   Prolog has a small share of the first Lead steps, and about half of the time after that.
%   call(Engine, steps(N), Answer) runs the engine with that word in its settings.
%   call(Rival, Steps, Answer) runs Prolog, and answers passes(steps) if it needs more.

raced(Rival, Lead, Engine, Answer) :-
    first_pause(Steps),
    duplicate_term(needs(0), Needs),
    Race = race(Rival, Lead, Needs),
    ( nb_current(packsem_race, Outer) -> true ; Outer = none ),
    catch(( b_setval(packsem_race, Race),
            call(Engine, steps(Steps), Answer)
          ),
          packsem_overtaken(Rivals),    % the engine may have bound Answer, so it is no catcher
          Answer = Rivals),
    b_setval(packsem_race, Outer).

%!  rival_needs(+Settings, +Steps:nonneg) is det.
%
%   An engine with these Settings has seen that Prolog cannot finish in fewer Steps. An engine that
%   packs soon sees that of any share, and then has all of the time.

rival_needs(settings(_, _, _, Tuning), Steps) :-
    (   memberchk(steps(_), Tuning),
        nb_current(packsem_race, race(_, _, Needs))
    ->  nb_setarg(1, Needs, Steps)
    ;   true
    ).

:- multifile packsem_native:overdue/2.

% Outside a race, the steps that a call is given are a limit.
packsem_native:overdue(Used, Next) :-
    nb_current(packsem_race, race(Rival, Lead, needs(Least))),
    ( Used < Lead -> Standing = leading ; Standing = level ),
    steps_for_one_of_prologs(Standing, Rate),
    Steps is Used//Rate,
    ( Steps < Least -> Answer = passes(steps) ; once(call(Rival, Steps, Answer)) ),
    (   Answer = passes(Why),
        Why \= overtaken(_)
    ->  ( memberchk(Why, [steps, readings]) -> Next is 3*Used ; Next = 0 )
    ;   throw(packsem_overtaken(Answer))
    ).
