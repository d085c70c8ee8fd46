:- module(packsem_options,
          [ parse_settings/2,           % +Options, -Settings
            rest_option/2,              % +Options, -Rest
            with_little_memory/2,       % +Settings0, -Settings
            skipping_all_cycles/2       % +Settings0, -Settings
          ]).
:- use_module(library(error)).
:- use_module(library(option)).

/** <module> The options of packed_semantics/4, checked

_Settings_ are settings(Limit, Cycles, Margin, Tuning), as in cpp/swi/packing.h.
*/

%!  parse_settings(+Options:list, -Settings) is det.
%
%   A Limit of 0 stands for the flag. Margin is a float or `none`.

parse_settings([], settings(0, error, none, [])) :-
    !.
parse_settings(Options, settings(Limit, Cycles, Margin, Tuning)) :-
    (   option(memory_limit(Bytes), Options)
    ->  must_be(positive_integer, Bytes),
        Limit is min(Bytes, 1<<56)
    ;   Limit = 0
    ),
    option(cycles(Cycles), Options, error),
    must_be(atom, Cycles),
    ( memberchk(Cycles, [error, skip]) -> true ; domain_error(oneof([error, skip]), Cycles) ),
    ( option(within(Given), Options) -> margin(Given, Margin) ; Margin = none ),
    ( option('$method'(Method), Options) -> forced(Method, Tuning) ; Tuning = [] ).

% For the random tester.
forced(prolog(try), [only(prolog(one_reading))]).
forced(prolog(all), [only(prolog(all_readings))]).
forced(chart(Table, Packer), [only(chart(features)), Table, Packer]).
forced(interpreter(Policy), [only(interpreter), Policy]).

margin(Given, Margin) :-
    ( Given == inf -> Number is inf ; Number = Given ),
    must_be(number, Number),
    (   Number > 1.0e300
    ->  Margin = none
    ;   Number >= 0
    ->  Margin is float(Number)
    ;   domain_error(not_less_than_zero, Given)
    ).

%!  rest_option(+Options:list, -Rest) is det.

rest_option([], []) :-
    !.
rest_option(Options, Rest) :-
    option(rest(Rest), Options, []),
    ( ( var(Rest) ; Rest == [] ; Rest = [_|_] ) -> true ; type_error(list, Rest) ).

%!  with_little_memory(+Settings0, -Settings) is det.

with_little_memory(settings(Limit0, Cycles, Margin, Tuning), settings(Limit, Cycles, Margin, Tuning)) :-
    ( Limit0 > 0 -> Given = Limit0 ; current_prolog_flag(packsem_memory_limit, Given) ),
    Limit is max(1, min(Given, 32*1024*1024)).

%!  skipping_all_cycles(+Settings0, -Settings) is semidet.
%
%   Under cycles(skip) the parser still reports a cycle that a growing feature may
%   end. Settings has it skip those too. Fails under cycles(error).

skipping_all_cycles(settings(Limit, skip, Margin, Tuning), settings(Limit, skip_all, Margin, Tuning)).
