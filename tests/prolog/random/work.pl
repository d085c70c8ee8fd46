:- module(random_work,
          [ work_of/3                   % :Goal, +Most, -Work
          ]).
:- use_module(library(time)).
:- use_module(library(packsem), []).

/** <module> What a goal costs, counted and not timed

The unit is one inference of Prolog. Two steps of the foreign code count as one, since that is
about the time that they take.
*/

:- meta_predicate work_of(0, +, -).

%!  work_of(:Goal, +Most:positive_integer, -Work) is det.
%
%   Runs Goal up to its first solution, and keeps its bindings. Work is work(Units, PeakBytes), or
%   `too_much` if Goal takes more than Most units or runs out of memory.

work_of(Goal, Most, Work) :-
    packsem_native:work_done(_),
    nb_setval(random_work_peak, 0),
    units(Start, _),
    Last is Start+Most,
    (   catch(setup_call_cleanup(alarm(0.05, stop_after(Last), Alarm, [install(false)]),
                                 ( watch(Alarm), ignore(Goal) ),
                                 remove_alarm(Alarm)),
              Ball,
              ( is_excess(Ball) -> fail ; throw(Ball) )),
        units(End, Bytes),
        End =< Last
    ->  Units is End-Start,
        Work = work(Units, Bytes)
    ;   Work = too_much
    ).

% Asking resets the peak, and the alarm asks too.
units(Units, PeakBytes) :-
    packsem_native:work_done(Done),
    arg(1, Done, Steps),
    arg(2, Done, Latest),
    nb_getval(random_work_peak, Earlier),
    PeakBytes is max(Earlier, Latest),
    nb_setval(random_work_peak, PeakBytes),
    statistics(inferences, Inferences),
    Units is Inferences + Steps//2.

% The clock decides only how soon a goal that is past its limit is stopped.
watch(Alarm) :-
    nb_setval(random_work_alarm, Alarm),
    install_alarm(Alarm, 0.05).

stop_after(Last) :-
    nb_getval(random_work_alarm, Alarm),
    uninstall_alarm(Alarm),
    install_alarm(Alarm, 0.05),
    units(Units, _),
    ( Units > Last -> throw(too_much_work) ; true ).

is_excess(too_much_work).
is_excess(error(resource_error(What), _)) :-
    What \= endless_ambiguity(_, _, _).
