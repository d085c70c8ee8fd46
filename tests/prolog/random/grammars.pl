:- module(random_grammars,
          [ random_grammar/1,           % -Grammar
            smaller_grammar/2           % +Grammar, -Smaller
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(arguments).
:- use_module(bodies).
:- use_module(dice).
:- use_module(goals).
:- use_module(walkers).

/** <module> Random DCGs

A grammar is context-free with trees and weights (`plain`), is pure, has one impure corner, is
wild, or is pure but for helpers that compute on its terms. Each uses only some of the
constructs that its style allows, so that those meet often.
*/

%!  random_grammar(-Grammar) is det.
%
%   Grammar is a dict with these keys:
%
%     - program: the rules and helpers, as programs.pl loads them
%     - bounded: the same with each left call wrapped in left_call//1, for oracle.pl
%     - loading: how they are loaded, as with_program/5 takes it
%     - start: a DCG body
%     - alphabet: the tokens
%     - rules: Name-Rules, where the first of Rules is not recursive
%     - guarded: true if no goal can throw or run for ever
%     - names_its_tokens: true if it reads only tokens of the alphabet
%     - left_recursive: true if it has a left call
%     - may_be_refused: true if it has both left recursion and impure parts

random_grammar(Grammar) :-
    weighted([6-plain, 6-pure, 7-corner, 6-wild, 8-helped], Style),
    random_context(Style, Context, Walking),
    maplist(definition(Context), Context.nonterminals, Definitions),
    random_start(Context, Start),
    maplist(base_first, Definitions, Table),
    pairs_values(Definitions, Groups),
    maplist(random_permutation, Groups, Shuffled),
    append(Shuffled, Versions),
    pairs_keys_values(Versions, Rules, BoundedRules),
    support(Start-Rules, Walking, Support),
    append(Support, Rules, Program),
    maplist(oracle_version, Support, OracleSupport),
    append(OracleSupport, BoundedRules, Bounded),
    random_loading(Program, Loading),
    truth(BoundedRules \=@= Rules, LeftRecursive),
    truth(( \+ is_pure(Style), LeftRecursive == true ), MayBeRefused),
    truth(Style == plain, Named),
    Grammar = grammar{program:Program, bounded:Bounded, start:Start, rules:Table, loading:Loading,
                      alphabet:Context.alphabet, guarded:Context.guarded,
                      names_its_tokens:Named, left_recursive:LeftRecursive,
                      may_be_refused:MayBeRefused}.

is_pure(plain).
is_pure(pure).

%!  smaller_grammar(+Grammar, -Smaller) is nondet.
%
%   Smaller lacks one clause, or one {} goal. Its left recursion is still bounded.

smaller_grammar(Grammar, Grammar.put(_{program:Program, bounded:Bounded})) :-
    nth1(Index, Grammar.program, Rule0, OtherRules),
    nth1(Index, Grammar.bounded, Version0, OtherVersions),
    (   Program-Bounded = OtherRules-OtherVersions
    ;   without_goal(Rule0, Version0, Rule, Version),
        nth1(Index, Program, Rule, OtherRules),
        nth1(Index, Bounded, Version, OtherVersions)
    ).

% Walks both versions of a rule at once.
without_goal(Term0, Version0, Term, Version) :-
    compound(Term0),
    (   Term0 = {_}
    ->  Term-Version = []-[]
    ;   Term0 =.. [Name, Left0, Right0],
        memberchk(Name, [-->, ',', ;, '|', ->, *->, :]),
        Version0 =.. [Name, VersionLeft0, VersionRight0],
        (   without_goal(Left0, VersionLeft0, Left, VersionLeft),
            Right-VersionRight = Right0-VersionRight0
        ;   without_goal(Right0, VersionRight0, Right, VersionRight),
            Left-VersionLeft = Left0-VersionLeft0
        ),
        Term =.. [Name, Left, Right],
        Version =.. [Name, VersionLeft, VersionRight]
    ).

% SWI-Prolog 9.0.4 aborts on a static predicate with a fraction as its first argument.
random_loading(Program, Loading) :-
    weighted([1-asserted, 1-file, 1-optimised_file], Drawn),
    names(Program, Names, []),
    ( memberchk(1r3, Names) -> Loading = asserted ; Loading = Drawn ).

base_first(Name-Versions, Name-Rules) :-
    pairs_keys(Versions, Rules).

random_context(Style, Context, WalkerClauses) :-
    weighted([ 3-[a], 6-[a,b], 1-[a,b,c], 1-[a,1], 1-[w(a),w(b)], 3-`a1`, 1-`1 `], Alphabet),
    truth(maplist(integer, Alphabet), Codes),
    random_between(1, 4, Size),
    ( Style == plain -> Recursion = 80 ; Recursion = 40 ),
    ( chance(Recursion) -> random_between(1, Size, Open) ; Open = 0 ),
    % The oracle prunes left recursion, so it could miss an error or a loop.
    truth(( Open > 0 ; is_pure(Style) ; chance(50) ), Guarded),
    random_kinds(Style, Kinds),
    numlist(1, Size, Numbers),
    random_between(1, Size, Corner),
    random_constructs(Style, Kinds, Usual, Special),
    (   memberchk(Style, [helped, wild])
    ->  random_walkers(Guarded, Walkers, WalkerClauses)
    ;   Walkers = [], WalkerClauses = []
    ),
    Plan = plan{style:Style, size:Size, open:Open, kinds:Kinds, corner:Corner,
                usual:Usual, special:Special},
    maplist(nonterminal(Plan), Numbers, NonTerminals),
    Context = context{style:Style, alphabet:Alphabet, codes:Codes, guarded:Guarded,
                      kinds:Kinds, nonterminals:NonTerminals, constructs:Usual, depth:0,
                      walkers:Walkers}.

:- meta_predicate truth(0, -).

truth(Goal, Truth) :-
    ( Goal -> Truth = true ; Truth = false ).

random_kinds(Style, Kinds) :-
    Pure = [3-feature, 2-nested, 4-tree, 2-difference, 2-accumulator, 2-lambda, 6-any],
    (   Style == wild
    ->  Choices = [2-number, 2-list, 1-computed|Pure]
    ;   Style == helped
    ->  Choices = [12-tree, 6-computed, 2-list|Pure]
    ;   Style == plain
    ->  Choices = [4-tree, 2-difference, 1-accumulator, 1-lambda]
    ;   Choices = [3-dict|Pure]
    ),
    several(1, 3, weighted(Choices), Drawn),
    sort(Drawn, Kinds).

% Special constructs are those of the corner.
random_constructs(Style, Kinds, Usual, Special) :-
    several(0, 3, pure_construct, Pure),
    Basic = [6-terminal, 10-nonterminal|Pure],
    (   Style == plain
    ->  Usual = [6-terminal, 10-nonterminal, 2-goal(constant_weight)], Special = Usual
    ;   Style == pure
    ->  Usual = Basic, Special = Basic
    ;   Style == corner
    ->  (   memberchk(dict, Kinds), chance(70)
        ->  Construct = goal(dict)
        ;   impure_construct(_-Construct)
        ),
        Usual = Basic, Special = [9-Construct|Basic]
    ;   Style == helped
    ->  several(0, 1, weighted([2-(1-goal(walker)), 2-(1-goal(library)), 1-(3-goal(counter))]),
                Goals),
        append(Basic, Goals, Usual), Special = Usual
    ;   several(2, 6, impure_construct, Impure),
        ( chance(20) -> Walking = [2-goal(walker)] ; Walking = [] ),
        append([Basic, Walking, Impure], Usual), Special = Usual
    ).

pure_construct(2-Construct) :-
    random_member(Construct, [or, call, goal(unify), goal(facts), goal(helper), goal(weight)]).

impure_construct(2-Construct) :-
    random_member(Construct,
                  [ condition, condition, negation, cut, cut, variable_body, basics, high_order,
                    goal(committed_helper), goal(recursive_helper), goal(arithmetic),
                    goal(univ), goal(lists), goal(library), goal(test), goal(test),
                    goal(constraint), goal(constraint), goal(weight), goal(hidden_weight),
                    goal(catch), goal(catch), goal(scratch), high_order, branch_cut, branch_cut
                  ]).

nonterminal(Plan, Number, NonTerminal) :-
    atom_concat(n, Number, Name),
    truth(Number =< Plan.open, Open),
    truth(( Plan.style == plain ; chance(70) ), Solid),
    ( chance(75) -> Kinds = Plan.kinds ; include(kept, Plan.kinds, Kinds) ),
    ( Number > 1, Number =:= Plan.size, Open == false, chance(15)
    ->  Home = elsewhere
    ;   Home = here
    ),
    ( Number =:= Plan.corner -> Constructs = Plan.special ; Constructs = Plan.usual ),
    truth(( Open == false,
            ( Plan.style == wild ; Plan.style == corner, Number =:= Plan.corner ),
            chance(35)
          ), Odd),
    NonTerminal = nonterminal{number:Number, name:Name, open:Open, solid:Solid, kinds:Kinds,
                              home:Home, constructs:Constructs, odd:Odd}.

kept(_) :-
    chance(50).

% Each rule comes as Rule-BoundedRule.
definition(Context, NonTerminal, Name-Rules) :-
    Name = NonTerminal.name,
    weighted([1-1, 4-2, 4-3, 1-4], Count),
    numlist(1, Count, Numbers),
    maplist(rule(Context, NonTerminal), Numbers, Rules).

rule(Context0, NonTerminal, Number, Rule-Bounded) :-
    atomic_list_concat([r, NonTerminal.number, Number], Label),
    truth(Number > 1, Recursive),
    truth(NonTerminal.open == false, Commits),
    Context = Context0.put(_{number:NonTerminal.number, open:NonTerminal.open,
                             home:NonTerminal.home, constructs:NonTerminal.constructs,
                             label:Label, recursive:Recursive, commits:Commits}),
    instance(NonTerminal.put(home, here), Slots, Head),
    (   NonTerminal.odd == true, chance(40)
    ->  wire(Context, Slots, [], _),
        plain_clause(Context, NonTerminal.solid, Head, Local),
        Notes = []
    ;   rule_length(Number, Length),
        filled_body(Context, Slots, Length, NonTerminal.solid, Body, Notes),
        (   NonTerminal.odd == true, chance(50)
        ->  pushback(Context, Head, Body, Local)
        ;   Context.style \== plain, chance(25)
        ->  leading_unifications(Context, (Head --> Body), Local)
        ;   Local = (Head --> Body)
        )
    ),
    ( NonTerminal.home == elsewhere -> Rule = elsewhere:Local ; Rule = Local ),
    copy_term(Rule-Notes, Bounded-BoundedNotes),
    maplist(plain_left_call, Notes),
    maplist(bounded_left_call, BoundedNotes).

rule_length(1, Length) :-
    !,
    weighted([2-0, 6-1, 2-2], Length).
rule_length(_, Length) :-
    weighted([1-0, 6-1, 10-2, 5-3, 1-4, 1-6], Length).

filled_body(Context, Slots, Length, Solid, Body, Notes) :-
    random_body(Context, Length, Solid, Items, Notes, []),
    wire(Context, Slots, Notes, Goals),
    exclude(placeholder, Notes, Daughters),
    term_variables(Slots-Daughters, Variables),
    maplist(choose_goal(Context, Variables), Notes),
    foldl(followed_by, Goals, Items, Wired),
    (   Context.style == helped,
        chance(12)
    ->  closing_goal(Context, Daughters, Variables, Last),
        Body = (Wired, {Last})
    ;   Body = Wired
    ).

% A goal on what the daughters have built.
closing_goal(Context, Daughters, Others, Goal) :-
    term_variables(Daughters, Built),
    (   chance(75),
        random_member(Term, Built)
    ->  walker_goal(Context.walkers, Term, Others, Goal)
    ;   random_goal(library, Context, Built, Goal)
    ).

% In a file, the compiler moves these back into the head. Later goals use the variables.
leading_unifications(Context, (Head0 --> Body0), (Head --> Body)) :-
    Head0 =.. [Name|Arguments0],
    foldl(unified_first(Context.style), Arguments0, Arguments, Body0, Body),
    Head =.. [Name|Arguments].

unified_first(Style, Term, Argument, Body0, Body) :-
    (   nonvar(Term),
        chance(70)
    ->  blurred(Term, Blurred),
        random_term(1, [], Other),
        Pure = [true, Argument = Blurred, Term = Argument, Argument = Other],
        (   Style == pure
        ->  Uses = Pure
        ;   Uses = [nonvar(Argument), Argument == Term, Argument \== Other|Pure]
        ),
        random_member(Use, Uses),
        random_member(First, [Argument = Term, Term = Argument]),
        Body = ({First}, Body0, {Use})
    ;   Argument = Term,
        Body = Body0
    ).

placeholder(goal-_).
placeholder(left-_).

choose_goal(Context, Variables, Note) :-
    (   Note = goal-(Kind-Goal)
    ->  random_goal(Kind, Context, Variables, Goal)
    ;   true
    ).

followed_by(Goal, Body, (Body, Goal)).

plain_left_call(Note) :-
    ignore(Note = left-(Call-Call)).

bounded_left_call(Note) :-
    ignore(Note = left-(left_call(Call)-Call)).

% The rule reads a token of its own for the one that it puts back, so the input
% never grows.
pushback(Context, Head, Body, (Head, [Back] --> Reading)) :-
    random_member(Token, Context.alphabet),
    random_member(Back, [Read, Read, Token]),
    random_member(Reading, [([Read], Body), (Body, [Read])]).

% Those with a cut are not steadfast: they notice a bound remainder.
plain_clause(Context, Solid, Head, (Extended :- Body)) :-
    random_member(T, Context.alphabet),
    Consuming = [ [T|S]/S/true, [T|S]/S/!, [_|S]/S/!, [T,_|S]/S/!, [_|_]/[]/true,
                  S0/S/append([T], S, S0), S0/S/append([_|_], S, S0), S0/S/(S0 = [T|S], !)
                ],
    (   Solid == true
    ->  Shapes = Consuming
    ;   Shapes = [S/S/true, S/S/!, []/[]/true, S/S/(S = [T|_]), S/S/(S \= [T|_])|Consuming]
    ),
    random_member(Before/After/Body, Shapes),
    Head =.. Parts,
    append(Parts, [Before, After], All),
    Extended =.. All.

random_start(Context0, Start) :-
    (   Context0.style \== plain, chance(12)
    ->  Context = Context0.put(_{number:0, open:true, home:here, label:start,
                                 recursive:false, commits:false}),
        random_between(1, 3, Length),
        filled_body(Context, [], Length, false, Start, _)
    ;   Context0.nonterminals = [First|_],
        instance(First, Slots, Call),
        maplist(start_slot, Slots),
        (   Context0.style == helped,
            chance(60)
        ->  closing_goal(Context0, Slots, [_, _], Goal),
            Start = (Call, {Goal})
        ;   Start = Call
        )
    ).

% The helpers that Term mentions, for both modules if it uses both.
support(Term, Walking, Support) :-
    names(Term, Mentioned, []),
    sort(Mentioned, Names),
    ( intersection([walk1, walk2, walk3], Names, []) -> Used = [] ; Used = Walking ),
    findall(Clause, needed(Names, Clause), Clauses, Used),
    (   memberchk(elsewhere, Names)
    ->  findall(elsewhere:Clause, member(Clause, Clauses), Copies),
        append(Clauses, Copies, Support)
    ;   Support = Clauses
    ).

needed(Names, Clause) :-
    helper(Clause),
    ( Clause = (Head :- _) -> true ; Head = Clause ),
    functor(Head, Name, _),
    (   memberchk(Name, Names)
    ->  true
    ;   helper_calls(Caller, Name), memberchk(Caller, Names)
    ->  true
    ).

helper_calls(related, entry).
helper_calls(related, combine).
helper_calls(first, entry).
helper_calls(nested_parse, bonus).
helper_calls(inner_phrase, bonus).

names(Term, Names, Rest) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        Names = [Name|Inner],
        foldl(names, Arguments, Inner, Rest)
    ;   atomic(Term)
    ->  Names = [Term|Rest]
    ;   Names = Rest
    ).
