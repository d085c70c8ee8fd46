:- module(packsem_common_part,
          [ bind_shared/1               % +Readings
          ]).
:- use_module(library(apply)).
:- use_module('../core/native').
:- use_module(readings).

/** <module> What all readings have in common

Packing them again finds nearly all of it. But that works bottom-up, and can miss
a functor that readings get by different routes. So each functor that some sample
readings share is then checked by counting.
*/

%!  bind_shared(+Readings) is semidet.
%
%   The variables of Readings carry no constraints.

bind_shared(Readings) :-
    query(Readings, [], 0, Query, Free),
    common_part(Query, Common),
    Free = Common,
    unconstrained_count(Readings, Count),
    term_variables(Free, Open),
    Last is Count-1,
    findall(Open,
            ( between(0, 8, Eighths),
              Before is Last*Eighths//8,
              bind_after(Before, Readings, [], [])
            ),
            Samples),
    (   acyclic_term(Samples)
    ->  generalise_samples(Samples, Guesses),
        foldl(confirm(Readings, Count), Open, Guesses, false, Found),
        ( Found == true -> bind_shared(Readings) ; true )
    ;   true
    ).

generalise_samples(Samples, General) :-
    term_variables(Samples, Variables),
    generalise(Variables-Samples, General, _).

% All readings allow the functor, and none allows another by leaving Variable unbound.
confirm(Readings, Count, Variable, Guess, Found0, Found) :-
    (   nonvar(Guess),
        \+ ( other_constant(Variable), \+ unconstrained_count(Readings, 0) ),
        functor(Guess, Name, Arity, Type),
        functor(Variable, Name, Arity, Type),
        unconstrained_count(Readings, Count)
    ->  Found = true
    ;   Found = Found0
    ).

% No reading has it, whatever the user's terms are.
other_constant(Blob) :-
    trie_new(Blob).
