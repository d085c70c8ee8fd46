:- module(packsem_ambiguities,
          [ ambiguities/3,              % +Start, +Tokens, -Rows
            print_ambiguities/2         % +Start, +Tokens
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../program/predicates').
:- use_module(excerpts).
:- use_module(replay).

/** <module> Where the readings of a sentence part

Two readings first differ inside some call that both make, and that ends at the same place in
both: it uses another clause, divides its words otherwise, or takes another branch or another
solution of a goal. Those phrases are listed. A phrase that only contains one is not.
*/

%!  ambiguities(+Start, +Tokens:list, -Rows:list) is semidet.
%
%   See packed_ambiguities/3.

ambiguities(Start, Tokens, Rows) :-
    replay(Start, Tokens, true, steps_in_readings, Steps, AllDoubts),
    delete(AllDoubts, widened, Doubts),         % that changes no reading
    \+ ( Steps == [], Doubts == [] ),
    group_pairs_by_key(Steps, ByCall),
    findall(Size-From-Name-Way,
            ( member((phrase(Name, From, To)-_)-All, ByCall),
              without_only_solutions(All, Ways),
              Ways = [_, _|_],
              Size is To-From,
              member(Way, Ways)
            ),
            Found),
    sort(Found, Sorted),
    group_pairs_by_key(Sorted, ByPhrase),
    maplist(row, ByPhrase, Ambiguities),
    findall(unseen(Doubt), member(Doubt, Doubts), Unseen),
    append(Ambiguities, Unseen, Rows).

% Steps has (Phrase-Call)-way(Clause, Parts), with phrases for the answers of the daughters.
steps_in_readings(Trie, Steps) :-
    visit([0], Trie, Found),
    sort(Found, Steps).

visit([], _, []).
visit([Answer|Pending], Trie, Steps) :-
    (   trie_insert(Trie, visited(Answer), true)
    ->  findall(Phrase-Way, derivation_step(Trie, Answer, Phrase, Way), Own),
        findall(Part, ( member(_-way(_, Trail), Own), member(part(Part), Trail) ), Next, Pending),
        foldl(spelled_out(Trie), Own, Steps, Rest),
        visit(Next, Trie, Rest)
    ;   visit(Pending, Trie, Steps)
    ).

spelled_out(Trie, Phrase-way(Clause, Trail)) -->
    { reverse(Trail, Items), maplist(part(Trie), Items, Parts) },
    [Phrase-way(Clause, Parts)].

part(Trie, Item, Part) :-
    (   ( Item = part(Answer) ; Item = fixed(Answer) )
    ->  once(derivation_step(Trie, Answer, Part-_, _))
    ;   Part = Item
    ).

without_only_solutions(All, Ways) :-
    findall(Goal, ( member(way(_, Parts), All), member(solution(Goal, N), Parts), N > 1 ), Found),
    sort(Found, Choosing),
    findall(way(Clause, Kept),
            ( member(way(Clause, Parts), All), exclude(is_only_solution(Choosing), Parts, Kept) ),
            Repeated),
    sort(Repeated, Ways).

is_only_solution(Choosing, solution(Goal, _)) :-
    \+ memberchk(Goal, Choosing).

row(Size-From-Name-Ways, ambiguity(Name, From, To, Rules)) :-
    To is From+Size,
    maplist(rule, Ways, Unsorted),
    msort(Unsorted, Rules).

rule(way(Clause, Parts), rule(Location, Parts)) :-
    clause_location(Clause, Location).

%!  print_ambiguities(+Start, +Tokens:list) is semidet.
%
%   Prints the smallest phrase for each set of rules that compete.

print_ambiguities(Start, Tokens) :-
    ambiguities(Start, Tokens, Rows),
    findall(Doubt, member(unseen(Doubt), Rows), Doubts),
    findall(Cause-(Number-Row), ( nth1(Number, Rows, Row), cause(Row, Cause) ), Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_values(Groups, Causes),
    msort(Causes, SmallestFirst),
    input_kind(Tokens, Kind),
    forall(member([_-Row|Others], SmallestFirst), print_row(Kind-Tokens, Row, Others)),
    (   Doubts \== []
    ->  phrase(doubt_lines(Doubts), Lines),
        print_message_lines(current_output, '',
                            ['There may be more or fewer. The listing could not see'-[]|Lines])
    ;   Rows == []
    ->  format("There is only one reading.~n")
    ;   true
    ).

cause(ambiguity(Name, _, _, Rules), Name-Cause) :-
    findall(Location-Daughter,
            ( member(rule(Location, Parts), Rules),
              telling_parts(Rules, rule(Location, Parts), Telling),
              ( Daughter = none ; member(phrase(Daughter, _, _), Telling) )
            ),
            All),
    sort(All, Cause).

% The ways of one rule are told apart by the parts that they do not all have.
telling_parts(Rules, rule(Location, Parts), Telling) :-
    findall(Other, member(rule(Location, Other), Rules), Rivals),
    ( Rivals = [_] -> Telling = Parts ; exclude(is_in_all(Rivals), Parts, Telling) ).

is_in_all(Lists, Part) :-
    maplist(memberchk(Part), Lists).

print_row(Input, ambiguity(Name, From, To, Rules), Others) :-
    Input = Kind-Tokens,
    part_text(Input, phrase(Name, From, To), Phrase),
    place_text(Kind, Tokens, From, Place),
    length(Rules, Count),
    format("~w at ~w, in ~D ways:~n", [Phrase, Place, Count]),
    forall(limit(6, member(Rule, Rules)), print_rule(Input, Rules, Rule)),
    ( Count > 6 -> format("    and ~D more~n", [Count-6]) ; true ),
    length(Others, More),
    ( More > 0 -> format("    The same rules compete in ~D more.~n", [More]) ; true ).

print_rule(Input, Rules, rule(Location, Parts)) :-
    telling_parts(Rules, rule(Location, Parts), Shown),
    maplist(part_text(Input), Shown, Texts),
    atomic_list_concat(Texts, ', ', Line),
    ( Shown == [] -> format("    ~w~n", [Location]) ; format("    ~w: ~w~n", [Location, Line]) ).

part_text(Kind-Tokens, phrase(Name, From, To), Text) =>
    Size is To-From,
    findall(Token, limit(Size, offset(From, member(Token, Tokens))), Words),
    tokens_text(Kind, Words, Quoted),
    format(string(Text), "~q ~w", [Name, Quoted]).
part_text(_, branch(Number), Text) =>
    format(string(Text), "branch ~d", [Number]).
part_text(_, solution(Goal, Number), Text) =>
    format(string(Text), "solution ~d of ~q", [Number, Goal]).
