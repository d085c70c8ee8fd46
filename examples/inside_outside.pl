% Trains a probabilistic grammar on sentences without trees, by the inside-outside algorithm.
%
% Each rule tallies itself, and the corpus is parsed once. A round gives the rules their current
% probabilities, asks how often each is expected to be used, and makes new probabilities of that.

:- use_module(checkout).
:- use_module(library(packsem)).

:- initialization(main, main).

% The grammar allows every word order, and leaves it to the corpus where a PP belongs.
rule(s, Body) :- member(Body, [[np,vp], [vp,np]]).
rule(vp, Body) :- member(Body, [[v], [v,np], [np,v], [vp,pp], [pp,vp]]).
rule(np, Body) :- member(Body, [[n], [det,n], [n,det], [np,pp], [pp,np]]).
rule(pp, Body) :- member(Body, [[p,np], [np,p]]).
rule(Tag, [word(Word)]) :- words(Tag, Words), member(Word, Words).

words(det, [the, a]).
words(p, [with, near]).
words(n, [dogs, cats, dog, cat, bone, fish, bark, walk]).
words(v, [sees, see, bites, sleeps, fish, bark, walk]).

symbol(word(Word)) --> [Word].
symbol(Name) --> { rule(Name, Body), packed_tally(Name-Body) }, symbols(Body).

symbols([]) --> [].
symbols([Symbol|Symbols]) --> symbol(Symbol), symbols(Symbols).

corpus([ [the,dog,sees,a,cat], [a,cat,bites,the,fish], [the,cat,sleeps], [dogs,bark], [cats,fish],
         [the,dog,with,a,bone,sleeps], [a,cat,near,the,dog,sees,fish], [dogs,see,cats],
         [the,dog,bites,a,cat,with,a,fish], [cats,with,fish,walk], [dogs,near,the,cat,bark],
         [the,cat,sees,a,dog,with,a,bone,near,the,walk]
       ]).

main(_) :-
    corpus(Sentences),
    maplist(packed_semantics(symbol(s)), Sentences, Results),
    findall((Name-Body)-1, rule(Name, Body), Uniform),
    numlist(1, 12, Rounds),
    foldl(round(Results), Rounds, Uniform, Counts),
    format("Rules with a probability of 1% or more:~n"),
    forall(( probability(Counts, Name-Body, P), P >= 0.01, Body \= [word(_)] ),
           format("    ~2f  ~w --> ~w~n", [P, Name, Body])).

round(Results, Round, Counts0, Counts) :-
    findall(Rule-log(P), probability(Counts0, Rule, P), Weights),
    maplist(packed_reweight(Weights), Results, Weighted),
    maplist(packed_total, Weighted, Totals),
    sum_list(Totals, Likelihood),
    format("Round ~d: log likelihood ~3f~n", [Round, Likelihood]),
    maplist(packed_expected, Weighted, CountsOfSentences),
    append(CountsOfSentences, Counts).

% A rule's share of the counts of its nonterminal.
probability(Counts, Name-Body, Probability) :-
    rule(Name, Body),
    aggregate_all(sum(Count), member((Name-Body)-Count, Counts), Own),
    aggregate_all(sum(Count), member((Name-_)-Count, Counts), All),
    Probability is Own/All.
