:- module(packsem_chart_prefixes,
          [ after_prefix/4,             % +Variant, +Job, +Prefix, -Outcome
            furthest_failure/4          % +Variant, +Job, +MayBeExact, -Outcome
          ]).
:- use_module(library(lists)).
:- use_module('../core/native_chart').
:- use_module('../goals/chart_goals').
:- use_module('../grammar/cache').
:- use_module('../grammar/summary').

/** <module> Asks the chart what can follow the beginning of a sentence */

%!  after_prefix(+Variant, +Job, +Prefix:list, -Outcome) is det.
%
%   Outcome is as from tokens_after_prefix/3, for the Variant of the grammar. The chart works at
%   the level that passes all features down, so that agreement counts at once.

after_prefix(Variant, job(_, Module:Body, _, _, _, Settings), Prefix, Outcome) :-
    copy_term(Body, Copy, _),
    compiled_grammar(Module, Copy, Variant, Grammar, entry(_, Start, _, _, _)),
    start_effects(Module:Body, Effects),
    ( memberchk(lasting, Effects) -> HasEffects = true ; HasEffects = false ),
    ParseJob = parse_job(Grammar, 1, Input, call(Start, [], [], [], [], []), Settings),
    findall(Found, ( open_prefix(Prefix, Input), tokens_after_prefix(ParseJob, HasEffects, Found) ),
            [Outcome]).

%!  furthest_failure(+Variant, +Job, +MayBeExact:boolean, -Outcome) is det.
%
%   Outcome is failure(Position, next(List, IsExact)) for the longest prefix of the job's tokens
%   that can go on, or gives_up(Why).

furthest_failure(Variant, Job, WasExact, Outcome) :-
    arg(3, Job, Tokens),
    length(Tokens, Length),
    viable_prefix(Variant, Job, Length, Length, WasExact, Outcome).

% No prefix longer than Most can go on.
viable_prefix(Variant, Job, Length, Most, WasExact, Outcome) :-
    arg(3, Job, Tokens),
    length(Prefix, Length),
    append(Prefix, After, Tokens),
    after_prefix(Variant, Job, Prefix, Found),
    (   Found = next(List, IsExact0, Furthest)
    ->  ( WasExact == true -> IsExact = IsExact0 ; IsExact = false ),
        (   List == [],
            Length > 0
        ->  Shorter is Length-1,
            Guess is min(Furthest, Shorter),
            viable_prefix(Variant, Job, Guess, Shorter, IsExact, Outcome)
        ;   Length < Most,                  % a word of several tokens has no items inside it
            After = [Token|_],
            member(token(Offered, _), List),
            Offered == Token
        ->  Longer is Length+1,
            viable_prefix(Variant, Job, Longer, Most, IsExact, Outcome)
        ;   Outcome = failure(Length, next(List, IsExact))
        )
    ;   Outcome = Found
    ).
