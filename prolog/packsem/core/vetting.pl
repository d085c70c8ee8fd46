:- module(packsem_vetting,
          [ note_sandbox/1,             % +Module
            vet_goals/1,                % @Goals
            vet_home/1,                 % +Module
            must_be_safe/2              % +Module, @Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).

/** <module> What library(sandbox) cannot check before a query runs

Some goals come as data: those that wait for a reading, whose variables the caller can bind, and
those that attribute_goals//1 gives. They are checked just before they are called, in a thread
where the sandbox has let a call of this library pass. Elsewhere nothing is checked.
*/

:- thread_local sandbox_module/1.
:- volatile sandbox_module/1.

%!  note_sandbox(+Module:atom) is det.
%
%   Code that is not trusted runs in Module, in this thread.

note_sandbox(Module) :-
    retractall(sandbox_module(_)),
    assertz(sandbox_module(Module)).

%!  vet_goals(@Goals:list) is det.
%
%   Goals may have lists of goals among them.
%
%   @error those of safe_goal/1.

vet_goals(Goals) :-
    (   sandbox_module(Module)
    ->  must_be(acyclic, Goals),
        must_be(list, Goals),
        maplist(vet_goal(Module), Goals)
    ;   true
    ).

% A goal that names no module is called in one of this library.
vet_goal(_, Goals), is_list(Goals) => vet_goals(Goals).
vet_goal(Module, freeze(_, Goal)) => vet_goal(Module, Goal).
vet_goal(Module, when(_, Goal)) => vet_goal(Module, Goal).
vet_goal(Module, Module:Goal) => must_be_safe(Module, Goal).
vet_goal(_, Goal) => must_be_safe(packsem_vetting, Goal).

%!  must_be_safe(+Module:atom, @Goal) is det.
%
%   As safe_goal/1, for a Goal that is written in Module, even if it names another.

must_be_safe(Module, Goal) :-
    copy_term_nat(Goal, Plain),
    Check =.. [safe_goal, Module:(true, Plain)],        % unknown until that library is loaded
    call(sandbox:Check).

%!  vet_home(+Module:atom) is det.
%
%   The caller may make a promise about the predicates of Module.

vet_home(Home) :-
    (   sandbox_module(Module),
        Module \== Home
    ->  permission_error(vouch_for, module, Home)
    ;   true
    ).
