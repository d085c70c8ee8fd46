% From millions of readings to the sensible ones by sortal filtering, and to the best of
% those by weight. Only the three that are printed are ever built.

:- use_module(checkout).
:- use_module(library(packsem)).
:- use_module(grammars/sightings).

:- initialization(main, main).

words([ i,saw,a,man, with,a,hat, with,a,feather, on,a,horse, with,a,saddle, on,a,hill,
        near,a,river, with,a,bridge, in,a,park, with,a,fence, in,a,town, on,a,sunday,
        with,a,telescope, with,a,lens ]).

% fits(HostSort, Preposition, NounSorts)
fits(event, on, [time, place]).
fits(event, with, [instrument]).
fits(person, on, [animal, place]).
fits(person, with, [gear, instrument]).
fits(animal, with, [gear]).
fits(gear, with, [part]).
fits(instrument, with, [part]).
fits(place, near, [place]).
fits(place, in, [place]).
fits(place, with, [structure]).

sensible(link(Host, Preposition, Noun)) :-
    ( Host == saw -> HostSort = event ; word_sort(Host, HostSort) ),
    word_sort(Noun, NounSort),
    fits(HostSort, Preposition, NounSorts),
    memberchk(NounSort, NounSorts).

main(_) :-
    words(Words),
    packed_semantics(sighting(Links), Words, All),
    show_count("All readings", All),
    % One link at a time: a link has few values, the whole list has millions.
    foldl(packed_filter(sensible), Links, All, Sensible),
    show_count("Sensible readings", Sensible),
    packed_common(Sensible),
    partition(ground, Links, Settled, Open),
    show_links("Settled by sorts", Settled),
    forall(limit(3, packed_best(Sensible, Weight)),
           ( format(string(Title), "Weight ~w", [Weight]), show_links(Title, Open) )).

show_count(Title, Readings) :-
    packed_count(Readings, Count),
    format("~w: ~D~n", [Title, Count]).

show_links(Title, Links) :-
    format("~w:~n", [Title]),
    forall(member(link(Host, Preposition, Noun), Links),
           format("    ~w ~w a ~w~n", [Host, Preposition, Noun])).
