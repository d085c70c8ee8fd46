:- module(packsem_grammar_report,
          [ print_grammar_report/1,     % +Start
            print_causes/1              % +Start
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../parse/strategy').
:- use_module(causes).
:- use_module(excerpts).

/** <module> The printed report on a grammar: a verdict, and each goal in the way with a remedy */

%!  print_grammar_report(+Start) is det.
%!  print_causes(+Start) is det.
%
%   Start is Module:Body. The second leaves out the verdict.

print_grammar_report(Start) :-
    grammar_causes(Start, Causes),
    grammar_rows(Start, Rows),
    verdict(Causes, Verdict),
    format("~w~n", [Verdict]),
    maplist(print_cause, Causes),
    print_values(Rows, Causes).

print_causes(Start) :-
    grammar_causes(Start, Causes),
    maplist(print_cause, Causes).

verdict(Causes, Verdict) :-
    (   \+ current_prolog_flag(occurs_check, false)
    ->  Verdict = 'Not packed: Prolog runs the whole grammar while the flag occurs_check is set.'
    ;   member(Need, [state, constraint]),
        memberchk(cause(Need, _, _, _), Causes)
    ->  Why =.. [Need, _],
        once(next_method(interpreter, Why, Method)),
        method_verdict(Method, Verdict)
    ;   need_verdict(Need, Verdict),
        memberchk(cause(Need, _, _, _), Causes)
    ->  true
    ;   Verdict = 'Packed: no goal inspects more than a bounded part of a packed term.'
    ).

% For the method that takes over when the interpreter gives up.
method_verdict(prolog(_),
               'Not packed: Prolog runs the whole grammar once a sentence reaches such a goal.').
method_verdict(chart(_), 'Not packed: once a constraint stays open, each reading is kept apart.').

% The first that applies is the verdict, so the worst comes first.
need_verdict(enumerated(_),
             'Not packed: Prolog enumerates the readings of the phrases named below.').
need_verdict(whole(_), 'Not packed: time grows with the readings of the phrases named below.').
need_verdict(passed_down,
             'Perhaps not packed: a phrase is parsed again for each value that is passed down to \c
              these goals. packed_report(phrase(NonTerminal, Tokens)) tries a sentence.').
need_verdict(unified,
             'Perhaps not packed: unifying two results is slow if both have very many values. \c
              packed_report(phrase(NonTerminal, Tokens)) tries a sentence.').
need_verdict(postponed, 'Packed, but counting has to run a goal on each reading.').
need_verdict(walk,
             'Packed, as long as these goals have few intermediate values. \c
              packed_report(phrase(NonTerminal, Tokens)) tries a sentence.').

print_cause(cause(Need, Goal, Location, Arguments)) :-
    print_place(Location, Goal),
    explanation(Need, Format, Values, Remedy),
    format(Format, Values),
    (   Arguments = [Name-Position|Others]
    ->  format(" argument ~d of ~q", [Position, Name]),
        length(Others, More),
        ( More > 0 -> format(" and ~d more", [More]) ; true )
    ;   true
    ),
    format(".~n    ~w~n", [Remedy]).

print_place(Location, Goal) :-
    ( Location = File:Line -> format("~w:~d: ", [File, Line]) ; true ),
    term_text(Goal, 8, Text),
    format("~s ", [Text]).

explanation(state, "uses state that backtracking undoes", [],
            'Thread it through an argument, or keep it with b_setval/2.').
explanation(constraint, "posts a constraint", [],
            'Test the values once they are known, or post it on the packed result.').
explanation(enumerated(Indicator), "has Prolog run ~q and all below it", [Indicator],
            'It is wrapped, protected, declared det/1 or has a moded table. Do without that, or \c
             call the ambiguous phrases from outside it.').
explanation(passed_down, "inspects what is passed down as", [],
            'Run it after the recursion has returned, or pass down only the part that it needs.').
explanation(unified, "unifies two results, starting with", [],
            'Compare a few features of them, or unify them on the chosen readings.').
explanation(postponed, "is postponed, and may fail", [],
            'Try without packed_pure/1, or say det(Name/Arity) if it has exactly one solution.').
explanation(whole(Indicator), "may need, for ~q, all of", [Indicator],
            'If it has exactly one solution on every reading, say packed_pure(det(Name/Arity)).').
explanation(walk, "walks", [],
            'If its results vary too much, run it on the chosen readings, or postpone it with \c
             packed_pure/1.').

% Arithmetic and text need their inputs whole. Those mostly have few values, so such a goal is
% named but does not change the verdict.
print_values(Rows, Causes) :-
    findall(Location-Goal,
            ( member(argument(_, _, unpacked(Goal, Location)), Rows),
              \+ memberchk(cause(_, _, Location, _), Causes)
            ),
            All),
    sort(1, @<, All, Distinct),
    forall(member(Location-Goal, Distinct),
           ( print_place(Location, Goal),
             format("costs one chart entry for each value of its inputs.~n")
           )).
