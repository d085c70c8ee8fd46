:- module(packsem_needs,
          [ goal_need/2                 % +Goal, -Need
          ]).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../goals/bodies', [is_interpreted/1]).
:- use_module('../goals/models').
:- use_module('../program/builtins', [known_effects/2]).
:- use_module('../program/clauses').
:- use_module('../program/control').
:- use_module('../program/effects').
:- use_module('../program/predicates').
:- use_module('../program/purity').

/** <module> How much of a packed term a goal may demand

This is read off the clauses that the goal can reach, whatever the sentence, and so is an upper
bound on what the interpreter finds when it runs the goal.
*/

%!  goal_need(+Goal, -Need) is det.
%
%   Goal is Module:Body. Need is the first that holds of
%
%     - `state`: it may use state that only Prolog keeps track of
%     - `constraint`: it may post one other than dif/2
%     - enumerated(Name//Arity): Prolog has to run this, and it may be recursive
%     - `postponed`: packed_pure/1 has put it off until a reading is complete, and it may fail
%     - whole(Name/Arity): it may call this on a whole term
%     - `walk`: it is recursive, or compares two terms
%     - `bounded`: it inspects a part of bounded size, if any

goal_need(Module:Goal, Need) :-
    setup_call_cleanup(trie_new(Seen),
                       findall(Found, called_need(Module:Goal, Seen, [], Found), Needs),
                       trie_destroy(Seen)),
    goal_effects(Module:Goal, Effects),
    (   memberchk(state, Effects),
        memberchk(state, Needs)
    ->  Need = state
    ;   member(Need, [constraint, enumerated(_), postponed, whole(_), walk]),
        memberchk(Need, Needs),
        ( Need = enumerated(_) -> memberchk(walk, Needs) ; true )
    ->  true
    ;   Need = bounded
    ).

% Seen has the calls that have been read, and Above the predicates that are being read.
called_need(Module:Goal, Seen, Above, Need) :-
    normal_body(Module, Goal, Body),
    body_need(Body, Seen, Above, Need).

body_need(Body, Seen, Above, Need) :-
    sub_goal(goal(Goal), Body),
    definition(Goal, Predicate),
    (   purity_declaration(Predicate, Promise)
    ->  Promise == postponed(any),
        Need = postponed
    ;   called_body(Goal, Inner)
    ->  body_need(Inner, Seen, Above, Need)
    ;   closure_of(Goal, Called),
        called_need(Called, Seen, Above, Need)
    ;   own_need(Predicate, Goal, Seen, Above, Need)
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
    ->  ( goal_effects(Module:Goal, Effects), memberchk(state, Effects), Need = state
        ; left_to_prolog(Home:Head, Goal, Need)
        ; users_nonterminal(Home:Head, _), Need = walk      % its clauses cannot be read
        )
    ;   member(Caller, Above),
        Caller =@= Home:Head
    ->  Need = walk
    ;   copy_term(Goal, Pattern),
        % Near the top, only the clauses that match are read, as of a large table of rules.
        ( Above = [_, _, _|_] -> Key = Head ; Key = Pattern ),
        acyclic_term(Key),
        trie_insert(Seen, Home:Key),
        \+ predicate_property(Home:Head, number_of_rules(0)),
        normal_clause(Home:Key, Body, _),
        general_head(Head, General),
        body_need(Body, Seen, [Home:General|Above], Need)
    ).

left_to_prolog(Predicate, Goal, Need) :-
    (   users_nonterminal(Predicate, Indicator),
        Need = enumerated(Indicator)
    ;   whole(Goal, Need)
    ).

users_nonterminal(Home:Head, Name//Written) :-
    is_nonterminal(Home:Head),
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
    memberchk(Name, [ call, catch, throw, is, <, >, =<, >=, =:=, =\=, succ, plus, name, char_code,
                      char_type, code_type, upcase_atom, downcase_atom, split_string, flag
                    ]),
    !.
takes_no_packed_term(Name) :-
    member(Prefix, [atom, number_, string_, sub_, text_]),
    sub_atom(Name, 0, _, _, Prefix),
    !.
