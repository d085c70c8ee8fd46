:- module(packsem_restriction,
          [ restricted_lattice/4        % +Lattice0, +Longest, +Restriction, -Lattice
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> The paths of a lattice that the options tokens/1 and max_length/1 allow

They are chosen before parsing, so that within/1 measures from the best of those that are left.
*/

%!  restricted_lattice(+Lattice0, +Longest:nonneg, +Restriction, -Lattice) is semidet.
%
%   Lattice0 has been checked, and no path of it has more than Longest tokens. Restriction is
%   fits(Pattern, MaxLength). Lattice has the paths that fit the list or partial list Pattern, token
%   by token, and have at most MaxLength tokens, which may be `none`. Its states are State-Count,
%   with the number of tokens before State.

restricted_lattice(lattice(Start, Finals0, Arcs0), Longest, fits(Pattern, MaxLength),
                   lattice(Start-0, Finals, Arcs)) :-
    '$skip_list'(Least, Pattern, Tail),
    ( MaxLength == none -> true ; Least =< MaxLength ),
    length(Known, Least),
    append(Known, Tail, Pattern),
    compound_name_arguments(Wanted, tokens, Known),
    (   Tail == []
    ->  Most-Beyond = Least-refused
    ;   ( MaxLength == none ; MaxLength >= Longest )
    ->  Most-Beyond = Least-uncounted
    ;   Most-Beyond = MaxLength-refused
    ),
    findall(arc(From-Before, To-After, Tokens, Weight),
            ( member(arc(From, To, Tokens, Weight), Arcs0),
              between(0, Most, Before),
              foldl(counted_token(Wanted, Most, Beyond), Tokens, Before, After)
            ),
            Arcs),
    findall(Final-Count, ( member(Final, Finals0), between(Least, Most, Count) ), Finals).

counted_token(Wanted, Most, Beyond, Token, Before, After) :-
    (   Before < Most
    ->  After is Before+1,
        ( arg(After, Wanted, Known) -> copy_term_nat(Known, Token) ; true )
    ;   Beyond == uncounted,
        After = Before
    ).
