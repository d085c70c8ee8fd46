:- module(packsem_vocabulary,
          [ unknown_tokens/3            % +Start, +Tokens, -Unknown
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/scores').
:- use_module('../core/terms').
:- use_module('../grammar/summary').
:- use_module('../program/cache').
:- use_module('../program/clauses').
:- use_module('../program/control').
:- use_module('../program/effects').
:- use_module('../program/predicates').

/** <module> The tokens that no rule of a grammar can read

A token is unknown if no clause that the start can reach could read it. To find that out, each
clause is run on its own and on an unknown input, as an abstract interpretation. The nonterminals in
it are not run, but put on an agenda with the arguments that are known. Cuts and negations are
ignored, and a built-in runs only if it is pure and has all its input. So a clause may seem to read
a token that it would reject, but never the other way round.

One such _walk_ over the grammar collects its _vocabulary_, which is cached. That is a trie with
terminal(Token) for each token that a rule spells out, and open(Rule) for each rule that takes a
variable and tests it, as in `noun(N) --> [W], { lexeme(W, N) }`. A token that is no terminal is
then tried on the open rules.

A variable has the attribute `tokens` if it stands for the input, so that binding it to a list shows
what is read. It has the attribute `any` if something that was not run may have bound it, and so no
test on it may be trusted. The exception `packsem_reads_anything` says that the input went where the
walk cannot follow, and every token then counts as known.
*/

% A walk that takes longer is given up, and every token then counts as known.
most_steps(500_000).

% The helpers of one clause are run until they have used up its fuel, and are then taken to succeed.
% A helper that is called with unknown arguments costs most, since it seldom comes to an end.
fuel(2000).
cost(unknown_call, 100).
cost(solution, 1).

%!  unknown_tokens(+Start, +Tokens:list, -Unknown:list) is det.
%
%   Start is Module:Body. Unknown has no token twice.

unknown_tokens(Start, Tokens, Unknown) :-
    list_to_set(Tokens, Distinct),
    (   Distinct \== [],
        start_key(Start, Key, Pattern),
        Start = Module:_,
        cached(vocabulary(Key), Vocabulary, vocabulary(Module:Pattern, Vocabulary)),
        Vocabulary \== anything
    ->  exclude(is_known(Vocabulary), Distinct, Unknown)
    ;   Unknown = []
    ).

is_known(Vocabulary, Token) :-
    copy_term_nat(Token, Copy),
    (   trie_gen(Vocabulary, terminal(Copy))
    ->  true
    ;   catch(\+ \+ open_rule_reads(Vocabulary, Copy), packsem_reads_anything, true)
    ).

open_rule_reads(Vocabulary, Token) :-
    start_walk(trying(Token, IsRead)),
    trie_gen(Vocabulary, open(Rule)),
    may_apply(Rule),
    IsRead == true.

% Purpose is trying(Token, IsRead) or collecting(Vocabulary, Calls, Rule).
start_walk(Purpose) :-
    most_steps(Steps),
    b_setval(packsem_vocabulary, walk(Purpose, Steps)).

purpose(Purpose) :-
    b_getval(packsem_vocabulary, Walk),
    arg(1, Walk, Purpose).

step :-
    b_getval(packsem_vocabulary, Walk),
    ( use_up(2, Walk, 1) -> true ; throw(packsem_reads_anything) ).

use_up(Index, Counter, Amount) :-
    arg(Index, Counter, Before),
    Before >= Amount,
    Left is Before-Amount,
    nb_setarg(Index, Counter, Left).

                 /*******************************
                 *          THE AGENDA          *
                 *******************************/

vocabulary(Start, Vocabulary) :-
    trie_new(Trie),
    setup_call_cleanup(trie_new(Calls),
                       catch(( \+ \+ collect(Start, Trie, Calls), Vocabulary = Trie ),
                             packsem_reads_anything,
                             Vocabulary = anything),
                       trie_destroy(Calls)).

% The trie Calls is the agenda. It has each call once, call(Number) for their order, and count(Key)
% for how many there are in all and of each predicate. Rule is bound to the rule that is running.
collect(Start, Vocabulary, Calls) :-
    start_walk(collecting(Vocabulary, Calls, Rule)),
    forall(( Rule = rule([Input], Start, false, [goal(system:phrase(Start, Input, _))]),
             may_apply_copy(Rule)
           ),
           true),
    collect_from(1, Calls, Rule).

collect_from(Number, Calls, Rule) :-
    (   trie_lookup(Calls, call(Number), call(Inputs, Goal, IsNonTerminal))
    ->  forall(( normal_clause(Goal, Body, _),
                 Rule = rule(Inputs, Goal, IsNonTerminal, Body),
                 may_apply_copy(Rule)
               ),
               true),
        Next is Number+1,
        collect_from(Next, Calls, Rule)
    ;   true
    ).

may_apply_copy(Rule) :-
    copy_term(Rule, Copy),
    may_apply(Copy).

% Each call has the predicate's rules walked again. So once that has cost some hundreds of rules, or
% if the call is large, a general call stands for all others.
add_call(trying(_, _), _, _).
add_call(collecting(_, Calls, _), Module:Goal, IsNonTerminal) :-
    general_head(Goal, Head),
    (   count_of(Calls, Module:Head, Count),
        ( predicate_property(Module:Head, number_of_rules(Rules)) -> true ; Rules = 0 ),
        (Count+1) * (Rules+2) =< 300,
        marked(tokens, Goal, Marked),
        copy_term_nat(Goal-Marked, Pattern-Inputs),
        acyclic_term(Pattern),
        size_abstract_term(200, Pattern, Short),
        Short =@= Pattern
    ->  true
    ;   general_head(Goal, Pattern),
        Goal =.. [_|Arguments],
        Pattern =.. [_|Variables],
        foldl(if_input, Arguments, Variables, Inputs, [])
    ),
    Call = call(Inputs, Module:Pattern, IsNonTerminal),
    (   trie_insert(Calls, Call, true)
    ->  increment(Calls, Module:Head, _),
        increment(Calls, all, Number),
        trie_insert(Calls, call(Number), Call)
    ;   true
    ).

if_input(Argument, Variable) -->
    ( { marked(tokens, Argument, []) } -> [] ; [Variable] ).

count_of(Calls, Key, Count) :-
    ( trie_lookup(Calls, count(Key), Found) -> Count = Found ; Count = 0 ).

increment(Calls, Key, Count) :-
    count_of(Calls, Key, Before),
    Count is Before+1,
    trie_update(Calls, count(Key), Count).

                 /*******************************
                 *           ONE CLAUSE         *
                 *******************************/

% Inputs are the parts of the head in which the caller passes the input. A nonterminal that hands
% the input back in an argument of its own, as remainder//1 does, accepts any token.
may_apply(rule(Inputs, Head, IsNonTerminal, Body)) :-
    maplist(attr_unify_hook(tokens), Inputs),
    mark(any, Head),
    fuel(Fuel),
    may_all(Body, fuel(Fuel)),
    (   IsNonTerminal == true,
        Head = _:Goal,
        own_arguments(Goal, Own, _),
        marked(tokens, Own, [_|_])
    ->  throw(packsem_reads_anything)
    ;   true
    ).

own_arguments(Goal, Own, Rest) :-
    Goal =.. [_|Arguments],
    once(append(Own, [_, Rest], Arguments)).

%   may_all(+Body, +Fuel) is nondet.
%
%   Has every solution of Body, or a more general one.

may_all([], _).
may_all([Element|Elements], Fuel) :-
    may(Element, Fuel),
    may_all(Elements, Fuel).

may(unify(Term, Term), _).
may(cut, _).
may(not(_), _).
may(or(Either, Or), Fuel) :-
    ( may_all(Either, Fuel) ; may_all(Or, Fuel) ).
may(if(_, If, Then, Else), Fuel) :-
    ( may_all(If, Fuel), may_all(Then, Fuel) ; may_all(Else, Fuel) ).
may(goal(Goal), Fuel) :-
    step,
    (   Goal = _:Plain,
        score_goal(Plain)
    ->  true
    ;   unfolded(Goal, Body)
    ->  may_all(Body, Fuel)
    ;   callee(Goal, Callee),
        (   marked(tokens, Goal, [_|_])
        ->  may_take_tokens(Callee, Goal)
        ;   may_solve(Callee, Goal, Fuel)
        )
    ).

unfolded(Goal, Body) :-
    (   called_body(Goal, Called)
    ->  Body = Called
    ;   Goal = Module:Plain,
        first_solution_of(Plain, Inner),
        nonvar(Inner),
        normal_body(Module, Inner, Body)
    ).

first_solution_of(once(Goal), Goal).
first_solution_of($(Goal), Goal).
first_solution_of(ignore(Goal), (Goal ; true)).
first_solution_of(memberchk(Element, List), lists:member(Element, List)) :-
    is_list(List).

% Callee is clauses(Call) with the goal as its clauses receive it, `builtin` or `opaque`.
callee(Module:Goal, Callee) :-
    (   definition(Module:Goal, Home:Head),
        (   module_property(Home, class(system))
        ->  \+ predicate_property(Home:Head, meta_predicate(_)),
            Found = builtin
        ;   is_readable(Home:Head),
            with_qualified_closures(Module:Goal, Call),
            Found = clauses(Home:Call)
        )
    ->  Callee = Found
    ;   Callee = opaque
    ).

with_qualified_closures(Module:Goal, Call) :-
    (   predicate_property(Module:Goal, meta_predicate(_)),
        Goal =.. [Name|Arguments],
        append(Own, [Before, After], Arguments)
    ->  NonTerminal =.. [Name|Own],
        with_qualified_arguments(Module:NonTerminal, Qualified),
        extended(Qualified, [Before, After], Call)
    ;   Call = Goal
    ).

% For a goal that is not given the input.
may_solve(opaque, Goal, _) :-
    mark(any, Goal).
may_solve(builtin, Goal, Fuel) :-
    Goal \= _:throw(_),
    (   ( term_attvars(Goal, []) ; converts_known_term(Goal) ),
        builtin_effects(Goal, [])
    ->  fuelled(catch(Goal, error(_, _), mark(any, Goal)), Fuel, Goal, _)
    ;   mark(any, Goal)
    ).
may_solve(clauses(Call), Goal, Fuel) :-
    fuelled(normal_clause(Call, Body, _), Fuel, Goal, IsSolved),
    (   ( IsSolved == false ; Body == [] )
    ->  true
    ;   ( term_attvars(Goal, []) ; pay(unknown_call, Fuel) )
    ->  may_all(Body, Fuel)
    ;   mark(any, Goal)
    ).

:- meta_predicate fuelled(0, +, +, -).

% The solutions of Search while there is fuel, and then one in which Goal may have bound anything.
fuelled(Search, Fuel, Goal, IsSolved) :-
    Outcome = has_run_out(false),
    (   while_fuel_lasts(Search, Fuel, Outcome),
        IsSolved = true
    ;   Outcome = has_run_out(true),
        mark(any, Goal),
        IsSolved = false
    ).

:- meta_predicate while_fuel_lasts(0, +, +).

while_fuel_lasts(Search, Fuel, Outcome) :-
    call(Search),
    (   pay(solution, Fuel)
    ->  true
    ;   nb_setarg(1, Outcome, true),
        !,
        fail
    ).

pay(What, Fuel) :-
    cost(What, Cost),
    use_up(1, Fuel, Cost).

% With a ground first argument these are safe to run, even if their result has the attribute `any`.
converts_known_term(_:Goal) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Input|_]),
    ground(Input),
    memberchk(Name, [ atom_chars, atom_codes, atom_length, atom_number, char_code, char_type,
                      code_type, downcase_atom, upcase_atom, sub_atom, =..
                    ]).

