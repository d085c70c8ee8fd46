:- module(packsem_errors,
          [ must_be_acyclic/1,          % @Term
            must_be_options/1,          % @Options
            must_be_result/1,           % @Readings
            not_a_sentence/1,           % @Tokens
            memory_error/2,             % +Limit, ?NonTerminal
            budget_error/2,             % +Cause, +Limit
            rule_text/2,                % +Rule, -Text
            endless_ambiguity/3,        % +NonTerminal, +From, +To
            endless_growth/1,           % +NonTerminal
            malformed_forest/1          % +Fault
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).

/** <module> The library's own errors, and their messages */

%!  must_be_acyclic(@Term) is det.

must_be_acyclic(Term) :-
    ( acyclic_term(Term) -> true ; throw(error(type_error(acyclic_term, Term), _)) ).

%!  must_be_options(@Options) is det.

must_be_options(Options) :-
    must_be(list, Options),
    maplist(must_be(compound), Options).

%!  must_be_result(@Readings) is det.
%
%   Users of phrase/3 are apt to put the rest of the tokens there.

must_be_result(Readings) :-
    (   \+ ( nonvar(Readings), ( Readings = [] ; Readings = [_|_] ) )
    ->  true
    ;   throw(error(uninstantiation_error(Readings),
                    context(packed_semantics/3,
                            'the third argument receives the readings; for the rest of the \c
                             tokens, use the option rest(Rest) or packed_phrase/3')))
    ).

%!  not_a_sentence(@Tokens) is det.
%
%   Raises the error for what is no proper list.

not_a_sentence(Tokens) :-
    '$skip_list'(_, Tokens, Tail),
    (   var(Tail)
    ->  Formal = instantiation_error,
        Remedy = 'the tokens must be a complete list, unless the option max_length(N) is given; \c
                  packed_phrase/2 also takes partial and lazy lists'
    ;   Formal = type_error(list, Tokens),
        (   ( string(Tokens) ; atom(Tokens) )
        ->  Remedy = 'make a list of the text, with string_codes/2 or split_string/4'
        ;   Remedy = 'the tokens must be a list, or lattice(Start, Finals, Arcs)'
        )
    ),
    throw(error(Formal, context(packed_semantics/3, Remedy))).

%!  memory_error(+Limit:nonneg, ?NonTerminal) is det.
%
%   NonTerminal is unbound unless its arguments are to blame.

memory_error(Limit, NonTerminal) :-
    (   var(NonTerminal)
    ->  Cause = ''
    ;   owner(NonTerminal, Name),
        format(atom(Cause), 'the arguments of ~q keep growing or varying; ', [Name])
    ),
    budget_error(Cause, Limit).

%!  budget_error(+Cause:atom, +Limit:nonneg) is det.

budget_error(Cause, Limit) :-
    format(atom(Message),
           '~wneeded more than ~D bytes; raise the flag packsem_memory_limit, \c
            or the option memory_limit(Bytes) of packed_semantics/4',
           [Cause, Limit]),
    throw(error(resource_error(packsem_memory), context(_, Message))).

%!  rule_text(+Rule, -Text:atom) is det.
%
%   Rule is rule(NonTerminal, Clause), or `[]` if it is not known.

rule_text([], 'its rule').
rule_text(rule(NonTerminal, Clause), Text) :-
    owner(NonTerminal, Name),
    (   blob(Clause, clause),
        clause_property(Clause, file(File)),
        clause_property(Clause, line_count(Line))
    ->  format(atom(Text), 'the rule for ~q at ~w:~d', [Name, File, Line])
    ;   blob(Clause, clause),
        nth_clause(_, Number, Clause)
    ->  format(atom(Text), 'rule ~d of ~q', [Number, Name])
    ;   format(atom(Text), 'a rule for ~q', [Name])
    ).

%!  endless_ambiguity(+NonTerminal, +From:nonneg, +To:nonneg) is det.

endless_ambiguity(NonTerminal, From, To) :-
    owner(NonTerminal, Name),
    throw(error(resource_error(endless_ambiguity(Name, From, To)), _)).

%!  endless_growth(+NonTerminal) is det.

endless_growth(NonTerminal) :-
    owner(NonTerminal, Name),
    throw(error(resource_error(endless_growth(Name)), _)).

owner(part_of(Name), Name) :- !.
owner(Name, Name).

%!  malformed_forest(+Fault:compound) is det.

malformed_forest(missing(Id)) :-
    throw(error(existence_error(forest_node, Id), context(forest_semantics/3, _))).
malformed_forest(repeated(Id)) :-
    throw(error(permission_error(redefine, forest_node, Id), context(forest_semantics/3, _))).
malformed_forest(cyclic(Id)) :-
    throw(error(domain_error(acyclic_forest_node, Id),
                context(forest_semantics/3, 'this node is its own descendant'))).

:- multifile prolog:error_message//1.

prolog:error_message(resource_error(packsem_memory)) -->
    [ 'packsem ran out of its memory budget' ].
prolog:error_message(resource_error(endless_ambiguity(Name, From, To))) -->
    [ 'Endless ambiguity: ~q derives itself between positions ~d and ~d'-[Name, From, To], nl,
      'The option cycles(skip) leaves such derivations out' ].
prolog:error_message(resource_error(endless_growth(Name))) -->
    [ 'The arguments of ~q keep growing in left recursion, which nothing ends \c
       in a grammar with pushback'-[Name] ].
prolog:error_message(representation_error(constraints_in_forest)) -->
    [ 'A forest cannot hold the constraints that these readings leave open; \c
       use packed_semantics/3' ].
prolog:error_message(representation_error(filtered_frozen_goal)) -->
    [ 'The filter accepts only some solutions of a frozen goal, which a packed result \c
       cannot express' ].
