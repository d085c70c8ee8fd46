:- module(report,
          [ heading/1,                  % +Subject
            heading/2,                  % +Subject, +Yardstick
            note/2,                     % +Format, +Arguments
            figure/3,                   % +Label, +Quantity, +Target
            comparison/4,               % +Label, +Seconds, +YardstickSeconds, +Target
            slowdown/4,                 % +Label, +Seconds, +YardstickSeconds, +Target
            timed_slowdown/4,           % +Label, :Goal, :Yardstick, +Target
            measured/2,                 % +Label, :Goal
            record_row/1,               % +Row
            target_text/3,              % +Target, +Quantity, -Text
            quantity_text/2             % +Quantity, -Text
          ]).
:- use_module(timing).

/** <module> Prints figures beside their targets, and records them for tables.pl

A subject, a yardstick or a label is text or Format-Arguments. A quantity is seconds(N),
megabytes(N), times(N), as_long(N) or power(N). A target is at_least(N), at_most(N) or `none`, in
the unit of its quantity.
*/

:- meta_predicate measured(+, 0), timed_slowdown(+, 0, 0, +).

%!  heading(+Subject) is det.
%!  heading(+Subject, +Yardstick) is det.
%
%   Says what the next rows measure, and against what.

heading(Subject) :-
    heading(Subject, "").

heading(Subject, Yardstick) :-
    maplist(label_text, [Subject, Yardstick], [Ours, Theirs]),
    nb_setval(report_heading, Ours-Theirs),
    ( Theirs == "" -> format("~n~w~n", [Ours]) ; format("~n~w, against ~w~n", [Ours, Theirs]) ).

note(Format, Arguments) :- format("  ~@~n", [format(Format, Arguments)]).

figure(Label, Quantity, Target) :- row(Label, none, Quantity, Target).

%!  comparison(+Label, +Seconds, +YardstickSeconds, +Target) is det.
%!  slowdown(+Label, +Seconds, +YardstickSeconds, +Target) is det.
%
%   Prints both times, and how many times faster the first is, or how many times as long.

comparison(Label, Seconds, Yardstick, Target) :-
    Ratio is Yardstick/Seconds,
    row(Label, Seconds-Yardstick, times(Ratio), Target).

slowdown(Label, Seconds, Yardstick, Target) :-
    Ratio is Seconds/Yardstick,
    row(Label, Seconds-Yardstick, as_long(Ratio), Target).

%!  timed_slowdown(+Label, :Goal, :Yardstick, +Target) is det.
%
%   As slowdown/4 on the times of two goals, after a first call that compiles their grammars.

timed_slowdown(Label, Goal, Yardstick, Target) :-
    measured(Label, ( warm_seconds(Goal, Ours),
                      yardstick_seconds(warm_seconds(Yardstick, Theirs), Theirs),
                      slowdown(Label, Ours, Theirs, Target) )).

warm_seconds(Goal, Seconds) :-
    \+ \+ Goal,
    cpu_seconds(Goal, Seconds).

%!  measured(+Label, :Goal) is det.
%
%   Goal prints a row. If it runs out of memory or fails, the row says so.

measured(Label, Goal) :-
    (   catch(Goal, error(resource_error(What), _), missing(Label, "out of memory (~w)"-[What]))
    ->  true
    ;   missing(Label, "no result")
    ).

missing(Label, Why) :-
    maplist(label_text, [Label, Why], [Name, Text]),
    note("~w~t~40|~w: MISSED", [Name, Text]),
    task(Name, Task, _),
    record_row(missing(Task, Text)).

label_text(Label, Text) :-
    ( Label = Format-Arguments -> format(string(Text), Format, Arguments) ; Text = Label ).

task(Name, Task, Yardstick) :-
    nb_getval(report_heading, Subject-Yardstick),
    format(string(Task), "~w: ~w", [Subject, Name]).

row(Label, Times, Quantity, Target) :-
    label_text(Label, Name),
    (   Times = Ours-Theirs
    ->  maplist(quantity_text, [seconds(Ours), seconds(Theirs)], Texts),
        format(string(Detail), "~w against ~w", Texts)
    ;   Detail = ""
    ),
    quantity_text(Quantity, Text),
    target_text(Target, Quantity, Verdict),
    format("  ~w~t~40|~w~t~w~82|   ~w~n", [Name, Detail, Text, Verdict]),
    flush_output,
    task(Name, Task, Yardstick),
    record_row(row(Task, Yardstick, Times, Quantity, Target)).

%!  record_row(+Row) is det.
%
%   Adds Row to the file that tests/bench/run gives to tables.pl.

record_row(Row) :-
    (   getenv('PACKSEM_BENCH_ROWS', File)
    ->  setup_call_cleanup(open(File, append, Out), format(Out, "~q.~n", [Row]), close(Out))
    ;   true
    ).

%!  target_text(+Target, +Quantity, -Text:string) is det.

target_text(none, _, Text) =>
    Text = "".
target_text(Target, Quantity, Text) =>
    Target =.. [Kind, Bound],
    Quantity =.. [Unit, Value],
    Wanted =.. [Unit, Bound],
    quantity_text(Wanted, Shown),
    bound(Kind, Test, Words),
    ( call(Test, Value, Bound) -> Verdict = met ; Verdict = 'MISSED' ),
    format(string(Text), "~w ~w: ~w", [Words, Shown, Verdict]).

bound(at_least, >=, 'at least').
bound(at_most, =<, 'at most').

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
scaled(as_long(N), "~*fx", N).
scaled(power(N), "n^~*f", N).
