:- module(lattice_paths,
          [ lattice_path/3              % +Lattice, -Tokens, -Weight
          ]).
:- use_module(library(lists)).

/** <module> What a lattice stands for, by its definition */

%!  lattice_path(+Lattice, -Tokens:list, -Weight:number) is nondet.

lattice_path(lattice(State, Finals, Arcs), Tokens, Weight) :-
    (   memberchk(State, Finals),
        Tokens-Weight = []-0
    ;   member(Arc, Arcs),
        copy_term(Arc, arc(State, Next, First, Own)),
        lattice_path(lattice(Next, Finals, Arcs), Later, Rest),
        append(First, Later, Tokens),
        Weight is Own+Rest
    ).
