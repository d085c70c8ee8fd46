:- module(packsem_modes,
          [ known_modes/3,              % +Predicate, -Modes, -Traits
            symbol_test/2,              % +Goal, -Tested
            is_symbol_test/2            % +Item, -Tested
          ]).
:- use_module(library(lists)).
:- use_module('../program/predicates').

/** <module> What the chart must keep for a built-in

Once the `input` arguments of such a goal are ground, it is a pure relation in the
others, so these can stay packed. The modes are those of cpp/grammar/rules.h, and
`head` for a proper list of which only the first element is an input.
*/

%!  known_modes(+Predicate, -Modes:list, -Traits:list) is nondet.
%
%   The ways to run Module:Head, the preferred one first.

known_modes(Module:Head, Modes, Traits) :-
    memberchk(Module, [system, gensym, dif, when, '$attvar', '$syspreds']),
    functor(Head, Name, Arity),
    functor(Declaration, Name, Arity),
    mode(Declaration, Traits),
    Declaration =.. [_|Modes].

mode(fail, []).
mode(false, []).
mode(output is input, [impure]).
mode(Comparison, [impure]) :-
    Comparison =.. [Name, input, input],
    memberchk(Name, [<, >, =<, >=, =:=, =\=]).
mode(succ(input, output), [impure]).
mode(succ(output, input), [impure]).
mode(plus(input, input, output), [impure]).
mode(between(input, input, output), [impure]).
mode(built =.. head, [impure]).
mode(functor(built, input, input), [impure]).
mode(functor(symbol, output, output), [impure]).
mode(arg(input, symbol, built), [impure]).
mode(atom_length(input, output), [impure]).
mode(atom_number(input, output), [impure]).
mode(atom_concat(input, input, output), [impure]).
mode(atom_concat(output, input, input), [impure]).
mode(atom_concat(input, output, input), [impure]).
mode(atomic_list_concat(input, output), [impure]).
mode(atomic_list_concat(input, input, output), [impure]).
mode(downcase_atom(input, output), [impure]).
mode(upcase_atom(input, output), [impure]).
mode(sub_atom(input, output, output, output, output), [impure]).
mode(Conversion, [impure]) :-
    Conversion =.. [Name, From, To],
    memberchk(Name, [atom_chars, atom_codes, char_code, number_chars, number_codes]),
    member(From-To, [input-output, output-input]).
mode(gensym(input, fresh), [impure]).
mode(dif(input, input), [lingers]).
mode(freeze(input, input), [lingers, impure]).
mode(when(input, input), [lingers, impure]).

%!  is_symbol_test(+Item, -Tested) is semidet.
%
%   Item is a symbol_test/2 that is built in.

is_symbol_test(unify(A, B), Tested) :-
    symbol_test(A = B, Tested).
is_symbol_test(goal(Module:Goal), Tested) :-
    symbol_test(Goal, Tested),
    definition(Module:Goal, system:_).

%!  symbol_test(+Goal, -Tested) is semidet.
%
%   The outcome of Goal depends on the principal functor of Tested alone.

symbol_test(Goal, Tested) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, Arguments),
    (   Arguments = [Tested]
    ->  memberchk(Name, [var, nonvar, atom, atomic, number, integer, float, string, compound])
    ;   memberchk(Name, [=, \=, ==, \==, dif]),
        select(Constant, Arguments, [Tested]),
        atomic(Constant)
    ->  true
    ).