% A goal that is given the input goes on the agenda. If it has the input where a nonterminal would,
% its last argument is the rest. Otherwise any of its variables may be.
may_take_tokens(clauses(Home:Call), _:Goal) :-
    !,
    (   may_be_nonterminal(Home:Call),
        own_arguments(Goal, Own, Rest),
        marked(tokens, Own, [])
    ->  IsNonTerminal = true
    ;   IsNonTerminal = false
    ),
    purpose(Purpose),
    add_call(Purpose, Home:Call, IsNonTerminal),
    (   IsNonTerminal == true
    ->  attr_unify_hook(tokens, Rest),
        mark(any, Goal)
    ;   mark(tokens, Goal)
    ).
may_take_tokens(Callee, _:Goal) :-
    (   Callee == builtin,
        functor(Goal, Name, _),
        memberchk(Name, [==, \==, \=, var, nonvar, is_list])
    ->  true
    ;   throw(packsem_reads_anything)
    ).

% Prolog marks the DCG rules of a file, but not those that were asserted.
may_be_nonterminal(Predicate) :-
    ( is_nonterminal(Predicate) -> true ; predicate_property(Predicate, dynamic) ).

                 /*******************************
                 *          ATTRIBUTES          *
                 *******************************/

% A variable that is marked already stays as it is.
mark(Kind, Term) :-
    term_variables(Term, Variables),
    exclude(has_mark(_), Variables, Unmarked),
    maplist(put_mark(Kind), Unmarked).

marked(Kind, Term, Marked) :-
    term_attvars(Term, Variables),
    include(has_mark(Kind), Variables, Marked).

has_mark(Kind, Variable) :-
    \+ \+ get_attr(Variable, packsem_vocabulary, Kind).

put_mark(Kind, Variable) :-
    put_attr(Variable, packsem_vocabulary, Kind).

attr_unify_hook(any, Value) :-
    mark(any, Value).
attr_unify_hook(tokens, Value) :-
    (   var(Value)
    ->  put_mark(tokens, Value)
    ;   Value = [Token|Rest]
    ->  step,
        purpose(Purpose),
        reads(Purpose, Token),
        attr_unify_hook(tokens, Rest)
    ;   Value == []
    ).

% A rule may read several tokens. The one that is tried is any one of them, and the rest unknown.
reads(trying(Tried, IsRead), Token) :-
    (   var(IsRead),
        mark(any, Tried),
        Token = Tried,
        IsRead = true
    ;   mark(any, Token)
    ).
reads(collecting(Vocabulary, _, Rule), Token) :-
    ( ground(Token) -> Entry = terminal(Token) ; Entry = open(Rule) ),
    ignore(trie_insert(Vocabulary, Entry)),
    mark(any, Token).
