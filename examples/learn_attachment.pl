% Learns where prepositional phrases attach, as a log-linear model, from a few sentences whose
% attachments are known. Then it tries sentences that it has not seen.
%
% The grammar tallies features of each attachment. The gradient for a feature is its count in the
% right reading less its expected count over all readings. A result can be used from any thread, so
% the sentences of a round are shared out among the cores. They were made up and labelled by a
% language model, and the accuracy says nothing about real text.

:- use_module(checkout).
:- use_module(library(packsem)).

:- initialization(main, main).

% Hosts has, for each preposition, the word that it attaches to.
order(Hosts) --> [Verb], { kind(Verb, action) }, noun_phrase(_, Hosts, Mid), phrases(Verb, Mid, []).

noun_phrase(Noun, In, Out) -->
    [Noun], { kind(Noun, Kind), Kind \== action }, phrases(Noun, In, Out).

phrases(_, Out, Out) --> [].
phrases(Host, [Host|In], Out) -->
    [Preposition],
    { preposition(Preposition) },
    noun_phrase(Noun, In, Mid),
    { tally_features(Host, Preposition, Noun) },
    phrases(Host, Mid, Out).

tally_features(Host, Preposition, Noun) :-
    kind(Host, HostKind),
    kind(Noun, NounKind),
    packed_tally(kinds(HostKind, NounKind)),
    packed_tally(link(HostKind, Preposition, NounKind)).

preposition(Word) :- member(Word, [with, on, in]).

kind(Word, Kind) :-
    member(Kind-Words,
           [ action-[serve, eat, cut, cook], food-[soup, toast, rice, cake, butter, herbs, nuts],
             tool-[spoon, knife, fork], part-[handle, blade], day-[sunday, monday],
             room-[kitchen, hall], fitting-[window, stove]
           ]),
    member(Word, Words).

training([eat,soup,with,spoon], [eat]).
training([eat,toast,with,butter], [toast]).
training([serve,rice,with,herbs,on,sunday], [rice, serve]).
training([cut,cake,with,knife,with,handle], [cut, knife]).
training([cook,soup,in,kitchen,with,window], [cook, kitchen]).
training([cut,toast,with,knife,in,hall], [cut, cut]).
training([eat,cake,with,nuts,with,fork,on,monday], [cake, eat, eat]).
training([serve,soup,on,monday,in,hall,with,stove], [serve, serve, hall]).

unseen([eat,rice,with,fork], [eat]).
unseen([cook,rice,with,nuts,in,kitchen], [rice, cook]).
unseen([serve,cake,with,butter,with,spoon,with,handle], [cake, serve, spoon]).
unseen([cut,herbs,with,knife,with,blade,in,kitchen,with,stove,on,sunday],
       [cut, knife, cut, kitchen, cut]).
unseen([eat,toast,in,hall,with,window,with,fork], [eat, hall, eat]).
unseen([serve,butter,on,toast,on,sunday], [butter, serve]).
unseen([cook,soup,with,herbs,on,stove], [soup, cook]).

main(_) :-
    findall(Case, ( training(Words, Right), parsed(Words, Right, Case) ), Training),
    findall(Case, ( unseen(Words, Right), parsed(Words, Right, Case) ), Unseen),
    numlist(0, 8, Rounds),
    foldl(round(Training, Unseen), Rounds, [], Weights),
    sort(2, @>=, Weights, [First, Second, Third|_]),
    format("The strongest preferences:~n"),
    forall(member(Feature-Weight, [First, Second, Third]),
           format("    ~2f  ~w~n", [Weight, Feature])).

parsed(Words, Right, case(Hosts, Right, Readings)) :-
    packed_semantics(order(Hosts), Words, Readings).

round(Training, Unseen, Round, Weights0, Weights) :-
    concurrent_maplist(gradient(Weights0), Training, LogProbabilities, Gradients),
    sum_list(LogProbabilities, Likelihood),
    include(is_right(Weights0), Unseen, Hits),
    maplist(length, [Hits, Unseen], [Right, All]),
    format("Round ~d: log likelihood ~2f, unseen sentences right: ~d of ~d~n",
           [Round, Likelihood, Right, All]),
    append([Weights0|Gradients], Steps),
    findall(Feature-Weight, aggregate(sum(Step), member(Feature-Step, Steps), Weight), Weights).

% Queries see bindings, so binding Hosts narrows them to the right reading.
gradient(Weights, case(Hosts, Right, Readings0), LogProbability, Gradient) :-
    packed_reweight(Weights, Readings0, Readings),
    sums(Readings, Total-Expected),
    findall(Sums, ( Hosts = Right, sums(Readings, Sums) ), [RightTotal-Observed]),
    LogProbability is RightTotal-Total,
    findall(Feature-Step, ( member(Feature-Count, Expected), Step is -Count ), Negated),
    append(Observed, Negated, Gradient).

sums(Readings, Total-Counts) :-
    packed_total(Readings, Total),
    packed_expected(Readings, Counts).

% A tie for the first place does not count.
is_right(Weights, case(Hosts, Right, Readings0)) :-
    packed_reweight(Weights, Readings0, Readings),
    findall(Weight-Hosts, limit(2, packed_best(Readings, Weight)), [Best-Right, Next-_]),
    Best > Next.
