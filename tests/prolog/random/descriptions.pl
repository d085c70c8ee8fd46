:- module(random_descriptions,
          [ random_description/2,       % +Seed, -Description
            plugged/2                   % +Description, -Formula
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).

/** <module> Random scope descriptions, and their readings by trying every plugging */

%!  random_description(+Seed:integer, -Description:list) is det.
%
%   Cuts a random formula into pieces, and takes constraints that hold in it, and sometimes one
%   that may not. With few of them it is not hypernormally connected. Names are atoms.

random_description(Seed, Description) :-
    set_random(seed(Seed)),
    random_member(Size, [1, 2, 3, 4, 4, 5, 5, 5, 6, 6, 6, 7]),
    phrase(tree(Size, [top], l), Items),
    findall(Label:Piece, member(Label:Piece, Items), Pieces),
    random_member(Density, [0, 0, 0.1, 0.4]),
    findall(leq(Label, Upper), ( member(below(Label, Upper), Items), maybe(Density) ), True),
    findall(leq(Label, Hole),
            ( member(hole(Hole), Items),
              \+ memberchk(leq(_, Hole), True),
              findall(Lower, member(below(Lower, Hole), Items), Lowers),
              ( maybe(0.7) -> last(Lowers, Label) ; random_member(Label, Lowers) )
            ),
            Needed),
    findall(leq(Label, Upper),
            ( maybe(0.3), random_member(Label:_, Pieces), random_name(Items, Upper) ),
            Risky),
    findall(extra:Piece, ( maybe(0.03), Piece = spare ), Extra),
    append([Pieces, True, Needed, Risky, Extra], Ordered),
    random_permutation(Ordered, Description).

random_name(Items, Name) :-
    findall(Name, ( member(hole(Name), Items) ; member(Name:_, Items) ), Names),
    random_member(Name, Names).

tree(Size, Uppers, Label) -->
    { Below is Size-1,
      sizes(Below, Sizes),
      random_member(Name, [f, g, Label]),
      findall(below(Label, Upper), member(Upper, [Label|Uppers]), Facts)
    },
    Facts,
    daughters(Sizes, [Label|Uppers], Label, Arguments),
    (   { Arguments = [First|Others], maybe(0.2) }
    ->  { compound_name_arguments(Rest, Name, Others) },
        [Label:First, Label:Rest]
    ;   { compound_name_arguments(Piece, Name, Arguments) },
        [Label:Piece]
    ).

sizes(0, []) :-
    !.
sizes(Total, [Size|Sizes]) :-
    ( maybe(0.4) -> Size = Total ; random_between(1, Total, Size) ),
    Left is Total-Size,
    sizes(Left, Sizes).

daughters([], _, _, []) --> [].
daughters([Size|Sizes], Uppers, Mother, [Argument|Arguments]) -->
    { length(Sizes, Number), atom_concat(Mother, Number, Label) },
    (   { maybe(0.2) }
    ->  { Argument = Label },
        tree(Size, Uppers, Label)
    ;   { atom_concat(h, Label, Argument) },
        [hole(Argument)],
        tree(Size, [Argument|Uppers], Label)
    ),
    daughters(Sizes, Uppers, Mother, Arguments).

%!  plugged(+Description:list, -Formula) is nondet.
%
%   Description is ground and well formed.

plugged(Description, Formula) :-
    setof(Label, Piece^member(Label:Piece, Description), Labels),
    exclude(is_inside(Description), Labels, Roots),
    findall(Hole,
            ( member(leq(_, Hole), Description),
              \+ memberchk(Hole, Labels),
              is_inside(Description, Hole)
            ),
            Found),
    sort(Found, Holes),
    same_length([top|Holes], Roots),
    permutation(Roots, Plugs),
    pairs_keys_values(Plugging, [top|Holes], Plugs),
    phrase(expanded(Description, Plugging, [], top, Formula), Paths),
    forall(member(Label, Labels), memberchk([Label|_], Paths)),
    forall(member(leq(Label, Upper), Description),
           ( memberchk([Label|Above], Paths), memberchk(Upper, [Label|Above]) )).

is_inside(Description, Name) :-
    member(_:Piece, Description),
    sub_term(Name, Piece),
    !.

% The list has the path from each label to the top.
expanded(Description, Plugging, Above, Term, Formula) -->
    (   { memberchk(Term-Label, Plugging) }
    ->  expanded(Description, Plugging, [Term|Above], Label, Formula)
    ;   { bagof(Piece, member(Term:Piece, Description), Pieces) }
    ->  [[Term|Above]],
        { comma_list(Conjunction, Pieces) },
        expanded(Description, Plugging, [Term|Above], Conjunction, Formula)
    ;   { compound(Term) }
    ->  { compound_name_arguments(Term, Name, Arguments) },
        foldl(expanded(Description, Plugging, Above), Arguments, Expanded),
        { compound_name_arguments(Formula, Name, Expanded) }
    ;   { Formula = Term }
    ).
