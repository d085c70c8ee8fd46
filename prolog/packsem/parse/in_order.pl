:- module(packsem_in_order,
          [ phrase_in_order/3,          % +Start, ?List, ?Rest
            phrase_in_order/4           % +Start, ?List, ?Rest, +Options
          ]).
:- use_module('../input/input').
:- use_module(options).
:- use_module(strategy).

/** <module> packed_phrase/3

Prolog gives the solutions for as long as each comes quickly. After that an engine lists them, from
the one that Prolog got stuck on.
*/

%!  phrase_in_order(+Start, ?List, ?Rest) is nondet.
%!  phrase_in_order(+Start, ?List, ?Rest, +Options:list) is nondet.
%
%   Options may name a method, for the random tester.

phrase_in_order(Start, List, Rest) :-
    phrase_in_order(Start, List, Rest, []).

phrase_in_order(Start, List, Rest, Options) :-
    (   is_list(List),
        \+ ( Start = _:Body, var(Body) ),
        \+ \+ ( Rest = [] ; Rest = [_|_] ),
        acyclic_term(List),
        term_variables(Start-List-Rest, Variables),
        term_attvars(Variables, [])
    ->  parse_settings(Options, Settings),
        Task = in_order(_),
        nb_setarg(1, Task, 0),
        run_job(job(Task, Start, List, Rest, Variables, Settings), solution, _)
    ;   is_lattice(List)
    ->  throw(error(type_error(list, List),
                    context(packed_phrase/2, 'a lattice is for packed_semantics/3')))
    ;   phrase(Start, List, Rest)
    ).
