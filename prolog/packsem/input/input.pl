:- module(packsem_input,
          [ parser_input/4,             % +Tokens, +Restriction, -Input, -StateNames
            is_lattice/1,               % @Tokens
            has_own_variables/2,        % +Input, +Variables
            input_size/2                % +Input, -Size
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(terms), [mapargs/3]).
:- use_module('../core/errors').
:- use_module(automata).
:- use_module(restriction).

/** <module> What the user gives as Tokens, in the form that the parsers take

An _input_ is a list of tokens, or an automaton of automata.pl. A lattice becomes one, and so does
a list with an open end.
*/

%!  parser_input(+Tokens, +Restriction, -Input, -StateNames) is semidet.
%
%   Restriction is fits(Pattern, MaxLength), as for restricted_lattice/4. Fails if Tokens stands
%   for no list that fits. StateNames is as from lattice_automaton/3, or `positions` if Tokens is
%   no lattice.

parser_input(Tokens, Restriction, Input, StateNames) :-
    Restriction = fits(Pattern, MaxLength),
    '$skip_list'(Length, Tokens, Tail),
    (   Tail == []
    ->  must_be_acyclic(Tokens),
        ( MaxLength == none -> true ; Length =< MaxLength ),
        Input-StateNames = Tokens-positions
    ;   is_lattice(Tokens)
    ->  lattice_automaton(Tokens, Whole, Names),
        (   var(Pattern),
            MaxLength == none
        ->  Automaton-StateNames = Whole-Names
        ;   input_size(Whole, Longest),
            restricted_lattice(Tokens, Longest, Restriction, Restricted),
            lattice_automaton(Restricted, Automaton, Pairs),
            mapargs(arg(1), Pairs, StateNames)
        ),
        ( is_plain_list(Automaton, List) -> Input = List ; Input = Automaton )
    ;   var(Tail),
        MaxLength \== none
    ->  must_be_acyclic(Tokens),
        Length =< MaxLength,
        Last is MaxLength+1,
        Size is Last+1,
        open_arcs(Tokens, 0, Last, Arcs),
        Input-StateNames = automaton(Size, Arcs)-positions
    ;   not_a_sentence(Tokens)
    ).

%!  is_lattice(@Tokens) is semidet.

is_lattice(Tokens) :-
    compound(Tokens),
    compound_name_arity(Tokens, lattice, 3).

is_plain_list(automaton(_, Arcs), Tokens) :-
    plain_tokens(Arcs, 0, Tokens).

plain_tokens([], _, []).
plain_tokens([arc(From, To, [Token], 0)|Arcs], From, [Token|Tokens]) :-
    To =:= From+1,
    ground(Token),
    plain_tokens(Arcs, To, Tokens).

% The known tokens, and then any token, with a way out before each.
open_arcs(Tokens, From, Last, Arcs) :-
    To is From+1,
    (   nonvar(Tokens)
    ->  Tokens = [Token|More],
        Arcs = [arc(From, To, [Token], 0)|Rest],
        open_arcs(More, To, Last, Rest)
    ;   To =:= Last
    ->  Arcs = [arc(From, Last, [], 0)]
    ;   Arcs = [arc(From, Last, [], 0), arc(From, To, [_], 0)|Rest],
        open_arcs(_, To, Last, Rest)
    ).

%!  has_own_variables(+Input, +Variables:list) is semidet.
%
%   No arc of an automaton shares a variable with another, or with Variables. The parsers need
%   that, since they copy an arc each time that they read it. It holds of any list.

has_own_variables(Input, Variables) :-
    (   Input = automaton(_, Arcs),
        \+ ground(Arcs)
    ->  maplist(term_variables, [Variables|Arcs], Lists),
        append(Lists, Each),
        term_variables(Each, Distinct),
        same_length(Each, Distinct)
    ;   true
    ).

%!  input_size(+Input, -Size:nonneg) is det.
%
%   No path has more tokens.

input_size(Input, Size) :-
    ( Input = automaton(States, _) -> Size is States-1 ; length(Input, Size) ).
