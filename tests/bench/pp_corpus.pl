:- module(pp_corpus, []).

/** <module> The grammar file that is measured if none is given
*/

% The rules are included, because the baseline reads only one module.
term_expansion((:- module(_, _)), []).

:- include(examples(grammars/pp_attachment)).

start(Udrs) --> s(_, Udrs, []).

%!  sentence(-Count, -Words) is multi.
%
%   Words has Count readings.

sentence(Count, Words) :-
    between(1, 10, _),
    member(PPs-Count, [0-1, 2-5, 4-42, 6-429, 8-4862, 10-58786]),
    pp_sentence(PPs, Words).
