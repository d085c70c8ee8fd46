:- use_module(library(packsem)).
:- use_module(examples(grammars/pp_attachment)).
:- use_module(bench(contenders)).
:- use_module(bench(report)).
:- initialization(main, main).

% The paper's times in milliseconds, on a 168 MHz Sun Ultra-2.
paper(2, 4).
paper(4, 16).
paper(6, 48).
paper(8, 114).
paper(10, 220).
paper(12, 430).
paper(14, 730).
paper(16, 1140).

main(_) :-
    heading("Table 1 of Doerre (1997). Our times include parsing."),
    columns(['PPs', readings, nodes, paper, packsem]),
    forall(paper(PPs, Milliseconds), row(PPs, Milliseconds)).

row(PPs, Milliseconds) :-
    pp_sentence(PPs, Words),
    packed_semantics(s(_, _, _), Words, Readings),
    packed_count(Readings, Count),
    parse_forest(s(_, _, _), Words, forest(_, Nodes)),
    length(Nodes, Size),
    pp_seconds(packsem, PPs, Seconds),
    quantity_text(seconds(Seconds), Ours),
    format(string(Paper), "~d ms", [Milliseconds]),
    format(string(Shown), "~D", [Count]),
    Cells = [PPs, Shown, Size, Paper, Ours],
    columns(Cells),
    format(string(Task), "Table 1: ~d PPs", [PPs]),
    record_row(paper(Task, Seconds, Cells)).

columns(Values) :- format("~t~w~5|~t~w~14+~t~w~8+~t~w~10+~t~w~10+~n", Values).
