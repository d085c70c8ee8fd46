:- module(packsem_options,
          [ memory_option/2             % +Options, -Limit
          ]).
:- use_module(library(error)).
:- use_module(library(option)).

/** <module> The options of packed_semantics/4, checked */

%!  memory_option(+Options:list, -Limit:nonneg) is det.
%
%   A Limit of 0 stands for the flag.

memory_option(Options, Limit) :-
    (   Options \== [],
        option(memory_limit(Bytes), Options)
    ->  must_be(positive_integer, Bytes),
        Limit is min(Bytes, 1<<56)
    ;   Limit = 0
    ).
