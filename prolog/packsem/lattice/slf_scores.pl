:- module(packsem_lattice_slf_scores,
          [ scales/3,                   % +Header, +Options, -Scales
            link_weight/6               % +Scales, +Line, +Word, +Own, +Entered, -Weight
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(option)).
:- use_module(faults).
:- set_prolog_flag(optimise, true).

/** <module> The weight of a link in HTK's Standard Lattice Format

As in HTK, a link weighs acscale*a + lmscale*l + prscale*r, plus wdpenalty unless its word is
!NULL. The scores are logarithms to the header's `base`, which does not apply to the penalty.
*/

%!  scales(+Header:assoc, +Options:list, -Scales) is det.

scales(Header, Options, scales(Base, Acoustic, Language, NGram, Pronunciation, Penalty)) :-
    log_base(Header, Base),
    maplist(setting(Header, Options), [acscale, lmscale, ngscale, prscale, wdpenalty],
            [1, 1, none, 1, 0], [Acoustic, Language, NGram, Pronunciation, Penalty]).

setting(Header, Options, Name, Default, Value) :-
    Option =.. [Name, Value],
    (   option(Option, Options)
    ->  true
    ;   get_assoc(Name, Header, _-Value)
    ->  true
    ;   Value = Default
    ).

% Base is the factor that makes a score a natural logarithm. For HTK, base=1 is the default.
log_base(Header, Base) :-
    ( get_assoc(base, Header, Line-Given) -> true ; Given = 1 ),
    (   Given =:= 1
    ->  Base = 1
    ;   Given =:= 0
    ->  Base = probabilities
    ;   Given > 0
    ->  Base is log(Given)
    ;   fault(Line, base(Given))
    ).

%!  link_weight(+Scales, +Line, +Word:atom, +Own, +Entered, -Weight:number) is semidet.
%
%   Own and Entered are the labels of a link and of the node that it enters. Fails if a
%   probability is 0.

link_weight(Scales, Line, Word, Own, Entered, Weight) :-
    catch(weight(Scales, Line, Word, Own, Entered, Weight), error(evaluation_error(_), _),
          fault(Line, weight)).

weight(Scales, Line, Word, Own, Entered, Weight) :-
    ( Word == '!NULL' -> Penalty = 0 ; arg(6, Scales, Penalty) ),
    add_scores(Scales, Line, Own, Penalty, Part),
    add_scores(Scales, Line, Entered, Part, Weight).

% Without a scale of its own, which is SRILM's addition, the n-gram score counts only in the
% absence of a general language score.
add_scores(Scales, Line, label(_, A, L, N, R), Weight0, Weight) :-
    Scales = scales(Base, Acoustic, Language, NGram, Pronunciation, _),
    add_score(A, Acoustic, Base, Line, Weight0, Weight1),
    (   NGram \== none
    ->  add_score(L, Language, Base, Line, Weight1, Weight2),
        add_score(N, NGram, Base, Line, Weight2, Weight3)
    ;   var(L)
    ->  add_score(N, Language, Base, Line, Weight1, Weight3)
    ;   add_score(L, Language, Base, Line, Weight1, Weight3)
    ),
    add_score(R, Pronunciation, Base, Line, Weight3, Weight).

add_score(Score, Scale, Base, Line, Weight0, Weight) :-
    (   var(Score)
    ->  Weight = Weight0
    ;   Base \== probabilities
    ->  Weight is Weight0 + Scale*Score*Base
    ;   Score < 0
    ->  fault(Line, negative_probability(Score))
    ;   Score > 0,
        Weight is Weight0 + Scale*log(Score)
    ).
