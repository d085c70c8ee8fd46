:- module(test_probabilities, []).
:- use_module(library(plunit)).
:- use_module(library(process)).
:- use_module(library(packsem)).
:- use_module('../random/sums').
:- use_module('../support/checks').

/** <module> packed_total/2, and the queries under weighted(true) */

tag(Tag) --> [_], { member(Tag-P, [noun-0.6, verb-0.3, adverb-0.1]), packed_weight(log(P)) }.
tags([]) --> [].
tags([Tag|Tags]) --> tag(Tag), tags(Tags).

% The lists are packed, and so the rule fails only after parsing.
twice(Tags) --> tags(Tags), [and], tags(Tags).

rare([]) --> [].
rare([X|Xs]) --> [_], { member(X-W, [a-(-900), b-(-901)]), packed_weight(W) }, rare(Xs).

maybe(yes) --> [x], { packed_weight(-1) }.
maybe(no) --> [x], { packed_weight(-inf) }.

unknown(a) --> [x], { packed_weight(_) }.
unknown(b) --> [x].

plain --> [].
plain --> ( [x] | [x] ), plain.

lopsided(likely) --> [x].
lopsided(unlikely) --> [x], { packed_weight(-5000) }.

close_to(Got, Wanted) :-
    ( abs(Got-Wanted) =< 1.0e-9*abs(Wanted) -> true ; Value is Wanted, expect(Got, Value) ).

frequencies(Term, Readings, Frequencies) :-
    set_random(seed(1)),
    findall(Term, ( between(1, 4000, _), packed_random(Readings, [weighted(true)]) ), Drawn),
    msort(Drawn, Sorted),
    clumped(Sorted, Frequencies).

% Within four standard deviations.
drawn_as_often_as_said(Term, Readings) :-
    packed_choices(Readings, Term, Pairs, [weighted(true)]),
    frequencies(Term, Readings, Frequencies),
    maplist(as_often, Pairs, Frequencies).

as_often(Value-P, Value-Count) :-
    abs(Count-4000*P) =< 4*sqrt(4000*P*(1-P)).

example_output(Status, Output) :-
    ( getenv('SWIPL', Swipl) -> true ; current_prolog_flag(executable, Swipl) ),
    absolute_file_name(foreign(packsem4pl), Module, [file_type(executable), access(read)]),
    file_directory_name(Module, Folder),
    atom_concat('foreign=', Folder, Path),
    process_create(Swipl, ['-f', none, '--no-packs', '-p', Path, 'examples/probabilities.pl'],
                   [stdin(null), stdout(pipe(Out)), process(Process)]),
    call_cleanup(read_string(Out, _, Output), close(Out)),
    process_wait(Process, Status).

:- begin_tests(probabilities).

test(total_sees_bindings_constraints_and_filters) :-
    packed_semantics(tags([A,B,C]), [w,w,w], All),
    A = noun,
    dif(B, noun),
    packed_filter(\==(verb), C, All, Readings),
    packed_total(Readings, Total),
    close_to(Total, log(0.6*0.4*0.7)).
test(total_without_weights_is_the_log_of_the_count) :-
    repeated(3000, [x], Tokens),
    packed_semantics(plain, Tokens, Readings),
    packed_total(Readings, Total),
    close_to(Total, 3000*log(2)).
test(rules_that_fail) :-
    packed_semantics(twice([First|_]), [w,w,w,and,w,w,w], Readings),
    packed_total(Readings, Total),
    close_to(Total, 3*log(0.46)),
    packed_choices(Readings, First, [adverb-_, noun-Noun, verb-_], [weighted(true)]),
    close_to(Noun, 0.36/0.46).
test(no_underflow) :-
    repeated(300, [w], Tokens),
    packed_semantics(rare([First|Others]), Tokens, Readings),
    packed_total(Readings, Total),
    close_to(Total, 300*(-900+log(1+exp(-1)))),
    packed_choices(Readings, First, [a-A, b-_], [weighted(true)]),
    close_to(A, 1/(1+exp(-1))),
    Others = [Second|_],
    packed_facts(Readings, [First,Second], [a-Either, b-_], [weighted(true)]),
    close_to(Either, 1-(1-A)**2).
