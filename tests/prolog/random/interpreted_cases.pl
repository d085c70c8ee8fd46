:- module(random_interpreted_cases,
          [ interpreted_case/1,         % -Case
            check_interpreted_case/1,   % +Case
            print_interpreted_case/1    % +Case
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(library(packsem)).
:- use_module(answers).
:- use_module(dice).
:- use_module(forcing).
:- use_module(grammar_cases).
:- use_module(oracle, [with_oracle/3, oracle/4]).
:- use_module(programs).
:- use_module(queries).

/** <module> Random DCGs by the interpreter: packed, in order, with a rest, and on open tokens

A case is case(parse(Grammar, Start, Tokens, Rest), Verdict), with solutions of the
form Weight-(Start-Tokens-Rest).
*/

:- public leaving//4.

%!  interpreted_case(-Case) is det.

interpreted_case(case(parse(Grammar, Start, Tokens, Rest), Verdict)) :-
    grammar_case(case(parse(Grammar, Start, Sentence), _)),
    ( chance(30) -> maplist(opened(_), Sentence, Front) ; Front = Sentence ),
    random_member(Token, Grammar.alphabet),
    weighted([12-([]-[]), 4-([]-_), 1-([Token]-_), 1-([Token]-[Token]), 1-([Token]-[_|_])],
             Back-Rest),
    append(Front, Back, Tokens),
    Model = random_interpreted_cases:leaving(Oracle, Start, Tokens, Rest),
    catch(with_oracle(Grammar, Oracle, oracle(Oracle, Model, [], Raw)),
          unfit_for_optimising,
          Raw = skipped(throws)),
    (   Raw = solutions(All)
    ->  maplist(shown, All, Solutions),
        Verdict = solutions(Solutions)
    ;   Verdict = Raw
    ).

opened(Shared, Token, Open) :-
    ( Token = w(_) -> Part = w(_) ; true ),
    weighted([6-Token, 3-Part, 1-Shared], Open).

leaving(Module, Start, Tokens, Rest) -->
    { phrase(Module:Start, Tokens, Rest) }.

shown(Weight-(_:leaving(_, Start, Tokens, Rest)), Weight-(Start-Tokens-Rest)).

%!  check_interpreted_case(+Case) is det.
%
%   As check_grammar_case/1.

check_interpreted_case(case(_, skipped(_))).
check_interpreted_case(case(parse(Grammar, Start, Tokens, Rest), solutions(Solutions))) :-
    catch(with_program([packsem:packed_weight/1], Grammar.loading, Grammar.program, Module,
                       check(Module:Start, Tokens, Rest, Solutions)),
          error(resource_error(What), Context),
          (   Grammar.may_be_refused == true,
              What \= endless_ambiguity(_, _, _)
          ->  throw(refused)
          ;   throw(error(resource_error(What), Context))
          )).

check(Module:Start, Tokens, Rest, Solutions) :-
    Shown = Start-Tokens-Rest,
    answers(Instance, member(_-Instance, Solutions), Wanted),
    weighted([3-[], 1-[cycles(skip)]], Options),
    forced(check_packing(packed(Module:Start, Tokens, [rest(Rest)|Options]), Shown, Solutions)),
    forced(answers(Shown, packed_phrase(Module:Start, Tokens, Rest), Listed)),
    same(forced_packed_phrase, Listed, Wanted),
    answers(Shown, packed_phrase(Module:Start, Tokens, Rest), Usual),
    same(packed_phrase, Usual, Wanted),
    ( Rest == [], ground(Tokens) -> check_forest(Module:Start, Tokens, Solutions) ; true ).

packed(Start, Tokens, Options, Readings) :-
    packed_semantics(Start, Tokens, Readings, Options).

check_forest(Start, Tokens, Solutions) :-
    answers(Plain, ( member(_-(Instance-_-_), Solutions), strip_module(Instance, _, Plain) ),
            Wanted),
    catch(( answers(Sem,
                    ( forced(parse_forest(Start, Tokens, Forest)),
                      forest_semantics(Forest, Sem, Readings),
                      call(Readings)
                    ),
                    Got),
            same_bag(parse_forest, Got, Wanted)
          ),
          error(representation_error(constraints_in_forest), _),
          true).

%!  print_interpreted_case(+Case) is det.
%
%   Prints a source file in which case/2 makes the call. To be the same, it must be forced/1.

print_interpreted_case(case(parse(Grammar, Start, Tokens, Rest), _)) :-
    Call = (case(Start-Tokens-Rest, Readings) :-
                packed_semantics(Start, Tokens, Readings, [rest(Rest)])),
    append(Grammar.program, [Call], Program),
    print_program(Grammar.loading, Program).
