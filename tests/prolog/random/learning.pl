:- module(random_learning,
          [ check_expected/2,           % +Readings, +Solutions
            check_reweighting/3,        % ?Sem, +Readings, +Solutions
            check_distinct/2,           % ?Sem, +Readings
            check_damaged/1,            % +Readings
            stored_copy/2               % +Result, -Copy
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module(library(terms), [term_size/2]).
:- use_module(library(packsem)).
:- use_module(answers).
:- use_module(dice).
:- use_module(plans).
:- use_module(sums).

/** <module> Tallies, distinct values and stored results against sums over enumeration

Solutions are those of the oracle: score(Weight, Keys)-Instance, with a key for each tally.
*/

%!  check_expected(+Readings, +Solutions:list(pair)) is det.

check_expected(Readings, Solutions) :-
    findall(Key-Weight, ( member(score(Weight, Keys)-_, Solutions), member(Key, Keys) ), Counts),
    keysort(Counts, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(Weight, member(score(Weight, _)-_, Solutions), Weights),
    mass(Weights, Whole),
    (   Whole =:= 0
    ->  true
    ;   packed_expected(Readings, Pairs),
        holds(packed_expected, maplist(is_share_of(Whole), Pairs, Groups))
    ).

%!  check_reweighting(?Sem, +Readings, +Solutions:list(pair)) is det.

check_reweighting(Sem, Readings, Solutions) :-
    findall(Key, ( member(score(_, Keys)-_, Solutions), member(Key, Keys) ), All),
    sort([unused|All], Keys),
    convlist(random_weight, Keys, Ordered),
    random_permutation(Ordered, Pairs),
    packed_reweight(Pairs, Readings, Reweighted),
    maplist(reweighted(Pairs), Solutions, Changed),
    answers(Sem, Readings, Before),
    answers(Sem, Reweighted, After),
    same(packed_reweight_order, After, Before),
    weighed_answers(Changed, Wanted),
    ranked_answers(Sem, Reweighted, Got),
    same_bag(packed_reweight(Pairs), Got, Wanted),
    check_expected(Reweighted, Changed),
    check_expected(Readings, Solutions).

random_weight(Key, Key-Weight) :-
    chance(70),
    weighted([3-1, 3-(-2), 2-0.75, 1-0, 1-(-1.0Inf)], Weight).

reweighted(Pairs, score(Old, Keys)-Instance, score(New, Keys)-Instance) :-
    findall(Weight, ( member(Key, Keys), memberchk(Key-Weight, Pairs) ), Added),
    ( memberchk(-1.0Inf, Added) -> New = -1.0Inf ; sum_list([Old|Added], New) ).

%!  check_distinct(?Sem, +Readings) is det.
%
%   packed_best/3 against packed_best/2.

check_distinct(Sem, Readings) :-
    random_focus(Sem, Term),
    best_rows(Term, Sem, packed_best(Readings, Weight), Weight, All),
    best_rows(Term, Sem, packed_best(Readings, Weight, [distinct(Term)]), Weight, Got),
    plain_answer(Sem-Term, Asked),
    holds(distinct_are_solutions(Asked), subset(Got, All)),
    % Of equal keys, sort/4 keeps the first, which is the best.
    sort(1, @<, All, Firsts),
    % As under distinct/2, values that differ only in their constraints may be listed apart.
    findall(Term, Readings, Values),
    ( term_attvars(Values, []) -> Listed = Got ; sort(1, @<, Got, Listed) ),
    maplist(values_and_weights, [Listed, Firsts], [GotPairs, WantedPairs]),
    same_bag(distinct(Asked), GotPairs, WantedPairs),
    maplist(arg(2), Got, Weights),
    sort(0, @>=, Weights, Descending),
    same(distinct_order(Asked), Weights, Descending).

best_rows(Term, Sem, Goal, Weight, Rows) :-
    findall(row(Value, Exact, Whole),
            ( Goal, maplist(plain_answer, [Term, Sem], [Value, Whole]), exact(Weight, Exact) ),
            Rows).

values_and_weights(Rows, Pairs) :-
    findall(Value-Weight, member(row(Value, Weight, _), Rows), Pairs).

%!  check_damaged(+Readings) is det.
%
%   Its stored form, with one part changed, raises an error or is some result that can be asked.

check_damaged(Readings) :-
    packed_term(Readings, Plain),
    copy_term_nat(Plain, Stored),
    forall(( between(1, 5, _), damaged(Stored, Damaged) ),
           catch(forall(packed_term(Read, Damaged), ask_anything(Read)), error(_, _), true)).

ask_anything(Readings) :-
    forall(limit(50, Readings), true),
    forall(limit(50, packed_best(Readings, _)), true),
    packed_count(Readings, _),
    packed_expected(Readings, _).

damaged(Term, Damaged) :-
    (   compound(Term),
        compound_name_arguments(Term, Name, Arguments),
        Arguments \== [],
        chance(97)
    ->  % A large argument has more places to damage.
        findall(Size-Place,
                ( nth1(Place, Arguments, Part), term_size(Part, Cells), Size is Cells+1 ),
                Places),
        weighted(Places, Chosen),
        nth1(Chosen, Arguments, Old, Others),
        damaged(Old, New),
        nth1(Chosen, Changed, New, Others),
        compound_name_arguments(Damaged, Name, Changed)
    ;   integer(Term),
        chance(80)
    ->  random_member(Change, [-1, 1, 2, -Term, 1 << 32]),
        Damaged is Term+Change
    ;   Term = [_|Tail],
        chance(50)
    ->  Damaged = Tail
    ;   random_term(1, [_], Damaged)
    ).

%!  stored_copy(+Result:pair, -Copy:pair) is det.
%
%   Result is Sem-Readings, and Copy is the same after it has been written out and read back.

stored_copy(Sem-Readings, SemCopy-Copy) :-
    packed_term(Readings, Plain),
    holds(packed_term_has_no_blob, \+ ( sub_term(Part, Plain), blob(Part, packed) )),
    copy_term_nat(Sem-Plain, Stored),
    (   chance(50)
    ->  format(string(Text), "~k", [Stored]),
        term_string(SemCopy-Read, Text)
    ;   fast_term_serialized(Stored, Bytes),
        fast_term_serialized(SemCopy-Read, Bytes)
    ),
    packed_term(Copy, Read).
