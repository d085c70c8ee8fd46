:- module(test_dcg_constructs, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(yall)).
:- use_module(library(packsem)).
:- use_module('../support/checks').

/** <module> The law, one DCG construct at a time */

on_ab(NonTerminal) :-
    same_on_all_strings(NonTerminal, [a,b], 5).

item(one(X)) --> [X].
item(two(X,Y)) --> [X,Y].
items([]) --> [].
items([I|Is]) --> item(I), items(Is).

either(X) --> ( [a], { X = 1 } ; item(X) | [b], items(X) ).
condition(X) --> ( item(I) -> items(Is), { X = I-Is } ; { X = none } ).
soft_condition(X) --> ( item(I) *-> items(Is), { X = I-Is } ; { X = none } ).
no_else(X) --> ( [a] -> items(X) ).
nested_conditions(X) --> ( [a] -> ( [b] -> items(X) ; item(X) ) ; [b] -> { X = b } ; items(X) ).
negation(X) --> items(X), \+ [a], item(_).
double_negation(X, Y) --> \+ \+ item(X), items(Y).

neck_cut(first(X)) --> [a], !, items(X).
neck_cut(second(X)) --> items(X).
last_cut(X) --> items(X), [b], !.
cut_then_more(X-Y) --> last_cut(X), items(Y).
cut_in_a_branch(X) --> ( [a], !, { X = a } ; item(X) ), items(_).
cut_in_a_branch(other) --> items(_).
cut_in_braces(X) --> item(X), { ! }, items(_).
cut_in_braces(other) --> [].
cut_in_call(X) --> call(cut_in_braces, X).
cut_in_call(last) --> items(_).
not_steadfast(yes) --> [a], !.
not_steadfast(no) --> [_].
asks_no(X) --> not_steadfast(no), items(X).
asks_later(X) --> not_steadfast(Y), { Y = no }, items(X).
cut_fail(_) --> [b,b], !, { fail }.
cut_fail(X) --> items(X).

peek(T), [T] --> [T].
swap, [Y,X] --> [X,Y].
insert, [a,b] --> [].
peeks(T-X) --> peek(T), items(X).
swaps(X-Y) --> item(X), swap, items(Y).
inserts(X-Y) --> items(X), insert, item(Y).

% The list holds a state, not a text.
state(S0, S), [S] --> [S0].
tick --> state(N, M), { M is N+1 }.
ticks(N) --> tick, tick, [N].

% Extraposition: the moved phrase goes back on the input.
moved(X), [trace(X)] --> [].
relative(X-Y) --> [a], moved(X), items(Y).

twice(Body) --> Body, Body.
built(X) --> [W], { Body = ( [W], item(X) ; items(X) ) }, Body.
named(X) --> [W], { rule_for(W, Name), Call =.. [Name,X] }, Call.
rule_for(a, item).
rule_for(b, items).
through_phrase(X) --> phrase(item(X)), phrase(items(_)).
inner_phrase(X) --> [A,B], { phrase(items(X), [B,A]) }.
lambda(X) --> call([Y,S0,S]>>item(Y, S0, S), X), items(_).

rest(Rest, Rest, []).
at_end([], []).
skip_to(X, S0, S) :- append(_, [X|S], S0).
connects([X|S], X, S).
old_style(X-Y, S0, S) :- connects(S0, X, S1), items(Y, S1, S).
same_twice(Xs, S0, S) :- items(Xs, S0, S), items(_, S0, S).
left_over(N, S, S) :- length(S, N).
positions(N-X) --> item(_), left_over(N), items(X).

copy(Xs) --> letters(Xs), letters(Xs).
letters([]) --> [].
letters([X|Xs]) --> [X], letters(Xs).
palindrome --> [].
palindrome --> [_].
palindrome --> [X], palindrome, [X].
abc(N) --> times(N, a), times(N, b), times(N, a).
times(0, _) --> [].
times(s(N), X) --> [X], times(N, X).
same_tree(T) --> items(T), [b], items(T).

var_test(X, K) --> ( { var(X) } -> { K = free } ; { K = bound } ), item(X).
var_before(K) --> { X = one(_) }, var_test(X, K).
var_after(K) --> var_test(X, K), { X = one(_) }.
copies(X-Y) --> item(I), { copy_term(f(I,X), f(_,Y)) }, [X].
sorts(Sorted) --> items(Is), { msort(Is, Sorted) }.
collects(Xs) --> items(Is), { setof(X, member(one(X), Is), Xs) }.
catches(X) --> item(I), { catch(( I = one(X) -> true ; throw(two) ), two, X = caught) }.
open_list(Features) --> open_features(Features).
open_features(_) --> [].
open_features(Fs) --> [W], { memberchk(W=V, Fs) }, [V], open_features(Fs).
symbol_table(Tree, Table) --> items(Is), { foldl(intern(Table), Is, Tree, []) }.
intern(Table, Item, [Ref|Refs], Refs) :- memberchk(Item-Ref, Table).

