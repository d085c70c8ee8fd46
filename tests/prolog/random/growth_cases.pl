:- module(random_growth_cases,
          [ growth_case/1,              % -Case
            check_growth_case/1,        % +Case
            smaller_growth_case/2,      % +Case, -Smaller
            print_growth_case/1         % +Case
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(terms), [term_size/2]).
:- use_module(library(packsem)).
:- use_module(answers).
:- use_module(dice).
:- use_module(families).
:- use_module(grammar_trials).
:- use_module(grammars).
:- use_module(programs).
:- use_module(sentences).
:- use_module(trials).
:- use_module(work).

/** <module> The cost of a job at the sizes n and 2n, counted as in work.pl

A case is case(growth(Job, Subject), unknown). The Subject is a family of families.pl, or
random(Grammar, Sentences) with a grammar of grammars.pl and a short and a long sentence. The Job
is to `count` all readings, or to get the `first` from packed_phrase/2. The trials are:

  - `linear`: twice the size takes less than three times the work and the memory
  - `polynomial`: twice the size takes at most 2^7 times the work
  - `beside_prolog`: the work is at most a few times that of enumeration, and the count is the same
*/

% No job may take more units than this, and enumeration is given up at the second.
most_work(30_000_000).
most_enumeration(500_000).

%!  growth_case(-Case) is det.

growth_case(case(growth(Job, Subject), unknown)) :-
    ( chance(80) -> random_family(Subject) ; random_subject(Subject) ),
    ( chance(25), \+ has_separate_helper(Subject) -> Job = first ; Job = count ).

has_separate_helper(Subject) :-
    is_dict(Subject),
    Subject.place \== rule.

random_subject(random(Grammar, [Short, Long])) :-
    repeat,
    random_grammar(Grammar),
    Grammar.left_recursive == false,
    Grammar.guarded == true,
    long_tokens(Grammar, 8, Short),
    long_tokens(Grammar, 16, Long),
    !.

%!  check_growth_case(+Case) is det.

check_growth_case(case(growth(Job, random(Grammar, Sentences)), _)) :-
    !,
    Start = Grammar.start,
    with_grammar(Grammar, Module,
                 trial(beside_prolog,
                       forall(member(Tokens, Sentences),
                              keeps_up(job(Job, Module:Start, rule), Tokens)))).
check_growth_case(case(growth(Kind, Family), _)) :-
    family_program(Family, Program),
    with_program([], file, Program, Module, check_family(Kind, Family, Module)).

check_family(Kind, Family, Module) :-
    Job = job(Kind, Module:start(_, _), Family.place),
    family_growth(Family, Growth, Size),
    % The first call compiles the grammar.
    family_sentence(Family, 2, Shortest),
    work(Job, Shortest, _, _),
    ( Growth == any -> true ; trial(Growth, grows(Growth, Job, Family, Size)) ),
    (   Family.place == rule,
        is_left_recursive(Family)
    ->  true
    ;   trial(beside_prolog,
              forall(( member(Times, [1, 2]), Length is Times*Size ),
                     ( family_sentence(Family, Length, Tokens), keeps_up(Job, Tokens) )))
    ).

grows(polynomial, Job, Family, Size) :-
    sized_work(Job, Family, Size, Small),
    Twice is 2*Size,
    sized_work(Job, Family, Twice, Large),
    holds(polynomial(Size), is_within(128, Small, Large)).
grows(linear, Job, Family, Size) :-
    sized_work(Job, Family, Size, Work),
    becomes_linear(4, Job, Family, Size, Work).

% Where another method takes over the cost jumps, and until then it grows as Prolog's does.
becomes_linear(Doublings, Job, Family, Size, Small) :-
    Twice is 2*Size,
    sized_work(Job, Family, Twice, Large),
    (   Doublings > 1,
        \+ is_within(3, Small, Large)
    ->  Left is Doublings-1,
        becomes_linear(Left, Job, Family, Twice, Large)
    ;   holds(linear(Size), is_within(3, Small, Large))
    ).

sized_work(Job, Family, Size, Work) :-
    family_sentence(Family, Size, Tokens),
    work(Job, Tokens, _, Work),
    holds(ends(Size), Work \== too_much).

% Memory comes in chunks, so that a little of it says nothing about growth.
is_within(Factor, work(Units, Bytes), work(MoreUnits, MoreBytes)) :-
    MoreUnits =< Factor*max(Units, 5000),
    MoreBytes =< Factor*max(Bytes, 1_000_000).

work(Job, Tokens, Count, Work) :-
    most_work(Most),
    copy_term(Job, Copy),
    work_of(by_library(Copy, Tokens, Count), Most, Work).

% Enumeration is no yardstick if it takes too long, throws or makes a cyclic term.
keeps_up(Job, Tokens) :-
    most_enumeration(Most),
    copy_term(Job, Copy),
    (   catch(work_of(enumerated(Copy, Tokens, Solutions), Most, work(Inferences, _)), error(_, _),
              fail),
        acyclic_term(Solutions)
    ->  % Inferences do not count the copying of solutions.
        term_size(Solutions, Cells),
        Yardstick is Inferences + Cells//2,
        work(Job, Tokens, _, _),
        work(Job, Tokens, Count, Work),
        length(Tokens, Length),
        holds(beside_prolog(tokens(Length)), is_near(Yardstick, Work)),
        length(Solutions, Wanted),
        same(count, Count, Wanted)
    ;   true
    ).

is_near(Yardstick, work(Units, _)) :-
    Units =< 8*Yardstick + 20_000.

by_library(job(first, Start, rule), Tokens, Count) :-
    ( packed_phrase(Start, Tokens) -> Count = 1 ; Count = 0 ).
by_library(job(count, Start, Place), Tokens, Count) :-
    (   packed_semantics(Start, Tokens, Parsed),
        applied(Place, Start, Parsed, Readings)
    ->  packed_count(Readings, Count)
    ;   Count = 0
    ).

applied(rule, _, Readings, Readings).
applied(call, Module:start(Term, Value), Parsed, Readings) :-
    packed_call(Module:checked(Term, Value), Parsed, Readings).
applied(filter, Module:start(Term, _), Parsed, Readings) :-
    packed_filter(Module:accepted, Term, Parsed, Readings).

enumerated(job(first, Start, rule), Tokens, Solutions) :-
    findall(Start, once(phrase(Start, Tokens)), Solutions).
enumerated(job(count, Start, Place), Tokens, Solutions) :-
    findall(Start, solution(Place, Start, Tokens), Solutions).

solution(rule, Start, Tokens) =>
    phrase(Start, Tokens).
solution(Place, Start, Tokens) =>
    packed_semantics(Start, Tokens, Readings),
    call(Readings),
    Start = Module:start(Term, Value),
    ( Place == call -> Module:checked(Term, Value) ; \+ \+ Module:accepted(Term) ).

%!  smaller_growth_case(+Case, -Smaller) is nondet.

smaller_growth_case(case(growth(Job, Subject), unknown), case(growth(Job, Smaller), unknown)) :-
    (   Subject = random(Grammar, Sentences)
    ->  smaller_grammar(Grammar, Less),
        Smaller = random(Less, Sentences)
    ;   plainer_family(Subject, Smaller)
    ).

%!  print_growth_case(+Case) is det.
%
%   Prints a source file in which case(Start, Tokens) has the start and some sentences.

print_growth_case(case(growth(Job, Subject), _)) :-
    (   Subject = random(Grammar, Sentences)
    ->  format("% Job: ~w~n", [Job]),
        Start = Grammar.start,
        Rules = Grammar.program
    ;   format("% Job: ~w, ~q~n", [Job, Subject]),
        maplist(family_sentence(Subject), [1, 2], Sentences),
        Start = start(_, _),
        family_program(Subject, Rules)
    ),
    findall(case(Start, Tokens), member(Tokens, Sentences), Cases),
    append(Rules, Cases, Program),
    print_program(file, Program).
