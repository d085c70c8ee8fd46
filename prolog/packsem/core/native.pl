:- module(packsem_native,
          [ generalise/3,               % +Variables-Terms, -General, -Remainders
            blob_in/2,                  % @Term, -Blob
            pack_solutions/4,           % +Goal, @Solution, +Settings, -Outcome
            pack_solution_list/3,       % +Solutions, +Settings, -Outcome
            pack_forest/2,              % +Forest, -Outcome
            work_done/1,                % -Work
            definition_arity/3,         % +Name, +Env, -Arity
            environment_limit/2,        % +Env, -Limit
            has_scores/1,               % +Env
            enumerate/2,                % +Query, +Free
            enumerate_partly/3,         % +Query, +Free, -Calls
            enumerate_scored/4,         % +Query, +Free, -Weight, -Marks
            enumerate_best/3,           % +Query, +Free, -Weight
            enumerate_distinct/3,       % +Query, +Free, -Weight
            bind_nth/3,                 % +Query, +Free, -Repeat
            bind_drawn/3,               % +Query, +Free, -Repeats
            count_readings/2,           % +Query, -Count
            expected_counts/2,          % +Query, -Pairs
            reweight/3,                 % +Query, +Pairs, -Env
            store_environment/4,        % +Name, +Env, -Symbols, -Code
            load_environment/4,         % +Limit, +Symbols, +Code, -Outcome
            observe/3,                  % +Measure, +Query, -Pairs
            observe_facts/3,            % +Measure, +Query, -Outcome
            keep_values/4,              % +Query, -Name, -Env, -KeepsOrder
            common_part/2,              % +Query, -Free
            alternatives/2,             % +Query, -Alternatives
            sizes/2                     % +Query, -Sizes
          ]).
:- use_module(errors, []).
:- use_module(scores, []).

/** <module> The foreign predicates that pack, and that query what is packed

They trust the shape of their arguments, which the other modules check.

A _Query_ is query(Name, Env, Limit, terms(Free, Vars, Extra...)), where Free is
a compound with the variables of Vars. If those are distinct and in no Extra, their
number can stand for Vars, with Free unbound: they are slow to read. A natural number
crosses as an integer or as a list of digits in base 2^32, least significant first.
A _Measure_ is `count`, for amounts that are natural numbers, or `weight`, for logarithms.
*/

:- create_prolog_flag(packsem_memory_limit, 1073741824, [type(integer), keep(true)]).
:- use_module(foreign_library, []).

%!  generalise(+Input:pair, --General, --Remainders:list(list)) is det.
%
%   Input is Variables-Terms, with the list of all variables of Terms.

%!  blob_in(@Term, -Blob) is semidet.
%
%   Blob is no text and no reserved symbol. Time is linear however Term is shared.

%!  pack_solutions(+Goal, @Solution, +Settings, -Outcome) is semidet.
%!  pack_solution_list(+Solutions:list, +Settings, -Outcome) is semidet.
%
%   Pack each solution of Module:Goal as it comes, or each element of a list that findall/3 has
%   made. A Solution is solution(Score, Constraints, Value...). Outcome is
%   packed(Sem, Name, Env, Vars), where Sem is of the same form, with `[]` for a score. Its values
%   are distinct variables if Settings has the word `open`. Unless its constraints are `[]`, the
%   first of Vars is a trigger. Both fail if there is no solution, or one has an attributed
%   variable.

%!  pack_forest(+Forest, -Outcome) is semidet.
%
%   Outcome is packed(Sem, Name, Env, Vars), or missing(Id), repeated(Id) or
%   cyclic(Id).

%!  work_done(-Work) is det.
%
%   Work is work(Steps, PeakBytes, General, Direct, Flat), for the foreign calls of this thread.
%   PeakBytes is the most that one call has held since work_done/1 was last called. The others
%   only grow: the steps of cpp/base/budget.h, and the nodes that each packer has taken.

