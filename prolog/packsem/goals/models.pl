:- module(packsem_models,
          [ model/3,                    % +Goal, +Module, -Body
            library_model/2,            % +Goal, -Body
            model_clause/2              % ?Head, -Body
          ]).
:- use_module(library(lists)).
:- use_module('../core/scores', [score_goal/1]).

/** <module> The built-in predicates that need not see all of their arguments

A model is a body that does what the built-in does. It may use

  - '$op'(Operation, Arguments), for an operation of cpp/goals/program.h;
  - '$host'(Whole, Tops, Lists, Goal), to have Prolog run Goal once the terms Whole,
    the top symbols of Tops and the lengths of Lists are known;
  - '$model'(Head), for a model_clause/2.

Any other built-in is run by Prolog, once all of its arguments are known.
*/

:- public in_this_order/2.

%!  model(+Goal, +Module:atom, -Body) is semidet.
%
%   Goal is a call of a system predicate, in Module. It is not bound.

model(A = B, _, '$op'(unify, [A, B])).
model(A \= B, _, \+ A = B).
model(A == B, _, '$op'(identical, [A, B])).
model(A \== B, _, \+ A == B).
model(fail, _, '$op'(fail, [])).
model(false, _, fail).
model(not(Goal), _, \+ call(Goal)).
model(once(Goal), _, (call(Goal) -> true)).
model(ignore(Goal), _, (call(Goal) -> true ; true)).
model(forall(If, Then), _, \+ (call(If), \+ call(Then))).
model(repeat, _, '$model'(repeat)).
model(phrase(Body, S0), _, phrase(Body, S0, [])).
model(phrase(Body, S0, S), Module,
      (   '$model'(list_or_variable(S0)), '$model'(list_or_variable(S)),
          call_dcg(Module:Body, S0, S)
      )).
model(call_dcg(Body, S0, S), Module, '$model'(dcg(Body, Module, S0, S))).
model(strip_module(Term, Home, Plain), Module, '$model'(strip(Term, Module, Home, Plain))).
model(var(X), _, '$op'(var, [X])).
model(nonvar(X), _, '$op'(nonvar, [X])).
model(atomic(X), _, '$op'(atomic, [X])).
model(compound(X), _, '$op'(compound, [X])).
model(callable(X), _, '$op'(callable, [X])).
model(is_list(X), _, ( '$model'(tail(X, Tail)), Tail == [] )).
model(ground(X), _, '$model'(ground(X))).
model(compare(Order, A, B), _,
      (   '$op'(difference, [A, B, Pair])
      ->  '$op'(argument, [1, Pair, X]),
          '$op'(argument, [2, Pair, Y]),
          '$model'(compare_tops(Order, X, Y))
      ;   '$host'([Order], [], [], compare(Order, same, same))
      )).
model(A @< B, _, ( compare(Order, A, B), Order == (<) )).
model(A @> B, _, ( compare(Order, A, B), Order == (>) )).
model(A @=< B, _, ( compare(Order, A, B), Order \== (>) )).
model(A @>= B, _, ( compare(Order, A, B), Order \== (<) )).
model(subsumes_term(General, Term), _, '$model'(subsumes(General, Term))).
% The test of the list is one that succeeds, since a failure would undo its splits.
model(Term =.. List, _,
      (   '$op'(may_be_list, [List])
      ->  (   '$op'(parts, [Term, Name, Arguments])
          ->  List = [Name|Arguments]
          ;   var(Term), nonvar(List), List = [Name|Arguments],
              '$op'(build, [Name, Arguments, Built])
          ->  Term = Built
          ;   var(Term)
          ->  '$host'([List], [], [], Term =.. List)
          ;   '$host'([], [Term], [], Term =.. Parts), List = Parts
          )
      ;   '$whole'(Term =.. List)
      )).
