:- module(random_queries,
          [ expected/2,                 % +Solutions, -Expected
            check_readings/3,           % :Pack, ?Sem, +Expected
            check_margin/4,             % :Pack, +Margin, ?Sem, +Solutions
            check_packing/3             % :Pack, ?Sem, +Solutions
          ]).
:- use_module(library(apply)).
:- use_module(library(dicts), [dict_keys/2]).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module(library(packsem)).
:- use_module(answers).
:- use_module(dice).
:- use_module(learning).
:- use_module(oracle, [verdict/3]).
:- use_module(plans).
:- use_module(programs).
:- use_module(sums).

/** <module> A packed result against its oracle, and each query against enumeration */

:- meta_predicate
    check_readings(1, ?, +),
    check_margin(1, +, ?, +),
    check_packing(1, ?, +).

%!  expected(+Solutions:list(pair), -Expected) is det.
%!  check_readings(:Pack, ?Sem, +Expected) is det.
%
%   Checks the readings, count, weights and tallies of call(Pack, Readings). Solutions are
%   those of weighed_verdict/3, and Expected is what all such checks against them share.
%
%   @throws mismatch(What, Details)

expected(Solutions, expected(Plain, Weighed, Solutions)) :-
    weighed_answers(Solutions, Unsorted),
    msort(Unsorted, Weighed),
    pairs_values(Weighed, Answers),
    msort(Answers, Plain).

check_readings(Pack, Sem, expected(Plain, Weighed, Solutions)) :-
    findall(packed,
            ( limit(2, call(Pack, Readings)),
              answers(Sem, Readings, Got),
              same_bag(readings, Got, Plain),
              check_count(Readings, Got),
              ranked_answers(Sem, Readings, Ranked),
              same_bag(weights, Ranked, Weighed),
              ( has_tallies(Solutions) -> check_expected(Readings, Solutions) ; true )
            ),
            Results),
    (   Plain == []
    ->  same(fails_without_a_reading, Results, [])
    ;   Results == []
    ->  same(readings, [], Plain)
    ;   same(succeeds_once, Results, [packed])
    ).

has_tallies(Solutions) :-
    memberchk(score(_, [_|_])-_, Solutions).

%!  check_margin(:Pack, +Margin:number, ?Sem, +Solutions:list(pair)) is det.
%
%   The readings of call(Pack, Readings) are among Solutions, and include all within Margin of
%   the best.

check_margin(Pack, Margin, Sem, Solutions) :-
    weighed_answers(Solutions, All),
    max_member(Best-_, All),
    findall(Weight-Answer, ( member(Weight-Answer, All), Weight >= Best-Margin ), Good),
    findall(Ranked, ( call(Pack, Readings), ranked_answers(Sem, Readings, Ranked) ), Results),
    append(Results, Got),
    holds(within_loses_none(Margin), foldl(selectchk, Good, Got, _)),
    holds(within_adds_none(Margin), foldl(selectchk, Got, All, _)).

%!  check_packing(:Pack, ?Sem, +Solutions) is det.
%
%   Checks that call(Pack, Readings) packs Solutions, and checks every query on it.
%
%   @throws mismatch(What, Details), inside after(Sem, Steps, Error) if it
%   took further bindings or filters to show it.

check_packing(Pack, Sem, Solutions) :-
    findall(packed,
            ( limit(2, call(Pack, Readings)),
              holds(result, check_result(Sem, Readings, Solutions))
            ),
            Results),
    ( Solutions == [] -> Wanted = [] ; Wanted = [packed] ),
    same(succeeds_once_if_there_is_a_reading, Results, Wanted).

check_result(Sem, Readings, Solutions) :-
    holds(form_of_readings, subsumes_term(dEnv(_,_,_), Readings)),
    instances(Solutions, Wanted),
    answers(Sem, Readings, Got),
    same_bag(readings, Got, Wanted),
    random_plan(Sem, Solutions, Steps),
    check_count(Readings, Got),
    % A single reading leaves the queries little to get wrong.
    (   ( Solutions = [_,_|_] ; chance(25) )
    ->  ( chance(30) -> check_plan([], Sem, Readings, Solutions) ; true ),
        (   chance(30)
        ->  check_damaged(Readings),
            stored_copy((Sem-Steps)-Readings, (Asked-Taken)-Result)
        ;   Asked-Taken-Result = Sem-Steps-Readings
        ),
        check_plan(Taken, Asked, Result, Solutions),
        answers(Asked, Result, Again),
        same(readings_after_queries, Again, Got)
    ;   true
    ).

% The library takes the steps and then a reading; the model takes a solution and
% then the steps.
check_plan(Steps, Sem, Readings, Solutions) :-
    copy_term_nat(Sem-Steps, Model-ModelSteps),
    verdict(-, maplist(model_goal, ModelSteps), Alone),
    verdict(Score-Model,
            ( member(Score-Model, Solutions), maplist(model_step, ModelSteps) ),
            Verdict),
    (   Alone = solutions(_),
        Verdict = solutions(Remaining)
    ->  catch(holds(plan, check_steps(Steps, Sem, Readings, Remaining)),
              Error,
              throw(after(Sem, Steps, Error)))
    ;   true
    ).

