:- module(test_vetting, []).
:- use_module(library(plunit)).
:- use_module(library(sandbox)).
:- use_module(library(packsem)).
:- use_module('../support/checks').

/** <module> Goals that come as data do not get past library(sandbox)

The goal that must not run is flag/3, which is harmless.
*/

forbidden(flag(test_vetting, N, N+1)).

:- packed_pure(helper/1).
helper(_).

waiting(X) --> [x], { helper(X) }.
waiting(_) --> [x].

apart(X, Y) --> [x], { dif(X, Y) }.
apart(_, _) --> [x].

tree(x) --> [x].
tree(t(A,B)) --> tree(A), tree(B).

any(X) --> [x], { X = f(_) }.

:- public attr_unify_hook/2, attribute_goals//1.
attr_unify_hook(_, _).
attribute_goals(_) --> { forbidden(Goal) }, [Goal].

% Each passes safe_goal/1.
forged(( packed_semantics(apart(_, _), [x], dEnv(_, _, [Trigger|Vars])),
         forbidden(Goal),
         maplist(=([Goal]), Vars),
         Trigger = []
       )).
forged(( packed_semantics(apart(_, _), [x], dEnv(_, _, [Trigger|Vars])),
         forbidden(Goal),
         Nodes = [or(root, [1,2]), leaf(1, []-[Goal]), leaf(2, a-[])],
         forest_semantics(forest(root, Nodes), Sem, Readings),
         maplist(=(Goals), Vars),
         Sem = Trigger-Goals,
         packed_count(Readings, _)
       )).
forged(( put_attr(X, test_vetting, any), packed_semantics(any(X), [x], _) )).

sandboxed(Goal) :-
    safe_call(test_vetting:Goal).

% A server may check a goal in one thread and run it in another.
is_stopped(Goal) :-
    in_thread(safe_goal(test_vetting:Goal), []),
    in_thread(raises(Goal, permission_error(_, _, _)), []),
    flag(test_vetting, 0, 0).

:- begin_tests(vetting).

test(forged_goal, forall(forged(Goal))) :- is_stopped(Goal).
test(promise_about_a_later_import) :-
    is_stopped(( use_module(library(dcg/basics), [xdigit//1]), packed_pure(xdigit/3) )).
test(promise_in_a_sandboxed_file) :-
    Text = ":- use_module(library(packsem)). :- packed_pure(own/1). own(_).",
    in_thread(( open_string(Text, Stream),
                load_files(vetting_file:vetting_file, [stream(Stream), sandboxed(true)]),
                close(Stream)
              ), []),
    once(packsem_purity:purity_declaration(vetting_file:own(_), _)).
test(honest_goals_run, forall(member(Start, [waiting(_), apart(_, _)]))) :-
    sandboxed(( packed_semantics(Start, [x], dEnv(Name, Env, Vars)),
                findall(x, dEnv(Name, Env, Vars), [_, _])
              )).

test(memory_limit_cannot_be_raised) :-
    repeated(40, [x], Tokens),
    Goal = ( Bytes is 1<<30, packed_semantics(tree(_), Tokens, _, [memory_limit(Bytes)]) ),
    with_flag(packsem_memory_limit, 20000, raises(sandboxed(Goal), resource_error(packsem_memory))).
test(trusted_module_may_still_declare) :-
    sandboxed(packed_semantics(any(_), [x], _)),
    load_text(vetting_trusted, ":- use_module(library(packsem)). :- packed_pure(own/1). own(_)."),
    once(packsem_purity:purity_declaration(vetting_trusted:own(_), _)).

:- end_tests(vetting).
