:- module(packsem_predicates,
          [ is_readable/1,              % +Predicate
            has_readable_rules/1,       % +Predicate
            depends_on_context/1,       % +Predicate
            is_wrapped/1,               % +Predicate
            shows_clauses/1,            % +Predicate
            is_table_of_facts/1,        % +Predicate
            is_nonterminal/1,           % +Predicate
            definition/2,               % +Goal, -Predicate
            checked_call/2,             % +Goal, -Checked
            qualified_goal/2,           % +Goal, -Qualified
            with_qualified_arguments/2, % +NonTerminal, -Qualified
            direct_call/2,              % +Goal, -Direct
            called_body/2,              % +Goal, -Body
            is_module_sensitive/1,      % +Kind
            clause_location/2           % +Clause, -Location
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- reexport(changes, [is_library/1]).
:- use_module(changes, [depend_on/2]).
:- use_module(clauses).
:- use_module(control).

/** <module> What Prolog knows about the user's predicates

A predicate is given as Module:Head. Ask definition/2 first: it records for the cache which
predicate a goal calls, and how that is declared.
*/

%!  definition(+Goal, -Predicate) is semidet.
%
%   Predicate is the most general head in the module that defines Goal. Fails if
%   it is undefined even after autoloading.

definition(Module:Goal, Home:Head) :-
    callable(Goal),
    general_head(Goal, Head),
    (   '$get_predicate_attribute'(Module:Head, defined, 1)
    ->  true
    ;   ignore(predicate_property(Module:Head, defined))        % autoloads it
    ),
    depend_on(home, Module:Head),
    '$get_predicate_attribute'(Module:Head, defined, 1),
    ( '$get_predicate_attribute'(Module:Head, imported, Other) -> Home = Other ; Home = Module ),
    depend_on(declarations, Home:Head).

%!  checked_call(+Goal, -Checked) is det.
%
%   Checked is Goal, or raises the error for an undefined one. After unload_file/1,
%   Prolog itself goes on calling a predicate that had one clause.

checked_call(Qualified, Checked) :-
    (   strip_module(Qualified, Module, Goal),
        callable(Goal),
        Goal \= _:_,
        \+ definition(Module:Goal, _),
        current_prolog_flag(Module:unknown, error),
        \+ normal_clause(user:exception(undefined_predicate, _, _), _, _)
    ->  functor(Goal, Name, Arity, _),
        ( Module == user -> Indicator = Name/Arity ; Indicator = Module:Name/Arity ),
        Checked = packsem_predicates:call_if_defined(Module:Goal, Indicator)
    ;   Checked = Qualified
    ).

:- public call_if_defined/2.

call_if_defined(Goal, Indicator) :-
    (   definition(Goal, _)
    ->  call(Goal)
    ;   throw(error(existence_error(procedure, Indicator), _))
    ).

%!  is_readable(+Predicate) is semidet.
%
%   Its clauses can be read, and say all there is to say about its solutions.

is_readable(Predicate) :-
    \+ '$get_predicate_attribute'(Predicate, ssu, 1),
    is_plain(Predicate).

%!  has_readable_rules(+Predicate) is semidet.
%
%   As is_readable/1, for one that is written with =>/2. See rule_kind/3.

has_readable_rules(Predicate) :-
    predicate_property(Predicate, ssu),
    \+ predicate_property(Predicate, dynamic),
    \+ predicate_property(Predicate, tabled),
    is_plain(Predicate),
    forall(normal_clause(Predicate, _, Reference), rule_kind(Predicate, Reference, _)).

is_plain(Predicate) :-
    \+ ( member(Attribute, [foreign, system, det]),
         '$get_predicate_attribute'(Predicate, Attribute, 1)
       ),
    \+ depends_on_context(Predicate),
    \+ is_wrapped(Predicate),
    (   predicate_property(Predicate, tabled)
    ->  has_plain_table(Predicate)
    ;   true
    ),
    shows_clauses(Predicate).

%!  depends_on_context(+Predicate) is semidet.
%
%   What its clauses call may depend on the module of the caller.

depends_on_context(Predicate) :-
    predicate_property(Predicate, transparent),
    \+ predicate_property(Predicate, meta_predicate(_)).

%!  is_wrapped(+Predicate) is semidet.
%
%   Something runs in place of its clauses, other than tabling and the printing of trace/1,2.

is_wrapped(Predicate) :-
    '$wrapped_predicate'(Predicate, Wrappers),
    member(Name-_, Wrappers),
    \+ memberchk(Name, [table, trace]),
    !.

has_plain_table(Predicate) :-
    \+ ( member(Limit, [max_answers(_), subgoal_abstract(_), answer_abstract(_)]),
         predicate_property(Predicate, tabled(Limit))
       ),
    \+ has_moded_table(Predicate).

has_moded_table(Module:Head) :-
    current_predicate(Module:'$table_mode'/3),
    \+ \+ ( Module:'$table_mode'(Head, Variant, _), Variant \== Head ).

%!  shows_clauses(+Predicate) is semidet.
%
%   normal_clause/3 may read it. Warns, once, if a flag forbids that.

shows_clauses(Predicate) :-
    ( may_read_clauses(Predicate) -> true ; warn_of_protection(Predicate), fail ).

warn_of_protection(Module:Head) :-
    (   current_prolog_flag(protect_static_code, true),
        \+ is_library(Module),
        flag(packsem_warned_of_protection, 0, 1)
    ->  functor(Head, Name, Arity),
        print_message(warning, packsem(protected_code(Module:Name/Arity)))
    ;   true
    ).

:- multifile prolog:message//1.

prolog:message(packsem(protected_code(Indicator))) -->
    [ 'packsem cannot read ~q, because the flag protect_static_code is set.'-[Indicator], nl,
      'Static rules are run by Prolog: they are not packed, and left recursion does not end.', nl,
      'Declare them dynamic to have them packed.'
    ].

%!  is_table_of_facts(+Predicate) is semidet.
%
%   A cache that has asked this does not depend on which facts they are.

is_table_of_facts(Predicate) :-
    depend_on(facts, Predicate),
    predicate_property(Predicate, number_of_rules(0)),
    \+ predicate_property(Predicate, tabled),
    is_readable(Predicate).

%!  is_nonterminal(+Predicate) is semidet.
%
%   It was loaded from grammar rules. Nothing marks a rule that was asserted.

is_nonterminal(Predicate) :-
    predicate_property(Predicate, non_terminal).

%!  is_module_sensitive(+Kind) is semidet.
%
%   An argument of this Kind, in a meta_predicate/1 declaration, is given the caller's module.

is_module_sensitive(Kind) :-
    ( integer(Kind) -> true ; memberchk(Kind, [:, ^, //]) ).

%!  qualified_goal(+Goal, -Qualified:callable) is det.
%!  with_qualified_arguments(+NonTerminal, -Qualified:callable) is det.
%
%   Qualified is what the clauses receive for Module:Call. It differs for a meta-predicate.

qualified_goal(Module:Goal, Qualified) :-
    (   predicate_property(Module:Goal, meta_predicate(Declaration))
    ->  Goal =.. [Name|Arguments0],
        Declaration =.. [_|Kinds],
        maplist(qualified(Module), Kinds, Arguments0, Arguments),
        Qualified =.. [Name|Arguments]
    ;   Qualified = Goal
    ).

with_qualified_arguments(Module:NonTerminal, Qualified) :-
    extended(NonTerminal, [_, _], Goal),
    qualified_goal(Module:Goal, Call),
    Call =.. [Name|All],
    once(append(Arguments, [_, _], All)),
    Qualified =.. [Name|Arguments].

qualified(Module, Kind, Argument, Qualified) :-
    (   is_module_sensitive(Kind)
    ->  strip_module(Module:Argument, Home, Plain),
        Qualified = Home:Plain
    ;   Qualified = Argument
    ).

%!  direct_call(+Goal, -Direct) is semidet.
%
%   Goal is Module:call(Closure, ...) with a closure that is known.

direct_call(Module:Goal, Home:Direct) :-
    compound(Goal),
    compound_name_arguments(Goal, call, [Closure|Extra]),
    strip_module(Module:Closure, Home, Plain),
    callable(Plain),
    Plain \= _:_,
    extended(Plain, Extra, Direct).

%!  called_body(+Goal, -Body:list) is semidet.
%
%   Goal is Module:Head of call/N, phrase/2,3 or call_dcg/3, which the module has not redefined,
%   and it is known what that calls. A cut in Body is local to it.

called_body(Goal, Body) :-
    (   direct_call(Goal, Home:Direct)
    ->  normal_body(Home, Direct, Body)
    ;   Goal = Module:Call,
        phrase_call(Call, Qualified, List, Rest),
        definition(Goal, Definer:_),
        module_property(Definer, class(system)),
        strip_module(Module:Qualified, Home, DcgBody),
        nonvar(DcgBody),
        DcgBody \= _:_,
        dcg_body(Home, DcgBody, S0, S, Elements),
        Body = [unify(List, S0), unify(Rest, S)|Elements]
    ).

phrase_call(phrase(Body, List), Body, List, []).
phrase_call(phrase(Body, List, Rest), Body, List, Rest).
phrase_call(call_dcg(Body, List, Rest), Body, List, Rest).

%!  clause_location(+Clause, -Location) is det.
%
%   Location is File:Line, or `unknown` for a clause without a source.

clause_location(Clause, Location) :-
    (   blob(Clause, clause),
        clause_property(Clause, file(File)),
        clause_property(Clause, line_count(Line))
    ->  Location = File:Line
    ;   Location = unknown
    ).
