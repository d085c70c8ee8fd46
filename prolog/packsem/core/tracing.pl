:- module(packsem_tracing,
          [ term_expansion/2            % +Clause, -Clauses
          ]).
:- set_prolog_flag(generate_debug_info, false).

/** <module> Makes the tracer step over the exports of a module that loads this file

Each export gets a first clause that, while the user creeps, calls it again as if the user had
pressed `s`. The flag `generate_debug_info` alone would still show foreign and dynamic
predicates, and what they and the meta-predicates call.
*/

:- public is_creeping/0, step_over/1.
:- meta_predicate step_over(0).
:- '$hide'(is_creeping/0), '$hide'(step_over/1).

is_creeping :-
    tracing,
    prolog_skip_level(Level, Level),
    Level == very_deep.

% The tracer stops skipping at the next port of the export, so a redo has to skip again.
step_over(Goal) :-
    prolog_current_frame(Frame),
    prolog_frame_attribute(Frame, parent, Export),
    prolog_frame_attribute(Export, level, Level),
    prolog_skip_level(_, Level),
    call_cleanup(Goal, IsLast = true),
    (   IsLast == true
    ->  true
    ;   (   true
        ;   is_creeping,
            prolog_skip_level(_, Level),
            fail
        )
    ).

%!  term_expansion(+Clause, -Clauses:list) is semidet.

term_expansion((Head :- Body), [(General :- Guard, !, Skip), (Head :- Body)]) :-
    prolog_load_context(module, Module),
    functor(Head, Name, Arity),
    module_property(Module, exports(Exports)),
    memberchk(Name/Arity, Exports),
    functor(General, Name, Arity),
    Guard = packsem_tracing:is_creeping,
    Skip = packsem_tracing:step_over(Module:General).