nothing --> [].
nothing --> [].
maybe(no) --> nothing.
maybe(X) --> item(X).
empties([A,B,C]) --> maybe(A), maybe(B), maybe(C).

greeting(N) --> "hi", whites, ( "there", { N = none } ; integer(N) ), ( "" ; `!` ).
number_list(Ns) --> sequence(`[`, number, (`,`, blanks), `]`, Ns).
fields(Fs) --> sequence(string, `,`, Fs).
opt(X, Ys) --> optional(item(X), { X = none }), items(Ys).
each --> foreach(member(X, [a,b]), [X], item(_)).
key_value(K-V) --> string_without(`=`, K), "=", remainder(V).

token_value(V) --> [t(V,_)].
token_value(big) --> [1180591620717411303424].
token_value(float) --> [1.0].
token_value(integer) --> [1].
token_value(string) --> ["a"].
token_value(list(X)) --> [[X|_]].
token_value(nil) --> [[]].
token_value(dict(X)) --> [_{k:X}].
token_value(no_arguments) --> [t()].

hidden(T) --> nothing, hidden(S), [a], { T = s(S) }.
hidden(z) --> [b].
ping(ping(X)) --> pong(X), [a].
ping(end) --> [].
pong(pong(X)) --> ping(X), [b].
minus(N) --> [N], { integer(N) }.
minus(V) --> minus(A), [-], minus(B), { V is A-B, V >= 0 }.

:- table tabled_minus//1.
tabled_minus(N) --> [N], { integer(N) }.
tabled_minus(A-B) --> tabled_minus(A), [-], tabled_minus(B).

:- table cheapest(min, _, _).
cheapest(1) --> [a].
cheapest(5) --> [a,a].
cheapest(N) --> [a], cheapest(M), { N is M+1 }.

single_sided(X, [a|S0], S) => X = a, S = S0.
single_sided(X, S0, S) => item(X, S0, S).

knot(X) --> [a], { X = f(X) }.
knot(none) --> [a].
unifies(X, X) --> [a].

:- begin_tests(control).

test(disjunction) :- on_ab(either(_)).
test(if_then_else) :- on_ab(condition(_)).
test(soft_cut) :- on_ab(soft_condition(_)).
test(if_then) :- on_ab(no_else(_)).
test(nested_conditions) :- on_ab(nested_conditions(_)).
test(negation) :- on_ab(negation(_)).
test(double_negation) :- on_ab(double_negation(_, _)).
test(neck_cut) :- on_ab(neck_cut(_)).
test(neck_cut_with_a_bound_head) :- on_ab(neck_cut(second(_))).
test(last_cut) :- on_ab(last_cut(_)).
test(cut_stays_in_its_rule) :- on_ab(cut_then_more(_)).
test(cut_in_a_branch) :- on_ab(cut_in_a_branch(_)).
test(cut_in_braces) :- on_ab(cut_in_braces(_)).
test(cut_in_call) :- on_ab(cut_in_call(_)).
test(cut_sees_earlier_bindings) :- on_ab(asks_no(_)).
test(cut_misses_later_bindings) :- on_ab(asks_later(_)).
test(cut_and_fail) :- on_ab(cut_fail(_)).
test(cut_in_the_start) :- on_ab((items(_), [b], !, items(_))).
test(cut_in_the_start_with_a_context) :- on_ab((items(_), [b], { @((true, !), user) }, items(_))).

:- end_tests(control).

:- begin_tests(input).

test(peek) :- on_ab(peeks(_)).
test(swap) :- on_ab(swaps(_)).
test(insert) :- on_ab(inserts(_)).
test(state_in_the_list) :- same_as_phrase(ticks(_), [0]).
test(pushback_of_a_variable) :- on_ab(relative(_)).
test(rest_of_the_input) :- on_ab((items(_), rest(_))).
test(end_of_the_input) :- on_ab((items(_), at_end)).
test(append_on_the_input) :- on_ab((skip_to(b), items(_))).
test(connects) :- on_ab(old_style(_)).
test(one_span_read_twice) :- on_ab(same_twice(_)).
test(length_of_the_rest) :- on_ab(positions(_)).
test(tokens_of_every_type) :-
    Big is 2**70,
    forall(member(Token, [t(v,1), Big, 1.0, 1, "a", [x,y], [], d{k:1}, t()]),
           same_as_phrase(token_value(_), [Token])).