model(compound_name_arguments(Term, Name, Arguments), _,
      (   '$op'(may_be_list, [Arguments])
      ->  (   '$op'(parts, [Term, Own, Parts])
          ->  Name-Arguments = Own-Parts
          ;   var(Term), '$op'(build, [Name, Arguments, Built])
          ->  Term = Built
          ;   '$host'([Name], [Term], [Arguments], compound_name_arguments(Term, Name, Arguments))
          )
      ;   '$whole'(compound_name_arguments(Term, Name, Arguments))
      )).
model(functor(Term, Name, Arity), _,
      ( '$op'(top, [Term, Top]), '$host'([Top, Name, Arity], [], [], functor(Top, Name, Arity)) )).
model(functor(Term, Name, Arity, Type), _,
      (   '$op'(top, [Term, Top]),
          '$host'([Top, Name, Arity, Type], [], [], functor(Top, Name, Arity, Type))
      )).
model(compound_name_arity(Term, Name, Arity), _,
      (   '$op'(top, [Term, Top]),
          '$host'([Top, Name, Arity], [], [], compound_name_arity(Top, Name, Arity))
      )).
model(arg(Index, Term, Argument), _,
      (   '$op'(argument, [Index, Term, Own])
      ->  Argument = Own
      ;   '$op'(top, [Term, Top]),
          '$host'([Index, Top], [], [], arg(Index, Top, _)),
          '$op'(argument, [Index, Term, Argument])
      )).
model(memberchk(X, List), _, '$model'(memberchk(X, List))).
model(length(List, Length), _,
      (   '$model'(skip(List, 0, Count, Tail)),
          (   Tail == []
          ->  '$host'([Count, Length], [], [],
                      ( length(Same, Count), length(Same, Length) -> true ))
          ;   var(Tail), var(Length), Tail \== Length
          ->  '$model'(lengthen(Tail, Count, Length))
          ;   '$host'([Length], [], [List], length(List, Length))
          )
      )).
model('$skip_list'(Length, List, Tail), _,
      ( '$model'(skip(List, 0, Count, Rest)), Length-Tail = Count-Rest )).
model('$seek_list'(Index, List, Left, Rest), _,
      (   integer(Index), Index >= 0
      ->  '$model'(seek(Index, List, Left, Rest))
      ;   '$whole'('$seek_list'(Index, List, Left, Rest))
      )).
model('$btree_find_node'(Key, Tree, Places, Node, Order), _,
      (   At is Places>>16, Left is Places>>8 /\ 255, Right is Places /\ 255,
          Last is max(At, max(Left, Right)), '$op'(argument, [Last, Tree, _])
      ->  '$model'(find_node(Tree, Key, places(At, Left, Right), Found, Side)),
          Node-Order = Found-Side
      ;   '$host'([Tree, Places], [], [], '$btree_find_node'(_, Tree, Places, _, _))
      )).
model(copy_term(Term, Copy), _, '$op'(copy, [Term, Copy])).
model(copy_term_nat(Term, Copy), _, '$op'(copy, [Term, Copy])).
model(keysort(Pairs, Sorted), _,
      (   is_list(Pairs), '$model'(numbered_keys(Pairs, 1, Keys)), ground(Keys)
      ->  '$host'([Keys], [], [], keysort(Keys, Order)),
          Table =.. [pairs, none|Pairs],
          '$model'(in_order(Order, Table, Own)),
          Sorted = Own
      ;   '$host'([Pairs], [], [], keysort(Pairs, First)),
          '$model'(sorted(Pairs, First, keysort(Pairs, Sorted), Sorted))
      )).
model(Goal, _, ( '$host'([Again], [], [], Again), '$model'(sorted(List, First, Goal, Sorted)) )) :-
    memberchk(Goal-Again,
              [ sort(List, Sorted)-sort(List, First), msort(List, Sorted)-msort(List, First),
                sort(Key, Order, List, Sorted)-sort(Key, Order, List, First)
              ]).
model(between(Low, High, X), _,
      (   integer(Low), var(X), ( High == inf ; High == infinite )
      ->  '$model'(from(Low, X))
      ;   '$host'([Low, High, X], [], [], between(Low, High, X))
      )).
