:- module(test_term_searches, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(packsem)).
:- use_module('../random/forcing').
:- use_module('../support/checks').

/** <module> Walks and searches under guards, on each way in which a grammar builds its terms */

% All have a reading for each way to attach "0 near 1 ... near N".
boxes(box(n(N), Parts)) --> numeral(N), parts(Parts).
parts([]) --> [].
parts([Box|Boxes]) --> [near], boxes(Box), parts(Boxes).

% Lists that line up, with numbers or whole elements that differ.
links(Links) --> linked(_, Links, []).
linked(N, Links, Rest) --> numeral(N), guests(N, Links, Rest).
guests(_, Rest, Rest) --> [].
guests(Host, [near(n(Host), n(N))|Links], Rest) -->
    [near], linked(N, Links, More), guests(Host, More, Rest).

facts(Facts) --> referent(_, [], Facts).
referent(X, Before, Facts) --> numeral(N), conditions(X, [is(X, n(N))|Before], Facts).
conditions(_, Facts, Facts) --> [].
conditions(X, Before, Facts) -->
    [near], referent(Y, Before, More), conditions(X, [near(X, Y)|More], Facts).

% A packed term is passed down, and ends up in the middle of another.
accumulated(Tree) --> numeral(N), conjoined(n(N), Tree).
conjoined(Tree, Tree) --> [].
conjoined(Left, Tree) --> [near], accumulated(Right), conjoined(and(Left, Right), Tree).

wrapped(Term) --> around(end, Term).
around(Inner, Term) --> numeral(N), layers(and(n(N), Inner), Term).
layers(Term, Term) --> [].
layers(Inner, in(Term, z)) --> [near], around(Inner, Middle), layers(on(Middle), Term).

numeral(N) --> [N], { integer(N) }.

tokens(Count, [0|Tokens]) :-
    findall(Token, ( between(1, Count, N), member(Token, [near, N]) ), Tokens).

arguments(Term, Parts) :- ( compound(Term) -> Term =.. [_|Parts] ; Parts = [] ).
is_number(Term, N) :- nonvar(Term), Term = n(N).
is_fine(Term) :- ( var(Term) -> true ; functor(Term, Name, _), Name \== bad ).
looks_ahead(Term) :-
    (   compound(Term), functor(Term, _, Last), arg(Last, Term, Part),
        compound(Part), arg(1, Part, Inner)
    ->  is_fine(Inner)
    ;   true
    ).

part(Term, Term).
part(Part, Term) :- arguments(Term, Parts), member(Next, Parts), part(Part, Next).

all(Test, Term) :- call(Test, Term), arguments(Term, Parts), maplist(all(Test), Parts).

all_by_negation(Term) :-
    is_fine(Term),
    forall(( compound(Term), arg(_, Term, Part) ), all_by_negation(Part)).

any(N, Term) :-
    (   is_number(Term, N)
    ->  true
    ;   arguments(Term, Parts), member(Part, Parts), any(N, Part)
    ->  true
    ).

cuts_last(Term) :- compound(Term), Term =.. [_|Parts], maplist(cuts_last, Parts), !.
cuts_last(Term) :- is_fine(Term).

% It fails after the cuts of some parts, and has a clause to fall back on.
sized(Term, N) :- arguments(Term, Parts), foldl(add_size, Parts, 1, Sum), N is Sum mod 3, N > 0, !.
sized(Term, 1) :- \+ is_number(Term, 2).
add_size(Term, Before, After) :- sized(Term, N), After is Before+N.

% Its second test reaches what its first has been through.
checks_twice(Term) :-
    arguments(Term, Parts),
    forall(member(Part, Parts), checks_twice(Part)),
    !,
    \+ ( sub_term(Inner, Term), is_number(Inner, 99) ).

% It fails at the head of a list, after the cuts for the tail.
picky(Term) :-
    compound(Term), Term =.. [_|Parts], maplist(picky, Parts),
    \+ ( Term = [near(Host, _)|_], is_number(Host, 1) ),
    !.
picky(Term) :- Term \= [_|_].

% They commit on the way down the part that was passed in.
left_first(and(A, B)) :- left_first(A), !, left_first(B).
left_first(n(_)).

in_branches(T) :- ( T = and(A, B), in_branches(A), !, in_branches(B) ; T = n(_) ).

committed_height(n(_), 0).
committed_height(and(A, B), H) :-
    once(committed_height(A, I)), once(committed_height(B, J)), H is max(I, J)+1.

leaves_choices(Term, Term) :- \+ compound(Term).
leaves_choices(Term, n) :- is_number(Term, _).
leaves_choices(Term, f(New)) :-
    compound(Term), Term =.. [_|Parts], maplist(leaves_choices, Parts, New).

height(Term, Height) :- arguments(Term, Parts), foldl(higher, Parts, 0, Height).
higher(Term, Before, After) :- height(Term, Below), After is max(Before, Below+1).

