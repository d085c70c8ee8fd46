:- use_module(library(clpfd)).
:- use_module(library(packsem)).
:- use_module(bench(report)).
:- initialization(main, main).

sentence(Meaning) --> subject(X, Scope, Meaning), predicate(X, Scope).
subject(X, Scope, Scope) --> [X], { person(X) }.
subject(X, Scope, every(X, Restriction, Scope)) -->
    [every, Word], { noun(Word, X, Noun) }, relative(X, Noun, Restriction).
relative(_, Noun, Noun) --> [].
relative(X, Noun, and(Noun, Meaning)) --> [who], predicate(X, Meaning).
predicate(X, Meaning) --> [Word], { verb(Word, X, Y, Verb) }, subject(Y, Verb, Meaning).

person(kim).
person(lee).
noun(cook, X, cook(X)).
noun(guest, X, guest(X)).
verb(knows, X, Y, know(X, Y)).
verb(feeds, X, Y, feed(X, Y)).

addition(N) --> [N].
addition(Sum) --> { Sum #= N+Rest }, [N], [+], addition(Rest).

digest(Hash) --> pile(Tree), { variant_sha1(Tree, Hash) }.
pile(crate(Others)) --> [crate], piles(Others).
piles([]) --> [].
piles([Pile|Piles]) --> [under], pile(Pile), piles(Piles).

:- dynamic few/2, many/2.
among_few(Sense) --> { few(verb, entry(Sense, spelt(Words))) }, Words.
among_many(Sense) --> { many(verb, entry(Sense, spelt(Words))) }, Words.

result(N) --> [N], { integer(N) }.
result(Value) --> result(A), [Operator], result(B), { Term =.. [Operator, A, B], Value is Term }.

:- table tabled//1.
tabled(N) --> [N], { integer(N) }.
tabled(Value) --> tabled(A), [Operator], tabled(B), { Term =.. [Operator, A, B], Value is Term }.

repeated(N, Words, All) :- findall(Word, ( between(1, N, _), member(Word, Words) ), All).

% phrase_case(Label, NonTerminal, Tokens, Target)
phrase_case("a short sentence", sentence(_), [kim,knows,every,cook,who,feeds,every,guest], 4).
phrase_case("CLP(FD), 400 operators", addition(_), [2|Tokens], 3) :-
    repeated(400, [+,2], Tokens).
phrase_case("nothing can be packed", digest(_), [crate|Tokens], 2) :-
    repeated(10, [under,crate], Tokens).

main(_) :-
    heading("Little to pack", "all solutions of phrase/2"),
    forall(phrase_case(Label, NonTerminal, Tokens, Target),
           timed_slowdown(Label, packed_semantics(NonTerminal, Tokens, _),
                          forall(phrase(NonTerminal, Tokens), true), at_most(Target))),
    heading("A lexicon of 50,000 nested entries", "one of 200"),
    forall(( member(Name-Size, [few-200, many-50000]), between(1, Size, N) ),
           ( atom_concat(v, N, Word),
             Entry =.. [Name, verb, entry(sense(N), spelt([Word]))],
             assertz(Entry) )),
    timed_slowdown("one word", packed_semantics(among_many(_), [v99], _),
                   packed_semantics(among_few(_), [v99], _), at_most(2)),
    heading("An ambiguous calculator with is/2", "the DCG under tabling"),
    repeated(14, [+,5,-,8], Terms),
    timed_slowdown("28 operators", packed_semantics(result(_), [2|Terms], _),
                   ( abolish_all_tables, forall(phrase(tabled(_), [2|Terms]), true) ), at_most(1)).
