:- module(packsem_needs,
          [ goal_need/2                 % +Goal, -Need
          ]).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../goals/bodies', [guarded_clauses//3, is_interpreted/1]).
:- use_module('../goals/models').
:- use_module('../goals/vouchers').
:- use_module('../program/builtins', [known_effects/2]).
:- use_module('../program/clauses').
:- use_module('../program/effects').
:- use_module('../program/predicates').

/** <module> What the interpreter would make of a goal that is given a packed term

Read off the clauses that the goal can reach, and so an upper bound.
*/

%!  goal_need(+Goal, -Need) is det.
%
%   Goal is Module:Body. Need is the first that holds of
%
%     - `state`: it may use state that only Prolog keeps track of
%     - `constraint`: it may post one other than dif/2
%     - enumerated(Name//Arity): Prolog has to run this, and it may be recursive
%     - `waits`: packed_pure/1 has postponed it, and it may fail
%     - whole(Name/Arity): it may call this on a whole term
%     - `walk`: it is recursive, or compares two terms
%     - `top`: it looks at a bounded part at most

goal_need(Goal, Need) :-
    trie_new(Seen),
    findall(Found, need(Goal, Seen, [], Found), Needs),
    goal_effects(Goal, Effects, _),
    (   memberchk(state, Effects),
        memberchk(state, Needs)
    ->  Need = state
    ;   member(Need, [constraint, enumerated(_), waits, whole(_), walk]),
        memberchk(Need, Needs),
        ( Need = enumerated(_) -> memberchk(walk, Needs) ; true )
    ->  true
    ;   Need = top
    ).

need(Qualified, Seen, Above, Need) :-
    strip_module(Qualified, Module, Goal),
    callable(Goal),
    definition(Module:Goal, Home:Head),
    (   voucher(Home:Head, Promise)
    ->  Promise == postponed(any),
        Need = waits
    ;   closure_of(Module:Goal, Called),
        need(Called, Seen, Above, Need)
    ;   own_need(Home:Head, Module:Goal, Seen, Above, Need)
    ).

closure_of(Module:Goal, Module:Called) :-
    (   Goal =.. [>>, _, Called|_]
    ->  true
    ;   predicate_property(Module:Goal, meta_predicate(Declaration)),
        arg(Position, Declaration, Kind),
        ( Kind == (//) -> Count = 2 ; integer(Kind), Count = Kind ),
        arg(Position, Goal, Closure),
        callable(Closure),
        length(Extra, Count),
        ( Closure = Inner:Plain -> Called = Inner:Full ; Plain-Full = Closure-Called ),
        callable(Plain),
        extended(Plain, Extra, Full)
    ).

own_need(Home:Head, Module:Goal, Seen, Above, Need) :-
    (   module_property(Home, class(system))
    ->  builtin_need(Module:Goal, Need)
    ;   ( library_model(Home:Head, _) ; memberchk(Home, [yall, error, gensym]) )
    ->  fail
    ;   known_effects(Home:Head, [constraint])
    ->  Need = constraint
    ;   \+ is_interpreted(Home:Head)
    ->  ( goal_effects(Module:Goal, Effects, _), memberchk(state, Effects), Need = state
        ; left_to_prolog(Home:Head, Goal, Need)
        ; is_nonterminal(Home:Head, _), Need = walk     % for all that can be seen of it
        )
    ;   member(Caller, Above),
        Caller =@= Home:Head
    ->  Need = walk
    ;   copy_term(Goal, Pattern),
        % A table of rules is followed only where the goal matches it.
        ( Above = [_, _, _|_] -> Key = Head ; Key = Pattern ),
        acyclic_term(Key),
        trie_insert(Seen, Home:Key),
        \+ predicate_property(Home:Head, number_of_rules(0)),
        program_clause(Home:Key, Body, Clause),
        general_head(Head, General),
        (   \+ guarded_clauses(General, Body, place(Home, model, Clause, context(careful, _)), _, []),
            left_to_prolog(Home:General, Goal, Need)
        ;   need(Home:Body, Seen, [Home:General|Above], Need)
        )
    ).

left_to_prolog(Predicate, Goal, Need) :-
    (   is_nonterminal(Predicate, Indicator),
        Need = enumerated(Indicator)
    ;   whole(Goal, Need)
    ).

is_nonterminal(Home:Head, Name//Written) :-
    predicate_property(Home:Head, non_terminal),
    \+ is_library(Home),
    functor(Head, Name, Arity),
    Written is Arity-2.

builtin_need(Module:Goal, Need) :-
    builtin_effects(Module:Goal, Effects),
    (   member(Need, [state, constraint]),
        memberchk(Need, Effects)
    ->  true
    ;   memberchk(Goal, [A == B, A \== B, A \= B, A @< B, A @> B, compare(_, A, B)])
    ->  var(A),
        var(B),
        Need = walk
    ;   \+ model(Goal, Module, _),
        \+ ( functor(Goal, Name, _), takes_no_packed_term(Name) ),
        whole(Goal, Need)
    ).

whole(Goal, whole(Name/Arity)) :-
    \+ ground(Goal),
    functor(Goal, Name, Arity),
    \+ memberchk(Name, [packed_weight, packed_tally]).

takes_no_packed_term(Name) :-
    memberchk(Name, [ ',', ;, '|', ->, *->, \+, call, catch, throw, is, <, >, =<, >=, =:=, =\=, succ,
                      plus, name, char_code, char_type, code_type, upcase_atom, downcase_atom,
                      split_string, flag
                    ]),
    !.
takes_no_packed_term(Name) :-
    member(Prefix, [atom, number_, string_, sub_, text_]),
    sub_atom(Name, 0, _, _, Prefix),
    !.