numbers(Term, Numbers) :-
    (   is_number(Term, N)
    ->  Numbers = [N]
    ;   arguments(Term, Parts), maplist(numbers, Parts, Lists), append(Lists, Numbers)
    ).

% Goal has one solution on each Term of the grammars.
holds([links, accumulated], T, forall(sub_term(Part, T), is_fine(Part))).
holds([facts, wrapped], T, forall(part(Part, T), is_fine(Part))).
holds([boxes, accumulated], T, forall(sub_term(Part, T), looks_ahead(Part))).
holds([accumulated], T, once(( part(Part, T), is_number(Part, N), N > 3 ))).
holds([boxes, wrapped], T, ( part(Part, T), is_number(Part, 3) )).
holds([facts, accumulated], T, all(looks_ahead, T)).
holds([links, accumulated], T, all_by_negation(T)).
holds([facts, accumulated], T, \+ any(99, T)).
holds([accumulated], T, any(3, T)).
holds([links, accumulated, wrapped], T, cuts_last(T)).
holds([accumulated], T, left_first(T)).
holds([accumulated], T, in_branches(T)).
holds([accumulated], T, committed_height(T, _)).
holds([links], T, ignore(picky(T))).
holds([accumulated, wrapped], T, ignore(sized(T, _))).
holds([boxes, accumulated], T, once(leaves_choices(T, _))).
holds([facts, accumulated], T, numbers(T, _)).
holds([facts, wrapped], T, height(T, _)).
holds([boxes], T, forall(sub_term(box(n(N), Parts), T), forall(member(box(n(M), _), Parts), N < M))).
holds([boxes], T, forall(sub_term(box(n(N), Parts), T), forall(sub_term(n(M), Parts), N < M))).
holds([boxes], T, forall(part(box(_, [_, Second|_]), T), is_fine(Second))).
holds([links], T, forall(member(near(n(Host), n(N)), T), Host < N)).
holds([links], T, \+ ( append(_, [near(_, N), near(_, M)|_], T), N == M )).

% These tell readings apart, or bind their variables.
selects(T, \+ ( sub_term(Part, T), compound(Part), arg(1, Part, First), is_number(First, 2) )).
selects(T, once(( part(Part, T), compound(Part), arg(2, Part, Second), is_number(Second, _) ))).
selects(T, ( height(T, Height), Height mod 2 =:= 0 )).
selects(T, ( sized(T, Size), Size < 2 -> true ; Size = large )).
selects(T, once(( leaves_choices(T, New), \+ sub_term(n, New) ))).
selects(T, ( sub_term(Part, T), var(Part), Part = first -> true ; true )).

case(Grammar, Term, Goal) :-
    holds(Grammars, Term, Goal),
    member(Grammar, Grammars).

small_case(Grammar, Term, Goal) :-
    member(Grammar, [boxes, links, facts, accumulated, wrapped]),
    ( holds(Grammars, Term, Goal), memberchk(Grammar, Grammars) ; selects(Term, Goal) ).

tested(Grammar, Term, Goal) --> call(Grammar, Term), { Goal }.

:- begin_tests(searches).

test(as_prolog, forall(small_case(Grammar, Term, Goal))) :-
    tokens(4, Tokens),
    findall(Term-Goal, phrase(tested(Grammar, Term, Goal), Tokens), Wanted),
    packed_semantics(call(Grammar, Term), Tokens, All),
    findall(Term-Goal, ( packed_call(Goal, All, Some), call(Some) ), Got),
    same_answers(Got, Wanted).
test(in_the_order_of_prolog, [forall(small_case(Grammar, Term, Goal)), Got =@= Wanted]) :-
    tokens(4, Tokens),
    findall(Term-Goal, phrase(tested(Grammar, Term, Goal), Tokens), Wanted),
    forced(findall(Term-Goal, packed_phrase(tested(Grammar, Term, Goal), Tokens), Got)).
test(packed, [forall(case(Grammar, Term, Goal)), Count == Wanted]) :-
    tokens(14, Tokens),
    packed_semantics(call(Grammar, Term), Tokens, All, [memory_limit(120_000_000)]),
    packed_call(Goal, All, Some),
    packed_count(Some, Count),
    catalan(14, Wanted).
test(no_guard_is_run_again_from_above, Count == Wanted) :-
    tokens(9, Tokens),
    packed_semantics(wrapped(Term), Tokens, All, [memory_limit(120_000_000)]),
    packed_call(\+ \+ checks_twice(Term), All, Some),
    packed_count(Some, Count),
    catalan(9, Wanted).
test(packed_in_a_rule, Count == Wanted) :-
    tokens(14, Tokens),
    packed_semantics(tested(links, Links, all(is_fine, Links)), Tokens, Readings,
                     [memory_limit(120_000_000)]),
    packed_count(Readings, Count),
    catalan(14, Wanted).

:- end_tests(searches).
