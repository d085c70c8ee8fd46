:- module(packsem_modes,
          [ known_modes/3,              % +Predicate, -Modes, -Traits
            symbol_test/2,              % +Goal, -Tested
            vouch/1,                    % :Specification
            vouchers/1                  % -Predicate
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).

/** <module> What well-known predicates need of their arguments

Once the `input` arguments of such a goal are ground and its `spine` arguments
are proper lists, it is a pure relation in the others, so these can stay packed.
The modes are those of cpp/grammar/rules.h, and `head` for a list of which only
the first element is an input.
*/

:- meta_predicate vouch(:).
:- dynamic vouched/4.
:- multifile vouched/4.

%!  known_modes(+Predicate, -Modes:list, -Traits:list) is nondet.
%
%   The ways to run Module:Head, the preferred one first.

known_modes(Module:Head, Modes, Traits) :-
    (   vouched(Head, Module, _, _)
    ->  vouched(Head, Module, Modes, Traits)
    ;   memberchk(Module, [system, lists, gensym, dif, when, '$attvar', '$syspreds']),
        functor(Head, Name, Arity),
        functor(Declaration, Name, Arity),
        mode(Declaration, Traits),
        Declaration =.. [_|Modes]
    ).

mode(fail, []).
mode(false, []).
mode(output is input, [impure]).
mode(succ(input, output), [impure]).
mode(succ(output, input), [impure]).
mode(plus(input, input, output), [impure]).
mode(between(input, input, output), [impure]).
mode(built =.. head, [impure]).
mode(input =.. output, [impure]).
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
mode(append(spine, built, built), []).
mode(append(built, built, spine), []).
mode(member(free, spine), []).
mode(select(built, spine, built), []).
mode(reverse(spine, built), []).
mode(last(spine, built), []).
mode(length(spine, output), [impure]).
mode(length(built, input), [impure]).
mode(nth0(free, spine, built), [impure]).
mode(nth1(free, spine, built), [impure]).
mode(dif(input, input), [lingers]).
mode(freeze(input, input), [lingers, impure]).
mode(when(input, input), [lingers, impure]).

%!  symbol_test(+Goal, -Tested) is semidet.
%
%   The outcome of Goal depends on the top symbol of Tested alone.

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

%!  vouch(:Specification) is det.
%
%   Implements packed_pure/1. As a directive it belongs to its file, and so goes
%   when the file is reloaded without it.

vouch(Qualified) :-
    strip_module(Qualified, Module, Specification),
    vouched_modes(Specification, Head, Modes, Traits),
    predicate_property(Module:Head, implementation_module(Home)),
    (   source_location(_, _)
    ->  compile_aux_clauses([packsem_modes:vouched(Head, Home, Modes, Traits)])
    ;   assertz(vouched(Head, Home, Modes, Traits))
    ).

vouched_modes(Specification, Head, Modes, Traits) :-
    must_be(callable, Specification),
    (   Specification = Name/Arity
    ->  must_be(atom, Name),
        must_be(nonneg, Arity),
        length(Modes, Arity),
        maplist(=(built), Modes),
        Traits = [postponed]
    ;   Specification =.. [Name|Marks],
        length(Marks, Arity),
        maplist(marked_mode, Marks, Modes),
        Traits = []
    ),
    functor(Head, Name, Arity).

marked_mode(Mark, Mode) :-
    must_be(atom, Mark),
    (   memberchk(Mark-Mode, [(+)-input, list-spine, (?)-built])
    ->  true
    ;   domain_error(oneof([+, list, ?]), Mark)
    ).

%!  vouchers(-Predicate) is det.
%
%   Predicate changes with every packed_pure/1.

vouchers(packsem_modes:vouched(_, _, _, _)).
