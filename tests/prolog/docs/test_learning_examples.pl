:- module(test_learning_examples, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(programs).

/** <module> The two examples that learn weights do learn */

% The numbers in each line that reports a round.
rounds(Example, Lines, Rounds) :-
    output(Example, [], Lines),
    findall(Numbers,
            ( member(Line, Lines),
              split_string(Line, " ", ":,", ["Round"|Words]),
              convlist(string_number, Words, Numbers)
            ),
            Rounds).

string_number(String, Number) :-
    number_string(Number, String).

likelihood_rises(Rounds) :-
    maplist(nth1(2), Rounds, Likelihoods),
    msort(Likelihoods, Likelihoods),
    Likelihoods = [First|_],
    last(Likelihoods, Last),
    Last > First+5.

:- begin_tests(learning_examples).

test(inside_outside_learns_the_word_order) :-
    rounds(inside_outside, Lines, Rounds),
    likelihood_rises(Rounds),
    subset(["1.00  s --> [np,vp]", "1.00  pp --> [p,np]"], Lines).
test(attachments_of_unseen_sentences_get_right) :-
    rounds(learn_attachment, _, Rounds),
    likelihood_rises(Rounds),
    Rounds = [[0, _, 0, 7]|_],
    last(Rounds, [_, _, Right, 7]),
    assertion(Right >= 5).

:- end_tests(learning_examples).
