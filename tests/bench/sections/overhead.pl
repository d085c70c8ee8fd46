:- use_module(library(packsem)).
:- use_module(bench(report)).
:- use_module(bench(trees)).
:- initialization(main, main).

order(Order) --> dish(Order), { courses(Order, Courses, []), last(Courses, pie) }.
dish(hot(Word)) --> [Word].
dish(cold(Word)) --> [Word].
dish(both(A, B)) --> [both], dish(A), dish(B).

courses(hot(Word)) --> [Word].
courses(cold(Word)) --> [Word].
courses(both(A, B)) --> courses(A), courses(B).

:- dynamic sentence_length/1, few//1, many//1.

% As a driver does that tells the grammar about each sentence. One clause reads the fact.
large_grammar :-
    with_output_to(string(Text),
                   ( writeln("chain(at(P)) --> [end], position(P)."),
                     writeln("chain(then(T)) --> chain(T), [more]."),
                     forall(between(1, 2000, N),
                            format("chain(n(~d,T)) --> [~d], chain(T).~n", [N, N])),
                     writeln("position(P, S, S) :- length(S, L), \c
                              user:sentence_length(N), P is N-L.")
                   )),
    setup_call_cleanup(open_string(Text, In), load_files(large:large, [stream(In)]), close(In)).

set_length(Length) :-
    retractall(sentence_length(_)),
    assertz(sentence_length(Length)).

group(Lexicon, one(Word)) --> call(Lexicon, Word).
group(Lexicon, and(A, B)) --> group(Lexicon, A), [and], group(Lexicon, B).

shallow(one(_)).
shallow(and(A, B)) :- A \= and(and(_, _), _), shallow(A), shallow(B).

shallow_group(Lexicon, Group) --> group(Lexicon, Group), { shallow(Group) }.

main(_) :-
    heading("A short sentence", "all solutions of phrase/2"),
    timed_slowdown("four readings and a helper", packed_semantics(order(_), [both,soup,pie], _),
                   findall(Order, phrase(order(Order), [both,soup,pie]), _), at_most(10)),
    xs(150, Long),
    heading("150 ambiguous tokens", "packing them"),
    timed_slowdown("the first solution of packed_phrase/2", packed_phrase(tree(_), Long),
                   packed_semantics(tree(_), Long, _), at_most(3)),
    xs(5, Short),
    packed_semantics(tree(Tree), Short, Readings),
    heading("14 readings", "packing them"),
    timed_slowdown("a small packed_call/3", packed_call(depth(Tree, _), Readings, _),
                   packed_semantics(tree(_), Short, _), at_most(4)),
    changed_fact,
    asserted_rules.

changed_fact :-
    large_grammar,
    set_length(2),
    Module = large,
    Parse = packed_semantics(Module:chain(_), [1, end], _),
    heading("A grammar of 2,000 rules", "the same without the change"),
    timed_slowdown("a sentence after a fact has changed", ( set_length(2), Parse ), Parse,
                   at_most(3)).

asserted_rules :-
    forall(( member(Name-Size, [few-30, many-30000]), between(1, Size, N) ),
           ( atom_concat(w, N, Word),
             Head =.. [Name, Word],
             dcg_translate_rule((Head --> [Word]), Clause),
             assertz(Clause) )),
    Words = [w1,and,w2,and,w3,and,w4,and,w5],
    heading("30,000 asserted lexical rules", "30 of them"),
    timed_slowdown("a sentence with a helper", packed_semantics(shallow_group(many, _), Words, _),
                   packed_semantics(shallow_group(few, _), Words, _), at_most(2)).
