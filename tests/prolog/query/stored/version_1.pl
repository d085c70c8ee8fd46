% A forest and clauses in format version 1, and the readings that both stand for.

readings([1+(if(2, 3, 4.5)+5), 1+if(2, 3, 4.5+5), 1+if(2, 3, 4.5)+5, if(1+2, 3, 4.5)+5, if(1+2, 3, 4.5+5)]).
forest(forest(1, [or(1, [2, 3, 4]), and(2, sum(A+B), [5-sum(A), 6-sum(B)]), and(3, sum(C+D), [7-sum(C), 8-sum(D)]), and(4, sum(if(E, F, G)), [9-sum(E), 10-sum(F), 11-sum(G)]), leaf(5, sum(1)), or(6, [12, 13]), or(7, [14, 15]), leaf(8, sum(5)), and(9, sum(H+I), [5-sum(H), 16-sum(I)]), leaf(10, sum(3)), and(11, sum(J+K), [17-sum(J), 8-sum(K)]), and(12, sum(L+M), [18-sum(L), 8-sum(M)]), and(13, sum(if(N, O, P)), [16-sum(N), 10-sum(O), 11-sum(P)]), and(14, sum(Q+R), [5-sum(Q), 18-sum(R)]), and(15, sum(if(S, T, U)), [9-sum(S), 10-sum(T), 17-sum(U)]), leaf(16, sum(2)), leaf(17, sum(4.5)), and(18, sum(if(V, W, X)), [16-sum(V), 10-sum(W), 17-sum(X)])])).
reading(A) :-
    dEnv_d9dc9b85b7a83c6c(3, [A]).
dEnv_d9dc9b85b7a83c6c(3, [A]) :-
    dEnv_d9dc9b85b7a83c6c(2, [A]).
dEnv_d9dc9b85b7a83c6c(2, [1+A]) :-
    dEnv_d9dc9b85b7a83c6c(0, [A]).
dEnv_d9dc9b85b7a83c6c(2, [A+5]) :-
    dEnv_d9dc9b85b7a83c6c(1, [A]).
dEnv_d9dc9b85b7a83c6c(2, [if(1+2, 3, 4.5+5)]).
dEnv_d9dc9b85b7a83c6c(1, [1+if(2, 3, 4.5)]).
dEnv_d9dc9b85b7a83c6c(1, [if(1+2, 3, 4.5)]).
dEnv_d9dc9b85b7a83c6c(0, [if(2, 3, 4.5)+5]).
dEnv_d9dc9b85b7a83c6c(0, [if(2, 3, 4.5+5)]).
