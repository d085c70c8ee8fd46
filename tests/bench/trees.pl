:- module(trees,
          [ tree//1,                    % ?Tree
            depth/2,                    % +Tree, -Depth
            xs/2,                       % +Length, -Tokens
            place//3,                   % ?Number, ?Links, ?Tail
            places/2                    % +PPs, -Words
          ]).

/** <module> Two small ambiguous grammars that several sections measure
*/

tree(x) --> [x].
tree(t(A, B)) --> tree(A), tree(B).

depth(x, 0).
depth(t(A, B), Depth) :- depth(A, X), depth(B, Y), Depth is max(X, Y)+1.

xs(Length, Tokens) :- findall(x, between(1, Length, _), Tokens).

% "0 by 1 by 2 ...", in which each place is by an earlier one. Its referents are constants.
place(N, In, Out) --> [N], { integer(N) }, neighbours(N, In, Out).

neighbours(_, Out, Out) --> [].
neighbours(N, [by(N, M)|In], Out) --> [by], place(M, In, Mid), neighbours(N, Mid, Out).

places(PPs, [0|Words]) :- findall(Word, ( between(1, PPs, N), member(Word, [by, N]) ), Words).
