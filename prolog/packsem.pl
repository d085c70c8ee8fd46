:- module(packsem,
          [ packed_semantics/3,         % :NonTerminal, +Tokens, -Readings
            packed_semantics/4,         % :NonTerminal, +Tokens, -Readings, +Options
            packed_phrase/2,            % :NonTerminal, ?List
            packed_phrase/3,            % :NonTerminal, ?List, ?Rest
            packed_next/3,              % :NonTerminal, +Prefix, -Next
            packed_next/4,              % :NonTerminal, +Prefix, -Next, +Options
            dEnv/3,                     % +Name, +Env, ?Vars
            packed_count/2,             % +Readings, -Count
            packed_nth/2,               % +Index, +Readings
            packed_random/1,            % +Readings
            packed_random/2,            % +Readings, +Options
            packed_total/2,             % +Readings, -Total
            packed_best/2,              % +Readings, -Weight
            packed_best/3,              % +Readings, -Weight, +Options
            packed_weight/1,            % @Weight
            packed_tally/1,             % @Key
            packed_expected/2,          % +Readings, -Pairs
            packed_reweight/3,          % +Pairs, +Readings0, -Readings
            packed_choices/3,           % +Readings, @Term, -Pairs
            packed_choices/4,           % +Readings, @Term, -Pairs, +Options
            packed_facts/3,             % +Readings, @List, -Pairs
            packed_facts/4,             % +Readings, @List, -Pairs, +Options
            packed_call/3,              % :Goal, +Readings0, -Readings
            packed_filter/4,            % :Test, @Term, +Readings0, -Readings
            packed_common/1,            % +Readings
            packed_term/2,              % ?Readings, ?Plain
            packed_clauses/3,           % +Readings, -Goal, -Clauses
            packed_listing/2,           % @Term, +Readings
            packed_statistics/2,        % +Readings, -Statistics
            packed_pure/1,              % :Specification
            packed_report/1,            % :NonTerminal
            packed_report/2,            % :NonTerminal, -Rows
            why_no_parse/2,             % :NonTerminal, +Tokens
            why_no_parse/3,             % :NonTerminal, +Tokens, -Diagnosis
            packed_ambiguities/2,       % :NonTerminal, +Tokens
            packed_ambiguities/3,       % :NonTerminal, +Tokens, -Rows
            parse_forest/3,             % :NonTerminal, +Tokens, -Forest
            parse_forest/4,             % :NonTerminal, +Tokens, -Forest, +Options
            forest_semantics/3,         % +Forest, -Sem, -Readings
            anti_unify/3                % +Terms, -General, -Remainders
          ]).
:- use_module(library(error)).
:- use_module(library(option)).
:- use_module(packsem/core/errors).
:- use_module(packsem/core/forest_check).
:- use_module(packsem/core/native).
:- use_module(packsem/core/scores).
:- use_module(packsem/explain/ambiguities).
:- use_module(packsem/explain/diagnosis).
:- use_module(packsem/explain/listing).
:- use_module(packsem/explain/verdicts).
:- use_module(packsem/explain/sandbox, []).
:- use_module(packsem/parse/strategy).
:- use_module(packsem/program/purity).
:- use_module(packsem/query/counting).
:- use_module(packsem/query/enumeration).
:- use_module(packsem/query/facts).
:- use_module(packsem/query/final_goals, []).
:- use_module(packsem/query/measures).
:- use_module(packsem/query/next_tokens).
:- use_module(packsem/query/plain_clauses).
:- use_module(packsem/query/ranking).
:- use_module(packsem/query/readings).
:- use_module(packsem/query/selection).
:- use_module(packsem/query/stored).
:- use_module(packsem/query/tallies).
:- use_module(packsem/query/calls).
:- use_module(packsem/query/results).
:- use_module(packsem/parse/in_order).
:- use_module(packsem/core/tracing).

