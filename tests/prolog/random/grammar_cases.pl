:- module(random_grammar_cases,
          [ grammar_case/1,             % -Case
            grammar_cases/3             % +Most, :Vary, -Cases
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(dice).
:- use_module(grammars).
:- use_module(oracle, [with_oracle/3, oracle/4, glance/4]).
:- use_module(sentences).

/** <module> A random DCG, a sentence that is likely to be ambiguous, and what phrase/2 says */

:- meta_predicate grammar_cases(+, 3, -).

%!  grammar_case(-Case) is det.
%
%   Case is case(parse(Grammar, Start, Tokens), Verdict). Making it does not involve the library.

grammar_case(Case) :-
    grammar_cases(1, unchanged, [Case]).

unchanged(_, Case, Case).

%!  grammar_cases(+Most:positive_integer, :Vary, -Cases:list) is det.
%
%   Cases are at least one and at Most so many, all different and with one grammar. Each is from
%   call(Vary, Oracle, Case, Varied) on a Case as above, while the oracle is still loaded.

grammar_cases(Most, Vary, Cases) :-
    repeat,
    random_grammar(Grammar),
    with_oracle(Grammar, Oracle,
                findall(Case,
                        ( between(1, Most, _), once(varied_case(Grammar, Oracle, Vary, Case)) ),
                        Drawn)),
    foldl(add_if_new, Drawn, [], Cases),
    Cases \== [],
    !.

add_if_new(case(Subject, Verdict), Old, New) :-
    (   member(case(Known, _), Old),
        Known =@= Subject
    ->  New = Old
    ;   New = [case(Subject, Verdict)|Old]
    ).

varied_case(Grammar, Oracle, Vary, Varied) :-
    once(random_call(Grammar, Oracle, Start, Tokens, Verdict)),
    % Cyclic terms arise too easily, and such a case checks little.
    \+ ( Verdict = stopped(cyclic, _), chance(75) ),
    call(Vary, Oracle, case(parse(Grammar, Start, Tokens), Verdict), Varied).

random_call(Grammar, Oracle, Start, Tokens, Verdict) :-
    (   chance(7)
    ->  arbitrary_tokens(Grammar, Tokens)
    ;   ambiguous_tokens(5, Grammar, Oracle, _-Tokens)
    ),
    oracle(Oracle, Grammar.start, Tokens, Free),
    (   chance(25),
        narrowed(Grammar.start, Free, Start)
    ->  oracle(Oracle, Start, Tokens, Verdict)
    ;   Start = Grammar.start,
        Verdict = Free
    ).

% The first of some sentences that is ambiguous, or else one that parses.
ambiguous_tokens(Tries, Grammar, Oracle, Best) :-
    derived_tokens(Grammar, Tokens),
    glance(Oracle, Grammar.start, Tokens, Count),
    (   ( Tries =:= 1 ; Count =:= 2 )
    ->  Best = Count-Tokens
    ;   Left is Tries-1,
        ambiguous_tokens(Left, Grammar, Oracle, Other),
        max_member(Best, [Count-Tokens, Other])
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
