% All ways to put brackets into an expression: the values that they give, and the one that
% precedence allows. The grammar only builds trees; packed_call/3 does the rest.

:- use_module(checkout).
:- use_module(library(packsem)).

:- initialization(main, main).

expr(N) --> [N], { integer(N) }.
expr(A+B) --> expr(A), [+], expr(B).
expr(A-B) --> expr(A), [-], expr(B).
expr(A*B) --> expr(A), [*], expr(B).

value(N, N) :- integer(N).
value(A+B, Value) :- value(A, X), value(B, Y), Value is X+Y.
value(A-B, Value) :- value(A, X), value(B, Y), Value is X-Y.
value(A*B, Value) :- value(A, X), value(B, Y), Value is X*Y.

% Multiplication binds more tightly, and all operators group to the left.
obeys_precedence(Tree, 0) :- integer(Tree).
obeys_precedence(Tree, Priority) :-
    Tree =.. [Operator, A, B],
    priority(Operator, Priority),
    obeys_precedence(A, Left), Left =< Priority,
    obeys_precedence(B, Right), Right < Priority.

priority(*, 1).
priority(+, 2).
priority(-, 2).

main(_) :-
    list_all([1,-,2,*,3,-,4]),
    summarise([1,+,2,-,3,+,4,-,5,*,2,-,1,+,3,-,2,+,5,-,4,+,1,-,3,+,2,-,1,+,4]).

list_all(Tokens) :-
    bracketings(Tokens, Tree, Value, Readings),
    forall(Readings, format("    ~w = ~d~n", [Tree, Value])).

summarise(Tokens) :-
    bracketings(Tokens, Tree, Value, Readings),
    packed_call(obeys_precedence(Tree, _), Readings, Usual),
    forall(Usual, format("    by precedence it is ~d~n", [Value])),
    packed_choices(Readings, Value, Counts),
    length(Counts, Different),
    format("    ~D different values~n", [Different]),
    % This binds Value, which leaves only the readings that have it.
    last(Counts, Value-Ways),
    format("    the largest is ~d, from ~D of them:~n", [Value, Ways]),
    packed_nth(1, Readings),
    format("    ~w~n", [Tree]).

bracketings(Tokens, Tree, Value, Readings) :-
    packed_semantics(expr(Tree), Tokens, Trees),
    packed_call(value(Tree, Value), Trees, Readings),
    packed_count(Readings, Count),
    atomic_list_concat(Tokens, Text),
    format("~w has ~D bracketings~n", [Text, Count]).
