:- module(packsem_triggers,
          [ call_on_reading/2,          % -Trigger, +GoalLists
            det_on_reading/3,           % -Trigger, +Goals, @Outputs
            waiting_on/2,               % @Trigger, -Waiting
            wait_on/2,                  % -Trigger, +Waiting
            is_waiting/1,               % @Term
            goal_on_reading/2,          % @Trigger, -Goal
            idle_triggers/3,            % +Vars, @Asked, -Idle
            keep_idle/1                 % +Trigger
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../core/vetting').
:- use_module(readings).

/** <module> Goals that wait for a whole reading

They hang on a _trigger_: one of the variables of Readings, which every reading binds.
So the queries treat them as they treat the user's own constraints.

Goals with exactly one solution reject no reading and repeat none. Their trigger is
_idle_, and can be ignored, as long as nobody looks at what they bind.
*/

%!  call_on_reading(-Trigger, +GoalLists:list(list)) is det.
%!  det_on_reading(-Trigger, +Goals:list, @Outputs) is det.
%
%   The lists may be partial until a reading binds Trigger. Outputs has the variables
%   through which others can see what Goals bind.

call_on_reading(Trigger, GoalLists) :-
    put_attr(Trigger, packsem_triggers, any(GoalLists)).

det_on_reading(Trigger, Goals, Outputs) :-
    term_variables(Outputs, Variables),
    put_attr(Trigger, packsem_triggers, det(Goals, Variables)).

%!  waiting_on(@Trigger, -Waiting) is semidet.
%!  wait_on(-Trigger, +Waiting) is det.
%!  is_waiting(@Term) is semidet.
%
%   Waiting is any(GoalLists) or det(Goals, Variables), as from the two predicates above.

waiting_on(Trigger, Waiting) :-
    get_attr(Trigger, packsem_triggers, Waiting).

wait_on(Trigger, Waiting) :-
    put_attr(Trigger, packsem_triggers, Waiting).

is_waiting(any(GoalLists)) => is_list(GoalLists).
is_waiting(det(_, Variables)) => is_list(Variables).
is_waiting(_) => fail.

%!  goal_on_reading(@Trigger, -Goal:callable) is semidet.
%
%   Goal does what binding Trigger does, and needs nothing of this library.

goal_on_reading(Trigger, Goal) :-
    get_attr(Trigger, packsem_triggers, Waiting),
    plain_goal(Waiting, Goal).

plain_goal(any(GoalLists), maplist(maplist(call), GoalLists)).
plain_goal(det(Goals, _), maplist(call, Goals)).

%!  idle_triggers(+Vars:list, @Asked, -Idle:list) is det.
%
%   Idle are those of Vars that make no difference to a question about Asked.

idle_triggers(Vars, Asked, Idle) :-
    include(is_idle(Vars, Asked), Vars, Idle).

is_idle(Vars, Asked, Trigger) :-
    get_attr(Trigger, packsem_triggers, det(_, Outputs)),
    are_free(Outputs),
    exclude(==(Trigger), Vars, Others),
    % A reading may put an output that it knows of into any of its values.
    (   shares_variable(Outputs, Others)
    ->  are_free(Others),
        Hidden = Outputs-Others
    ;   Hidden = Outputs
    ),
    term_attvars(Others-Asked, Constrained),
    maplist(get_attrs, Constrained, Attributes),
    \+ shares_variable(Hidden, Asked-Attributes).

are_free(Terms) :-
    term_variables(Terms, Variables),
    Terms == Variables,
    term_attvars(Variables, []).

%!  keep_idle(+Trigger) is det.
%
%   For an idle trigger whose outputs have been bound to what all readings share.

keep_idle(Trigger) :-
    get_attr(Trigger, packsem_triggers, det(Goals, Outputs)),
    det_on_reading(Trigger, Goals, Outputs).

% A goal whose output is bound or constrained may well fail.
attr_unify_hook(Waiting, _) :-
    arg(1, Waiting, Listed),
    vet_goals(Listed),
    (   Waiting = det(Goals, Outputs),
        are_free(Outputs)
    ->  maplist(call_det, Goals)
    ;   plain_goal(Waiting, Goal),
        call(Goal)
    ).

call_det(Goal) :-
    term_variables(Goal, Variables),
    findall(Variables, limit(2, Goal), Solutions),
    (   Solutions = [Solution]
    ->  % Unifying with copies of constraints would double them.
        ( term_attvars(Variables, []) -> Variables = Solution ; once(Goal) )
    ;   ( Solutions == [] -> Found = fail ; Found = nondet ),
        strip_module(Goal, Module, Plain),
        functor(Plain, Name, Arity, _),
        throw(error(determinism_error(Module:Name/Arity, det, Found, packed_pure), _))
    ).

attribute_goals(Trigger) -->
    { goal_on_reading(Trigger, Goal) },
    [freeze(Trigger, Goal)].

:- multifile prolog:error_message//1.

prolog:error_message(determinism_error(Helper, det, Found, packed_pure)) -->
    { Found == fail -> Did = failed ; Did = 'had a second solution' },
    [ '~q ~w on a reading, though packed_pure/1 declares it det'-[Helper, Did] ].
