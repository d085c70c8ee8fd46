:- module(random_explained_grammars,
          [ explained_grammar/1,        % -Rules
            explained_sentence/1,       % -Tokens
            rules_text/2,               % +Rules, -Text
            derivation/4,               % +Rules, +Start, +Tokens, -Tree
            requests/4                  % +Rules, +Start, +Tokens, -Requests
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(dice).

/** <module> Small random DCGs as data, and a brute force that explains their sentences

A rule is rule(Line, Head, Items), where Head is Name(Feature, Tree). An item is token(Token),
word(Feature) for a token that is looked up, call(Head), not(Item), `cut`, or small(Tree), a goal
that inspects a tree. A rule calls an earlier nonterminal only after a token, so that Prolog ends.
Nothing here uses the library.
*/

names([s, p, q]).
alphabet([a, b]).

word(a, x).
word(b, y).

%!  explained_grammar(-Rules:list) is det.

explained_grammar(Rules) :-
    names(Names),
    random_subseq([not, cut, small], Extras, _),
    findall(Head-Items,
            ( append(_, [Name|Later], Names),
              random_between(2, 4, Count),
              between(1, Count, _),
              random_rule(Name, Later, Extras, Head, Items)
            ),
            Pairs),
    findall(rule(Line, Head, Items), nth1(Line, Pairs, Head-Items), Rules).

random_rule(Name, Later, Extras, Head, Items) :-
    random_between(0, 3, Length),
    length(Plain, Length),
    foldl(random_item(Shared), Plain, Later, _),
    convlist(tree_of, Plain, Trees),
    ( Trees = [Tree, Tree|_], chance(15) -> true ; true ),          % a clash of unbounded terms
    random_member(Feature, [x, y, Shared, Shared, _]),
    Head =.. [Name, Feature, t(Trees)],
    (   chance(35),
        random_member(Kind, Extras),
        extra(Kind, Later, Trees, Extra)
    ->  ( Kind == small -> Before = Length ; random_between(0, Length, Before) ),
        nth0(Before, Items, Extra, Plain)
    ;   Items = Plain
    ).

% Callable are the names that cannot lead to left recursion here.
random_item(Shared, Item, Callable0, Callable) :-
    (   chance(55),
        random_member(Name, Callable0)
    ->  random_member(Feature, [x, Shared, Shared, _, _]),
        Head =.. [Name, Feature, _],
        Item-Callable = call(Head)-Callable0
    ;   random_token(Token),
        ( chance(15) -> Item = word(Shared) ; Item = token(Token) ),
        names(Callable)
    ).

random_token(Token) :-
    alphabet(Alphabet),
    random_member(Token, Alphabet).

tree_of(call(Head), Tree) :-
    arg(2, Head, Tree).

extra(cut, _, _, cut).
extra(not, Later, _, not(Item)) :-
    random_item(_, Item, Later, _).
extra(small, _, [Tree|_], small(Tree)).

%!  explained_sentence(-Tokens:list) is det.

explained_sentence(Tokens) :-
    random_between(0, 5, Length),
    length(Tokens, Length),
    maplist(random_token, Tokens).

%!  rules_text(+Rules:list, -Text:string) is det.
%
%   Each rule is on its Line.

rules_text(Rules, Text) :-
    with_output_to(string(Text),
                   ( write(':- style_check(-singleton). '),
                     maplist(print_rule, Rules),
                     forall(word(Word, Feature), format("~k.~n", [word(Word, Feature)])),
                     format("~k.~n", [(small(Tree) :- \+ Tree = t([_, _|_]))])
                   )).

print_rule(rule(_, Head, Items)) :-
    foldl(add_item, Items, [], Body),
    format("~k.~n", [(Head --> Body)]).

add_item(Item, Before, (Before, Body)) :-
    item_body(Item, Body).

item_body(token(Token), [Token]).
item_body(word(Feature), ([Word], { word(Word, Feature) })).
item_body(call(Head), Head).
item_body(not(Item), \+ Body) :- item_body(Item, Body).
item_body(cut, !).
item_body(small(Tree), { small(Tree) }).

%!  derivation(+Rules:list, +Start, +Tokens:list, -Tree) is nondet.
%
%   Tree is node(phrase(Name//2, From, To), Line, Daughters) for each solution of phrase/2.
%   Phrases before a cut leave no choice, and are not among the Daughters.

derivation(Rules, Start, Tokens, Tree) :-
    length(Tokens, End),
    derived(Start, run(Rules, Tokens, notes([]), _), 0, To, Tree),
    To == End.

%!  requests(+Rules:list, +Start, +Tokens:list, -Requests:ordset) is det.
%
%   Requests has Position-[Token] and Position-end_of_input for what phrase/2 asks for, outside
%   negations. For a look-up it has Position-Name//2 if the phrase begins there, else Position-word.

requests(Rules, Start, Tokens, Requests) :-
    Notes = notes([]),
    forall(derived(Start, run(Rules, Tokens, Notes, _), 0, To, _),
           note(Notes, To-end_of_input)),
    Notes = notes(Repeated),
    sort(Repeated, Requests).

note(Notes, Request) :-
    Notes = notes(Known),
    ( memberchk(Request, Known) -> true ; nb_setarg(1, Notes, [Request|Known]) ).

derived(Head, run(Rules, Tokens, Notes, _), From, To, node(Phrase, Line, Daughters)) :-
    Phrase = phrase(Name//2, From, To),
    Run = run(Rules, Tokens, Notes, Phrase),
    functor(Head, Name, _),
    member(Rule, Rules),
    copy_term(Rule, rule(Line, Head, Items)),
    (   append(Before, [cut|After], Items)
    ->  items(Before, Run, From, Middle, _, []),
        !,
        items(After, Run, Middle, To, Daughters, [])
    ;   items(Items, Run, From, To, Daughters, [])
    ).

items([], _, At, At) -->
    [].
items([Item|Items], Run, From, To) -->
    item(Item, Run, From, Middle),
    items(Items, Run, Middle, To).

item(token(Token), run(_, Tokens, Notes, _), From, To) -->
    { note(Notes, From-[Token]), nth0(From, Tokens, Token), To is From+1 }.
item(word(Feature), run(_, Tokens, Notes, phrase(Name, Start, _)), From, To) -->
    { ( Start =:= From -> note(Notes, From-Name) ; note(Notes, From-word) ),
      nth0(From, Tokens, Word),
      word(Word, Feature),
      To is From+1
    }.
item(call(Head), Run, From, To) -->
    { derived(Head, Run, From, To, Tree) },
    [Tree].
item(not(Item), run(Rules, Tokens, _, Phrase), At, At) -->
    { \+ item(Item, run(Rules, Tokens, notes([]), Phrase), At, _, _, _) }.
item(small(Tree), _, At, At) -->
    { Tree \= t([_, _|_]) }.