model(b_getval(Key, Value), _, '$model'(global(Key, b_getval, Value))).
model(nb_getval(Key, Value), _, '$model'(global(Key, nb_getval, Value))).
model(nb_current(Key, Value), _, '$model'(global(Key, nb_current, Value))).
model(b_setval(Key, Value), _, ( '$model'(key(Key)), '$model'(set_global(Key, Value)) )).
model(nb_setval(Key, Value), _,
      (   '$op'(get_globals, [Globals]), '$model'(value(Globals, Key, _))
      ->  '$state'
      ;   '$lasting'(nb_setval(Key, Value))
      )).
model(Goal, _, ( atomic(X), '$host'([X], [], [], Goal) )) :-
    memberchk(Goal, [atom(X), number(X), integer(X), float(X), rational(X), string(X), blob(X, _)]).
model(Goal, _, '$host'([], Tops, [], Goal)) :-
    memberchk(Goal-Tops,
              [ is_dict(D)-[D], is_dict(D, _)-[D], get_dict(K, D, _)-[K, D], (A :< D)-[A, D],
                (A >:< D)-[A, D], put_dict(K, D, _, _)-[K, D], get_dict(K, D, _, _, _)-[K, D],
                del_dict(K, D, _, _)-[K, D], select_dict(A, D, _)-[A, D]
              ]).
model(Goal, _,
      ( is_dict(Dict) -> '$host'([], [Dict|Tops], [], Goal) ; '$host'([Goal], [], [], Goal) )) :-
    memberchk(Goal-Tops, [put_dict(Dict, D, _)-[D], dict_pairs(Dict, _, _)-[]]).
model(Goal, Module,
      ( atom(Key), is_dict(Dict) -> '$host'([], [Dict, Key], [], Module:Goal) ; '$whole'(Goal) )) :-
    Goal =.. ['.', Dict, Key, _].

%!  library_model(+Goal, -Body) is semidet.
%
%   Goal is Module:Head, of a library predicate whose clauses would be of no use.

library_model(dif:dif(A, B), ( A \= B -> true ; A \== B, '$constraint' )).
library_model(lists:reverse(List, Reversed), '$op'(reverse, [model(reverse, 2), List, Reversed])).
library_model(prolog_debug:assertion(Goal), ( \+ \+ call(Goal) -> true ; '$unfollowed' )).
library_model(prolog_debug:debug(Topic, Format, Arguments),
              (   '$fresh'(prolog_debug:debugging(Topic))
              ->  '$fresh'(prolog_debug:debug(Topic, Format, Arguments))
              ;   true
              )).

%!  model_clause(?Head, -Body) is nondet.

model_clause(repeat, true).
model_clause(repeat, '$model'(repeat)).
model_clause(from(N, N), true).
model_clause(from(Low, N), ( Next is Low+1, '$model'(from(Next, N)) )).

model_clause(tail(List, Tail),
             ( nonvar(List), List = [_|Rest] -> '$model'(tail(Rest, Tail)) ; Tail = List )).
model_clause(skip(List, Count0, Count, Tail),
             (   nonvar(List), List = [_|Rest]
             ->  succ(Count0, Count1), '$model'(skip(Rest, Count1, Count, Tail))
             ;   Count-Tail = Count0-List
             )).
model_clause(seek(Index, List, Left, Rest),
             (   Index > 0, nonvar(List), List = [_|Tail]
             ->  Next is Index-1, '$model'(seek(Next, Tail, Left, Rest))
             ;   Left-Rest = Index-List
             )).
model_clause(find_node(Tree, Key, Places, Node, Side),
             (   Places = places(At, Left, Right),
                 arg(At, Tree, Own), compare(Order, Key, Own),
                 (   ( Order == (<) -> Branch = Left ; Order == (>), Branch = Right ),
                     arg(Branch, Tree, Next),
                     compound(Next),
                     compound_name_arity(Tree, Name, Arity), compound_name_arity(Next, Name, Arity)
                 ->  '$model'(find_node(Next, Key, Places, Node, Side))
                 ;   Node-Side = Tree-Order
                 )
             )).
