:- module(quantifiers, [sentence//1]).

/** <module> The grammar of pp_attachment.pl, with "every" and proper names

`Label:every(Restrictor, Scope)` opens two holes. Nothing says how two quantifiers are
ordered, so their scope stays open in each reading.
*/

sentence(Udrs) --> s([_,_,top], Udrs, []).

s([Event,VerbL,DomL], In, Out) -->
    np([X,VerbL,DomL], In, Mid),
    vp([Event,X,VerbL,DomL], Mid, Out).
s([Event,VerbL,DomL], In, Out) -->
    s([Event,VerbL,DomL], In, Mid),
    pp([Event,VerbL,DomL], Mid, Out).

vp([Event,X,VerbL,DomL], [VerbL:Event,VerbL:see(Event,X,Y),lt(VerbL,DomL)|Mid], Out) -->
    [saw],
    np([Y,VerbL,DomL], Mid, Out).

np([X,_,_], [top:X,anchor(X,speaker)|Out], Out) --> [i].
np([X,_,_], [top:X,anchor(X,Name)|Out], Out) --> [Name], { capitalised(Name) }.
np([X,VerbL,DomL], In, Out) -->
    det([X,NounL,VerbL,DomL], In, Mid),
    noun([X,NounL,DomL], Mid, Out).

det([X,NounL,VerbL,DomL], [NounL:X,lt(NounL,DomL),lt(VerbL,NounL)|Out], Out) --> [a].
det([X,NounL,VerbL,DomL], [L:every(NounL,ScopeL),NounL:X,lt(L,DomL),lt(VerbL,ScopeL)|Out], Out) -->
    [every].

noun([X,NounL,_], [NounL:man(X)|Out], Out) --> [man].
noun([X,NounL,_], [NounL:hill(X)|Out], Out) --> [hill].
noun([X,NounL,DomL], In, Out) -->
    noun([X,NounL,DomL], In, Mid),
    pp([X,NounL,DomL], Mid, Out).

pp([Host,HostL,DomL], [HostL:on(Host,Y)|Mid], Out) -->
    [on],
    np([Y,HostL,DomL], Mid, Out).

capitalised(Word) :-
    sub_atom(Word, 0, 1, _, First),
    char_type(First, upper(_)).
