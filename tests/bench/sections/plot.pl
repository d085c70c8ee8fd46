:- use_module(bench(contenders)).
:- use_module(bench(log_plot)).
:- use_module(bench(report)).
:- initialization(main, main).

% In the order of measurement: those that leave much garbage come last.
curve(packsem, 'packsem', '#0072b2', none).
curve(forest, 'packsem, forest only', '#0072b2', '6 4').
curve(marpa, 'libmarpa, forest only', '#009e73', '6 4').
curve(baseline, 'the algorithm in Prolog', '#e69f00', none).
curve(tabling, 'tabled DCG', '#cc79a7', none).

sizes(tabling, [1, 2, 4, 6, 8]) :- !.
sizes(baseline, [1, 2, 4, 8, 16, 32]) :- !.
sizes(_, [1, 2, 4, 8, 16, 32, 64]).

main([File]) :-
    heading("Time against sentence length"),
    findall(series(Label, Colour, Dashes, Points),
            ( curve(Contender, Label, Colour, Dashes),
              sizes(Contender, Sizes),
              maplist(point(Contender), Sizes, Points) ),
            Series),
    file_directory_name(File, Folder),
    make_directory_path(Folder),
    write_log_plot(File, Series),
    note("Wrote ~w", [File]).

point(Contender, PPs, Tokens-Seconds) :-
    pp_tokens(PPs, Tokens),
    pp_seconds(Contender, PPs, Seconds).
