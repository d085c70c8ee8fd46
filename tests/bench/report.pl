:- module(report,
          [ heading/2,                  % +Format, +Arguments
            note/2,                     % +Format, +Arguments
            figure/3,                   % +Label, +Quantity, +Target
            comparison/4,               % +Label, +Seconds, +YardstickSeconds, +Target
            slowdown/4,                 % +Label, +Seconds, +YardstickSeconds, +Target
            measured/2,                 % +Label, :Goal
            quantity_text/2             % +Quantity, -Text
          ]).

/** <module> Prints figures beside their targets

A label is text or Format-Arguments. A quantity is seconds(N), megabytes(N), times(N), as_long(N)
or power(N). A target is at_least(N), at_most(N) or `none`, in the unit of its quantity.
*/

:- meta_predicate measured(+, 0).

heading(Format, Arguments) :- format("~n~@~n", [format(Format, Arguments)]).

note(Format, Arguments) :- format("  ~@~n", [format(Format, Arguments)]).

figure(Label, Quantity, Target) :- row(Label, "", Quantity, Target).

%!  comparison(+Label, +Seconds, +YardstickSeconds, +Target) is det.
%!  slowdown(+Label, +Seconds, +YardstickSeconds, +Target) is det.
%
%   Prints both times, and how many times faster the first is, or how many times as long.

comparison(Label, Seconds, Yardstick, Target) :-
    Ratio is Yardstick/Seconds,
    times_row(Label, Seconds, Yardstick, times(Ratio), Target).

slowdown(Label, Seconds, Yardstick, Target) :-
    Ratio is Seconds/Yardstick,
    times_row(Label, Seconds, Yardstick, as_long(Ratio), Target).

%!  measured(+Label, :Goal) is det.
%
%   Goal prints a row. If it runs out of memory, the row says so.

measured(Label, Goal) :-
    catch(Goal, error(resource_error(What), _),
          ( label_text(Label, Name), note("~w~t~30|out of memory (~w): MISSED", [Name, What]) )).

label_text(Label, Name) :-
    ( Label = Format-Arguments -> format(string(Name), Format, Arguments) ; Name = Label ).

times_row(Label, Seconds, Yardstick, Quantity, Target) :-
    quantity_text(seconds(Seconds), Ours),
    quantity_text(seconds(Yardstick), Theirs),
    format(string(Times), "~w against ~w", [Ours, Theirs]),
    row(Label, Times, Quantity, Target).

row(Label, Detail, Quantity, Target) :-
    label_text(Label, Name),
    quantity_text(Quantity, Text),
    format("  ~w~t~30|~w~t~w~72|~@~n", [Name, Detail, Text, verdict(Target, Quantity)]),
    flush_output.

verdict(none, _) :- !.
verdict(Target, Quantity) :-
    Target =.. [Kind, Bound],
    Quantity =.. [Unit, Value],
    Wanted =.. [Unit, Bound],
    quantity_text(Wanted, Text),
    bound(Kind, Test, Sign),
    ( call(Test, Value, Bound) -> Verdict = met ; Verdict = 'MISSED' ),
    format("   target ~w ~w: ~w", [Sign, Text, Verdict]).

bound(at_least, >=, >=).
bound(at_most, =<, <=).

%!  quantity_text(+Quantity, -Text:string) is det.

quantity_text(Quantity, Text) :-
    scaled(Quantity, Format, Value),
    (   ( Value >= 100 ; Value =:= round(Value) )
    ->  Decimals = 0
    ;   ( Value >= 10 -> Decimals = 1 ; Decimals = 2 )
    ),
    format(string(Text), Format, [Decimals, Value]).

scaled(seconds(N), "~*f s", N) :- N >= 1, !.
scaled(seconds(N), "~*f ms", Value) :- N >= 0.001, !, Value is N*1000.
scaled(seconds(N), "~*f us", Value) :- Value is N*1000000.
scaled(megabytes(N), "~*f MB", N).
scaled(times(N), "~*fx", N).
scaled(as_long(N), "~*fx as long", N).
scaled(power(N), "n^~*f", N).
