:- module(packsem_diagnosis,
          [ diagnosis/3,                % +Start, +Tokens, -Diagnosis
            print_diagnosis/2           % +Start, +Tokens
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../grammar/summary').
:- use_module('../program/cache').
:- use_module('../program/effects').
:- use_module('../query/results').
:- use_module(excerpts).
:- use_module(tasks).
:- use_module(vocabulary).
:- use_module(watched_input).

/** <module> why_no_parse/2,3: the furthest failure

A parser runs the sentence once more, and tells the last position at which a rule asked for a
token, and what was asked for there. The first of these that is sure of its answer gives it:

  1. On a small grammar, the interpreter, for a limited number of steps. It follows every argument,
     as Prolog does.
  2. The chart, which is hundreds of times quicker on a large grammar. It compares only features,
     so a clash between terms of unbounded size does not stop it.
  3. The interpreter, without a limit.

Otherwise the answer is a guess, and says so.
*/

most_rules_of_a_small_grammar(500).
quick_steps(2_000_000).

%!  diagnosis(+Start, +Tokens:list, -Diagnosis) is semidet.
%
%   See why_no_parse/3. Prints a warning if Diagnosis is a guess.

diagnosis(Start, Tokens, Diagnosis) :-
    diagnosis(Start, Tokens, Found, Certainty),
    (   Certainty = uncertain(Reason)
    ->  print_message(warning, packsem(uncertain_diagnosis(Reason)))
    ;   true
    ),
    Diagnosis = Found.

diagnosis(Start, Tokens, no_parse(Position, Found, Expected, Unknown), Certainty) :-
    must_be_complete(why_no_parse/3, Tokens),
    \+ has_parse(Start, Tokens),
    must_be_one_sentence(why_no_parse/3, Tokens),
    furthest_failure(Start, Tokens, Position, Asked, Certainty),
    length(Before, Position),
    append(Before, After, Tokens),
    ( After = [Token|_] -> Found = [Token] ; Found = end_of_input ),
    expected(Start, Before, Asked, Expected),
    unknown_tokens(Start, After, Unknown).

has_parse(Start, Tokens) :-
    catch(packed_sentence(Start, Tokens, [], _),
          error(resource_error(endless_ambiguity(_, _, _)), _),
          packed_sentence(Start, Tokens, [cycles(skip)], _)).

furthest_failure(Start, Tokens, Position, Asked, Certainty) :-
    (   is_small(Start)
    ->  quick_steps(Steps),
        Methods = [interpreter(Steps), chart(little_memory), interpreter]
    ;   Methods = [chart(all_memory), interpreter]
    ),
    first_exact(Methods, Start, Tokens, [], Failure, Certainty),
    Failure = failure(Position, next(Asked, _)).

is_small(Module:Body) :-
    start_key(Module:Body, Key, Pattern),
    cached(rule_count(Key), Count, rule_count(Module:Pattern, Count)),
    most_rules_of_a_small_grammar(Most),
    Count =< Most.

rule_count(Start, Count) :-
    goal_effects(system:phrase(Start, _, _), _, Predicates),
    aggregate_all(sum(Rules),
                  ( member(Predicate, Predicates),
                    predicate_property(Predicate, number_of_rules(Rules))
                  ),
                  Count).

% Tried has Method-Answer for those that were not exact.
first_exact([], Start, Tokens, Tried, Failure, uncertain(Reason)) :-
    guess(Tried, Start, Tokens, Failure, Reason).
first_exact([Method|Methods], Start, Tokens, Tried, Failure, Certainty) :-
    method_answer(Method, failure, Start, Tokens, Answer),
    (   Answer = done(Failure),
        Failure = failure(_, next(_, true))
    ->  Certainty = certain
    ;   first_exact(Methods, Start, Tokens, [Method-Answer|Tried], Failure, Certainty)
    ).

guess(Tried, Start, Tokens, Failure, Reason) :-
    memberchk(interpreter-Answer, Tried),
    (   Answer = done(Failure)
    ->  Reason = hidden_input
    ;   Answer = passes(Why),
        guessing_reason(Why, Reason),
        (   memberchk(chart(_)-passes(inexact(Failure)), Tried),
            ( Reason == unfinished ; is_left_recursive(Start) )     % Prolog may not end either
        ->  true
        ;   prolog_failure(Start, Tokens, Failure)
        )
    ).

guessing_reason(error(_), Reason) => Reason = unfinished.
guessing_reason(input, Reason) => Reason = open_tokens.
guessing_reason(_, Reason) => Reason = only_prolog.

% Asked has token(Token, Reader) and `end_of_input`. A rule that takes any token and then tests it,
% as `noun --> [W], { lexeme(W) }`, is shown by the name of its Reader. That would be wrong for
% `np --> [the], [W], { lexeme(W) }`, as no np//0 can begin at W. Such a token has no Reader, and
% the chart is asked for the words that pass the test.
expected(Start, Prefix, Asked, Expected) :-
    (   member(token(Open, []), Asked),
        var(Open),
        method_answer(chart(little_memory), next, Start, Prefix, Answer),
        Answer = done(next(Next, _)),
        exclude(is_named, Next, Words),
        Words \== []
    ->  exclude(=@=(token(_, [])), Asked, Others),
        append(Words, Others, Items)
    ;   Items = Asked
    ),
    maplist(expectation, Items, All),
    map_list_to_pairs(rank, All, Ranked),
    sort(Ranked, Sorted),
    pairs_values(Sorted, Distinct),
    (   ground(Distinct)
    ->  Expected = Distinct
    ;   findall(Item, distinct(Item, member(Item, Distinct)), Expected)     % [_] and [_] are one
    ).

% A part_of/1 is a piece that the chart has split off a rule, and has no name that the user knows.
is_named(Item) :-
    Item \= token(_, []),
    Item \= token(_, part_of(_)).

expectation(end_of_input, end_of_input).
expectation(token(Token, Reader), Expected) :-
    ( is_named(token(Token, Reader)) -> strip_module(Reader, _, Expected) ; Expected = [Token] ).

rank(_//_, 1).
rank([_], 2).
rank(end_of_input, 3).

%!  print_diagnosis(+Start, +Tokens:list) is semidet.

print_diagnosis(Start, Tokens) :-
    diagnosis(Start, Tokens, Diagnosis, Certainty),
    input_kind(Tokens, Kind),
    print_diagnosis(Kind, Tokens, Diagnosis),
    (   Certainty = uncertain(Reason)
    ->  phrase(uncertainty(Reason), Lines),
        print_message_lines(current_output, '', Lines)
    ;   true
    ).

print_diagnosis(Kind, Tokens, no_parse(Read, Found, Expected, Unknown)) :-
    (   Found == end_of_input,
        memberchk(end_of_input, Expected)
    ->  format("The rules cover all ~d tokens, but their arguments clash.~n", [Read])
    ;   place_text(Kind, Tokens, Read, Place),
        item_text(Kind, Found, Next),
        format("No rule gets further than ~w, before ~w.~n", [Place, Next]),
        ( Kind == text -> print_line(Tokens, Read) ; true ),
        (   member(Item, Expected),
            Item \=@= [_],
            \+ Item \= Found
        ->  format("A rule has this token, but its features clash with what came before.~n")
        ;   true
        ),
        print_list('Expected', item_text(Kind), Expected)
    ),
    print_list('Unknown tokens', token_text(Kind), Unknown).

print_line(Tokens, Position) :-
    line_at(Tokens, Position, Before, After),
    reverse(Before, Backwards),
    at_most(60, Backwards, Reversed),
    reverse(Reversed, Left),
    at_most(30, After, Right),
    maplist(printable, [Left, Right], [LeftText, RightText]),
    length(Left, Width),
    format("    ~s~s~n    ~*c^~n", [LeftText, RightText, Width, 0' ]).

printable(Tokens, Codes) :-
    text_to_string(Tokens, String),
    string_codes(String, Raw),
    maplist(visible_code, Raw, Codes).

visible_code(Code, Shown) :-
    ( code_type(Code, cntrl) -> Shown = 32 ; Shown = Code ).

at_most(Most, List, Prefix) :-
    length(List, Length),
    Count is min(Most, Length),
    length(Prefix, Count),
    append(Prefix, _, List).

item_text(Kind, Item, Text) :-
    ( Item = [_] -> tokens_text(Kind, Item, Text) ; format(string(Text), "~q", [Item]) ).

token_text(text, Token, Text) :-
    tokens_text(text, [Token], Text).
token_text(tokens, Token, Text) :-
    tokens_text(tokens, [Token], List),
    sub_string(List, 1, _, 1, Text).

print_list(_, _, []) :-
    !.
print_list(Title, ToText, Items) :-
    at_most(20, Items, Shown),
    maplist(ToText, Shown, Texts),
    atomic_list_concat(Texts, ', ', Line),
    length(Items, Count),
    (   Count > 20
    ->  format("~w: ~w, and ~d more.~n", [Title, Line, Count-20])
    ;   format("~w: ~w.~n", [Title, Line])
    ).

:- multifile prolog:message//1.

prolog:message(packsem(uncertain_diagnosis(Reason))) -->
    uncertainty(Reason).

uncertainty(Reason) -->
    { reason_text(Reason, Text) },
    [ 'The position and what is expected may be wrong: ~w.'-[Text] ].

reason_text(hidden_input, 'a goal that is no unification was given the tokens').
reason_text(unfinished, 'the search for it ran into an error, or out of memory').
reason_text(open_tokens, 'some tokens have variables').
reason_text(only_prolog, 'only Prolog can run this grammar, and packed_report/1 says why').
