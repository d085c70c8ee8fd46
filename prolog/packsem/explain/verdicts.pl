:- module(packsem_verdicts,
          [ report_rows/2,              % +Subject, -Rows
            print_report/1              % +Subject
          ]).
:- use_module(causes).
:- use_module(grammar_report).
:- use_module(sentence_report).

/** <module> packed_report/1,2: on a grammar, or on what happened to one sentence */

%!  report_rows(+Subject, -Rows:list) is det.
%!  print_report(+Subject) is det.
%
%   Subject is Module:NonTerminal or Module:phrase(NonTerminal, Tokens).

report_rows(Subject, Rows) :-
    (   sentence(Subject, Start, Tokens)
    ->  sentence_rows(Start, Tokens, Rows)
    ;   grammar_rows(Subject, Rows)
    ).

print_report(Subject) :-
    (   sentence(Subject, Start, Tokens)
    ->  print_sentence_report(Start, Tokens)
    ;   print_grammar_report(Subject)
    ).

sentence(Module:Subject, Home:Body, Tokens) :-
    nonvar(Subject),
    Subject = phrase(NonTerminal, Tokens),
    strip_module(Module:NonTerminal, Home, Body).
