:- module(random_cyclic_grammars,
          [ cyclic_case/3,              % +Seed, +Filters, -Case
            case_program/2,             % +Case, -Clauses
            with_case/3,                % +Case, -Module, :Goal
            acyclic_derivations/2       % +Case, -Derivations
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(library(packsem)).
:- use_module(dice).
:- use_module(programs).

/** <module> Random weighted grammars that are full of unit rules and empty rules

A case is case(Rules, Tokens), and a rule is rule(Name, Feature, Tree, Items, Weight).
A nonterminal has a feature, `a` or `b`, and its derivation t(Rule, Parts), in which a
token is word(Token). The start is start(Tree).
*/

:- meta_predicate with_case(+, -, 0).

%!  cyclic_case(+Seed:integer, +Filters:boolean, -Case) is det.
%
%   With Filters, some rules fail on the derivations of their daughters.

cyclic_case(Seed, Filters, case(Rules, Tokens)) :-
    set_random(seed(Seed)),
    random_member(Names, [[p], [p,q], [p,q], [p,q,r]]),
    random_member(Features, [[a], [a,b]]),
    random_between(3, 7, Count),
    numlist(1, Count, Numbers),
    Style = style(Names, Features, Filters),
    maplist(random_rule(Style), Numbers, Random),
    findall(rule(Name, Feature, t(Name, [word(x)]), [word(x)], -1),
            ( member(Name, Names), random_member(Feature, Features) ),
            Words),
    append(Random, Words, Rules),
    several(0, 4, weighted([5-x, 1-y]), Tokens).

random_rule(Style, Number, rule(Name, Feature, t(Number, Parts), Items, Weight)) :-
    Style = style(Names, Features, _),
    random_member(Name, Names),
    weighted([1-0, 6-1, 5-2, 2-3], Length),
    length(Items, Length),
    maplist(random_item(Style, Agreed), Items, Parts),
    (   member(call(_, Shared, _), Items), Shared == Agreed, chance(70)
    ->  Feature = Agreed
    ;   random_member(Feature, Features)
    ),
    weighted([3-(-1), 3-(-2), 2-(-0.5), 2-0, 1-1, 1-log(0)], Weight).

random_item(Style, Agreed, Item, Part) :-
    (   chance(15)
    ->  random_member(Item, [word(x), word(y)]),
        Part = Item
    ;   chance(10)
    ->  random_call(Style, _, Either, Part),
        Item = or(Either, Part = t(nothing, []))
    ;   random_call(Style, Agreed, Item, Part)
    ).

random_call(style(Names, Features, Filters), Agreed, call(Name, Feature, Tree), Tree) :-
    random_member(Name, Names),
    random_member(Feature, [Agreed, Agreed, _|Features]),
    ( Filters == true, chance(25) -> random_member(Tree, [t(_, [_]), t(_, [_,_|_])]) ; true ).

%!  with_case(+Case, -Module:atom, :Goal) is semidet.

with_case(Case, Module, Goal) :-
    case_program(Case, Program),
    with_program([], asserted, Program, Module, Goal).

%!  case_program(+Case, -Clauses:list) is det.

case_program(case(Rules, _), Program) :-
    maplist(rule_clause, Rules, Clauses),
    % Unless some rule tests an argument, it is no feature.
    findall(Clause,
            ( member(rule(Name, _, _, _, _), Rules),
              item_body(call(Name, a, _), Call),
              dcg_translate_rule((start(_) --> [never], Call), Clause)
            ),
            Tests),
    dcg_translate_rule((start(Tree) --> p(_, Tree)), Start),
    append([[Start], Tests, Clauses], Program).

rule_clause(rule(Name, Feature, Tree, Items, Weight), Clause) :-
    item_body(call(Name, Feature, Tree), Head),
    reverse(Items, Backwards),
    foldl(before, Backwards, {packed_weight(Weight)}, Body),
    dcg_translate_rule((Head --> Body), Clause).

before(Item, Rest, (First, Rest)) :-
    item_body(Item, First).

item_body(word(Token), [Token]).
item_body(call(Name, Feature, Tree), Call) :-
    Call =.. [Name, Feature, Tree].
item_body(or(Item, Goal), (Either ; {Goal})) :-
    item_body(Item, Either).

%!  acyclic_derivations(+Case, -Derivations:list(pair)) is semidet.
%
%   Weight-Tree for those in which no phrase contains itself, by trying every split.
%   Weight is a float. Fails if that takes too long.

acyclic_derivations(case(Rules, Tokens), Derivations) :-
    length(Tokens, End),
    call_with_inference_limit(
        findall(Weight-Tree,
                ( phrase(derived(call(p, _, Tree), 0, End, Rules-Tokens, []), Weights),
                  total(Weights, Weight)
                ),
                Derivations),
        300000, Result),
    Result \== inference_limit_exceeded.

total(Weights, Total) :-
    ( memberchk(log(0), Weights) -> Total is -inf ; sum_list([0.0|Weights], Total) ).

derived(word(Token), From, To, _-Tokens, _) -->
    { To =:= From+1, nth0(From, Tokens, Token) }.
derived(or(Item, Goal), From, To, Given, Above) -->
    ( derived(Item, From, To, Given, Above) ; { From == To, Goal } ).
derived(call(Name, Feature, Tree), From, To, Given, Above) -->
    { member(Feature, [a,b]),
      Phrase = phrase(Name, Feature, From, To),
      \+ memberchk(Phrase, Above),
      Given = Rules-_,
      member(Rule, Rules),
      \+ Rule \= rule(Name, Feature, _, _, _),
      copy_term(Rule, rule(Name, Feature, Tree, Items, Weight))
    },
    [Weight],
    all_derived(Items, From, To, Given, [Phrase|Above]).

all_derived([], To, To, _, _) --> [].
all_derived([Item|Items], From, To, Given, Above) -->
    { Items == [] -> Middle = To ; between(From, To, Middle) },
    derived(Item, From, Middle, Given, Above),
    all_derived(Items, Middle, To, Given, Above).
