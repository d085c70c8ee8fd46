% Prints the rows that report.pl has recorded as Markdown tables. Given a second file, from
% another checkout, it prints how the times of the two compare, and fails if any has grown by more
% than a tenth.

:- use_module(library(readutil)).
:- use_module(report).
:- initialization(main, main).

main([File]) :-
    read_file_to_terms(File, Rows, []),
    forall(table(Title, Columns, Cells, Row),
           ( findall(Cells, ( member(Recorded, Rows), call(Row, Recorded) ), Lines),
             print_table(Title, Columns, Lines)
           )).
main([File, OtherFile]) :-
    maplist(best_times, [File, OtherFile], [Ours, Theirs]),
    findall([Task, New, Old, Shown, Verdict],
            ( member(Task-Seconds, Ours),
              memberchk(Task-Other, Theirs),
              Ratio is Seconds/Other,
              maplist(quantity_text, [seconds(Seconds), seconds(Other), as_long(Ratio)],
                      [New, Old, Shown]),
              ( Ratio > 1.1 -> Verdict = 'SLOWER' ; Verdict = '' )
            ),
            Compared),
    findall([Task, none, Old, '', 'SLOWER'],
            ( member(Task-Other, Theirs),
              \+ memberchk(Task-_, Ours),
              quantity_text(seconds(Other), Old)
            ),
            Lost),
    append(Compared, Lost, Lines),
    print_table("Against the other checkout", ['Task', 'This', 'Other', 'Times as long', ''],
                Lines),
    ( memberchk([_, _, _, _, 'SLOWER'], Lines) -> halt(1) ; true ).

% table(Title, Columns, Cells, Row): call(Row, Recorded) binds Cells if Recorded belongs here.
table("Where there is much to pack",
      ['Task', packsem, 'Yardstick', 'Its time', 'Times as fast', 'Target'], Cells,
      ratio_cells(times, Cells)).
table("What each job costs",
      ['Task', packsem, 'Yardstick', 'Its time', 'Times as long', 'Target'], Cells,
      ratio_cells(as_long, Cells)).
table("On its own", ['Measure', 'Figure', 'Target'], Cells, figure_cells(Cells)).
table("The paper's Table 1", ['PPs', 'Readings', 'Nodes', 'Paper', packsem], Cells,
      paper_cells(Cells)).

ratio_cells(Unit, [Task, Ours, Yardstick, Theirs, Ratio, Verdict],
            row(Task, Yardstick, Seconds-Other, Quantity, Target)) :-
    functor(Quantity, Unit, 1),
    maplist(quantity_text, [seconds(Seconds), seconds(Other), Quantity], [Ours, Theirs, Ratio]),
    target_text(Target, Quantity, Verdict).

figure_cells([Task, Figure, Verdict], row(Task, _, none, Quantity, Target)) :-
    quantity_text(Quantity, Figure),
    target_text(Target, Quantity, Verdict).
figure_cells([Task, Why, 'MISSED'], missing(Task, Why)).

paper_cells(Cells, paper(_, _, Cells)).

% Task-Seconds, in the order of measurement.
best_times(File, Best) :-
    read_file_to_terms(File, Rows, []),
    convlist(row_time, Rows, Times),
    findall(Task-Least,
            ( distinct(Task, member(Task-_, Times)),
              aggregate_all(min(Seconds), member(Task-Seconds, Times), Least)
            ),
            Best).

row_time(row(Task, _, Seconds-_, _, _), Task-Seconds).
row_time(row(Task, _, none, seconds(Seconds), _), Task-Seconds).
row_time(paper(Task, Seconds, _), Task-Seconds).
row_time(time(Task, Seconds), Task-Seconds).

print_table(Title, Columns, Lines) :-
    (   Lines == []
    ->  true
    ;   format("~n## ~w~n~n", [Title]),
        print_line(Columns),
        forall(member(_, Columns), write('|---')),
        format("|~n"),
        maplist(print_line, Lines)
    ).

print_line(Cells) :-
    forall(member(Cell, Cells), format("| ~w ", [Cell])),
    format("|~n").