model_clause(numbered_keys([], _, []), true).
model_clause(numbered_keys([Pair|Pairs], Before, [Key-Index|Keys]),
             (   nonvar(Pair), Pair = Key-_,
                 succ(Before, Index), '$model'(numbered_keys(Pairs, Index, Keys))
             )).
model_clause(in_order([], _, []), true).
model_clause(in_order([_-Index|Order], Table, [Pair|Pairs]),
             ( arg(Index, Table, Pair), '$model'(in_order(Order, Table, Pairs)) )).
model_clause(lengthen([], Length, Length), true).
model_clause(lengthen([_|Rest], Count0, Length),
             ( succ(Count0, Count), '$model'(lengthen(Rest, Count, Length)) )).
model_clause(memberchk(X, List),
             (   List = [Y|Rest]
             ->  ( X = Y -> true ; '$model'(memberchk(X, Rest)) )
             ;   List \== [], '$host'([X, List], [], [], memberchk(X, List))
             )).
model_clause(reverse(List, Reversed),
             (   var(Reversed), is_list(List)
             ->  '$model'(reversed(List, [], Reversed))
             ;   '$model'(same_length(List, Reversed)), '$model'(reversed(List, [], Reversed))
             )).
model_clause(reversed([], All, All), true).
model_clause(reversed([X|Xs], Before, All), '$model'(reversed(Xs, [X|Before], All))).
model_clause(same_length([], []), true).
model_clause(same_length([_|Xs], [_|Ys]), '$model'(same_length(Xs, Ys))).
model_clause(append([], Rest, Rest), true).
model_clause(append([X|Xs], Rest, [X|All]), '$model'(append(Xs, Rest, All))).
model_clause(list_or_variable(List),
             (   ( '$op'(free, [List]) ; '$op'(is_input, [List]) ; List = [] ; List = [_|_] )
             ->  true
             ;   var(List)
             ->  true
             ;   '$host'([List], [], [], phrase([], List, _))
             )).

model_clause(compare_tops(Order, X, Y),
             (   var(X), var(Y)
             ->  '$model'(by_rank([X, Y], compare(Order, X, Y)))
             ;   '$op'(top, [X, A]), '$op'(top, [Y, B]),
                 '$host'([Order, A, B], [], [], compare(Order, A, B))
             )).
model_clause(ground(Term),
             (   compound(Term)
             ->  compound_name_arguments(Term, _, Parts), '$model'(all_ground(Parts))
             ;   nonvar(Term)
             )).
model_clause(all_ground([]), true).
model_clause(all_ground([X|Xs]), ( '$model'(ground(X)), '$model'(all_ground(Xs)) )).

% Where General is a pattern of its own, only the places that it names are looked at.
model_clause(subsumes(General, Term),
             (   General \= Term
             ->  fail
             ;   '$op'(linear, [General, Term])
             ->  '$model'(covers(General, Term))
             ;   '$host'([General, Term], [], [], subsumes_term(General, Term))
             )).
model_clause(covers(General, Term),
             (   var(General)
             ->  true
             ;   atomic(General)
             ->  nonvar(Term)
             ;   nonvar(Term),
                 compound_name_arguments(General, _, Generals),
                 compound_name_arguments(Term, _, Terms),
                 '$model'(all_cover(Generals, Terms))
             )).
model_clause(all_cover([], []), true).
model_clause(all_cover([General|Generals], [Term|Terms]),
             ( '$model'(covers(General, Term)), '$model'(all_cover(Generals, Terms)) )).

% Mostly no recursion, which would stand between the goals of a meta-predicate that walks a term.
model_clause(strip(Term, Module, Home, Plain),
             (   nonvar(Term), Term = Inner:Rest, atom(Inner)
             ->  (   nonvar(Rest), Rest = _:_
                 ->  '$model'(strip(Rest, Inner, Home, Plain))
                 ;   Home-Plain = Inner-Rest
                 )
             ;   Home-Plain = Module-Term
             )).

