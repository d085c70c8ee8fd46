:- module(sightings, [sighting//1, word_sort/2]).
:- use_module(library(packsem), [packed_weight/1]).

/** <module> "I saw a man with a hat on a hill ...", with sorts and weights

The meaning of a sentence is a list with link(Host, Preposition, Noun) for each PP.
*/

sighting(Links) --> s(Links, []).

s(In, Out) --> [i,saw], np(_, In, Out).
s(In, Out) --> s(In, Mid), pp(saw, Mid, Out).

np(Noun, Out, Out) --> [a,Noun], { word_sort(Noun, _) }.
np(Noun, In, Out) --> np(Noun, In, Mid), pp(Noun, Mid, Out).

pp(Host, [link(Host,Preposition,Noun)|Mid], Out) -->
    [Preposition], { preposition(Preposition) },
    np(Noun, Mid, Out),
    { ( affinity(Host, Noun, Weight) -> true ; Weight = 0 ), packed_weight(Weight) }.

preposition(in).
preposition(near).
preposition(on).
preposition(with).

word_sort(man, person).
word_sort(horse, animal).
word_sort(hat, gear).
word_sort(saddle, gear).
word_sort(telescope, instrument).
word_sort(feather, part).
word_sort(lens, part).
word_sort(fence, structure).
word_sort(bridge, structure).
word_sort(hill, place).
word_sort(river, place).
word_sort(park, place).
word_sort(town, place).
word_sort(sunday, time).

% Made-up scores. A real grammar would have log probabilities from a corpus.
affinity(saw, telescope, 3).
affinity(horse, saddle, 4).
affinity(man, hill, 1).
affinity(hill, river, 3).
affinity(river, bridge, 4).
affinity(hill, park, 2).
affinity(park, fence, 4).
affinity(park, town, 3).
