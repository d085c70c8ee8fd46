% All ways to put brackets into an expression, and the values that they give.

:- use_module(checkout).
:- use_module(library(packsem)).

:- initialization(main, main).

% Arithmetic looks at Value, so the parser keeps the values apart. Tree is packed.
expr(N, N) --> [N], { integer(N) }.
expr(A+B, Value) --> expr(A, X), [+], expr(B, Y), { Value is X+Y }.
expr(A-B, Value) --> expr(A, X), [-], expr(B, Y), { Value is X-Y }.
expr(A*B, Value) --> expr(A, X), [*], expr(B, Y), { Value is X*Y }.

main(_) :-
    list_all([1,-,2,*,3,-,4]),
    summarise([1,+,2,-,3,+,4,-,5,*,2,-,1,+,3,-,2,+,5,-,4,+,1,-,3,+,2,-,1,+,4]).

list_all(Tokens) :-
    bracketings(Tokens, Tree, Value, Readings),
    forall(Readings, format("    ~w = ~d~n", [Tree, Value])).

summarise(Tokens) :-
    bracketings(Tokens, Tree, Value, Readings),
    packed_choices(Readings, Value, Counts),
    length(Counts, Different),
    format("    ~D different values~n", [Different]),
    % This binds Value, which leaves only the readings that have it.
    last(Counts, Value-Ways),
    format("    the largest is ~d, from ~D of them:~n", [Value, Ways]),
    packed_nth(1, Readings),
    format("    ~w~n", [Tree]).

bracketings(Tokens, Tree, Value, Readings) :-
    packed_semantics(expr(Tree, Value), Tokens, Readings),
    packed_count(Readings, Count),
    atomic_list_concat(Tokens, Text),
    format("~w has ~D bracketings~n", [Text, Count]).
