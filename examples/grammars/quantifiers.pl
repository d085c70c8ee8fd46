:- module(quantifiers, [sentence//2]).

/** <module> "Every man saw a dog on a hill ...", in hole semantics

The meaning is a description for library(packsem/scope), whose labels and holes are variables.
A quantifier is q(Determiner, Referent, Restriction, Body), and its last two arguments are
holes. Nothing says how two quantifiers are ordered.

A phrase that a PP can attach to is host(Word, Referent, Label).
*/

%!  sentence(-Description:list, -Links:list)// is nondet.
%
%   Links has link(HostWord, Preposition, Noun) for each PP.

sentence(Description, Links) --> s(host(saw,e,_), Description-Links, []-[]).

s(Verb, In, Out) -->
    { Verb = host(_, Event, Label) },
    np(_, X, Label, In, [Label:see(Event,X,Y)|Rest]-Links),
    [saw],
    np(_, Y, Label, Rest-Links, Out).
s(Verb, In, Out) --> s(Verb, In, Mid), pp(Verb, Mid, Out).

% User is the label of the fragment that uses the referent, and has to be in the quantifier's body.
np(i, speaker, _, Out, Out) --> [i].
np(Name, Name, _, Out, Out) -->
    [Name], { sub_atom(Name, 0, 1, _, First), char_type(First, upper(_)) }.
np(Noun, X, User, [_:q(Det,X,Restriction,Body),leq(Label,Restriction)|Mid]-Links, Out) -->
    [Det], { determiner(Det), Mid = [leq(User,Body)|Rest] },
    noun(host(Noun,X,Label), Rest-Links, Out).

noun(host(Noun,X,Label), [Label:Property|Rest]-Links, Rest-Links) -->
    [Noun], { noun(Noun), Property =.. [Noun,X] }.
noun(Host, In, Out) --> noun(Host, In, Mid), pp(Host, Mid, Out).

pp(host(Word,X,Label), [Label:Relation|Rest]-[link(Word,Preposition,Noun)|Links], Out) -->
    [Preposition], { relation(Preposition, X, Y, Relation) },
    np(Noun, Y, Label, Rest-Links, Out).

determiner(a).
determiner(every).
determiner(no).

relation(in, X, Y, in(X,Y)).
relation(near, X, Y, near(X,Y)).
relation(on, X, Y, on(X,Y)).
relation(with, X, Y, with(X,Y)).

noun(Noun) :-
    memberchk(Noun, [collar, dog, hill, lens, man, park, river, sunday, telescope, town]).
