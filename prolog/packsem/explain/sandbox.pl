:- module(packsem_sandbox, []).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../core/vetting').
:- use_module(reachable_goals).

/** <module> Tells library(sandbox) what the exports call

An export is as safe as the grammar or goal that it is given, so it is declared a meta-predicate
that calls those. A parser may enter clauses that Prolog would not, and reachable_goals.pl finds
them for an extra check. Goals that are known only at run time are checked by core/vetting.pl.

Nothing here runs unless library(sandbox) is loaded and meets an export.
*/

:- multifile sandbox:safe_meta/3.

% This also serves the exports that call nothing: safe_primitive/1 wants a predicate to be loaded
% already. The global variable keeps a grammar that calls an export from being checked for ever.
sandbox:safe_meta(Home:Goal, Context, Called) :-
    atom(Home),
    callable(Goal),
    functor(Goal, Name, _, _),
    exported_names(Home, Names),
    memberchk(Name, Names),
    predicate_property(Home:Goal, exported),
    (   nb_current(packsem_sandbox, checking(Top))
    ->  calls(Home:Goal, Context, Top, Called)
    ;   checked_module(Top),
        calls(Home:Goal, Context, Top, Called),
        \+ \+ ( b_setval(packsem_sandbox, checking(Top)),
                check_every_clause(Called, Context, Top)
              ),
        note_sandbox(Top)
    ).

% An export that is not listed, such as read_lattice/2, is refused.
exported_names(packsem,
               [ anti_unify, dEnv, forest_semantics, packed_ambiguities, packed_best, packed_call,
                 packed_choices, packed_clauses, packed_common, packed_count, packed_facts,
                 packed_filter, packed_listing, packed_nth, packed_phrase, packed_pure,
                 packed_random, packed_report, packed_semantics, packed_statistics, packed_total,
                 packed_weight, parse_forest, why_no_parse, packed_tally, packed_expected,
                 packed_reweight, packed_term, packed_next
               ]).
exported_names(packsem_draw, [draw_forest, draw_packed]).
exported_names(packsem_lattice, [edit_lattice]).
exported_names(packsem_scope, [scope_readings]).

% Top is the module of the untrusted user, which safe_goal/1 was called with. The context of an
% export will not do, since `user:call(Goal)` gives Goal another.
checked_module(Top) :-
    prolog_current_frame(Frame),
    checked_module(Frame, Top).

checked_module(Frame, Top) :-
    (   prolog_frame_attribute(Frame, predicate_indicator, sandbox:safe_goal/1)
    ->  prolog_frame_attribute(Frame, argument(1), Top:_)
    ;   prolog_frame_attribute(Frame, parent, Parent),
        checked_module(Parent, Top)
    ).

calls(Home:Goal, Context, Top, Called) :-
    Goal =.. [Name|Arguments],
    (   is_allowed(Name, Arguments, Context, Top)
    ->  goals_called(Home:Goal, Called)
    ;   throw(error(permission_error(call, sandboxed, Goal), sandbox(Home:Goal, [])))
    ).

is_allowed(packed_pure, [Promise], Context, Top) =>
    strip_module(Context:Promise, Module, Specification),
    Module == Top,
    declared_head(Specification, Head),
    predicate_property(Module:Head, implementation_module(Top)).
is_allowed(draw_forest, [Source, Output|_], _, _) =>
    strip_module(Source, _, Plain),
    must_be(nonvar, Plain),
    Plain \= _:_,
    is_text_output(Output).
is_allowed(draw_packed, [_, _, Output|_], _, _) =>
    is_text_output(Output).
is_allowed(Name, [_, _, _, Options], _, _), is_list(Options) =>
    \+ ( memberchk(Name, [packed_semantics, packed_next, parse_forest]),
         member(Option, Options),
         raises_memory_limit(Option)
       ).
is_allowed(_, _, _, _) =>
    true.

% A limit that is only known when the goal runs is lowered then, by vetted_memory_limit/2.
raises_memory_limit(memory_limit(Bytes)), integer(Bytes) =>
    current_prolog_flag(packsem_memory_limit, Most),
    Bytes > Most.
raises_memory_limit(_) =>
    fail.

declared_head(det(Name/Arity), Head) => declared_head(Name/Arity, Head).
declared_head(Specification, Head) =>
    must_be(ground, Specification),
    (   Specification = Name/Arity
    ->  functor(Head, Name, Arity)
    ;   general_head(Specification, Head)
    ).

is_text_output(Output) :-
    must_be(nonvar, Output),
    ( Output = string(_) -> true ; Output == stream(current_output) ).

% Most grammars are safe for any arguments, which is quick to check. Only one that calls an argument
% needs each of its calls followed.
check_every_clause(Goals, Context, Top) :-
    catch(check_reachable(general, Goals, Context, Top),
          error(instantiation_error, _),
          check_reachable(specific, Goals, Context, Top)).

check_reachable(Calls, Goals, Context, Top) :-
    reachable_goals(Calls, Context:Goals, Top, Reached),
    forall(member(Module:Goal, Reached), must_be_safe(Module, Goal)).
