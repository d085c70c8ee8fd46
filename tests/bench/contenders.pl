:- module(contenders,
          [ pp_seconds/3,               % +Contender, +PPs, -Seconds
            pp_tokens/2,                % +PPs, -Count
            baseline_semantics/3        % :NonTerminal, +Words, -Readings
          ]).
:- use_module(library(packsem)).
:- use_module(examples(grammars/pp_attachment)).
:- use_module(native).
:- use_module(prolog_baseline).
:- use_module(tabled_pp).
:- use_module(timing).

/** <module> The ways to analyse "I saw a man (on a hill)^n", timed with their grammars compiled
*/

:- meta_predicate baseline_semantics(//, +, -).

%!  pp_seconds(+Contender, +PPs, -Seconds) is det.
%
%   The contenders `packsem`, `baseline` and `tabling` build semantics. `forest`, which is our
%   parser inside C++, and `marpa` build only a forest.

pp_seconds(marpa, PPs, Seconds) :-
    !,
    marpa_seconds(PPs, Seconds).
pp_seconds(forest, PPs, Seconds) :-
    !,
    format(atom(Pattern), "^forest/~d$", [PPs]),
    kernel_seconds(Pattern, [_-Seconds]).
pp_seconds(packsem, PPs, Seconds) :-
    !,
    analysis_seconds(packsem, PPs, Seconds).
pp_seconds(Contender, PPs, Seconds) :-
    yardstick_seconds(analysis_seconds(Contender, PPs, Seconds), Seconds).

analysis_seconds(Contender, PPs, Seconds) :-
    pp_sentence(0, Shortest),
    once(analyse(Contender, Shortest)),
    pp_sentence(PPs, Words),
    cpu_seconds(analyse(Contender, Words), Seconds).

analyse(packsem, Words) :-
    packed_semantics(s(_, _, _), Words, _).
analyse(baseline, Words) :-
    baseline_semantics(pp_attachment:s(_, _, _), Words, _).
analyse(tabling, Words) :-
    once(phrase(tabled_pp:s(_, _, _), Words)),
    abolish_module_tables(tabled_pp).

pp_tokens(PPs, Count) :-
    pp_sentence(PPs, Words),
    length(Words, Count).

%!  baseline_semantics(:NonTerminal, +Words, -Readings) is semidet.

baseline_semantics(NonTerminal, Words, Readings) :-
    baseline_forest(NonTerminal, Words, Root),
    baseline_pack(Root, _, Readings).
