:- module(log_plot, [write_log_plot/2]).
:- use_module(library(aggregate)).
:- use_module(library(lists)).
:- use_module(report).

/** <module> Draws time against sentence length as SVG, with both axes logarithmic
*/

%!  write_log_plot(+File, +Series:list) is det.
%
%   Each of Series is series(Label, Colour, Dashes, Points), with points Tokens-Seconds.

write_log_plot(File, Series) :-
    findall(Point, (member(series(_, _, _, Points), Series), member(Point, Points)), All),
    aggregate_all(r(min(X), max(X), min(Y), max(Y)), member(X-Y, All), r(X0, X1, Y0, Y1)),
    Low is floor(log10(Y0)),
    High is ceiling(log10(Y1)),
    Left is log10(X0)-0.05,
    Right is log10(X1)+0.05,
    setup_call_cleanup(open(File, write, Out),
                       format(Out, "~@", [picture(axes(Left, Right, Low, High), Series)]),
                       close(Out)).

picture(Axes, Series) :-
    format('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 780 440" \c
            font-family="sans-serif" font-size="13">~n\c
            <title>Time against sentence length, for PP attachment</title>~n\c
            <rect width="780" height="440" fill="white"/>~n'),
    grid(Axes),
    forall(nth1(Row, Series, One), curve(Axes, Row, One)),
    format('</svg>~n').

x_of(axes(Left, Right, _, _), Tokens, X) :- X is 80+460*(log10(Tokens)-Left)/(Right-Left).

y_of(axes(_, _, Low, High), Seconds, Y) :- Y is 385-365*(log10(Seconds)-Low)/(High-Low).

grid(Axes) :-
    Axes = axes(Left, Right, Low, High),
    forall(( between(Low, High, Power), Seconds is 10.0**Power ),
           ( y_of(Axes, Seconds, Y),
             line([80-Y, 540-Y], '#ddd', none, 1),
             quantity_text(seconds(Seconds), Label),
             text(72, Y+4, end, Label) )),
    forall(( member(Tokens, [5, 10, 20, 50, 100, 200, 500]),
             log10(Tokens) >= Left, log10(Tokens) =< Right ),
           ( x_of(Axes, Tokens, X),
             line([X-20, X-385], '#ddd', none, 1),
             text(X, 403, middle, Tokens) )),
    text(310, 428, middle, 'Words in "I saw a man on a hill on a hill ..."').

curve(Axes, Row, series(Label, Colour, Dashes, Points)) :-
    findall(X-Y,
            ( member(Tokens-Seconds, Points), x_of(Axes, Tokens, X), y_of(Axes, Seconds, Y) ),
            Places),
    line(Places, Colour, Dashes, 2),
    forall(member(X-Y, Places),
           format('<circle cx="~1f" cy="~1f" r="3" fill="~w"/>~n', [X, Y, Colour])),
    Legend is 10+24*Row,
    line([556-Legend, 586-Legend], Colour, Dashes, 2),
    text(594, Legend+4, start, Label).

line(Places, Colour, Dashes, Width) :-
    format('<polyline points="~@" fill="none" stroke="~w" stroke-dasharray="~w" \c
            stroke-width="~d"/>~n',
           [forall(member(X-Y, Places), format("~1f,~1f ", [X, Y])), Colour, Dashes, Width]).

text(X, Y, Anchor, Text) :-
    format('<text x="~1f" y="~1f" text-anchor="~w">~w</text>~n', [X, Y, Anchor, Text]).