test(a_constraint_leaves_only_unlikely_readings, Pairs == [unlikely-1.0]) :-
    packed_semantics(lopsided(X), [x], Readings),
    dif(X, likely),
    packed_choices(Readings, X, Pairs, [weighted(true)]).
test(probability_zero) :-
    packed_semantics(maybe(X), [x], Readings),
    packed_total(Readings, -1.0),
    packed_choices(Readings, X, [no-0.0, yes-1.0], [weighted(true)]),
    packed_facts(Readings, [X], [no-0.0, yes-1.0], [weighted(true)]),
    frequencies(X, Readings, [yes-4000]).
test(all_have_probability_zero) :-
    packed_semantics(maybe(X), [x], Readings),
    X = no,
    packed_total(Readings, Total),
    Total =:= -inf,
    forall(member(Query, [ packed_random(Readings), packed_choices(Readings, X, _),
                           packed_facts(Readings, [X], _) ]),
           message_contains(call(Query, [weighted(true)]), ["minus infinity"])).
test(no_reading) :-
    packed_semantics(maybe(X), [x], Readings),
    X = perhaps,
    packed_total(Readings, Total),
    Total =:= -inf,
    packed_choices(Readings, X, [], [weighted(true)]),
    packed_facts(Readings, [X], [], [weighted(true)]),
    \+ packed_random(Readings, [weighted(true)]).
test(a_weight_that_is_no_number) :-
    packed_semantics(unknown(X), [x], Readings),
    forall(member(Query, [ packed_total(Readings, _), packed_random(Readings, [weighted(true)]),
                           packed_choices(Readings, X, _, [weighted(true)]),
                           packed_facts(Readings, [X], _, [weighted(true)]) ]),
           raises(Query, evaluation_error(undefined))),
    X = b,
    packed_total(Readings, 0.0).
test(sampling) :-
    packed_semantics(tags(Tags), [w,w], Readings),
    drawn_as_often_as_said(Tags, Readings).
test(sampling_under_a_frozen_goal_with_two_solutions) :-
    packed_semantics(tags([A,B]), [w,w], Readings),
    freeze(A, ( A == verb -> member(N, [1,2]) ; A == noun, N = 0 )),
    check_sums(A-B-N, Readings),
    drawn_as_often_as_said(A-B-N, Readings).
test(sampling_follows_the_seed, Again == First) :-
    packed_semantics(tags(Tags), [w,w,w], Readings),
    frequencies(Tags, Readings, First),
    frequencies(Tags, Readings, Again).
test(unweighted, Pairs == [no-1, yes-1]) :-
    packed_semantics(maybe(X), [x], Readings),
    packed_choices(Readings, X, Pairs, [weighted(false)]).
test(bad_options) :-
    packed_semantics(maybe(X), [x], Readings),
    raises(packed_random(Readings, [weighted(yes)]), type_error(_, yes)),
    raises(packed_choices(Readings, X, _, [weighted(_)]), instantiation_error),
    raises(packed_facts(Readings, [X], _, weighted(true)), type_error(list, _)).
test(threads_share_what_is_kept, Totals == [Total, Total, Total, Total]) :-
    repeated(200, [w], Tokens),
    packed_semantics(rare(_), Tokens, Readings),
    concurrent_maplist(packed_total, [Readings, Readings, Readings, Readings], Totals),
    packed_total(Readings, Total).
test(example, Status == exit(0)) :-
    example_output(Status, Output),
    forall(member(Line, [ "429 readings, with a probability of 1.61e-09 in all",
                          "Likely links:\n    0.80  serve on sunday",
                          "1.00  tray with handles\n    0.78  serve on tray" ]),
           ( sub_string(Output, _, _, _, Line) -> true ; expect(Output, containing(Line)) )).

:- end_tests(probabilities).
