:- module(test_errors, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module('../support/attachments').
:- use_module('../support/checks').

/** <module> Wrong and forged arguments of every export */

row([]) --> [].
row([X|Xs]) --> [X], row(Xs).
weighs(W) --> [a], { packed_weight(W) }.

parser(Start, Tokens, packed_semantics(Start, Tokens, _)).
parser(Start, Tokens, packed_semantics(Start, Tokens, _, [])).
parser(Start, Tokens, parse_forest(Start, Tokens, _)).
parser(Start, Tokens, why_no_parse(Start, Tokens)).
parser(Start, Tokens, why_no_parse(Start, Tokens, _)).

bad_tokens(_, instantiation_error).
bad_tokens([a|_], instantiation_error).
bad_tokens([a|b], type_error(list, _)).
bad_tokens("a b", type_error(list, _)).
bad_tokens(Cycle, type_error(_, _)) :- Cycle = [a|Cycle].
bad_tokens([Cycle], type_error(_, _)) :- Cycle = f(Cycle).

bad_start(_, instantiation_error).
bad_start(([a], _), instantiation_error).
bad_start(42, type_error(callable, _)).
bad_start(([a], 42), type_error(callable, _)).
bad_start([a|b], type_error(_, _)).
bad_start(no_such_rule(_), existence_error(procedure, _)).
bad_start(no_such_module:row(_), existence_error(procedure, _)).

query(Readings, packed_count(Readings, _)).
query(Readings, packed_nth(1, Readings)).
query(Readings, packed_random(Readings)).
query(Readings, packed_best(Readings, _)).
query(Readings, packed_choices(Readings, a, _)).
query(Readings, packed_filter(atom, a, Readings, _)).
query(Readings, packed_common(Readings)).
query(Readings, packed_clauses(Readings, _, _)).
query(Readings, packed_statistics(Readings, _)).

forged(dEnv(_, Env, Vars), dEnv(_, Env, Vars), instantiation_error).
forged(dEnv(Name, _, Vars), dEnv(Name, _, Vars), instantiation_error).
forged(dEnv(_, Env, Vars), dEnv(name, Env, Vars), type_error(_, name)).
forged(dEnv(_, Env, Vars), dEnv(1.0, Env, Vars), type_error(_, 1.0)).
forged(dEnv(_, Env, Vars), dEnv(-1, Env, Vars), existence_error(_, -1)).
forged(dEnv(_, Env, Vars), dEnv(Name, Env, Vars), existence_error(_, Name)) :-
    member(Power, [20, 32, 62, 64, 100]),
    Name is 2**Power.
forged(dEnv(Name, _, Vars), dEnv(Name, Env, Vars), type_error(_, _)) :-
    stream_property(Stream, alias(user_input)),
    member(Env, [nonsense, [], 7, "text", f(x), Stream]).
forged(dEnv(Name, Env, _), dEnv(Name, Env, nonsense), type_error(_, nonsense)).
forged(dEnv(Name, Env, Vars), dEnv(Name, Env, Other), domain_error(_, _)) :-
    member(Other, [[], [_|Vars]]).
forged(dEnv(Name, Env, _), dEnv(Name, Env, Cycle), type_error(_, _)) :-
    Cycle = [_|Cycle].

bad_forest(_, instantiation_error).
bad_forest(tree, type_error(_, tree)).
bad_forest(forest(_, []), instantiation_error).
bad_forest(forest(a, [leaf(a, 1)|_]), instantiation_error).
bad_forest(forest(a, nodes), type_error(list, nodes)).
bad_forest(forest(a, [Node]), Error) :- bad_node(Node, Error).

bad_node(_, instantiation_error).
bad_node(twig(a), type_error(_, twig(a))).
bad_node(leaf(f(_), 1), instantiation_error).
bad_node(or(a, b), type_error(list, b)).
bad_node(or(a, [_]), instantiation_error).
bad_node(and(a, m, [b]), type_error(pair, b)).
bad_node(and(a, m, [_]), instantiation_error).

bad_call(packed_semantics(row(_), [], _, _), instantiation_error).
bad_call(packed_semantics(row(_), [], _, none), type_error(list, none)).
bad_call(packed_semantics(row(_), [], _, [memory_limit(_)]), instantiation_error).
bad_call(packed_semantics(row(_), [], _, [memory_limit(lots)]), type_error(_, lots)).
bad_call(packed_semantics(row(_), [], _, [memory_limit(0)]), type_error(_, 0)).
bad_call(anti_unify([], _, _), domain_error(_, [])).
bad_call(anti_unify([a|_], _, _), instantiation_error).
bad_call(anti_unify(a, _, _), type_error(list, a)).
bad_call(packed_pure(_), instantiation_error).
bad_call(packed_pure(42), type_error(callable, 42)).
bad_call(packed_pure(f/_), instantiation_error).
bad_call(packed_pure(f/x), type_error(_, x)).
bad_call(packed_pure(f(_)), instantiation_error).
bad_call(packed_pure(f(sideways)), domain_error(_, sideways)).
bad_call(packed_report(_), instantiation_error).
bad_call(packed_report(42, _), type_error(callable, _)).
bad_call(packed_report(no_such_rule, _), existence_error(_, _)).

bad_query(R, packed_nth(_, R), instantiation_error).
bad_query(R, packed_nth(first, R), type_error(_, first)).
bad_query(R, packed_nth(-1, R), type_error(_, -1)).
bad_query(R, packed_filter(_, a, R, _), instantiation_error).
bad_query(R, packed_filter(42, a, R, _), type_error(callable, 42)).
bad_query(R, packed_filter(no_such_test, a, R, _), existence_error(procedure, _)).

all_raise(Cases, Goal, Error) :-
    \+ \+ Cases,
    forall(Cases, raises(Goal, Error)).

:- begin_tests(errors).

test(tokens) :- all_raise(( bad_tokens(Tokens, E), parser(row(_), Tokens, Goal) ), Goal, E).
test(start) :- all_raise(( bad_start(Start, E), parser(Start, [a], Goal) ), Goal, E).
test(other_arguments) :- all_raise(bad_call(Goal, E), Goal, E).
test(forests) :- all_raise(bad_forest(Forest, E), forest_semantics(Forest, _, _), E).
test(not_a_result) :-
    all_raise(( member(R-E, [_-instantiation_error, true-type_error(_, true), 7-type_error(_, 7)]),
                query(R, Goal) ),
              Goal, E).
test(forged_result) :-
    packed_hosts(2, _, _, Readings),
    all_raise(( forged(Readings, Forged, E), ( Goal = Forged ; query(Forged, Goal) ) ), Goal, E).
test(arguments_of_queries) :-
    packed_hosts(2, _, _, Readings),
    all_raise(bad_query(Readings, Goal, E), Goal, E).
test(every_name_is_a_definition_or_an_error) :-
    packed_hosts(3, _, _, dEnv(Root, Env, _)),
    Past is Root+5,
    forall(between(0, Past, Name),
           catch(queries_agree(Vars, dEnv(Name, Env, Vars)),
                 error(existence_error(_, Name), _),
                 Name \== Root)).
test(variable_bound_to_junk, [forall(member(Junk, [1.5, "text", t{k:1}])), Count == 0]) :-
    packed_hosts(2, _, [Junk|_], Readings),
    packed_count(Readings, Count).
test(cyclic_binding, Count == 0) :-
    packed_hosts(2, _, [Host|_], Readings),
    Host = x(Host),
    packed_count(Readings, Count).
test(cyclic_start, fail) :-
    Cycle = [a|Cycle],
    packed_semantics(row(Cycle), [a], _).
test(bound_outputs_just_fail) :-
    packed_hosts(2, _, _, R),
    forall(member(Goal, [ packed_semantics(row(_), [], other), packed_count(R, 4),
                          packed_choices(R, a, []), parse_forest(row(_), [], other),
                          anti_unify([a,a], b, _), packed_best(R, 1) ]),
           \+ Goal).
test(weight_that_is_no_number, [forall(member(W, [_, heavy, nan])), error(evaluation_error(_))]) :-
    packed_semantics(weighs(W), [a], Readings),
    packed_count(Readings, 1),
    packed_best(Readings, _).
test(negative_budget, error(resource_error(packsem_memory))) :-
    with_flag(packsem_memory_limit, -1, packed_semantics(row(_), [a], _)).
test(messages_name_the_culprit) :-
    message_contains(forest_semantics(forest(a, [or(a, [lost])]), _, _),
                     ["lost", "does not exist"]),
    message_contains(forest_semantics(forest(twin, [leaf(twin, 1), leaf(twin, 2)]), _, _),
                     ["twin"]),
    message_contains(forest_semantics(forest(ring, [or(ring, [ring])]), _, _),
                     ["ring", "descendant"]),
    message_contains(dEnv(0, nonsense, _), ["Type error", "nonsense"]).

:- end_tests(errors).
