:- module(packsem_generation,
          [ generates_all/1             % +Start
          ]).
:- use_module(library(lists)).
:- use_module('../core/scores').
:- use_module('../core/terms').
:- use_module('../program/cache').
:- use_module('../program/clauses').
:- use_module('../program/control').
:- use_module('../program/predicates').
:- use_module(closures).
:- use_module(items).

/** <module> Does a grammar generate all the sentences that it accepts?

Given unbound tokens, these rules lose `fox` and all numbers:

    noun --> [box], !.
    noun --> [fox].
    noun --> [N], { number(N) }.

A cut or a test does no harm if no token can reach it while it is unbound.
*/

%!  generates_all(+Start) is semidet.
%
%   Start is Module:Body. Fails if that is not certain.

generates_all(Module:Body) :-
    start_key(Module:Body, Key, Pattern),
    cached(generates_all(Key), Verdict, verdict(Module:Pattern, Verdict)),
    Verdict == true.

verdict(Module:Body, Verdict) :-
    trie_new(Seen),
    (   (   dcg_body(Module, Body, _, _, Elements),
            is_logical(Elements, Seen)
        ;   trie_new(Again),
            dcg_items(Module, Body, Items),
            binds_its_tokens(Items, Again)
        )
    ->  Verdict = true
    ;   Verdict = false
    ).

% Every token is spelt out in a rule, and nothing commits once a token has been read.
binds_its_tokens(Items, Seen) :-
    \+ ( append(Guard, [Item|_], Items), cuts(Item), touches_tokens([Item|Guard]) ),
    forall(member(Item, Items), item_binds_its_tokens(Item, Seen)).

item_binds_its_tokens(token(Token), _) =>
    ground(Token).
item_binds_its_tokens(call(Module:NonTerminal, _), Seen) =>
    extended(NonTerminal, [_, _], Goal),
    for_all_clauses(Module:Goal, binds, Seen).
item_binds_its_tokens(Item, Seen) =>
    forall(sub_body(Item, Role, Items),
           ( Role == branch -> binds_its_tokens(Items, Seen) ; \+ touches_tokens(Items) )).

% The body means the same whichever of its arguments are bound.
is_logical(Body, Seen) :-
    forall(member(Element, Body), element_is_logical(Element, Seen)).

element_is_logical(goal(Goal), Seen) =>
    for_all_clauses(Goal, logical, Seen).
element_is_logical(or(Either, Or), Seen) =>
    is_logical(Either, Seen),
    is_logical(Or, Seen).
element_is_logical(Element, _) =>
    Element = unify(_, _).

for_all_clauses(Goal, Property, Seen) :-
    definition(Goal, Home:Head),
    (   \+ trie_insert(Seen, Property-(Home:Head))
    ->  true
    ;   ( is_library(Home) ; Home == packsem )
    ->  (   score_goal(Head)
        ->  true
        ;   memberchk(Head, [fail, false, length(_, _), member(_, _), append(_, _, _)])
        )
    ;   Property == logical,
        is_table_of_facts(Home:Head)
    ->  true
    ;   is_readable(Home:Head),
        forall(normal_clause(Home:Head, Body, _), clause_is(Property, Head, Body, Seen))
    ).

% A clause that is no grammar rule may do anything with the tokens, unless it only counts them.
clause_is(binds, Head, Body, Seen) :-
    (   clause_items(Head, Body, _, Items)
    ->  binds_its_tokens(Items, Seen)
    ;   Body = [goal(_:length(_, _))]
    ).
clause_is(logical, _, Body, Seen) :-
    is_logical(Body, Seen).
