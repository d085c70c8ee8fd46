:- module(packsem_options,
          [ parse_settings/2,           % +Options, -Settings
            input_options/4,            % +Options, -Rest, -Wanted, -MaxLength
            forced_method/2,            % +Settings, -Method
            with_tuning/3,              % +Settings0, +Word, -Settings
            settings_memory/2,          % +Settings, -Bytes
            with_little_memory/2,       % +Settings0, -Settings
            refusing_cycles/2           % +Settings0, -Settings
          ]).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../core/vetting').

/** <module> The options of packed_semantics/4, checked

_Settings_ are settings(Limit, Cycles, Margin, Tuning), as in cpp/swi/packing.h. Tuning is a list
of words that change how a result is found, and never the readings.
*/

%!  parse_settings(+Options:list, -Settings) is det.
%
%   A Limit of 0 stands for the flag. Margin is a float or `none`.

parse_settings([], settings(0, error, none, [])) :-
    !.
parse_settings(Options, settings(Limit, Cycles, Margin, Tuning)) :-
    (   option(memory_limit(Bytes), Options)
    ->  must_be(positive_integer, Bytes),
        Asked is min(Bytes, 1<<56),
        vetted_memory_limit(Asked, Limit)
    ;   Limit = 0
    ),
    option(cycles(Cycles), Options, error),
    must_be(atom, Cycles),
    ( memberchk(Cycles, [error, skip]) -> true ; domain_error(oneof([error, skip]), Cycles) ),
    ( option(within(Given), Options) -> margin(Given, Margin) ; Margin = none ),
    (   option('$method'(Method), Options)
    ->  forced(Method, Tuning)
    ;   option('$first'(Method), Options)               % for reports, which ask what an engine does
    ->  Tuning = [first(Method)]
    ;   Tuning = []
    ).

% The random tester runs every case by each method, and with each packer.
forced(prolog(try), [only(prolog(first))]).
forced(prolog(all), [only(prolog(all))]).
forced(prolog(all, Packer), [only(prolog(all)), Packer]).
forced(chart(Table, Packer), [only(chart(features)), Table, Packer]).
forced(interpreter(Policy), [only(patient_interpreter), Policy]).
forced(interpreter(Policy, Packer), [only(patient_interpreter), Policy, Packer]).

margin(Given, Margin) :-
    ( Given == inf -> Number is inf ; Number = Given ),
    must_be(number, Number),
    (   Number > 1.0e300
    ->  Margin = none
    ;   Number >= 0
    ->  Margin is float(Number)
    ;   domain_error(not_less_than_zero, Given)
    ).

%!  input_options(+Options:list, -Rest, -Wanted, -MaxLength) is det.
%
%   Wanted is tokens(List) or `none`, and MaxLength a number or `none`.

input_options([], [], none, none) :-
    !.
input_options(Options, Rest, Wanted, MaxLength) :-
    option(rest(Rest), Options, []),
    ( ( var(Rest) ; Rest == [] ; Rest = [_|_] ) -> true ; type_error(list, Rest) ),
    (   option(tokens(List), Options)
    ->  must_be(acyclic, List),
        must_be(list_or_partial_list, List),
        Wanted = tokens(List)
    ;   Wanted = none
    ),
    ( option(max_length(MaxLength), Options) -> must_be(nonneg, MaxLength) ; MaxLength = none ).

%!  forced_method(+Settings, -Method) is semidet.

forced_method(settings(_, _, _, [only(Method)|_]), Method).

%!  with_tuning(+Settings0, +Word, -Settings) is det.

with_tuning(settings(Limit, Cycles, Margin, Words0), Word,
            settings(Limit, Cycles, Margin, Words)) :-
    append(Words0, [Word], Words).

%!  settings_memory(+Settings, -Bytes:nonneg) is det.

settings_memory(settings(Limit, _, _, _), Bytes) :-
    ( Limit > 0 -> Bytes = Limit ; current_prolog_flag(packsem_memory_limit, Bytes) ).

%!  with_little_memory(+Settings0, -Settings) is det.

with_little_memory(Settings0, settings(Limit, Cycles, Margin, Tuning)) :-
    Settings0 = settings(_, Cycles, Margin, Tuning),
    settings_memory(Settings0, Given),
    Limit is max(1, min(Given, 32*1024*1024)).

%!  refusing_cycles(+Settings0, -Settings) is det.

refusing_cycles(settings(Limit, _, Margin, Tuning), settings(Limit, error, Margin, Tuning)).
