:- module(random_inputs,
          [ random_input/4,             % +Kind, +Grammar, +Sentence, -Input
            input_arguments/4,          % +Input, -Tokens, -Options, -Decided
            input_phrase/2,             % :Start, +Input
            smaller_input/2             % +Input, -Smaller
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(dice).
:- use_module(oracle, [packed_weight/1]).
:- use_module(sentences).

/** <module> Each form of input, and what it means in terms of phrase/3

An input is one of:

  - list(Tokens, Rest)
  - lattice(Lattice, Options), where Options may have tokens/1 and rest/1
  - open(Tokens, Most), a partial list under max_length(Most)
*/

:- meta_predicate input_phrase(//, +).

%!  random_input(+Kind, +Grammar, +Sentence:list, -Input) is det.
%
%   Input is of the Kind `list` or `uncertain`, and is a variation of Sentence.

random_input(list, Grammar, Sentence, list(Tokens, Rest)) :-
    (   chance(75)
    ->  Tokens-Rest = Sentence-[]
    ;   ( chance(50) -> maplist(opened(_), Sentence, Front) ; Front = Sentence ),
        random_member(Token, Grammar.alphabet),
        weighted([6-([]-[]), 4-([]-_), 1-([Token]-_), 1-([Token]-[Token]), 1-([Token]-[_|_])],
                 Back-Rest),
        append(Front, Back, Tokens)
    ).
random_input(uncertain, Grammar, Sentence, Input) :-
    (   chance(75)
    ->  random_lattice(Grammar, Sentence, Lattice),
        weighted([10-[tokens(_)], 4-[], 1-[tokens([_|_])], 1-[rest(_)], 1-[tokens(_), rest(_)]],
                 Options),
        Input = lattice(Lattice, Options)
    ;   length(Sentence, Length),
        Shortest is max(0, Length-3),
        random_between(Shortest, Length, Known),
        length(Prefix, Known),
        append(Prefix, _, Sentence),
        append(Prefix, _, Tokens),
        Most is max(0, Length+random(3)-1),
        Input = open(Tokens, Most)
    ).

opened(Shared, Token, Open) :-
    ( Token = w(_) -> Part = w(_) ; true ),
    weighted([6-Token, 3-Part, 1-Shared], Open).

% The path of Sentence, perhaps that of another one, and arcs between any of their states. While
% it is built, a state is Rank-Path, and each arc leads to a higher Rank.
random_lattice(Grammar, Sentence, lattice(Start, Finals, Arcs)) :-
    path_arcs(Sentence, 0-first, first, End, First),
    (   chance(50)
    ->  derived_tokens(Grammar, Other),
        path_arcs(Other, 0-first, second, OtherEnd, Second)
    ;   OtherEnd-Second = End-[]
    ),
    append(First, Second, Main),
    findall(State, member(arc(_, State, _, _), Main), Reached),
    States = [0-first, 99-dead_end, -1-unreachable|Reached],
    several(0, 5, extra_arc(Grammar, States, Main), Extra),
    several(0, 1, member_of(States), Early),
    append([Main|Extra], Ordered),
    random_permutation(Ordered, Shuffled),
    sort([End, OtherEnd|Early], Ends),
    ( chance(50) -> Naming = (=) ; Naming = state_number ),
    maplist(Naming, [0-first|Ends], [Start|Finals]),
    maplist(named_arc(Naming), Shuffled, Arcs).

path_arcs([], State, _, State, []).
path_arcs([Token|Tokens], From, Path, End, [arc(From, To, Read, Weight)|Arcs]) :-
    (   chance(8)
    ->  Read-Left = []-[Token|Tokens]
    ;   chance(15),
        Tokens = [Next|Left]
    ->  Read = [Token, Next]
    ;   Read-Left = [Token]-Tokens
    ),
    From = Rank-_,
    Higher is Rank+1,
    To = Higher-Path,
    arc_weight(Weight),
    path_arcs(Left, To, Path, End, Arcs).

extra_arc(Grammar, States, Main, Arcs) :-
    (   (   chance(50)
        ->  random_member(arc(From, To, _, _), Main)
        ;   maplist(member_of(States), [From, To]),
            From = Low-_,
            To = High-_,
            Low < High
        )
    ->  maplist(member_of(Grammar.alphabet), [Token, Second]),
        opened(_, Token, Open),
        weighted([6-[Token], 3-[Open], 2-[], 1-[Token, Second], 1-[Same, Same]], Read),
        arc_weight(Weight),
        Arcs = [arc(From, To, Read, Weight)]
    ;   Arcs = []
    ).

member_of(List, Element) :-
    random_member(Element, List).

arc_weight(Weight) :-
    weighted([5-0, 2-(-1), 1-2, 1-(-0.25)], Weight).

% The numbers fall along a path, so that they are no topological order.
state_number(Rank-Path, Number) :-
    ( Path == second -> Number is 1000-Rank ; Number is 500-Rank ).

named_arc(Naming, arc(From0, To0, Read, Weight), arc(From, To, Read, Weight)) :-
    maplist(Naming, [From0, To0], [From, To]).

%!  input_arguments(+Input, -Tokens, -Options:list, -Decided) is det.
%
%   Tokens and Options are for packed_semantics/4. The readings decide the variables of Decided.

input_arguments(list(Tokens, Rest), Tokens, Options, Tokens-Rest) :-
    ( Rest == [] -> Options = [] ; Options = [rest(Rest)] ).
input_arguments(lattice(Lattice, Options), Lattice, Options, Options).
input_arguments(open(Tokens, Most), Tokens, [max_length(Most)], Tokens).

%!  input_phrase(:Start, +Input) is nondet.
%
%   The solutions that the readings of Input must be, for use under weighed_verdict/3.

input_phrase(Start, list(Tokens, Rest)) :-
    phrase(Start, Tokens, Rest).
input_phrase(Start, lattice(lattice(State, Finals, Arcs), Options)) :-
    ignore(memberchk(tokens(Tokens), Options)),
    ( memberchk(rest(Rest), Options) -> true ; Rest = [] ),
    path(State, Finals, Arcs, Tokens),
    phrase(Start, Tokens, Rest).
input_phrase(Start, open(Tokens, Most)) :-
    between(0, Most, Length),
    length(Tokens, Length),
    phrase(Start, Tokens).

path(State, Finals, _, []) :-
    memberchk(State, Finals).
path(State, Finals, Arcs, Tokens) :-
    Arc = arc(State, _, _, _),
    member(Arc, Arcs),
    copy_term(Arc, arc(_, Next, Read, Weight)),
    packed_weight(Weight),
    append(Read, Later, Tokens),
    path(Next, Finals, Arcs, Later).

%!  smaller_input(+Input, -Smaller) is nondet.

smaller_input(list(Tokens, Rest), list(Fewer, Rest)) :-
    select(_, Tokens, Fewer).
smaller_input(lattice(lattice(Start, Finals, Arcs), Options), lattice(Smaller, Options)) :-
    (   select(_, Arcs, Fewer),
        Smaller = lattice(Start, Finals, Fewer)
    ;   select(_, Finals, Fewer),
        Smaller = lattice(Start, Fewer, Arcs)
    ).
smaller_input(open(Tokens, Most), open(Tokens, Less)) :-
    succ(Less, Most).
