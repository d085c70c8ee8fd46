:- module(packsem_stored,
          [ stored_result/2,            % +Readings, -Plain
            loaded_result/2             % +Plain, -Readings
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../core/native').
:- use_module('../core/vetting').
:- use_module(triggers).

/** <module> A result as a plain term, and back

The term is packed_result(Version, Vars, Goals, Limit, Symbols, Code):

  - Vars are those of the dEnv/3 goal, with a new variable for each trigger.
  - Goals has on_reading(Trigger, Waiting) for each of those, with Waiting as in triggers.pl, and
    constraints(List) for any other constraints on Vars.
  - Limit is the result's memory_limit/1, or 0.
  - Symbols has its atomic terms, and its functors as Name/Arity or dict(Keys).
  - Code is a string with the environment, as cpp/query/stored_environment.h describes it.
*/

format_version(1).

%!  stored_result(+Readings, -Plain) is det.

stored_result(dEnv(Name, Env, Vars), Plain) :-
    environment_limit(Env, Limit),
    store_environment(Name, Env, Symbols, Code),
    waiting_goals(Vars, PlainVars, Goals),
    must_have_no_blob(PlainVars-Goals-Symbols),
    format_version(Version),
    Plain = packed_result(Version, PlainVars, Goals, Limit, Symbols, Code).

% A trigger is private to its result, and so gets a new variable without attributes.
waiting_goals(Vars, Vars, []) :-
    term_attvars(Vars, []),
    !.
waiting_goals(Vars, PlainVars, Goals) :-
    foldl(without_trigger, Vars, PlainVars, Triggered, []),
    constraints_on(PlainVars-Triggered, Constraints),
    ( Constraints == [] -> Goals = Triggered ; Goals = [constraints(Constraints)|Triggered] ).

without_trigger(Variable, Plain, Goals, Rest) :-
    (   waiting_on(Variable, Waiting)
    ->  Goals = [on_reading(Plain, Waiting)|Rest]
    ;   Plain = Variable,
        Goals = Rest
    ).

% Over the variables themselves, where copy_term/3 gives them over copies.
constraints_on(Term, Constraints) :-
    term_attvars(Term, Constrained),
    maplist(get_attrs, Constrained, Attributes),
    term_variables(Constrained-Attributes, Variables),
    copy_term(Variables, Copies, Constraints),
    Copies = Variables.

% A stream, a clause reference or another result would mean nothing when it is read back.
must_have_no_blob(Term) :-
    (   blob_in(Term, Blob)
    ->  throw(error(permission_error(store, blob, Blob), context(packed_term/2, _)))
    ;   true
    ).

%!  loaded_result(+Plain, -Readings) is det.
%
%   Nothing in Plain is trusted.

loaded_result(Plain, Readings) :-
    must_have_this_version(Plain),
    (   Plain = packed_result(_, Vars0, Goals, Asked, Symbols0, Code),
        is_list(Vars0),
        is_list(Goals),
        is_list(Symbols0),
        is_of_type(between(0, 0x100000000000000), Asked),
        maplist(loadable_symbol, Symbols0, Symbols)
    ->  true
    ;   damaged('an argument has the wrong type')
    ),
    ( Asked == 0 -> Limit = 0 ; vetted_memory_limit(Asked, Limit) ),
    load_environment(Limit, Symbols, Code, Outcome),
    ( Outcome = damaged(Why) -> damaged(Why) ; Outcome = loaded(Name, Env) ),
    definition_arity(Name, Env, Arity),
    ( length(Vars0, Arity) -> true ; damaged('it has the wrong number of variables') ),
    foldl(restore_goal(Vars0-Goals), Goals, Vars0, Vars),
    Readings = dEnv(Name, Env, Vars).

must_have_this_version(Plain) :-
    (   compound(Plain),
        compound_name_arguments(Plain, packed_result, [Version|_]),
        integer(Version)
    ->  true
    ;   type_error(packed_result, Plain)
    ),
    format_version(Known),
    (   Version == Known
    ->  true
    ;   format(atom(Message), 'this packsem reads stored results of version ~d', [Known]),
        throw(error(domain_error(packed_result_version, Version), context(packed_term/2, Message)))
    ).

loadable_symbol(Symbol, Loadable), atomic(Symbol) =>
    Loadable = Symbol.
loadable_symbol(Name/Arity, Loadable) =>
    ( atom(Name) -> true ; Name == [] ),
    is_of_type(between(0, 0xffffffff), Arity),
    Loadable = Name/Arity.
loadable_symbol(dict(Keys), Dict), is_list(Keys), ground(Keys) =>
    foldl(numbered_key, Keys, Pairs, 0, _),
    catch(dict_pairs(Dict, tag, Pairs), error(_, _), fail).
loadable_symbol(_, _) =>
    fail.

numbered_key(Key, Key-Index, Index, Next) :-
    Next is Index+1.

% Where the variables still have constraints, Plain has not left the process or has kept its
% attributes, and a frozen goal that was posted again would run twice.
restore_goal(Stored, constraints(Constraints), Vars0, Vars), is_list(Constraints) =>
    Vars = Vars0,
    (   term_attvars(Stored, [])
    ->  vet_goals(Constraints),
        ( maplist(call, Constraints) -> true ; damaged('its constraints fail') )
    ;   true
    ).
restore_goal(_, on_reading(Plain, Waiting), Vars0, Vars), is_waiting(Waiting) =>
    maplist(replaced(Plain, Trigger), Vars0, Vars),
    (   nonvar(Plain)
    ->  damaged('a trigger is bound')
    ;   wait_on(Trigger, Waiting)
    ).
restore_goal(_, _, _, _) =>
    damaged('a waiting goal has the wrong form').

replaced(Old, New, Term, Replaced) :-
    ( Term == Old -> Replaced = New ; Replaced = Term ).

damaged(Why) :-
    format(atom(Message), 'the stored result is damaged: ~w', [Why]),
    throw(error(representation_error(packed_result), context(packed_term/2, Message))).
