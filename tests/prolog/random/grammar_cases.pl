:- module(random_grammar_cases,
          [ grammar_case/1,             % -Case
            check_grammar_case/1,       % +Case
            print_grammar_case/1        % +Case
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(random)).
:- use_module(library(packsem)).
:- use_module(answers).
:- use_module(dice).
:- use_module(grammars).
:- use_module(oracle, [with_oracle/3, oracle/4]).
:- use_module(programs).
:- use_module(queries).
:- use_module(sentences).

/** <module> packed_semantics/3 and parse_forest/3 against phrase/2 */

%!  grammar_case(-Case) is det.
%
%   Case is case(parse(Grammar, Start, Tokens), Verdict). Making it does not
%   involve the library.

grammar_case(Case) :-
    any_case(First),
    % Cyclic terms arise too easily, and such a case checks little.
    (   First = case(_, skipped(cyclic)),
        chance(75)
    ->  grammar_case(Case)
    ;   Case = First
    ).

any_case(Case) :-
    random_grammar(Grammar),
    catch(case_of(Grammar, Case), unfit_for_optimising, case_of(Grammar.put(loading, file), Case)).

case_of(Grammar, case(parse(Grammar, Start, Tokens), Verdict)) :-
    with_oracle(Grammar, Oracle, random_call(Grammar, Oracle, Start, Tokens, Verdict)).

random_call(Grammar, Oracle, Start, Tokens, Verdict) :-
    (   chance(7)
    ->  arbitrary_tokens(Grammar, Tokens),
        oracle(Oracle, Grammar.start, Tokens, Free)
    ;   ambiguous_tokens(4, Grammar, Oracle, Tokens, Free)
    ),
    (   chance(25),
        narrowed(Grammar.start, Free, Start)
    ->  oracle(Oracle, Start, Tokens, Verdict)
    ;   Start = Grammar.start,
        Verdict = Free
    ).

% The first of some sentences that is ambiguous, or else one that parses.
ambiguous_tokens(Tries, Grammar, Oracle, Tokens, Verdict) :-
    derived_tokens(Grammar, Tokens0),
    oracle(Oracle, Grammar.start, Tokens0, Verdict0),
    (   ( Tries =:= 1 ; Verdict0 = solutions([_,_|_]) )
    ->  Tokens-Verdict = Tokens0-Verdict0
    ;   Left is Tries-1,
        ambiguous_tokens(Left, Grammar, Oracle, Tokens1, Verdict1),
        (   Verdict0 = solutions([_]),
            Verdict1 \= solutions([_|_])
        ->  Tokens-Verdict = Tokens0-Verdict0
        ;   Tokens-Verdict = Tokens1-Verdict1
        )
    ).

% A nonterminal with an argument bound, partly bound, or aliased to another.
narrowed(General, Verdict, Start) :-
    functor(General, n1, _),
    copy_term(General, Start),
    term_variables(Start, Variables),
    random_member(Variable, Variables),
    (   chance(65),
        Verdict = solutions(Solutions),
        random_member(_-Solution, Solutions)
    ->  copy_term_nat(Start-Variable, Instance-Value),
        copy_term_nat(Solution, Instance),
        ( chance(30) -> Variable = Value ; blurred(Value, Variable) )
    ;   exclude(==(Variable), Variables, Others),
        random_term(1, Others, Variable)
    ).

%!  check_grammar_case(+Case) is det.
%
%   Throws an exception if the library gets Case wrong. Throws `refused` for the
%   documented limit: a left recursion that Prolog has to run, or whose arguments
%   grow while tokens may be pushed back, ends in a resource error.

check_grammar_case(case(parse(Grammar, Start, Tokens), Verdict)) :-
    catch(with_program([packsem:packed_weight/1], Grammar.loading, Grammar.program, Module,
                       check(Verdict, Grammar, Module, Start, Tokens)),
          error(resource_error(What), Context),
          refuse(Grammar, What, Context)).

refuse(Grammar, What, Context) :-
    (   Grammar.may_be_refused == true,
        What \= endless_ambiguity(_, _, _)
    ->  throw(refused)
    ;   throw(error(resource_error(What), Context))
    ).

check(solutions(Solutions), Grammar, Module, Start, Tokens) :-
    check_packing(packed_semantics(Module:Start, Tokens), Start, Solutions),
    (   chance(50)
    ->  check_forest(Grammar, Module:Start, Tokens, Solutions)
    ;   true
    ).
check(skipped(Why), Grammar, Module, Start, Tokens) :-
    (   must_end(Why, Grammar)
    ->  catch(ignore(packed_semantics(Module:Start, Tokens, _)), error(_, _), true)
    ;   true
    ).

% An error in an unguarded grammar may have kept the oracle from a loop.
must_end(cyclic, _).
must_end(throws, Grammar) :-
    (   Grammar.guarded == true
    ->  true
    ;   \+ mentions(Grammar, [append, member, length, within, peeled, size, walk1, walk2, walk3])
    ).

check_forest(Grammar, Start, Tokens, Solutions) :-
    answers(Plain, ( member(_-Instance, Solutions), strip_module(Instance, _, Plain) ), Wanted),
    catch(( answers(Sem, forest_reading(Start, Tokens, Sem), Got),
            same_bag(parse_forest, Got, Wanted)
          ),
          error(representation_error(What), Context),
          (   mentions(Grammar, [dif, freeze])
          ->  true
          ;   throw(error(representation_error(What), Context))
          )).

forest_reading(Start, Tokens, Sem) :-
    parse_forest(Start, Tokens, Forest),
    forest_semantics(Forest, Sem, Readings),
    call(Readings).

mentions(Grammar, Names) :-
    sub_term(Term, Grammar.start-Grammar.program),
    compound(Term),
    compound_name_arity(Term, Name, _),
    memberchk(Name, Names),
    !.

%!  print_grammar_case(+Case) is det.
%
%   Prints a source file in which case/2 makes the call.

print_grammar_case(case(parse(Grammar, Start, Tokens), _)) :-
    Call = (case(Sem, Readings) :- Sem = Start, packed_semantics(Sem, Tokens, Readings)),
    append(Grammar.program, [Call], Program),
    print_program(Grammar.loading, Program).