% A body that is only known now is compiled by its skeleton, which keeps the scope of its cuts.
% It has none if Prolog might refuse it, which it does before it runs any part.
model_clause(control(Goal, Module),
             (   '$model'(skeleton(Goal, goal, Skeleton, Leaves, []))
             ->  '$op'(run, [skeleton(goal, Module, Skeleton), Leaves])
             ;   '$whole'(Module:Goal)
             )).
model_clause(dcg(Qualified, Context, S0, S),
             (   '$model'(strip(Qualified, Context, Module, Body)),
                 (   var(Body)
                 ->  '$whole'(phrase(Body, S0, S))
                 ;   ( Body = [] ; Body = [_|_] ), is_list(Body)
                 ->  '$model'(append(Body, S, S0))
                 ;   string(Body)
                 ->  string_codes(Body, Codes), '$model'(append(Codes, S, S0))
                 ;   '$model'(construct(Body, dcg, _, _, _))
                 ->  (   '$model'(skeleton(Body, dcg, Skeleton, Leaves, [S0, S]))
                     ->  '$op'(run, [skeleton(dcg, Module, Skeleton), Leaves])
                     ;   '$whole'(call_dcg(Module:Body, S0, S))
                     )
                 ;   callable(Body), Body \= [_|_]
                 ->  call(Module:Body, S0, S)
                 ;   '$whole'(phrase(Module:Body, S0, S))
                 )
             )).
model_clause(skeleton(Body, Kind, Skeleton, Leaves, Rest),
             (   nonvar(Body), '$model'(construct(Body, Kind, Skeleton, Inner, Parts))
             ->  '$model'(skeletons(Parts, Inner, Leaves, Rest))
             ;   Kind == goal, nonvar(Body), '$model'(score(Body, Name, Argument))
             ->  Skeleton-Leaves = score(Name)-[Argument|Rest]
             ;   ( var(Body) -> true ; '$model'(leaf(Kind, Body)) ),
                 Skeleton-Leaves = leaf-[Body|Rest]
             )).
model_clause(score(Goal, Name, Argument), true) :-      % it has to be seen, to be moved to the end
    score_goal(Goal),
    Goal =.. [Name, Argument].
model_clause(simple_goal(Qualified),
             (   '$model'(strip(Qualified, system, _, Goal)),
                 (   var(Goal)
                 ->  true
                 ;   \+ '$model'(construct(Goal, goal, _, _, _)), callable(Goal),
                     Goal \= _:_, Goal \= $(_), Goal \= @(_, _)
                 )
             )).
model_clause(leaf(Kind, Body),
             (   Body = Module:_
             ->  var(Module)
             ;   Kind == goal, ( Body = $(Goal) ; Body = @(Goal, _) )
             ->  '$model'(skeleton(Goal, goal, Skeleton, _, [])), Skeleton == leaf
             ;   Kind == dcg, ( Body = [] ; Body = [_|_] )
             ->  '$op'(may_be_list, [Body])
             ;   callable(Body)
             ->  true
             ;   Kind == dcg, string(Body)
             )).
model_clause(skeletons([], _, Rest, Rest), true).
model_clause(skeletons([Body-Skeleton|Parts], Kind, Leaves, Rest),
             (   '$model'(skeleton(Body, Kind, Skeleton, Leaves, More)),
                 '$model'(skeletons(Parts, Kind, More, Rest))
             )).
model_clause(construct(!, Kind, !, Kind, []), true).
model_clause(construct({}, dcg, [], dcg, []), true).
model_clause(construct({A}, dcg, {X}, goal, [A-X]), true).
model_clause(construct(Module:A, Kind, Module:X, Kind, [A-X]), atom(Module)).
model_clause(construct(\+ A, Kind, \+ X, Kind, [A-X]), true).
model_clause(construct(Body, Kind, Skeleton, Kind, [A-X, B-Y]), true) :-
    member(Name-Same, [(',')-(','), (;)-(;), '|'-(;), (->)-(->), (*->)-(*->)]),
    Body =.. [Name, A, B],
    Skeleton =.. [Same, X, Y].

