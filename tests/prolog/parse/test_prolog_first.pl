:- module(test_prolog_first, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/high_order)).
:- use_module(library(packsem)).
:- use_module(library(packsem/parse/strategy)).
:- use_module('../support/checks').

/** <module> Prolog goes first, and nobody notices when it is stopped */

item(box(Mods)) --> [box], mods(Mods).
mods([]) --> [].
mods([Item|Mods]) --> [near], item(Item), mods(Mods).

boxes(N, [box|Tokens]) :-
    repeated(N, [near, box], Tokens).

method(Start, Tokens, Method) :-
    parse_sentence(pack, test_prolog_first:Start, Tokens, [], _, Method-_).

% Prolog would try every reading before it gives up. Each of these hides that search in its own way.
hopeless(plain) --> item(_), [?].
hopeless(closure) --> { Phrase = item }, call(Phrase, _), [?].
hopeless(body) --> { Body = ( item(_), [?] ) }, Body.
hopeless(sequence) --> sequence(item, _), [?].
hopeless(negation) --> \+ \+ ( item(_), [?] ).
hopeless(meta) --> twice(item(_)), [?].
hopeless(long_rule) -->
    any, any, any, any, any, any, any, any, any, any, any, any, any, any, any, any, any, any,
    any, any, any, any, any, any, any, any, any, any, any, any, any, any, any, any, any, any, [?].

any --> [_].
any --> [_].

:- meta_predicate twice(//, ?, ?).
twice(Body) --> Body, ( [] ; Body ).

count_down(0) :- !.
count_down(N) :- M is N-1, count_down(M).

guarded(N, How) --> [x], { catch(( count_down(N), How = done ), _, How = recovered) }.
collecting(N) --> [x], { findall(X, ( member(X, [1, 2]), count_down(N) ), _) }.
cleaning(N) --> [x], { setup_call_cleanup(assertz(open(N)), count_down(N), retract(open(N))) }.

:- dynamic open/1, free/1, type/1, learnt//1.

named(Name, Item) --> { once(retract(free(Name))) }, item(Item).
numbered(N, Item) --> { nb_getval(next, Last), N is Last+1, nb_setval(next, N) }, item(Item).
spoken(Item) --> { write(hello) }, item(Item).

% As in C, a declaration changes how the rest is read.
declarations([]) --> [].
declarations([typedef(Name)|More]) --> [typedef, Name], { assertz(type(Name)) }, declarations(More).
declarations([of(Type, Name)|More]) --> [Type, Name], { type(Type) }, declarations(More).

teaching(Word) --> [learn, New], { assertz(( learnt(New, [New|S], S) :- atom(New) )) }, learnt(Word).

kind(N, Kind), N > 0 => Kind = positive.
kind(0, Kind) => Kind = zero.
signed(Kind) --> [N], { kind(N, Kind) }.

grouped(Key, Values) -->
    [Pairs], { Goal = Tag^member(Key-Tag-Value, Pairs), bagof(Value, Goal, Values) }.
scaled(Ys) --> [Xs], { maplist([X, Y]>>( signed(positive, [X], []), Y is 2*X ), Xs, Ys) }.
paused(X) --> [go], { shift(ball), count_down(100_000), X = resumed }.

:- table reach/1.
reach(a).
reach(Next) :- packed_phrase(step(Next), [go]).
step(Next) --> [go], { reach(Here), member(Here-Next, [a-b, b-c, a-d]) }.

free_names(Names) :-
    retractall(free(_)),
    forall(member(Name, Names), assertz(free(Name))).

:- begin_tests(prolog_first).

test(a_few_readings_are_left_to_prolog, Method == prolog(first)) :-
    boxes(3, Tokens),
    method(item(_), Tokens, Method).
test(many_are_not, Method == chart(features)) :-
    boxes(12, Tokens),
    method(item(_), Tokens, Method).
test(the_order_does_not_depend_on_earlier_sentences, Before == After) :-
    boxes(3, Short),
    findall(Item, ( packed_semantics(item(Item), Short, Readings), Readings ), Before),
    boxes(20, Long),
    packed_semantics(item(_), Long, _),
    findall(Item, ( packed_semantics(item(Item), Short, Readings), Readings ), After).
test(every_search_can_be_stopped,
     forall(member(Kind, [plain, closure, body, sequence, negation, meta, long_rule]))) :-
    boxes(40, Tokens),
    catch(parse_sentence(pack, test_prolog_first:hopeless(Kind), Tokens, ['$method'(prolog(try))], _),
          packsem_passes(Why),
          true),
    expect(Why, steps).
test(a_catch_all_catches_nothing, forall(member(N, [10, 300, 50_000]))) :-
    same_as_phrase(guarded(N, _), [x]),
    findall(How, packed_phrase(guarded(N, How), [x]), [done]).
test(the_callers_findall_keeps_its_solutions, Length == 400) :-
    findall(N, ( between(1, 400, N), packed_semantics(collecting(N), [x], _) ), Ns),
    length(Ns, Length).
test(a_clean_up_is_run, fail) :-
    forall(member(N, [10, 400_000]), packed_semantics(cleaning(N), [x], _)),
    open(_).
test(a_retraction_is_taken_back, Name-Left == a-[b, c]) :-
    free_names([a, b, c]),
    boxes(12, Tokens),
    packed_semantics(named(Name, _), Tokens, _),
    findall(Free, free(Free), Left).
test(a_global_variable_is_put_back, N == 1) :-
    nb_setval(next, 0),
    boxes(12, Tokens),
    packed_semantics(numbered(N, _), Tokens, _).
test(output_is_not_repeated, Output == "hello") :-
    boxes(12, Tokens),
    with_output_to(string(Output), packed_semantics(spoken(_), Tokens, _)).
test(what_is_asserted_stays, Method-Types == prolog(first)-[t]) :-
    method(declarations(_), [typedef, t, t, x], Method),
    findall(Type, type(Type), Types).
test(a_rule_that_is_asserted_is_used, Word == w) :-
    packed_semantics(teaching(Word), [learn, w, w], _).
test(single_sided_rules) :-
    same_as_phrase(signed(_), [1]),
    same_as_phrase(signed(_), [0]),
    raises(packed_semantics(signed(_), [-1], _),
           existence_error(matching_rule, test_prolog_first:kind(-1, _))).
test(closures_keep_their_meaning) :-
    same_as_phrase(grouped(_, _), [[a-1-x, a-2-y, b-1-z]]),
    same_as_phrase(scaled(_), [[1, 2]]).
test(a_continuation_outlives_the_call, X == resumed) :-
    once(reset(packed_phrase(paused(X), [go]), ball, Rest)),
    call(Rest).
test(inside_a_table, Places == [a, b, c, d]) :-
    setof(Place, reach(Place), Places).
test(packed_phrase_leaves_no_choice_point_of_its_own, IsDet == true) :-
    call_cleanup(packed_phrase(signed(_), [1]), IsDet = true).
test(the_copy_follows_the_grammar, Counts == [1, 2, 1]) :-
    Rule = ( learnt(x, S0, S) :- item(_, S0, S) ),
    assertz(Rule),
    count_readings(learnt(x), [box], First),
    assertz(Rule, Reference),
    count_readings(( learnt(x), [] ), [box], Second),
    erase(Reference),
    count_readings(learnt(x), [box], Third),
    Counts = [First, Second, Third].

:- end_tests(prolog_first).
