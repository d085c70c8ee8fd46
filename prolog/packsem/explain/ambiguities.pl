:- module(packsem_ambiguities,
          [ ambiguities/3,              % +Start, +Tokens, -Rows
            print_ambiguities/2         % +Start, +Tokens
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../goals/refusals').
:- use_module('../program/predicates').
:- use_module('../query/counting').
:- use_module('../query/results').
:- use_module(derivations).
:- use_module(excerpts).
:- use_module(tasks).

/** <module> packed_ambiguities/2,3: the phrases in which the readings of a sentence part

A parser gives the forest of the sentence, with the clause of each node, and derivations.pl finds
the phrases that can be derived in several ways. This file makes rows of those, and prints them.
*/

%!  ambiguities(+Start, +Tokens:list, -Rows:list) is semidet.
%
%   See packed_ambiguities/3.

ambiguities(Start, Tokens, Rows) :-
    must_be_one_sentence(packed_ambiguities/3, Tokens),
    catch(( task_answer(derivations, Start, Tokens, [], Answer), Unseen = [] ),
          error(resource_error(endless_ambiguity(Name, From, To)), _),
          ( task_answer(derivations, Start, Tokens, [cycles(skip)], Answer),
            Unseen = [unseen(cycle(Name, From, To))]
          )),
    answer_rows(Answer, Start, Tokens, Seen),
    append(Seen, Unseen, Rows).

% Fails on done(none). If no parser gives a forest, the readings can still be counted.
answer_rows(done(derivations(Root, Nodes)), Start, Tokens, Rows) :-
    competing_ways(derivations(Root, Nodes), Ways),
    rows(Start, Tokens, Ways, Rows).
answer_rows(done(walked(Derivations, Causes)), Start, Tokens, Rows) :-
    answer_rows(done(Derivations), Start, Tokens, Seen),
    (   costliest_first(Causes, [Culprit-_|_])
    ->  culprit_text(Culprit, Goal)
    ;   Goal = 'a goal'
    ),
    append(Seen, [unseen(walk(Goal))], Rows).
answer_rows(passes(_), Start, Tokens, Rows) :-
    findall(Count, ( packed_sentence(Start, Tokens, [], Readings), count(Readings, Count) ),
            [Count|_]),
    Count > 0,
    ( Count =:= 1 -> Rows = [] ; Rows = [unseen(only_prolog)] ).

rows(_:Body, Tokens, Ways, Rows) :-
    length(Tokens, Length),
    functor(Body, StartName, StartArity, _),
    findall(Size-From-Name-Way,
            ( member(Key-Way, Ways),
              (   Key == start
              ->  Name-From-To = StartName//StartArity-0-Length
              ;   Key = phrase(Name, From, To)
              ),
              Size is To-From
            ),
            Keyed),
    sort(Keyed, Sorted),
    group_pairs_by_key(Sorted, ByPhrase),
    maplist(row, ByPhrase, Rows).

row(Size-From-Name-Ways, ambiguity(Name, From, To, Rules)) :-
    To is From+Size,
    maplist(rule, Ways, Unsorted),
    msort(Unsorted, Rules).

rule(way(Clause, Parts), rule(Location, Parts)) :-
    clause_location(Clause, Location).

%!  print_ambiguities(+Start, +Tokens:list) is semidet.
%
%   One ambiguity of the grammar shows up in many phrases, so of those in which the same rules
%   compete only the smallest is printed.

print_ambiguities(Start, Tokens) :-
    ambiguities(Start, Tokens, Rows),
    findall(Cause-(Number-Row), ( nth1(Number, Rows, Row), cause(Row, Cause) ), Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_values(Groups, Causes),
    msort(Causes, SmallestFirst),
    input_kind(Tokens, Kind),
    forall(member([_-Row|Others], SmallestFirst), print_row(Kind-Tokens, Row, Others)),
    forall(member(unseen(Reason), Rows), print_unseen(Reason)),
    ( Rows == [] -> format("There is only one reading.~n") ; true ).

print_unseen(cycle(Name, From, To)) :-
    format("~q derives itself between positions ~d and ~d. Such derivations are left out.~n",
           [Name, From, To]).
print_unseen(walk(Goal)) :-
    format("There may be more: the choices of ~w were not followed, since it walks a term with \c
            many values.~n", [Goal]).
print_unseen(only_prolog) :-
    format("There are several readings, but no forest that shows where they part: only Prolog \c
            can run this grammar, and packed_report/1 says why.~n").

% Rows with the same cause have the same rules, whose ways differ in the same nonterminals.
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