test(lookalike_tokens, Counts == [0,0,0,0]) :-
    maplist(count_readings(token_value(_)), [[a], ['[]'], ['1'], [t]], Counts).

:- end_tests(input).

:- begin_tests(higher_order).

test(variable_body) :- on_ab(twice(items(_))), on_ab(twice(([a] ; [b], item(_)))).
test(body_built_in_a_goal) :- on_ab(built(_)).
test(nonterminal_named_by_a_word) :- on_ab(named(_)).
test(phrase_as_a_nonterminal) :- on_ab(through_phrase(_)).
test(phrase_in_a_goal) :- on_ab(inner_phrase(_)).
test(lambda) :- on_ab(lambda(_)).
test(start_bodies) :-
    forall(member(Body, [[], [a,_], {true}, (item(X), item(X)), (item(_) ; items(_)), \+ [a],
                         call(items, _), test_dcg_constructs:items(_)]),
           on_ab(Body)).
test(string_as_start) :- same_as_phrase("ab", `ab`).
test(string_literals) :-
    forall(member(Codes, [`hi there`, `hi  12!`, `hi-3`]), same_as_phrase(greeting(_), Codes)).
test(sequence_with_brackets) :- same_as_phrase(number_list(_), `[1, 2.5,-3]`).
test(sequence_with_a_separator) :- same_on_all_strings(fields(_), `a,`, 4).
test(optional) :- on_ab(opt(_, _)).
test(foreach) :- on_ab(each).
test(remainder) :- same_on_all_strings(key_value(_), `a=`, 4).
test(other_modules) :-
    load_text(constructs_a, "item(own) --> [a]. both(X-Y) --> item(X), test_dcg_constructs:item(Y)."),
    on_ab(constructs_a:both(_)),
    on_ab(twice(constructs_a:item(_))).

:- end_tests(higher_order).

:- begin_tests(arguments).

test(copy_language) :- on_ab(copy(_)).
test(palindromes) :- on_ab(palindrome).
test(counting_language) :- same_on_all_strings(abc(_), [a,b], 6).
test(daughters_that_must_match) :- same_on_all_strings(same_tree(_), [a,b], 7).
test(bound_start) :- on_ab(items([_,two(_,b)|_])).
test(start_with_a_repeated_variable) :- on_ab(items([X,X|_])).
test(var_sees_earlier_bindings) :- on_ab(var_before(_)).
test(var_misses_later_bindings) :- on_ab(var_after(_)).
test(copy_term) :- on_ab(copies(_)).
test(sorting_daughters) :- on_ab(sorts(_)).
test(setof) :- on_ab(collects(_)).
test(catch) :- on_ab(catches(_)).
test(open_feature_list) :- same_on_all_strings(open_list(_), [a,b], 6).
test(symbol_table) :- on_ab(symbol_table(_, _)).
test(empty_rules) :- on_ab(empties(_)).
test(single_sided_unification) :- on_ab((single_sided(_), items(_))).
test(occurs_check, Count == 0) :-
    with_flag(occurs_check, true, count_readings(unifies(X, f(X)), [a], Count)).
test(cyclic_meaning_is_right_or_refused) :-
    catch(count_readings(knot(_), [a], Outcome), error(Outcome, _), true),
    memberchk(Outcome, [2, type_error(acyclic_term, _), representation_error(acyclic_term)]).

:- end_tests(arguments).

:- begin_tests(left_recursion).

test(behind_an_empty_rule) :-
    has_readings(hidden(_), [b,a], [hidden(s(z)), hidden(s(z))]).
test(mutual) :-
    has_readings(ping(_), [b,a,b,a], [ping(ping(pong(ping(pong(end)))))]).
test(with_a_test_on_the_daughters) :-
    has_readings(minus(_), [9,-,4,-,3,-,2], [minus(0), minus(4), minus(6), minus(6)]).
test(every_reading_fails, fail) :-
    packed_semantics(minus(_), [1,-,5,-,2], _).
test(tabled) :- same_as_phrase(tabled_minus(_), [4,-,3,-,2,-,1]).
test(moded_table) :- same_as_phrase(cheapest(_), [a,a,a]).

:- end_tests(left_recursion).
