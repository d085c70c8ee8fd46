% A Montague-style grammar whose readings are reduced, flattened to facts, filtered by
% sorts and counted. Each step is a plain predicate, run on all readings at once.

:- use_module(checkout).
:- use_module(library(packsem)).

:- initialization(main, main).

s(some(E, app(NP, lam(X, and(rel(agent, E, X), app(VP, E)))))) --> np(NP), vp(VP).

vp(lam(E, and(isa(E, Verb), app(NP, lam(X, rel(theme, E, X)))))) -->
    [Verb], { word_sort(Verb, event) }, np(NP).
vp(app(PP, VP)) --> vp(VP), pp(PP).

np(app(Det, N)) --> det(Det), n(N).

n(lam(X, isa(X, Noun))) --> [Noun], { word_sort(Noun, Sort), Sort \== event }.
n(app(PP, N)) --> n(N), pp(PP).

det(lam(P, lam(Q, some(X, and(app(P, X), app(Q, X)))))) --> [a].

pp(lam(P, lam(X, and(app(P, X), app(NP, lam(Y, rel(Prep, X, Y))))))) -->
    [Prep], { memberchk(Prep, [with, on, near]) }, np(NP).

word_sort(saw, event).
word_sort(woman, person).
word_sort(man, person).
word_sort(dog, animal).
word_sort(hill, place).
word_sort(telescope, tool).

% fits(Relation, Sort, Sort)
fits(agent, event, person).
fits(theme, event, _).
fits(with, person, animal).
fits(with, Sort, tool) :- member(Sort, [event, person]).
fits(on, Sort, place) :- member(Sort, [event, person, animal]).
fits(near, _, _).

% Beta reduction by unification: this grammar applies each lambda term once.
reduce(app(Function, Argument), Result) :-
    reduce(Function, lam(Argument, Body)),
    reduce(Body, Result).
reduce(lam(X, Body), lam(X, Body)).
reduce(some(X, A), some(X, B)) :- reduce(A, B).
reduce(and(A, B), and(C, D)) :- reduce(A, C), reduce(B, D).
reduce(isa(X, Word), isa(X, Word)).
reduce(rel(Name, X, Y), rel(Name, X, Y)).

facts(some(_, A)) --> facts(A).
facts(and(A, B)) --> facts(A), facts(B).
facts(isa(X, Word)) --> [isa(X, Word)].
facts(rel(Name, X, Y)) --> [rel(Name, X, Y)].

% Each referent is bound to its sort, which the double negation undoes.
well_sorted(Facts) :- \+ \+ maplist(holds_of_sorts, Facts).

holds_of_sorts(isa(Sort, Word)) :- word_sort(Word, Sort).
holds_of_sorts(rel(Name, Sort1, Sort2)) :- once(fits(Name, Sort1, Sort2)).

main(Arguments) :-
    ( Arguments == [] -> long_sentence(Words) ; Words = Arguments ),
    (   packed_semantics(s(Term), Words, Parsed)
    ->  interpret(Term, Parsed)
    ;   why_no_parse(s(_), Words),
        halt(1)
    ).

long_sentence([a,woman,saw,a,man|Words]) :-
    Phrases = [with,a,dog, on,a,hill, near,a,man, with,a,telescope],
    findall(Word, ( between(1, 7, _), member(Word, Phrases) ), Words).

interpret(Term, Parsed) :-
    show_count("Parsed", Parsed),
    packed_call(reduce(Term, Formula), Parsed, Reduced),
    show_count("Reduced", Reduced),
    packed_call(phrase(facts(Formula), Facts), Reduced, Flat),
    show_count("Flattened", Flat),
    (   packed_call(well_sorted(Facts), Flat, Sensible)
    ->  show_count("Well sorted", Sensible),
        packed_nth(1, Sensible),
        numbervars(Facts, 0, _),
        format("The first: ~W~n", [Facts, [numbervars(true), max_depth(12)]])
    ;   format("Well sorted: 0~n")
    ).

show_count(Title, Readings) :-
    packed_count(Readings, Count),
    format("~w: ~D~n", [Title, Count]).
