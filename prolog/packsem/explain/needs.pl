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
%     - `walk`: it is recursive, as a helper or as a built-in such as ==/2 or length/2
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

% Gives the need of each goal that Goal can reach. Seen has the calls whose clauses have been read,
% and Above the predicates on the way here, among which a recursive one finds itself.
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
    ->  walks(Goal),
        Need = walk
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
        % The first three levels read only the clauses that match the call, so that one entry of a
        % large table is not blamed for the others. Deeper calls might grow for ever.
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
    ;   walks(Goal)
    ->  Need = walk
    ;   ( sorts(Goal) -> true ; \+ model(Goal, Module, _) ),
        \+ ( functor(Goal, Name, _), takes_no_packed_term(Name) ),
        whole(Goal, Need)
    ).

% These have a model that follows a term to any depth, unless the rule spells that term out.
walks(Goal), compound(Goal), Goal =.. [Name, A, B],
        memberchk(Name, [==, \==, \=, @<, @>, @=<, @>=, subsumes_term]) =>
    var(A),
    var(B).
walks(compare(_, A, B)) => walks(A == B).
walks(memberchk(_, List)) => \+ is_list(List).
walks(length(List, _)) => \+ is_list(List).
walks(keysort(List, _)) => \+ is_list(List).
walks(reverse(List, _)) => \+ is_list(List).
walks(is_list(List)) => \+ is_list(List).
walks(ground(Term)) => \+ ground(Term).
walks(_) => fail.

% Their models only keep the order of variables, and have Prolog sort the whole list.
sorts(Goal) :-
    functor(Goal, Name, _),
    memberchk(Name, [sort, msort]).

whole(Goal, whole(Name/Arity)) :-
    \+ ground(Goal),
    functor(Goal, Name, Arity),
    \+ memberchk(Name, [packed_weight, packed_tally]).

% Their arguments are numbers, text or goals.
takes_no_packed_term(Name) :-
    memberchk(Name, [ call, catch, throw, is, <, >, =<, >=, =:=, =\=, succ, plus, name, char_code,
                      char_type, code_type, upcase_atom, downcase_atom, split_string, flag
                    ]),
    !.
takes_no_packed_term(Name) :-
    member(Prefix, [atom, number_, string_, sub_, text_]),
    sub_atom(Name, 0, _, _, Prefix),
    !.
