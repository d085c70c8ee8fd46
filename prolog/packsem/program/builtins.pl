:- module(packsem_builtins,
          [ builtin_effects/2,          % +Goal, -Effects
            known_effects/2,            % +Goal, -Effects
            depends_on_arguments/1,     % +Goal
            builtin_trait/2             % +Goal, -Trait
          ]).
:- use_module(library(lists)).
:- use_module(library(occurs)).

/** <module> The effects of the predicates whose clauses are not read

The effects are those of goal_effects/2. What is not listed here counts as `state`.
*/

%!  builtin_effects(+Goal, -Effects:ordset) is det.
%
%   Goal is Module:Head of a system or foreign predicate, in any module that sees it.
%   Its meta-arguments are ignored. Other arguments may be given, and tell for
%   arithmetic and format/3.

builtin_effects(Module:Head, Effects) :-
    ( predicate_property(Module:Head, implementation_module(Home)) -> true ; Home = Module ),
    ( known_effects(Home:Head, Known) -> Effects = Known ; Effects = [state] ).

%!  known_effects(+Goal, -Effects:ordset) is semidet.
%
%   As builtin_effects/2, for a Goal in its own module. Fails if it is not listed.

known_effects(Module:Head, Effects) :-
    functor(Head, Name, Arity, _),
    (   own_module(Module)
    ->  own_effects(Name, Effects)
    ;   module_property(Module, class(Class)),
        (   Class == system
        ->  system_effects(Head, Name, Arity, Effects)
        ;   Class == library,
            library_effects(Module, Name, Effects)
        )
    ).

%!  builtin_trait(+Goal:callable, -Trait:atom) is nondet.
%
%   What the system predicate Goal does, as a trait of goal_traits/2.

builtin_trait(Goal, Trait) :-
    functor(Goal, Name, _, _),
    names_with_trait(Trait, Names),
    memberchk(Name, Names).

names_with_trait(updates, [ assert, asserta, assertz, retract, retractall, abolish, erase, recorda,
                            recordz, flag, set_flag, nb_setval, nb_delete, trie_insert, trie_update,
                            trie_delete
                          ]).
names_with_trait(consults, [ clause, recorded, instance, get_flag, nb_getval, trie_lookup,
                             trie_gen
                           ]).
names_with_trait(global_variable, [nb_setval, nb_getval, nb_delete]).
names_with_trait(parses, [phrase, call_dcg]).

own_module(packsem).
own_module(packsem_scope).
own_module(packsem_lattice).

own_effects(Name, Effects) :-
    (   memberchk(Name, [packed_weight, packed_tally])
    ->  Effects = [weight]
    ;   memberchk(Name, [packed_random, packed_listing, packed_pure, packed_report, why_no_parse,
                         packed_ambiguities, read_lattice
                       ])
    ->  Effects = [lasting]
    ;   Effects = []
    ).

library_effects(prolog_debug, assertion, []) :-
    !.
library_effects(Module, _, Effects) :-
    libraries(Effects, Modules),
    memberchk(Module, Modules),
    !.

% Some of the pure ones count with nb_setarg/3, on terms that nobody else sees.
libraries([], [ aggregate, apply, assoc, ctypes, dcg_basics, dcg_high_order, double_metaphone,
                error, heaps, isub, lists, occurs, ordsets, pairs, porter_stem, rbtrees, snowball,
                solution_sequences, sort, swi_option, terms, ugraphs, unicode, varnumbers, yall
              ]).
libraries([lasting], [ gensym, prolog_debug, prolog_listing, prolog_pretty_print, random,
                       read_util
                     ]).
libraries([constraint], [bb_q, bb_r, bv_q, bv_r, clpb, clpfd, clpq, clpr, dif, nf_q, nf_r, when]).

system_effects(Head, Name, Arity, Effects) :-
    (   by_arguments(Head, Found)
    ->  Effects = Found
    ;   system_predicates(Effects, Names),
        ( memberchk(Name, Names) ; memberchk(Name/Arity, Names) )
    ->  true
    ).

%!  depends_on_arguments(+Goal:callable) is semidet.
%
%   Another call of the same system predicate may have other effects.

depends_on_arguments(Goal) :-
    ( is_arithmetic(Goal) -> true ; functor(Goal, format, _, _) ).

