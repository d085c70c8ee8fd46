:- module(test_montague, []).
:- use_module(library(aggregate)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- load_files(montague:'../../../examples/montague', []).

/** <module> What examples/montague.pl prints, against counts that are made without the library */

printed(Words, Lines) :-
    with_output_to(string(Output), montague:main(Words)),
    split_string(Output, "\n", "", Lines).

:- table attachments/3.

% The ways in which each phrase of Words fits one of Hosts or an earlier noun, with no crossing.
attachments(_, [], 1).
attachments([Host|Outer], [Preposition,a,Noun|Words], Count) :-
    montague:word_sort(Noun, Sort),
    aggregate_all(sum(Inside*After),
                  ( append(_, [Chosen|Open], [Host|Outer]),
                    once(montague:fits(Preposition, Chosen, Sort)),
                    append(Own, Later, Words),
                    attachments([Sort], Own, Inside),
                    attachments([Chosen|Open], Later, After)
                  ),
                  Count).

:- begin_tests(montague).

% The 29th Catalan number.
test(every_step_keeps_all_readings, Lines == [ "Parsed: 1,002,242,216,651,368",
                                               "Reduced: 1,002,242,216,651,368",
                                               "Flattened: 1,002,242,216,651,368", Sorted ]) :-
    montague:long_sentence([a,woman,saw,a,man|Words]),
    attachments([person, event], Words, Count),
    format(string(Sorted), "Well sorted: ~D", [Count]),
    printed([], All),
    length(Lines, 4),
    append(Lines, _, All).
test(the_one_sensible_reading,
     Lines == [ "Well sorted: 1",
                "The first: [isa(A,man),rel(agent,B,A),isa(B,saw),isa(C,dog),rel(theme,B,C),\c
                 isa(D,telescope),rel(with,B,D)]",
                "" ]) :-
    printed([a,man,saw,a,dog,with,a,telescope], ["Parsed: 2", _, _|Lines]).
test(no_sensible_reading, Lines == ["Well sorted: 0", ""]) :-
    printed([a,dog,saw,a,man], ["Parsed: 1", _, _|Lines]).

:- end_tests(montague).