%!  definition_arity(+Name:nonneg, +Env:blob, -Arity:nonneg) is det.

%!  environment_limit(+Env:blob, -Limit:nonneg) is det.
%
%   The memory_limit/1 that it was made with, or 0 for the flag.

%!  has_scores(+Env:blob) is semidet.
%
%   Some alternative has a weight or a mark.

%!  enumerate(+Query, +Free:compound) is nondet.
%!  enumerate_best(+Query, +Free:compound, -Weight:number) is nondet.
%!  bind_nth(+Query, +Free:compound, -Repeat) is semidet.
%
%   Bind Free, which may be a copy of the query's. The extras for bind_nth/3 are
%   an observed term, how often a reading counts for each of its values, and an
%   index from 0.

%!  bind_drawn(+Query, +Free:compound, -Repeats:nonneg) is semidet.
%
%   As bind_nth/3, but by weight, with a seed in place of the index. Repeats is how
%   often the reading counts, or 0 if none has a probability.

%!  enumerate_partly(+Query, +Free:compound, -Calls:list(pair)) is nondet.
%
%   As enumerate/2, but may leave Name-Arguments calls with few readings to be made.

%!  enumerate_scored(+Query, +Free:compound, -Weight:number, -Marks:list) is nondet.
%
%   As enumerate/2, with the parts of each reading's score. See scores.pl.

%!  enumerate_distinct(+Query, +Free:compound, -Weight:number) is nondet.
%
%   As enumerate_best/3, but only the first reading for each value of the extra.

%!  count_readings(+Query, -Count) is det.

%!  expected_counts(+Query, -Pairs:list(pair)) is semidet.
%
%   Key-Mean in no order. The extras are an observed term, and how often a reading counts for each
%   of its values. Fails if there are readings and all are impossible.

%!  reweight(+Query, +Pairs, -Env:blob) is semidet.
%
%   Env has the names of the query's. Fails unless Pairs is a list of Key-Weight, with finite ground
%   keys and numbers below infinity.

%!  store_environment(+Name, +Env:blob, -Symbols:list, -Code:string) is det.
%!  load_environment(+Limit:nonneg, +Symbols:list, +Code, -Outcome) is det.
%
%   A symbol is atomic, Name/Arity or dict(Keys). To load, each dict(Keys) is replaced by a dict
%   whose values are the indices of its keys in Keys, from 0. Code is not trusted, and Outcome is
%   loaded(Name, Env) or damaged(Why).

%!  observe(+Measure:atom, +Query, -Pairs:list(pair)) is det.
%!  keep_values(+Query, -Name:nonneg, -Env:blob, -KeepsOrder:boolean) is semidet.
%
%   The first extra is a term to observe, and Pairs are its values with their
%   amounts. The second has a number for each value, 0 to drop it.

%!  observe_facts(+Measure:atom, +Query, -Outcome) is semidet.
%
%   The extra is a list. Outcome is facts(Pairs, Total), `no_list`, or `tangled` if
%   the elements cannot be traced one by one. Fails if there is no reading.

%!  common_part(+Query, -Free:compound) is semidet.
%!  alternatives(+Query, -Alternatives:list) is det.
%!  sizes(+Query, -Sizes:compound) is det.

:- public collect_results/0, more_steps/2.
:- multifile overdue/2.

%!  overdue(+Used:nonneg, -Steps:nonneg) is semidet.
%
%   A hook for when a foreign call has used up the steps(N) of its settings. The call goes on until
%   it has taken Steps in all, where 0 is no limit. An exception passes through it. If the hook
%   fails, the call throws `packsem_out_of_steps`.

more_steps(Used, Steps) :-
    ( overdue(Used, Given) -> Steps = Given ; throw(packsem_out_of_steps) ).

%!  collect_results is det.
%
%   Called when blobs have piled up. Garbage on the stacks would keep them.

collect_results :-
    garbage_collect,
    garbage_collect_atoms.
