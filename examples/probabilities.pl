% A probabilistic grammar: how likely the sentence is, its best reading, and how likely each
% attachment is over all readings, before and after one of them is known.

:- use_module(checkout).
:- use_module(library(packsem)).

:- initialization(main, main).

% The rules of each nonterminal have probabilities that sum to 1.
order(Links) --> [serve], noun_phrase(_, Links, Mid), modifiers(serve, Mid, []).

noun_phrase(Noun, In, Out) --> [Noun], { noun(Noun), p(1/7) }, modifiers(Noun, In, Out).

modifiers(Head, Out, Out) --> { takes(Head, with, With), takes(Head, on, On), p(1-With-On) }.
modifiers(Head, [link(Head, Preposition, Noun)|In], Out) -->
    [Preposition],
    { takes(Head, Preposition, P), p(P) },
    noun_phrase(Noun, In, Mid),
    modifiers(Head, Mid, Out).

p(Probability) :- packed_weight(log(Probability)).

noun(Noun) :- kind(Noun, _).

kind(soup, food).    kind(toast, food).    kind(butter, food).    kind(herbs, food).
kind(tray, thing).   kind(handles, thing). kind(sunday, day).

takes(Head, Preposition, Probability) :-
    ( Head == serve -> Kind = action ; kind(Head, Kind) ),
    chance(Kind, Preposition, Probability).

chance(action, with, 0.2).   chance(action, on, 0.4).
chance(food, with, 0.3).     chance(food, on, 0.05).
chance(thing, with, 0.25).   chance(thing, on, 0.05).
chance(day, with, 0.01).     chance(day, on, 0.01).

main(_) :-
    Words = [serve,soup,with,toast,with,butter,with,herbs,on,tray,with,handles,on,sunday],
    packed_semantics(order(Links), Words, Readings),
    packed_count(Readings, Count),
    packed_total(Readings, Total),
    format("~D readings, with a probability of ~2e in all~n", [Count, exp(Total)]),
    \+ \+ ( once(packed_best(Readings, Best)),
            format("The best one has ~1f% of that~n", [100*exp(Best-Total)]) ),
    show_likely("Likely links", Links, Readings),
    last(Links, link(tray, _, _)),
    show_likely("If it is the tray that is on Sunday", Links, Readings).

show_likely(Title, Links, Readings) :-
    packed_facts(Readings, Links, Pairs, [weighted(true)]),
    sort(2, @>=, Pairs, Sorted),
    format("~w:~n", [Title]),
    forall(( member(link(Head, Preposition, Noun)-P, Sorted), P >= 0.4 ),
           format("    ~2f  ~w ~w ~w~n", [P, Head, Preposition, Noun])).
