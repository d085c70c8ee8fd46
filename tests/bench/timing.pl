:- module(timing,
          [ cpu_seconds/2,              % :Goal, -Seconds
            wall_seconds/2,             % :Goal, -Seconds
            cpu_seconds_once/2,         % :Goal, -Seconds
            yardstick_seconds/2,        % :Measure, -Seconds
            peak_megabytes/1            % -Megabytes
          ]).
:- use_module(library(lists)).
:- use_module(library(readutil)).

/** <module> Measures time and memory
*/

:- meta_predicate cpu_seconds(0, -), wall_seconds(0, -), cpu_seconds_once(0, -),
                  yardstick_seconds(0, -).

%!  cpu_seconds(:Goal, -Seconds) is det.
%!  wall_seconds(:Goal, -Seconds) is det.
%
%   The time of one run of Goal, which must succeed: the median of three batches of 0.1 seconds or
%   more, or shorter ones in a quick run. A Goal that takes over two seconds is run just once.
%   CPU time is that of all threads, so it includes the collection of garbage.

cpu_seconds(Goal, Seconds) :- seconds(statistics(process_cputime), Goal, 1, Seconds).

wall_seconds(Goal, Seconds) :- seconds(get_time, Goal, 1, Seconds).

%!  cpu_seconds_once(:Goal, -Seconds) is det.

cpu_seconds_once(Goal, Seconds) :- batch(statistics(process_cputime), Goal, 1, Seconds).

seconds(Clock, Goal, Runs, Seconds) :-
    batch(Clock, Goal, Runs, Trial),
    ( getenv('PACKSEM_BENCH_QUICK', _) -> Least-Long = 0.02-0.2 ; Least-Long = 0.1-2 ),
    (   Trial > Long
    ->  Seconds = Trial
    ;   Trial*Runs < Least
    ->  More is Runs*min(10, ceiling(1.2*Least/max(Trial*Runs, 1.0e-6))),
        seconds(Clock, Goal, More, Seconds)
    ;   findall(Time, (between(1, 3, _), batch(Clock, Goal, Runs, Time)), Times),
        msort(Times, [_, Seconds, _])
    ).

batch(Clock, Goal, Runs, Seconds) :-
    garbage_collect,
    call(Clock, Start),
    (   forall(between(1, Runs, _), Goal)
    ->  true
    ;   throw(error(determinism_error(Goal, det, fail, guard), _))
    ),
    call(Clock, End),
    Seconds is (End-Start)/Runs.

%!  yardstick_seconds(:Measure, -Seconds) is det.
%
%   Measure binds Seconds. A comparison of two checkouts has no use for it, and takes 1.

yardstick_seconds(Measure, Seconds) :-
    ( getenv('PACKSEM_BENCH_NO_YARDSTICKS', _) -> Seconds = 1 ; call(Measure) ).

%!  peak_megabytes(-Megabytes) is semidet.
%
%   The most memory that this process has had resident. Fails without Linux's /proc.

peak_megabytes(Megabytes) :-
    exists_file('/proc/self/status'),
    read_file_to_string('/proc/self/status', Status, []),
    split_string(Status, ":\n", " \tkB", Fields),
    once(nextto("VmHWM", Field, Fields)),
    number_string(Kibibytes, Field),
    Megabytes is Kibibytes*1024/1.0e6.