/** <module> All readings of an ambiguous sentence, packed

phrase/2 builds the readings of a sentence one by one, and there can be billions.
This library takes the same DCG and builds, in polynomial time, what all readings
share, and a goal for the choices that are left:

    sum(N) --> [N], { number(N) }.
    sum(A+B) --> sum(A), [+], sum(B).

    ?- packed_semantics(sum(Tree), [1,+,2,+,3], Readings),
       packed_count(Readings, Count).
    Tree = _A+_B, Readings = dEnv(1, <packed>(0x...), [_A, _B]), Count = 2.

Calling Readings enumerates them. The other predicates count, filter and rank
them without doing so. All of them see the bindings and constraints that the
variables have received since.

@see Jochen Doerre, "Efficient Construction of Underspecified Semantics under
     Massive Ambiguity", ACL 1997.
*/

:- meta_predicate
    packed_semantics(//, +, -),
    packed_semantics(//, +, -, +),
    packed_phrase(//, ?),
    packed_phrase(//, ?, ?),
    packed_next(//, +, -),
    packed_next(//, +, -, +),
    packed_call(0, +, -),
    packed_filter(1, ?, +, -),
    packed_pure(:),
    packed_report(//),
    packed_report(//, -),
    why_no_parse(//, +),
    why_no_parse(//, +, -),
    packed_ambiguities(//, +),
    packed_ambiguities(//, +, -),
    parse_forest(//, +, -),
    parse_forest(//, +, -, +).

:- predicate_options(packed_semantics/4, 4,
                     [ rest(any), cycles(oneof([error, skip])), within(number),
                       tokens(any), max_length(nonneg), memory_limit(positive_integer)
                     ]).
:- predicate_options(packed_next/4, 4,
                     [ max_length(nonneg), cycles(oneof([error, skip])),
                       memory_limit(positive_integer)
                     ]).
:- predicate_options(parse_forest/4, 4,
                     [ cycles(oneof([error, skip])), max_length(nonneg),
                       memory_limit(positive_integer)
                     ]).
:- predicate_options(packed_best/3, 3, [distinct(any)]).
:- predicate_options(packed_random/2, 2, [weighted(boolean)]).
:- predicate_options(packed_choices/4, 4, [weighted(boolean)]).
:- predicate_options(packed_facts/4, 4, [weighted(boolean)]).

%!  packed_semantics(:NonTerminal, +Tokens, -Readings) is semidet.
%!  packed_semantics(:NonTerminal, +Tokens, -Readings, +Options:list) is semidet.
%
%   Binds the arguments of NonTerminal to what all its readings of Tokens have in
%   common. Readings is a dEnv/3 goal that then gives the solutions of
%   `phrase(NonTerminal, Tokens)`, one for each derivation. Fails if there is none.
%   NonTerminal is any DCG body, and may be left-recursive.
%
%   Tokens is a list, or lattice(Start, Finals, Arcs): an acyclic automaton whose arcs are
%   arc(From, To, Tokens, Weight). Each of its paths then has its readings, with the weights of its
%   arcs added.
%
%     - tokens(?List)
%       The readings also decide List, the tokens that were read.
%     - max_length(+N)
%       Tokens may be a partial list, whose rest the readings decide, up to N tokens in all.
%     - rest(?Rest)
%       As the third argument of phrase/3.
%     - cycles(+What)
%       With `skip`, leaves out the derivations in which a phrase contains the same
%       phrase over the same tokens. The default is `error`.
%     - within(+Margin)
%       Keeps the choices of the readings whose weight is within Margin of the best.
%     - memory_limit(+Bytes)
%       For this call, and for each query on its result. The default is the flag
%       `packsem_memory_limit`.
%
%   @error resource_error(packsem_memory) past the limit.
%   @error resource_error(endless_ambiguity(NonTerminal, From, To)) if a
%          nonterminal derives itself between these positions.

packed_semantics(NonTerminal, Tokens, Readings) :-
    semantics(NonTerminal, Tokens, [], Readings).

packed_semantics(NonTerminal, Tokens, Readings, Options) :-
    must_be_options(Options),
    semantics(NonTerminal, Tokens, Options, Readings).

semantics(NonTerminal, Tokens, Options, Readings) :-
    ( var(Readings) -> true ; must_be_result(Readings) ),
    strip_module(NonTerminal, Module, Body),
    packed_sentence(Module:Body, Tokens, Options, Found),
    Readings = Found.

%!  packed_phrase(:NonTerminal, ?List:list) is nondet.
%!  packed_phrase(:NonTerminal, ?List:list, ?Rest:list) is nondet.
%
%   The solutions of phrase/2,3, in the same order. On a complete list each takes
%   polynomial time, and left recursion is fine. Any other List is left to Prolog.

packed_phrase(NonTerminal, List) :-
    packed_phrase(NonTerminal, List, []).

packed_phrase(NonTerminal, List, Rest) :-
    strip_module(NonTerminal, Module, Body),
    phrase_in_order(Module:Body, List, Rest).

%!  packed_next(:NonTerminal, +Prefix:list, -Next:ordset) is det.
%!  packed_next(:NonTerminal, +Prefix:list, -Next:ordset, +Options:list) is det.
%
%   Next has `[Token]` for each token that can follow Prefix, and `end_of_input` if Prefix is a
%   sentence. No token that leads to a sentence is missing. A variable stands for the tokens that a
%   goal such as number/1 decides. The options are cycles/1, memory_limit/1 and
%
%     - max_length(+N)
%       Only the tokens that lead to a sentence of at most N. Without it, Next may have a token
%       that rules accept now and reject later.

packed_next(NonTerminal, Prefix, Next) :-
    packed_next(NonTerminal, Prefix, Next, []).

packed_next(NonTerminal, Prefix, Next, Options) :-
    must_be_options(Options),
    strip_module(NonTerminal, Module, Body),
    next_tokens(Module:Body, Prefix, Options, Found),
    Next = Found.

%!  dEnv(+Name:nonneg, +Env:blob, ?Vars:list) is nondet.
%
%   Binds Vars to each reading of the definition Name in turn. Env is immutable,
%   is collected like an atom, and can be used from any thread.

dEnv(Name, Env, Vars) :-
    checked_readings(dEnv(Name, Env, Vars), Readings),
    reading(Readings).

%!  packed_count(+Readings, -Count:nonneg) is det.
%
%   Count is the number of solutions of Readings.

packed_count(Readings0, Count) :-
    checked_readings(Readings0, Readings),
    count(Readings, Count).

%!  packed_nth(+Index:positive_integer, +Readings) is semidet.
%
%   Binds the Index-th solution of Readings, counting from 1.

packed_nth(Index, Readings0) :-
    must_be(nonneg, Index),
    checked_readings(Readings0, Readings),
    Index > 0,
    nth_reading(Index, Readings).

%!  packed_random(+Readings) is semidet.
%!  packed_random(+Readings, +Options:list) is semidet.
%
%   Binds a solution of Readings, each as likely as any other. See set_random/1.
%
%     - weighted(+Boolean)
%       If `true`, a solution has the probability exp(Weight-Total), where Total is
%       that of packed_total/2.
%
%   @error evaluation_error(undefined) if every solution weighs minus infinity.

packed_random(Readings0) :-
    checked_readings(Readings0, Readings),
    random_reading(count, Readings).

packed_random(Readings0, Options) :-
    measure_option(Options, Measure),
    checked_readings(Readings0, Readings),
    random_reading(Measure, Readings).

%!  packed_total(+Readings, -Total:float) is det.
%
%   Total is the logarithm of the sum of exp(Weight) over the solutions of Readings.
%   It is minus infinity if that sum is 0.

packed_total(Readings0, Total) :-
    checked_readings(Readings0, Readings),
    total_weight(Readings, Total).

%!  packed_best(+Readings, -Weight:number) is nondet.
%!  packed_best(+Readings, -Weight:number, +Options:list) is nondet.
%
%   Binds the solutions of Readings, highest Weight first. That is the sum of the
%   packed_weight/1 goals in a derivation.
%
%     - distinct(@Term)
%       Gives only the best solution for each value of Term, as distinct/2 would, but takes no
%       time for the derivations that repeat a value.

packed_best(Readings0, Weight) :-
    checked_readings(Readings0, Readings),
    best_reading(Readings, Weight).

packed_best(Readings0, Weight, Options) :-
    must_be_options(Options),
    checked_readings(Readings0, Readings),
    (   option(distinct(Term), Options)
    ->  best_distinct_reading(Readings, Term, Weight)
    ;   best_reading(Readings, Weight)
    ).

%!  packed_weight(@Weight) is det.
%
%   In a rule, adds Weight to the readings that use the rule. Weight is a number or
%   an arithmetic expression by the end of the rule. Under phrase/2 it does nothing.

packed_weight(Weight) :-
    add_weight(Weight).

%!  packed_tally(@Key) is det.
%
%   In a rule or under packed_call/3, counts one for Key in each reading that runs it. Key is
%   ground by the end of the rule. Under phrase/2 it does nothing.

packed_tally(Key) :-
    add_tally(Key).

%!  packed_expected(+Readings, -Pairs:list(pair)) is det.
%
%   Pairs has Key-Mean, in standard order, for each key of packed_tally/1 that some solution of
%   Readings has. Mean is its expected count, where a solution has the probability
%   exp(Weight-Total).
%
%   @error instantiation_error, with the rule, for a key that was not ground.
%   @error evaluation_error(undefined) if every solution weighs minus infinity.

packed_expected(Readings0, Pairs) :-
    checked_readings(Readings0, Readings),
    expected_tallies(Readings, Pairs).

%!  packed_reweight(+Pairs:list(pair), +Readings0, -Readings) is det.
%
%   Readings has the solutions of Readings0, over the same variables. For each Key-Weight in Pairs,
%   every count of Key adds Weight, a number or an arithmetic expression. Readings0 stays valid.

packed_reweight(Pairs, Readings0, Readings) :-
    checked_readings(Readings0, Checked),
    reweighted(Pairs, Checked, Readings).

%!  packed_choices(+Readings, @Term, -Pairs:list(pair)) is det.
%!  packed_choices(+Readings, @Term, -Pairs:list(pair), +Options:list) is det.
%
%   Pairs has Value-Count for each value that Term takes in the solutions of
%   Readings, in standard order. Values are copies, and variants count as one.
%   Under weighted(true), as for packed_random/2, probabilities replace the counts.

packed_choices(Readings, Term, Pairs) :-
    packed_choices(Readings, Term, Pairs, []).

packed_choices(Readings0, Term, Pairs, Options) :-
    measure_option(Options, Measure),
    checked_readings(Readings0, Readings),
    choices(Measure, Readings, Term, Pairs).

%!  packed_facts(+Readings, @List, -Pairs:list(pair)) is det.
%!  packed_facts(+Readings, @List, -Pairs:list(pair), +Options:list) is det.
%
%   Pairs has Fact-Count for each element that List has in some solution of Readings.
%   Count is the number of solutions that have it, wherever and however often.
%   Order, variants and Options are as for packed_choices/4.
%
%   @error type_error(list, _) if in some solution List is no list or partial list.

packed_facts(Readings, List, Pairs) :-
    packed_facts(Readings, List, Pairs, []).

packed_facts(Readings0, List, Pairs, Options) :-
    measure_option(Options, Measure),
    checked_readings(Readings0, Readings),
    facts(Measure, Readings, List, 0, Pairs).

%!  packed_call(:Goal, +Readings0, -Readings) is semidet.
%
%   Readings has the solutions of `(Readings0, Goal)`, still packed, and decides the
%   variables of Goal too. Binds nothing, and fails if there is no solution.

packed_call(Goal, Readings0, Readings) :-
    strip_module(Goal, Module, Plain),
    must_be(callable, Plain),
    checked_readings(Readings0, Checked),
    call_on_readings(Module:Plain, Checked, Found),
    Readings = Found.

%!  packed_filter(:Test, @Term, +Readings0, -Readings) is semidet.
%
%   Readings has the solutions of Readings0 in which `call(Test, Term)` succeeds,
%   over the same variables. Test is called once for each value of Term if those are
%   few or if it has side effects, and otherwise as by packed_call/3. Its bindings are
%   undone. Fails if no reading is left.

packed_filter(Test, Term, Readings0, Readings) :-
    strip_module(Test, _, Plain),
    must_be(callable, Plain),
    checked_readings(Readings0, Checked),
    filter_readings(Test, Term, Checked, Readings).

%!  packed_common(+Readings) is semidet.
%
%   Binds what the remaining solutions of Readings have in common, after bindings
%   and filters. No solution is lost. Fails if there is none.

packed_common(Readings0) :-
    checked_readings(Readings0, Readings),
    bind_common(Readings).

%!  packed_term(+Readings, -Plain) is det.
%!  packed_term(-Readings, +Plain) is det.
%
%   Plain is Readings as an ordinary term without blobs, over the same variables. It can be written
%   out, and what is read back answers every query alike, in any process.
%
%   @error representation_error(packed_result) if Plain is damaged.
%   @error domain_error(packed_result_version, Version) if a later release has written it.

packed_term(Readings0, Plain) :-
    (   var(Readings0),
        nonvar(Plain)
    ->  loaded_result(Plain, Readings0)
    ;   checked_readings(Readings0, Readings),
        stored_result(Readings, Plain)
    ).

%!  packed_clauses(+Readings, -Goal:callable, -Clauses:list) is det.
%
%   With Clauses loaded, Goal has the solutions of Readings, and needs nothing of
%   this library.

packed_clauses(Readings0, Goal, Clauses) :-
    checked_readings(Readings0, Readings),
    plain_clauses(Readings, Goal, Clauses).

%!  packed_listing(@Term, +Readings) is det.
%
%   Prints Term and the definitions of Readings as a program, as the paper does. A
%   variable has the same name wherever it occurs.

packed_listing(Term, Readings) :-
    list_packed(Term, Readings).

%!  packed_statistics(+Readings, -Statistics:list) is det.
%
%   Statistics has leaves(N), and_nodes(N) and or_nodes(N) for the forest that was
%   packed, and definitions(N), alternatives(N) and bytes(N) for the environment.

packed_statistics(Readings0, Statistics) :-
    checked_readings(Readings0, Readings),
    query(Readings, [], 0, Query, _),
    sizes(Query, sizes(Leaves, Ands, Ors, Definitions, Alternatives, Bytes)),
    Statistics = [ leaves(Leaves), and_nodes(Ands), or_nodes(Ors),
                   definitions(Definitions), alternatives(Alternatives), bytes(Bytes)
                 ].

%!  packed_pure(:Specification) is det.
%
%   Declares that a helper has the same solutions whenever it is run, so that it does
%   not keep arguments from being packed. Specification is one of
%
%     - a head such as `join(list, ?, ?)`. The helper is run while parsing, as soon
%       as each `+` argument is ground and each `list` argument has a length.
%     - Name/Arity. The helper is run when a reading is complete.
%     - det(Name/Arity). The same, and it has exactly one solution on every reading.
%       So it is never run to count, index, sample or rank.

packed_pure(Specification) :-
    declare_purity(Specification).

%!  packed_report(:Subject) is det.
%!  packed_report(:Subject, -Rows:list) is det.
%
%   Prints a verdict on whether the grammar below a nonterminal is packed, and each goal
%   that stands in the way. Rows has argument(Name//Arity, Position, Use) for every
%   argument. Use is `packed`, `feature`, `packed_with_features`, or one of
%   passed_down(Goal, Location), partly_unpacked(Goal, Location) and
%   unpacked(Goal, Location). Location is File:Line or `unknown`.
%
%   For the Subject phrase(NonTerminal, Tokens), both tell what happened to that sentence.

packed_report(Subject) :-
    strip_module(Subject, Module, Plain),
    print_report(Module:Plain).

packed_report(Subject, Rows) :-
    strip_module(Subject, Module, Plain),
    report_rows(Module:Plain, Found),
    Rows = Found.

%!  why_no_parse(:NonTerminal, +Tokens:list) is semidet.
%!  why_no_parse(:NonTerminal, +Tokens:list, -Diagnosis) is semidet.
%
%   Prints or returns no_parse(Position, Found, Expected, Unknown), and fails if
%   Tokens has a reading. No rule reads more than Position tokens. Found is what
%   comes next and Expected what could have: `[Token]`, Name//Arity or
%   `end_of_input`. Unknown are the later tokens that no rule knows.

why_no_parse(NonTerminal, Tokens) :-
    strip_module(NonTerminal, Module, Body),
    print_diagnosis(Module:Body, Tokens).

why_no_parse(NonTerminal, Tokens, Diagnosis) :-
    strip_module(NonTerminal, Module, Body),
    diagnosis(Module:Body, Tokens, Diagnosis).

%!  packed_ambiguities(:NonTerminal, +Tokens:list) is semidet.
%!  packed_ambiguities(:NonTerminal, +Tokens:list, -Rows:list) is semidet.
%
%   Prints or returns the phrases in which the readings of Tokens part, shortest first.
%   Fails if there is no reading. A row is ambiguity(Name//Arity, From, To, Ways), where
%   a way is rule(Location, Parts), or unseen(Reason) for what could not be followed.

packed_ambiguities(NonTerminal, Tokens) :-
    strip_module(NonTerminal, Module, Body),
    print_ambiguities(Module:Body, Tokens).

packed_ambiguities(NonTerminal, Tokens, Rows) :-
    strip_module(NonTerminal, Module, Body),
    ambiguities(Module:Body, Tokens, Rows).

%!  parse_forest(:NonTerminal, +Tokens:list, -Forest) is semidet.
%!  parse_forest(:NonTerminal, +Tokens:list, -Forest, +Options:list) is semidet.
%
%   Forest holds the readings of Tokens, in the form that forest_semantics/3 takes.
%   Every node is part of one. Fails if there is none. The options are cycles/1 and
%   memory_limit/1 of packed_semantics/4.

parse_forest(NonTerminal, Tokens, Forest) :-
    parse_forest(NonTerminal, Tokens, Forest, []).

parse_forest(NonTerminal, Tokens, Forest, Options) :-
    must_be_options(Options),
    strip_module(NonTerminal, Module, Body),
    parse_sentence(spanned_forest, Module:Body, Tokens, [rest([]), within(inf)|Options], Found-_),
    Forest = Found.

%!  forest_semantics(+Forest, -Sem, -Readings) is semidet.
%
%   As packed_semantics/3, for a forest from any parser. Forest is
%   forest(RootId, Nodes). Ids are ground, and each node has its own variables:
%
%     - leaf(Id, Sem)
%     - and(Id, Mother, [ChildId-Daughter, ...])
%     - or(Id, [ChildId, ...])
%
%   @error existence_error, permission_error or domain_error with the Id of a node
%          that is missing, repeated or its own descendant.

forest_semantics(Forest, Sem, Readings) :-
    must_be_forest(Forest),
    pack_forest(Forest, Outcome),
    (   Outcome = packed(Common, Name, Env, Vars)
    ->  Found = dEnv(Name, Env, Vars),
        (   var(Sem),
            \+ attvar(Sem)
        ->  Sem = Common
        ;   Sem = Common,
            has_reading(Found)
        ),
        Readings = Found
    ;   malformed_forest(Outcome)
    ).

%!  anti_unify(+Terms:list, -General, -Remainders:list(list)) is det.
%
%   General is the most specific term that subsumes all Terms, of which there is at
%   least one. Each has a remainder: the `Var=Value` list that turns General into it.
%   A variable that all Terms have in the same place is kept.
%
%   @error type_error(acyclic_term, _) for a cyclic term.

anti_unify(Terms, General, Remainders) :-
    must_be(list, Terms),
    ( Terms == [] -> domain_error(non_empty_list, Terms) ; true ),
    term_variables(Terms, Variables),
    generalise(Variables-Terms, Found, Equations),
    Found-Equations = General-Remainders.
