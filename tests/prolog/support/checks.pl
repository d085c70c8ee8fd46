:- module(checks,
          [ is_interrupted/1,           % :Goal
            same_as_phrase/2,           % :NonTerminal, +Tokens
            same_on_all_strings/3,      % :NonTerminal, +Alphabet, +MaxLength
            has_readings/3,             % :NonTerminal, +Tokens, +Wanted
            count_readings/3,           % :NonTerminal, +Tokens, -Count
            queries_agree/2,            % @Term, +Readings
            same_answers/2,             % +Got, +Wanted
            expect/2,                   % @Got, @Wanted
            raises/2,                   % :Goal, @Formal
            message_contains/2,         % :Goal, +Texts
            with_flag/3,                % +Flag, +Value, :Goal
            in_thread/2,                % :Goal, +Options
            load_text/2,                % +Module, +Text
            unsanitized/0,
            catalan/2,                  % +N, -Number
            fibonacci/2,                % +N, -Number
            repeated/3                  % +N, +Words, -All
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(time)).
:- use_module(library(packsem)).

/** <module> What the plunit files share

A check that does not hold throws what it got, which says more than a failure.
*/

:- meta_predicate
    same_as_phrase(//, +),
    same_on_all_strings(//, +, +),
    has_readings(//, +, +),
    count_readings(//, +, -),
    raises(0, ?),
    message_contains(0, +),
    with_flag(+, +, 0),
    in_thread(0, +).

%!  same_as_phrase(:NonTerminal, +Tokens:list) is det.
%
%   The law, for Tokens that phrase/2 accepts.

same_as_phrase(NonTerminal, Tokens) :-
    phrase_answers(NonTerminal, Tokens, Wanted),
    ( Wanted == [] -> throw(error(format('phrase/2 rejects ~q', [Tokens]), _)) ; true ),
    has_readings(NonTerminal, Tokens, Wanted).

%!  same_on_all_strings(:NonTerminal, +Alphabet:list, +MaxLength:nonneg) is semidet.
%
%   The law, for every string up to MaxLength. Fails if none has a reading.

same_on_all_strings(NonTerminal, Alphabet, MaxLength) :-
    findall(Tokens-Wanted,
            ( between(0, MaxLength, Length),
              length(Tokens, Length),
              maplist(letter(Alphabet), Tokens),
              phrase_answers(NonTerminal, Tokens, Wanted)
            ),
            Cases),
    memberchk(_-[_|_], Cases),
    forall(member(Tokens-Wanted, Cases), has_readings(NonTerminal, Tokens, Wanted)).

letter(Alphabet, Letter) :-
    member(Letter, Alphabet).

phrase_answers(Module:Body, Tokens, Answers) :-
    findall(Body, phrase(Module:Body, Tokens), Answers).

%!  has_readings(:NonTerminal, +Tokens:list, +Wanted:list) is det.

has_readings(Module:Body0, Tokens, Wanted) :-
    copy_term(Body0, Body),
    (   packed_semantics(Module:Body, Tokens, Readings)
    ->  findall(Body, Readings, Got),
        length(Got, Count),
        length(Wanted, WantedCount),
        expect(Tokens-Count, Tokens-WantedCount),
        same_answers(Got, Wanted),
        queries_agree(Body, Readings)
    ;   expect(Tokens-[], Tokens-Wanted)
    ).

%!  count_readings(:NonTerminal, +Tokens:list, -Count:nonneg) is det.

count_readings(NonTerminal0, Tokens, Count) :-
    copy_term(NonTerminal0, NonTerminal),
    (   packed_semantics(NonTerminal, Tokens, Readings)
    ->  packed_count(Readings, Count)
    ;   Count = 0
    ).

%!  queries_agree(@Term, +Readings) is det.
%
%   Readings has a solution, and the queries see the same ones as enumeration.

queries_agree(Term, Readings) :-
    findall(Term, Readings, All),
    length(All, Count),
    ( Count > 0 -> true ; throw(error(format('packed, but without a reading', []), _)) ),
    packed_count(Readings, Counted),
    expect(count(Counted), count(Count)),
    Shown is min(Count, 20),
    findall(Term, ( between(1, Shown, Index), packed_nth(Index, Readings) ), ByIndex),
    length(First, Shown),
    append(First, _, All),
    maplist(maplist(canonical), [ByIndex, First], [Got, Wanted]),
    expect(nth(Got), nth(Wanted)),
    findall(Term, packed_best(Readings, _), Ranked),
    same_answers(Ranked, All),
    packed_choices(Readings, Term, Pairs),
    findall(Value, ( member(Value-Times, Pairs), between(1, Times, _) ), Chosen),
    same_answers(Chosen, All),
    findall(Term, ( packed_common(Readings), Readings ), Narrowed),
    same_answers(Narrowed, All).

%!  same_answers(+Got:list, +Wanted:list) is det.
%
%   The lists are the same multiset of variants, apart from constraints.

same_answers(Got, Wanted) :-
    maplist(length, [Got, Wanted], [GotCount, WantedCount]),
    expect(answers(GotCount), answers(WantedCount)),
    maplist(maplist(canonical), [Got, Wanted], Canonical),
    maplist(msort, Canonical, [GotSorted, WantedSorted]),
    maplist(expect, GotSorted, WantedSorted).

canonical(Term, Copy) :-
    copy_term_nat(Term, Copy),
    numbervars(Copy, 0, _).

%!  expect(@Got, @Wanted) is det.

expect(Got, Wanted) :-
    (   Got =@= Wanted
    ->  true
    ;   Options = [max_depth(20), quoted(true), numbervars(true)],
        format(string(Text), "got ~W, wanted ~W", [Got, Options, Wanted, Options]),
        throw(error(format('~w', [Text]), _))
    ).

%!  raises(:Goal, @Formal) is det.

raises(Goal, Formal) :-
    catch(( \+ Goal -> Got = failure ; Got = success ), error(Error, _), Got = error(Error)),
    ( subsumes_term(error(Formal), Got) -> true ; expect(Goal-Got, Goal-error(Formal)) ).

%!  message_contains(:Goal, +Texts:list(string)) is semidet.
%
%   Goal raises an error whose message has all of Texts.

message_contains(Goal, Texts) :-
    catch(( once(Goal), fail ), Error, true),
    phrase(prolog:translate_message(Error), Lines),
    with_output_to(string(Message), print_message_lines(current_output, '', Lines)),
    forall(member(Text, Texts),
           ( sub_string(Message, _, _, _, Text) -> true ; expect(Message, containing(Text)) )).

%!  with_flag(+Flag:atom, +Value, :Goal) is semidet.

with_flag(Flag, Value, Goal) :-
    current_prolog_flag(Flag, Old),
    setup_call_cleanup(set_prolog_flag(Flag, Value), once(Goal), set_prolog_flag(Flag, Old)).

%!  in_thread(:Goal, +Options:list) is det.

in_thread(Goal, Options) :-
    thread_create(Goal, Thread, Options),
    thread_join(Thread, Status),
    expect(Status, true).

%!  load_text(+Module:atom, +Text:string) is det.
%
%   Loads or reloads Text as the file of that name, into Module.

load_text(Module, Text) :-
    setup_call_cleanup(open_string(Text, Stream),
                       load_files(Module:Module, [stream(Stream), silent(true)]),
                       close(Stream)).

%!  unsanitized is semidet.
%
%   Memory use is the library's own.

unsanitized :-
    \+ getenv('PACKSEM_SANITIZE', _).

catalan(0, 1) :-
    !.
catalan(N, Number) :-
    M is N-1,
    catalan(M, Before),
    Number is Before*2*(2*M+1)//(M+2).

%!  fibonacci(+N:nonneg, -Number:positive_integer) is det.
%
%   The number of ways to cut N tokens into ones and twos.

fibonacci(N, Number) :-
    length(Steps, N),
    foldl(fibonacci_step, Steps, 0-1, _-Number).

fibonacci_step(_, A-B, B-C) :-
    C is A+B.

repeated(N, Words, All) :-
    findall(Word, ( between(1, N, _), member(Word, Words) ), All).

:- meta_predicate is_interrupted(0).

% Under the plunit of version 10, the ball has an argument.
is_interrupted(Goal) :-
    catch(call_with_time_limit(0.05, Goal), Ball, true),
    nonvar(Ball),
    functor(Ball, time_limit_exceeded, _).