% Backtrackable global variables are a list of pairs, which every call is given.
model_clause(key(Key), ( atom(Key) -> true ; '$state' )).
model_clause(global(Key, Reader, Value),
             (   '$model'(key(Key)),
                 '$op'(get_globals, [Globals]),
                 (   '$model'(value(Globals, Key, Own))
                 ->  Value = Own
                 ;   '$lasting'(call(Reader, Key, Old)),
                     ( ground(Old) -> Value = Old ; '$state' )
                 )
             )).
model_clause(value([Key0-Value0|Pairs], Key, Value),
             ( Key0 == Key -> Value = Value0 ; '$model'(value(Pairs, Key, Value)) )).
model_clause(set_global(Key, Value),
             (   '$op'(get_globals, [Old]),
                 '$model'(replaced(Old, Key, Value, New)),
                 '$op'(set_globals, [New])
             )).
model_clause(replaced([], Key, Value, [Key-Value]), true).
model_clause(replaced([Key0-Value0|Old], Key, Value, New),
             (   Key0 == Key
             ->  New = [Key-Value|Old]
             ;   New = [Key0-Value0|Rest], '$model'(replaced(Old, Key, Value, Rest))
             )).

% Prolog orders variables by their addresses, and each goal that it runs is given new copies. So the
% variables that a reading has compared are a global list, under a key that is no atom, and a list
% with several is sorted again in that order.
model_clause(sorted(List, First, Goal, Sorted),
             (   '$host'([List], [], [], term_variables(List, Variables)),
                 ( Variables = [_, _|_] -> '$model'(by_rank(Variables, Goal)) ; Sorted = First )
             )).
model_clause(by_rank(Variables, Goal),
             (   '$op'(get_globals, [Globals]),
                 ( '$model'(value(Globals, 1, Old)) -> true ; Old = [] ),
                 '$model'(rank(Old, Variables, New, Ranked)),
                 '$model'(set_global(1, New)),
                 '$host'([Ranked, Goal], [], [], packsem_models:in_this_order(Ranked, Goal))
             )).
model_clause(rank([], Variables, Variables, Variables), true).
model_clause(rank([Old|Olds], Variables, [Old|News], Ranked),
             (   (   '$model'(without(Variables, Old, Others))
                 ->  Ranked = [Old|Later]
                 ;   Others-Later = Variables-Ranked
                 ),
                 '$model'(rank(Olds, Others, News, Later))
             )).
model_clause(without([X|Xs], Y, Others),
             ( X == Y -> Others = Xs ; Others = [X|More], '$model'(without(Xs, Y, More)) )).

% The postponed goals are one more, under a key that is no atom. Kind is `det` while all are, and
% each has an argument left to bind.
model_clause(postpone(Goal, Promise, Arguments),
             (   ( Promise == det, '$model'(some_free(Arguments)) -> Kind = Kind0 ; Kind = any ),
                 '$op'(postpone, [Goal, Own]),
                 '$model'(postponed(waiting(Kind0, Outputs, Goals, [Goal|Tail]))),
                 '$model'(set_global(0, waiting(Kind, [Own|Outputs], Goals, Tail)))
             )).
model_clause(postponed(Waiting),
             (   '$op'(get_globals, [Globals]), '$model'(value(Globals, 0, Own))
             ->  Waiting = Own
             ;   Waiting = waiting(det, [], Goals, Goals)
             )).
model_clause(some_free([X|Xs]), ( '$op'(free, [X]) ; '$model'(some_free(Xs)) )).

model_clause(sentence(Body, Tokens, Rest, Waiting),
             ( call_dcg(Body, Tokens, Rest), '$model'(postponed(Waiting)) )).
model_clause(goal(Goal), call(Goal)).
model_clause(whole(Goal), '$host'([Goal], [], [], call(Goal))).

%!  in_this_order(+Variables:list, +Goal) is semidet.
%
%   Runs a system predicate as if Variables were in standard order. Of two variables that are
%   unified, the younger is bound, so those of the copy take the addresses of Older.

in_this_order(Variables, Goal) :-
    same_length(Variables, Older),
    copy_term(Variables-Goal, Older-Copy),
    system:Copy,
    Variables-Goal = Older-Copy.
