:- module(test_next_tokens, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module('../support/checks').

/** <module> What can follow a prefix */

s --> np(Number), [Verb], { verb(Verb, Number) }, ( [] | np(_) ).
np(Number) --> [Det], { det(Det, Number) }, [Noun], { noun(Noun, Number) }.
np(Number) --> np(Number), [of], np(_).

det(a, sg).
det(the, _).
noun(dog, sg).
noun(dogs, pl).
verb(sees, sg).
verb(see, pl).

% On unbound tokens, each of these would lose a word.
committed --> pet, [runs].
committed --> pet, [runs, far, away].
pet --> [cat], !.
pet --> [dog].

negated --> \+ [cat], pet, pet.

looked_up --> [Word], { once(noun(Word, _)) }, ( [] | [of], looked_up ).

sum --> [N], { number(N) }.
sum --> sum, [+], sum.

% The words after Prefix in the sentences over Words of at most Most tokens.
by_brute_force(Start, Words, Prefix, Most, Next) :-
    findall(One,
            ( between(0, Most, Length),
              length(Tokens, Length),
              append(Prefix, Rest, Tokens),
              maplist({Words}/[Word]>>member(Word, Words), Rest),
              packed_semantics(Start, Tokens, _),
              ( Rest = [First|_] -> One = [First] ; One = end_of_input )
            ),
            All),
    sort(All, Next).

placed(Left) --> [at], tokens_left(Left), ( [home] ; [work] ).
tokens_left(Count, Tokens, Tokens) :- length(Tokens, Count).

counted(one) --> [a].
counted(two) --> [a, b].

:- begin_tests(next_tokens).

test(words_from_facts, Next == [[a], [the]]) :-
    packed_next(s, [], Next).
test(agreement, Next == [[of], [see]]) :-
    packed_next(s, [the, dogs, of, a, dog], Next).
test(a_whole_sentence, Next == [end_of_input, [a], [the]]) :-
    packed_next(s, [a, dog, sees], Next).
test(no_way_on, Next == []) :-
    packed_next(s, [a, dogs], Next).
test(a_goal_decides, Next =@= [[_]]) :-
    packed_next(sum, [1, +], Next).
test(a_goal_decides_later, Next == [end_of_input, [+]]) :-
    packed_next(sum, [1], Next, [max_length(3)]).
test(no_room_for_it, Next == [end_of_input]) :-
    packed_next(sum, [1], Next, [max_length(2)]).
test(a_cut_hides_no_word, Next == [[cat], [dog]]) :-
    packed_next(committed, [], Next).
test(exact_under_max_length,
     forall(( member(Start-Words, [ s-[a, dog, sees, of, the, dogs, see],
                                    committed-[cat, dog, runs, far, away],
                                    negated-[cat, dog],
                                    looked_up-[dog, dogs, of]
                                  ]),
              between(0, 4, Most),
              between(0, 2, Length)
            ))) :-
    length(Prefix, Length),
    append(Prefix, _, Words),
    by_brute_force(Start, Words, Prefix, Most, Wanted),
    packed_next(Start, Prefix, Next, [max_length(Most)]),
    expect(Next, Wanted).
test(binds_nothing, true(var(Number))) :-
    packed_next(np(Number), [a, dog], _).
test(longer_sentences_share_what_the_prefix_lacks, Next == [end_of_input, [b]]) :-
    packed_next(counted(_), [a], Next, [max_length(2)]).
test(a_clause_that_only_looks_at_the_tokens, Next == [[home], [work]]) :-
    packed_next(placed(_), [at], Next).
test(refused) :-
    raises(packed_next(s, [a|_], _), instantiation_error),
    raises(packed_next(s, "a dog", _), type_error(list, _)),
    raises(packed_next(s, [], _, [max_length(-1)]), type_error(_, -1)),
    raises(packed_next(missing, [], _), existence_error(procedure, _)).

:- end_tests(next_tokens).