is_arithmetic(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, Name, 2),
    memberchk(Name, [is, <, >, =<, >=, =:=, =\=]).

by_arguments(Head, Effects) :-
    is_arithmetic(Head),
    (   acyclic_term(Head),
        sub_term(Function, Head),
        nonvar(Function),
        memberchk(Function, [random(_), random_float, cputime, realtime])
    ->  Effects = [lasting]
    ;   Effects = []
    ).
by_arguments(format(Format), Effects) :-
    by_arguments(format(_, Format, []), Effects).
by_arguments(format(Format, Arguments), Effects) :-
    by_arguments(format(_, Format, Arguments), Effects).
by_arguments(format(Sink, Format, _), Effects) :-
    (   catch(text_to_string(Format, Text), error(_, _), fail),
        sub_string(Text, _, _, _, "~@")
    ->  Effects = [lasting, unknown_call]
    ;   compound(Sink)
    ->  Effects = []
    ;   Effects = [lasting]
    ).

% A name without an arity stands for all arities.
system_predicates([],
    [ !, ',', ;, ->, *->, \+, $, @, ^, call, true, fail, false, not, once, ignore,
      repeat, forall, findall, findnsols, bagof, setof, phrase, call_dcg, catch,
      catch_with_backtrace, throw, call_cleanup, setup_call_cleanup, setup_call_catcher_cleanup,
      with_output_to, with_mutex, sig_atomic, notrace/1, strip_module,
      =, \=, ==, \==, @<, @>, @=<, @>=, =@=, \=@=, ?=, compare, unify_with_occurs_check, unifiable,
      subsumes_term, var, nonvar, atom, atomic, number, integer, float, rational, string, blob,
      compound, callable, is_list, is_dict, ground, nonground, cyclic_term, acyclic_term, attvar,
      is_most_general_term, functor, arg, =.., compound_name_arity, compound_name_arguments,
      copy_term, copy_term_nat, duplicate_term, term_variables, term_attvars, term_singletons,
      numbervars, var_number, term_hash, variant_hash, variant_sha1, size_abstract_term,
      succ, plus, between, divmod, nth_integer_root_and_remainder,
      bounded_number, float_class, float_parts, length, memberchk, sort, msort, keysort,
      atom_chars, atom_codes, atom_concat, atom_length, atom_number, atom_prefix, atom_string,
      atom_to_term, atomic_concat, atomic_list_concat, atomics_to_string, char_code, char_type,
      code_type, collation_key, downcase_atom, upcase_atom, name, normalize_space, number_chars,
      number_codes, number_string, term_to_atom, term_string, read_term_from_atom, split_string,
      string_bytes, string_chars, string_code, get_string_code, string_codes, string_concat,
      string_length, string_lower, string_upper, sub_atom, sub_atom_icasechk, sub_string,
      text_concat, text_to_string, wildcard_match, write_length, date_time_stamp, stamp_date_time,
      '.', :<, >:<, get_dict, put_dict, del_dict, select_dict, dict_create, dict_pairs,
      dcg_translate_rule, dcg_translate_body,
      '$skip_list', '$seek_list', '$last', '$append', '$member', '$must_be', '$type_error',
      '$domain_error', '$instantiation_error'
    ]).
system_predicates([lasting],
    [ assert, asserta, assertz, retract, retractall, abolish, erase, clause, recorda, recordz,
      recorded, instance, flag, get_flag, set_flag, nb_setval, nb_getval, nb_delete,
      current_predicate, predicate_property, current_op, op, current_prolog_flag, set_prolog_flag,
      write, writeln, writeq, print, write_canonical, write_term, nl, tab, put_char, put_code,
      put_byte, put, flush_output, ttyflush, print_message, print_message_lines, format_time,
      read, read_term, read_string, get_char, get_code, get_byte, peek_char, peek_code, peek_byte,
      open, open_string, close, current_input, current_output, exists_file, getenv, get_time,
      statistics, sleep, set_random, garbage_collect, garbage_collect_atoms, thread_self,
      thread_send_message, thread_get_message, thread_peek_message,
      trie_new, trie_insert, trie_update, trie_delete, trie_lookup, trie_gen
    ]).
system_predicates([global], [b_setval, b_getval, nb_current]).
system_predicates([unknown_call], [apply]).
system_predicates([constraint], [freeze, frozen]).
system_predicates([tabled], [tnot, not_exists, undefined]).
