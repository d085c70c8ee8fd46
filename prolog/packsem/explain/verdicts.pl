:- module(packsem_verdicts,
          [ report_rows/2,              % +Subject, -Rows
            print_report/1              % +Subject
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/native').
:- use_module('../goals/refusals').
:- use_module('../parse/strategy').
:- use_module('../query/counting').
:- use_module('../query/readings').
:- use_module('../query/triggers').
:- use_module(excerpts).
:- use_module(report).

/** <module> packed_report/1,2: on a grammar, or on what happened to one sentence */

%!  report_rows(+Subject, -Rows:list) is det.
%
%   Subject is Module:NonTerminal or Module:phrase(NonTerminal, Tokens).

report_rows(Subject, Rows) :-
    (   sentence(Subject, Start, Tokens)
    ->  sentence_rows(Start, Tokens, _, Rows)
    ;   grammar_rows(Subject, Rows)
    ).

sentence(Module:Subject, Start, Tokens) :-
    nonvar(Subject),
    Subject = phrase(NonTerminal, Tokens),
    strip_module(Module:NonTerminal, Home, Body),
    Start = Home:Body.

% Candidates is the number of readings before the goals that wait for them.
sentence_rows(Start, Tokens, Candidates, [method(Name), readings(Count), alternatives(Size)|Causes]) :-
    parse_sentence(pack, Start, Tokens, [], Outcome, Method-Passed),
    functor(Method, Name, _),
    (   Outcome = packed(_, Waiting, Readings)
    ->  count(Readings, Candidates),
        query(Readings, [], 0, Query, _),
        sizes(Query, Sizes),
        arg(5, Sizes, Size),
        count_after(Waiting, Readings, Candidates, Count)
    ;   Candidates-Count-Size = 0-0-0
    ),
    length(Tokens, Length),
    findall(Cause, sentence_cause(Method, Passed, Length, Cause), Causes).

count_after(Waiting, Readings, Candidates, Count) :-
    (   Waiting = any(GoalLists)
    ->  Readings = dEnv(_, _, [Trigger|_]),
        call_on_reading(Trigger, GoalLists),
        count(Readings, Count)
    ;   Count = Candidates
    ).

sentence_cause(Method, _, Length, cases(Text, Cases)) :-
    arg(1, Method, Causes),
    is_list(Causes),
    costliest_first(Causes, Sorted),
    member(Culprit-Cases, Sorted),
    Cases > Length,
    culprit_text(Culprit, Text).
sentence_cause(_, Passed, _, not_followed(Kind, Text)) :-
    member(interpreter-passes(Why), Passed),
    Why =.. [Kind, Culprit],
    culprit_text(Culprit, Text).

%!  print_report(+Subject) is det.

print_report(Subject) :-
    (   sentence(Subject, Start, Tokens)
    ->  sentence_rows(Start, Tokens, Candidates, Rows),
        length(Tokens, Length),
        print_sentence(Rows, Candidates, Start, Length)
    ;   grammar_causes(Subject, Causes),
        grammar_rows(Subject, Rows),
        verdict(Causes, Verdict),
        format("~w~n", [Verdict]),
        maplist(print_cause, Causes),
        print_values(Rows, Causes)
    ).

verdict(Causes, Verdict) :-
    (   \+ current_prolog_flag(occurs_check, false)
    ->  Verdict = 'Not packed: Prolog runs the whole grammar while the flag occurs_check is set.'
    ;   member(Need-Verdict,
               [ state-'Not packed: Prolog runs the whole grammar once a sentence reaches such state.',
                 constraint-'Not packed: once a constraint stays open, each reading is kept apart.',
                 enumerated(_)-'Not packed: Prolog enumerates the readings of the phrases named below.',
                 whole(_)-'Not packed: time grows with the readings of the phrases named below.',
                 passed_down-'Perhaps not packed: a phrase is parsed again for each value that is passed down \c
                              to these goals. packed_report(phrase(NonTerminal, Tokens)) tries a sentence.',
                 waits-'Packed, but counting has to run a goal on each reading.',
                 walk-'Packed, as long as these goals have few intermediate values. \c
                       packed_report(phrase(NonTerminal, Tokens)) tries a sentence.'
               ]),
        memberchk(cause(Need, _, _, _), Causes)
    ->  true
    ;   Verdict = 'Packed: no goal looks deep into a packed term.'
    ).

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
            'Write a cut inside a branch as a condition, if it need not commit what comes before. \c
             A wrapper, det/1 or a moded table has the same effect.').
explanation(passed_down, "looks into what is passed down as", [],
            'Run it after the recursion has returned, or pass down only the part that it needs.').
explanation(waits, "is postponed, and may fail", [],
            'Try without packed_pure/1, or say det(Name/Arity) if it has exactly one solution.').
explanation(whole(Indicator), "may need, for ~q, all of", [Indicator],
            'If it has exactly one solution on every reading, say packed_pure(det(Name/Arity)).').
explanation(walk, "walks", [],
            'If its results vary too much, run it on the chosen readings, or postpone it with packed_pure/1.').

% Arithmetic and text need their inputs, which mostly have few values.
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

print_sentence([method(Method), readings(Count), alternatives(Size)|Events], Candidates, Start, Length) :-
    method_text(Method, By),
    (   max(Count, Candidates) =< 1
    ->  ( Count =:= 0 -> Found = no ; Found = one ),
        format("Nothing to pack: ~w found ~w reading.~n", [By, Found])
    ;   ( Method == prolog ; Size >= Candidates, Candidates >= 100 )
    ->  format("Not packed by ~w: ~D readings took ~D alternatives.~n", [By, Count, Size]),
        print_causes(Start)
    ;   Size > max(1000, Length**3)
    ->  format("Poorly packed by ~w: ~D readings took ~D alternatives, which is many for ~D tokens.~n",
               [By, Count, Size, Length]),
        print_causes(Start)
    ;   format("Packed by ~w: ~D readings in ~D alternatives.~n", [By, Count, Size])
    ),
    (   Count =:= Candidates
    ->  true
    ;   format("Before the goals that wait for a whole reading, there were ~D.~n", [Candidates])
    ),
    maplist(print_event, Events).

print_causes(Start) :-
    grammar_causes(Start, Causes),
    maplist(print_cause, Causes).

method_text(prolog, 'Prolog').
method_text(chart, 'the chart').
method_text(interpreter, 'the interpreter').

print_event(cases(Text, Cases)) :-
    format("~w told ~D cases apart.~n", [Text, Cases]).
print_event(not_followed(Kind, Text)) :-
    format("The interpreter could not follow ~w (~w).~n", [Text, Kind]).
