:- module(packsem_vetting,
          [ note_sandbox/1,             % +Module
            vet_goals/1,                % @Goals
            vet_declaration/2,          % +Module, +Home
            vetted_memory_limit/2,      % +Asked, -Limit
            must_be_safe/2              % +Module, @Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).

/** <module> What library(sandbox) cannot check before a query runs

Some goals come as data: those that wait for a reading, whose variables the caller can bind, those
of a stored result, and those that attribute_goals//1 gives. They are checked just before they are
called. So is a memory limit.

The checks begin once the sandbox has let a call of this library pass, and last while the module
of that call exists. They apply in every thread, since a query may be checked in one and run in
another. A process that uses no sandbox checks nothing.
*/

:- dynamic sandboxed/1.                 % Module
:- volatile sandboxed/1.

%!  note_sandbox(+Module:atom) is det.
%
%   Code that is not trusted runs in Module.

note_sandbox(Module) :-
    forall(( sandboxed(Old), \+ current_module(Old) ), retractall(sandboxed(Old))),
    ( sandboxed(Module) -> true ; assertz(sandboxed(Module)) ).

sandbox_is_in_use :-
    sandboxed(Module),
    current_module(Module),
    !.

%!  vet_goals(@Goals:list) is det.
%
%   Goals may have lists of goals among them.
%
%   @error those of safe_goal/1.

vet_goals(Goals) :-
    ( Goals \== [], sandbox_is_in_use -> vet_list(Goals) ; true ).

vet_list(Goals) :-
    must_be(acyclic, Goals),
    must_be(list, Goals),
    maplist(vet_goal, Goals).

% A goal that names no module is called in one of this library.
vet_goal(Goals), is_list(Goals) => vet_list(Goals).
vet_goal(freeze(_, Goal)) => vet_goal(Goal).
vet_goal(when(_, Goal)) => vet_goal(Goal).
vet_goal(Module:Goal), atom(Module), sandboxed(Module) => must_be_safe(Module, Goal).
vet_goal(Goal) => must_be_safe(packsem_vetting, Goal).

%!  must_be_safe(+Module:atom, @Goal) is det.
%
%   As safe_goal/1, for a Goal that is written in Module, even if it names another.

must_be_safe(Module, Goal) :-
    copy_term_nat(Goal, Plain),
    Check =.. [safe_goal, Module:(true, Plain)],        % unknown until that library is loaded
    call(sandbox:Check).

%!  vet_declaration(+Module:atom, +Home:atom) is det.
%
%   Module may use packed_pure/1 on a predicate that Home defines.

vet_declaration(Module, Home) :-
    (   Module \== Home,
        sandboxed(Module)
    ->  permission_error(vouch_for, module, Home)
    ;   true
    ).

%!  vetted_memory_limit(+Asked:nonneg, -Limit:nonneg) is det.
%
%   Under the sandbox, a limit may only be lower than the flag's.

vetted_memory_limit(Asked, Limit) :-
    (   sandbox_is_in_use
    ->  current_prolog_flag(packsem_memory_limit, Most),
        Limit is min(Asked, Most)
    ;   Limit = Asked
    ).