model_goal(goal(Goal)) :-
    call(Goal).
model_goal(filter(_, _)).

model_step(goal(Goal)) :-
    call(Goal).
model_step(filter(Test, Term)) :-
    \+ \+ call(Test, Term).

library_step(goal(Goal), Readings, Readings) :-
    call(Goal).
library_step(filter(Test, Term), Readings0, Readings) :-
    packed_filter(Test, Term, Readings0, Readings),
    holds(filter_fails_if_none_is_left, Readings).

% A step that wakes a frozen goal can succeed more than once.
check_steps(Steps, Sem, Readings0, Solutions) :-
    findall(Got-Ranked,
            ( foldl(library_step, Steps, Readings0, Readings),
              answers(Sem, Readings, Got),
              check_queries(Sem, Readings, Got, Ranked)
            ),
            Results),
    pairs_keys_values(Results, Enumerations, Rankings),
    append(Enumerations, AllGot),
    instances(Solutions, Wanted),
    same_bag(readings, AllGot, Wanted),
    append(Rankings, AllRanked),
    weighed_answers(Solutions, Weighed),
    same_bag(packed_best, AllRanked, Weighed),
    (   Results = [_],
        has_tallies(Solutions)
    ->  forall(foldl(library_step, Steps, Readings0, Readings),
               check_reweighting(Sem, Readings, Solutions))
    ;   true
    ).

check_queries(Sem, Readings, Answers, Ranked) :-
    check_count(Readings, Answers),
    check_nth(Sem, Readings, Answers),
    check_random(Sem, Readings, Answers),
    check_choices(Sem, Readings),
    check_clauses(Sem, Readings, Answers),
    check_common(Sem, Readings, Answers),
    ranked_answers(Sem, Readings, Ranked),
    check_distinct(Sem, Readings),
    check_sums(Sem, Readings).

check_count(Readings, Answers) :-
    length(Answers, Wanted),
    findall(Count, packed_count(Readings, Count), Got),
    same(packed_count, Got, [Wanted]).

check_nth(Sem, Readings, Answers) :-
    length(Answers, Count),
    Past is Count+1,
    several(3, 3, random_between(1, Past), Some),
    sort([1, Past|Some], Indices),
    forall(member(Index, Indices),
           ( answers(Sem, packed_nth(Index, Readings), Got),
             findall(Answer, nth1(Index, Answers, Answer), Wanted),
             same(packed_nth(Index), Got, Wanted)
           )).

check_random(Sem, Readings, Answers) :-
    answers(Sem, packed_random(Readings), Got),
    (   Answers == []
    ->  same(packed_random, Got, [])
    ;   holds(packed_random, ( Got = [Answer], memberchk(Answer, Answers) ))
    ).

check_choices(Sem, Readings) :-
    random_focus(Sem, Term),
    findall(Term, Readings, Values),
    maplist(plain_answer, Values, Answers),
    msort(Answers, Sorted),
    clumped(Sorted, Wanted),
    findall(Pairs, packed_choices(Readings, Term, Pairs), Results),
    holds(packed_choices_is_det, Results = [_]),
    Results = [Pairs],
    maplist(plain_answer, Pairs, Counted),
    % Values that differ only in their constraints may be listed apart.
    ( term_attvars(Values, []) -> Got = Counted ; merged(Counted, Got) ),
    plain_answer(Sem-Term, Asked),
    same_bag(packed_choices(Asked), Got, Wanted).

merged(Pairs, Merged) :-
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(Value-Sum, ( member(Value-Counts, Groups), sum_list(Counts, Sum) ), Merged).

check_clauses(Sem, Readings, Answers) :-
    findall(Got,
            ( packed_clauses(Readings, Goal, Clauses),
              in_clean_module(Clauses, Module, answers(Sem, Module:Goal, Got))
            ),
            Results),
    append(Results, All),
    same_bag(packed_clauses, All, Answers).

check_common(Sem, Readings, Answers) :-
    answers(Sem, ( packed_common(Readings), Readings ), Got),
    same_bag(packed_common, Got, Answers),
    findall(Sem, Readings, Instances),
    (   Instances == []
    ->  holds(packed_common_fails, \+ packed_common(Readings))
    ;   term_attvars(Sem-Readings-Instances, [])
    ->  holds(packed_common_binds, ( packed_common(Readings), shows_shared(Sem, Instances) ))
    ;   true
    ).

% General has a variable only where the Instances do not all have one functor.
shows_shared(General, Instances) :-
    (   var(General)
    ->  \+ ( Instances = [First|_], maplist(same_functor_as(First), Instances) )
    ;   compound(General)
    ->  forall(arg(Place, General, Argument),
               ( maplist(arg(Place), Instances, Column), shows_shared(Argument, Column) ))
    ;   true
    ).

same_functor_as(First, Term) :-
    (   is_dict(First)
    ->  is_dict(Term),
        maplist(dict_keys, [First, Term], [Keys, Keys])
    ;   compound(First)
    ->  compound(Term),
        compound_name_arity(First, Name, Arity),
        compound_name_arity(Term, Name, Arity)
    ;   atomic(First),
        First == Term
    ).
