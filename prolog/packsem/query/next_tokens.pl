:- module(packsem_next_tokens,
          [ next_tokens/4               % +Start, +Prefix, +Options, -Next
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(ordsets)).
:- use_module(library(solution_sequences)).
:- use_module('../grammar/generation').
:- use_module('../parse/strategy').
:- use_module(enumeration).
:- use_module(results).
:- use_module(selection).

/** <module> packed_next/4

The chart says which tokens the rules ask for after a prefix. It drops the cuts and tests that it
cannot decide there, so it misses none, and may name some that lead to no sentence.

Under max_length/1 those must go. Most grammars can simply be run on the prefix and open tokens. For
the others, an ending is searched for each token.
*/

%!  next_tokens(+Start, +Prefix:list, +Options:list, -Next:ordset) is det.

next_tokens(Start0, Prefix0, Options, Next) :-
    must_be(list, Prefix0),
    copy_term(Start0-Prefix0, Start-Prefix),
    include(is_parsers_option, Options, Passed),
    (   option(max_length(Most), Options)
    ->  must_be(nonneg, Most),
        tokens_of_sentences(Start, Prefix, Most, Passed, Tokens)
    ;   Most = inf,
        asked_tokens(Start, Prefix, Passed, Tokens, MayEnd)
    ),
    findall([Token], member(Token, Tokens), Lists),
    sort(Lists, Sorted),
    without_variants(Sorted, Set),
    length(Prefix, Length),
    (   MayEnd \== false,
        Length =< Most,
        is_sentence(Start, Prefix, Passed)
    ->  Next = [end_of_input|Set]
    ;   Next = Set
    ).

is_parsers_option(Option) :-
    memberchk(Option, [cycles(_), memory_limit(_), '$method'(_)]).

without_variants(Sorted, Set) :-
    (   ground(Sorted)
    ->  Set = Sorted
    ;   findall(One, distinct(One, member(One, Sorted)), Distinct),
        sort(Distinct, Set)
    ).

is_sentence(Start, Tokens, Options) :-
    \+ \+ packed_sentence(Start, Tokens, Options, _).

asked_tokens(Start, Prefix, Options, Tokens, MayEnd) :-
    must_be(ground, Prefix),
    parse_sentence(next, Start, Prefix, Options, next(Asked, _)),
    findall(Token, member(token(Token, _), Asked), Tokens),
    ( memberchk(end_of_input, Asked) -> MayEnd = true ; MayEnd = false ).

tokens_of_sentences(Start, Prefix, Most, Options, Tokens) :-
    length(Prefix, Length),
    Room is Most-Length-1,
    (   Room < 0
    ->  Tokens = []
    ;   generates_all(Start)
    ->  (   ground(Prefix),
            asked_tokens(Start, Prefix, Options, Asked, _),
            ground(Asked)
        ->  sort(Asked, Doubtful),
            confirmed(Doubtful, 0-0, Room, after(Start, Prefix, Options), Tokens)
        ;   generated([_], 0-Room, after(Start, Prefix, Options), Tokens)
        )
    ;   asked_tokens(Start, Prefix, Options, Asked, _),
        sort(Asked, Distinct),
        include(leads_to_sentence(Start, Prefix, Most, Options), Distinct, Tokens)
    ).

% Most tokens have a short ending, and where the grammar does not pack, long ones are exponentially
% many. So those are only generated for the tokens that are still in doubt.
confirmed(Doubtful, Fewest-Most, Room, After, Tokens) :-
    (   ( Doubtful == [] ; Fewest > Room )
    ->  Tokens = []
    ;   generated(Doubtful, Fewest-Most, After, Found),
        ord_subtract(Doubtful, Found, Left),
        Longer is Most+1,
        Longest is min(Room, max(Longer, 3*Longer//2 - 2)),
        confirmed(Left, Longer-Longest, Room, After, Others),
        append(Found, Others, Tokens)
    ).

% Tokens are the values that Candidates take in sentences with Fewest to Most further tokens.
generated(Candidates, Fewest-Most, after(Start, Prefix, Options), Tokens) :-
    findall(arc(next, 0, [Candidate], 0), member(Candidate, Candidates), Choices),
    findall(arc(From, To, [_], 0), ( between(1, Most, To), From is To-1 ), Ending),
    append([arc(start, next, Prefix, 0)|Choices], Ending, Arcs),
    numlist(Fewest, Most, Finals),
    Lattice = lattice(start, Finals, Arcs),
    length(Prefix, Length),
    findall(Value,
            ( packed_sentence(Start, Lattice, [tokens(Path)|Options], Readings),
              once(nth0(Length, Path, Token)),
              choices(count, Readings, Token, Pairs),
              member(Value-_, Pairs)
            ),
            Tokens).

% A token that a goal such as number/1 decides cannot be tried, and is taken on trust.
leads_to_sentence(Start, Before, Most, Options, Token) :-
    append(Before, [Token], Prefix),
    (   \+ ground(Token)
    ->  true
    ;   has_generated_ending(Start, Prefix, Most, Options)
    ->  true
    ;   is_sentence(Start, Prefix, Options)
    ->  true
    ;   length(Prefix, Length),
        Length < Most,
        asked_tokens(Start, Prefix, Options, Asked, _),
        sort(Asked, Distinct),
        member(Next, Distinct),
        leads_to_sentence(Start, Prefix, Most, Options, Next)
    ->  true
    ).

% Unbound tokens may mislead the grammar, or make it raise an error, so the sentence is checked.
has_generated_ending(Start, Prefix, Most, Options) :-
    append(Prefix, _, Tokens),
    copy_term(Start, Copy),
    catch(once(( packed_sentence(Copy, Tokens, [max_length(Most)|Options], Readings),
                 reading(Readings)
               )),
          error(instantiation_error, _),
          fail),
    ground(Tokens),
    is_sentence(Start, Tokens, Options).
