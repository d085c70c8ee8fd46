:- module(random_parse_cases,
          [ parse_cases/2,              % +Kind, -Cases
            check_parse_case/1,         % +Case
            smaller_parse_case/2,       % +Case, -Smaller
            print_parse_case/1          % +Case
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module(library(packsem)).
:- use_module(answers).
:- use_module(dice).
:- use_module(grammar_cases).
:- use_module(grammar_trials).
:- use_module(grammars).
:- use_module(inputs).
:- use_module(oracle, [with_oracle/3, weighed_verdict/3]).
:- use_module(programs).
:- use_module(queries).
:- use_module(trials).
:- use_module('../support/methods').

/** <module> A random DCG by every method, against phrase/3

A case is case(parse(Grammar, Start, Input), Verdict), with an Input of inputs.pl. The trials
(see trials.pl) are:

  - Method, for each method: the readings, their count, weights and tallies
  - `default`: the same by the route that a user gets, at the default settings
  - `same_order`: that route lists the readings as it did before the other trials
  - order(Method) and order(default): the solutions of packed_phrase/3, and its exception

And on some cases, by one of the methods that agreed:

  - `queries`: every query, after random bindings and filters
  - `within`: the option within/1
  - `forest`: parse_forest/4, and forest_semantics/3 on its forest
*/

%!  parse_cases(+Kind, -Cases:list) is det.
%
%   A few cases with one grammar. Kind is that of random_input/4.

parse_cases(Kind, Cases) :-
    grammar_cases(6, varied(Kind), Cases).

varied(Kind, Oracle, case(parse(Grammar, Start, Sentence), Known), case(Parse, Verdict)) :-
    random_input(Kind, Grammar, Sentence, Input),
    Parse = parse(Grammar, Start, Input),
    (   Input == list(Sentence, []),
        Known = solutions(Starts)
    ->  findall(Score-(Instance-(Sentence-[])), member(Score-Instance, Starts), Solutions),
        Verdict = solutions(Solutions)
    ;   parse_verdict(Oracle, Parse, Verdict)
    ).

parse_verdict(Oracle, parse(_, Start, Input), Verdict) :-
    input_arguments(Input, _, _, Decided),
    weighed_verdict(Start-Decided, input_phrase(Oracle:Start, Input), Verdict).

%!  check_parse_case(+Case) is det.
%
%   Makes the trials of Case.

check_parse_case(case(parse(Grammar, Start, Input), Verdict)) :-
    input_arguments(Input, Tokens, Options, Decided),
    with_grammar(Grammar, Module,
                 check(Verdict, Grammar,
                       job(Module:Start, Input, Tokens, Options, Start-Decided))).

check(solutions(Solutions), Grammar, Job) :-
    expected(Solutions, Expected),
    (   Grammar.may_be_refused == false,
        chance(25)
    ->  without_errors(listed(Job, FirstOrder))
    ;   true
    ),
    findall(Method, applicable(Grammar, Method), Methods),
    method_trials(Grammar, Methods, packs(Job, Expected), Agreed),
    (   selectchk(default, Agreed, Able)
    ->  (   nonvar(FirstOrder)
        ->  trial(same_order, ( listed(Job, Order), same(order, Order, FirstOrder) ))
        ;   true
        ),
        check_order(Grammar, Job, Able, Solutions, done),
        forall(( further_trial(Job, Solutions, Name, Percent, Check), chance(Percent) ),
               ( random_member(Method, Agreed),
                 grammar_trial(Grammar, Name, Method, call(Check, Method), _)
               ))
    ;   true
    ).
check(stopped(Why, Solutions), Grammar, Job) :-
    (   Why == cyclic
    ->  true
    ;   check_order(Grammar, Job, [interpreter(default)], Solutions, Why)
    ),
    (   must_end(Why, Grammar, Job)
    ->  grammar_trial(Grammar, ends, limited, without_errors(listed(Job, _)), _)
    ;   true
    ).

% Enumeration by Prolog is phrase/2 itself, which has no way out of a left recursion.
applicable(Grammar, Method) :-
    method(Method),
    \+ ( Method == prolog(all), Grammar.left_recursive == true ).

further_trial(Job, Solutions, queries, 30, queries(Job, Solutions)).
further_trial(Job, Solutions, within, 50, keeps_the_best(Job, Solutions)) :-
    Solutions = [score(Weight, _)-_|Others],
    \+ forall(member(score(Other, _)-_, Others), Other =:= Weight).
further_trial(Job, Solutions, forest, 25, has_forest(Job, Solutions)) :-
    Job = job(_, Input, Tokens, Options, _),
    ( Input = list(_, _) -> ground(Tokens) ; true ),
    \+ ( member(Option, Options), ( Option = rest(_) ; Option = tokens(List), nonvar(List) ) ).

without_errors(Goal) :-
    catch(ignore(Goal), Ball, ( ( Ball = error(_, _) ; Ball == oops ) -> true ; throw(Ball) )).

% An error in an unguarded grammar may have kept the oracle from a loop.
must_end(cyclic, _, _).
must_end(throws(_), Grammar, Job) :-
    (   Grammar.guarded == true
    ->  true
    ;   \+ mentions(Job-Grammar.program,
                    [append, member, length, within, peeled, size, walk1, walk2, walk3])
    ).

packed(job(Start, _, Tokens, Options, _), Method, More, Readings) :-
    method_options(Method, Forcing),
    append([More, Options, Forcing], All),
    packed_semantics(Start, Tokens, Readings, All).

sem(job(_, _, _, _, Sem), Sem).

packs(Job, Expected, Method) :-
    sem(Job, Sem),
    check_readings(counting_packers(packed(Job, Method, [])), Sem, Expected),
    ( memberchk(Method, [default, engines]) -> note_route(Job, Method) ; true ).

note_route(job(Start, _, Tokens, Given, _), Method) :-
    method_options(Method, Forcing),
    append(Given, Forcing, Options),
    packsem_strategy:parse_sentence(pack, Start, Tokens, Options, _, Last-_),
    ( Last = interpreter(_) -> Name = interpreter ; Name = Last ),
    note_reached(route(Method, Name)).

queries(Job, Solutions, Method) :-
    sem(Job, Sem),
    check_packing(packed(Job, Method, []), Sem, Solutions).

keeps_the_best(Job, Solutions, Method) :-
    sem(Job, Sem),
    random_member(Margin, [0, 0, 0.5, 1, 3]),
    check_margin(packed(Job, Method, [within(Margin)]), Margin, Sem, Solutions).

listed(Job, Answers) :-
    sem(Job, Sem),
    answers(Sem, ( packed(Job, default, [], Readings), Readings ), Answers).

% The order is found before packing, so one packer will do.
check_order(Grammar, Job, Able, Solutions, End) :-
    (   Job = job(Start, list(Tokens, Rest), _, _, Sem)
    ->  instances(Solutions, Wanted),
        forall(( member(Method, [default|Able]),
                 memberchk(Method, [default, chart(_, general), interpreter(_)])
               ),
               ( ( End == done -> Limits = Method ; Limits = limited ),
                 grammar_trial(Grammar, order(Method), Limits,
                               gives(phrase_by(Method, Start, Tokens, Rest), Sem, Wanted, End), _)
               ))
    ;   true
    ).

% Goal gives the solutions Wanted, and then ends as the oracle did.
gives(Goal, Sem, Wanted, done) :-
    answers(Sem, Goal, Got),
    same(packed_phrase, Got, Wanted).
gives(Goal, Sem, Wanted, limit) :-
    length(Wanted, Count),
    ( Count =:= 0 -> true ; gives(limit(Count, Goal), Sem, Wanted, done) ).
gives(Goal, Sem, Wanted, throws(Ball)) :-
    thrown(Ball, Last),
    append(Wanted, [Last], All),
    gives(catch(( Goal, Event = Sem ), Caught, thrown(Caught, Event)), Event, All, done).

% The context of an error, and any module in it, depend on who ran the goal.
thrown(packsem_passes(Why), _) => throw(packsem_passes(Why)).
thrown(time_limit_exceeded, _) => throw(time_limit_exceeded).
thrown(error(Formal, _), Event) => functor(Formal, Name, _), Event = raised(Name).
thrown(Ball, Event) => Event = thrown(Ball).

has_forest(job(Start, _, Tokens, Options, _), Solutions, Method) :-
    answers(Plain, ( member(_-(Body-_), Solutions), strip_module(Body, _, Plain) ), Wanted),
    method_options(Method, Forcing),
    exclude(subsumes_term(tokens(_)), Options, Kept),
    append(Kept, Forcing, All),
    answers(Sem,
            ( parse_forest(Start, Tokens, Forest, All),
              forest_semantics(Forest, Sem, Readings),
              call(Readings)
            ),
            Got),
    same_bag(parse_forest, Got, Wanted).

%!  smaller_parse_case(+Case, -Smaller) is nondet.
%
%   Smaller has one token, arc, clause or goal less, and a verdict of its own.

smaller_parse_case(case(parse(Grammar0, Start, Input0), _), case(Parse, Verdict)) :-
    (   smaller_grammar(Grammar0, Grammar),
        Input = Input0
    ;   Grammar = Grammar0,
        smaller_input(Input0, Input)
    ),
    Parse = parse(Grammar, Start, Input),
    with_oracle(Grammar, Oracle, parse_verdict(Oracle, Parse, Verdict)),
    Verdict \= stopped(throws(error(existence_error(_, _), _)), _).

%!  print_parse_case(+Case) is det.
%
%   Prints a source file in which case(Sem, Readings, Options) makes the call.

print_parse_case(case(parse(Grammar, Start, Input), _)) :-
    input_arguments(Input, Tokens, Given, Decided),
    append(Given, Options, All),
    Case = (case(Start-Decided, Readings, Options) :-
                packed_semantics(Start, Tokens, Readings, All)),
    append(Grammar.program, [Case], Program),
    print_program(Grammar.loading, Program).
