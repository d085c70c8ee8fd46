:- module(packsem_sentence_report,
          [ sentence_rows/3,            % +Start, +Tokens, -Rows
            print_sentence_report/2     % +Start, +Tokens
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/native').
:- use_module('../goals/refusals').
:- use_module('../parse/by_chart').
:- use_module('../parse/by_interpreter').
:- use_module('../parse/by_prolog').
:- use_module('../parse/jobs').
:- use_module('../parse/strategy').
:- use_module('../query/counting').
:- use_module('../query/readings').
:- use_module('../query/triggers').
:- use_module(causes).
:- use_module(grammar_report).
:- use_module(tasks).

/** <module> The report on one sentence: which method parsed it, and what kept readings apart */

% For parsing a sentence again that Prolog has finished, which must not fill all the memory.
memory_for_packing(128_000_000).

% About a second.
steps_worth_waiting_for(5_000_000).

%!  sentence_rows(+Start, +Tokens, -Rows:list) is det.
%
%   Rows are those of packed_report/2. Tokens may be a lattice.

sentence_rows(Start, Tokens, Rows) :-
    must_be_complete(packed_report/2, Tokens),
    sentence_rows(Start, Tokens, [], _, Rows).

% Candidates is the number of readings before the postponed goals have run.
sentence_rows(Start, Tokens, Options, Candidates, Rows) :-
    packed_if_possible(Start, Tokens, Options, Outcome, Method-Passed),
    functor(Method, Name, _),
    (   Outcome = packed(_, Waiting, Readings)
    ->  count(Readings, Candidates),
        query(Readings, [], 0, Query, _),
        sizes(Query, Sizes),
        arg(5, Sizes, Size),
        count_after(Waiting, Readings, Candidates, Count)
    ;   Candidates-Count-Size = 0-0-0
    ),
    input_length(Tokens, Length, _),
    findall(Row, cases_row(Method-Passed, Length, Row), Cases),
    findall(Row, not_followed_row(Passed, Row), NotFollowed),
    append(Cases, NotFollowed, Repeated),
    list_to_set(Repeated, Causes),
    Rows = [method(Name), readings(Count), alternatives(Size)|Causes].

% Prolog finishes a short sentence first, whether or not the grammar packs. But that is what the
% user wants to know, so the chart and the interpreter are then asked too.
packed_if_possible(Start, Tokens, Options, Outcome, Route) :-
    parse_sentence(pack, Start, Tokens, Options, First, FirstRoute),
    (   FirstRoute = prolog(How)-_,
        memberchk(How, [first, rival]),
        First = packed(_, _, Readings),
        ( How == rival -> true ; count(Readings, Count), Count > 1 )
    ->  memory_for_packing(Enough),
        current_prolog_flag(packsem_memory_limit, Most),
        Bytes is min(Enough, Most),
        parse_sentence(pack, Start, Tokens, ['$first'(chart(features)), memory_limit(Bytes)],
                       Outcome, Route)
    ;   Outcome-Route = First-FirstRoute
    ).

count_after(Waiting, Readings, Candidates, Count) :-
    (   Waiting = any(GoalLists)
    ->  Readings = dEnv(_, _, [Trigger|_]),
        call_on_reading(Trigger, GoalLists),
        count(Readings, Count)
    ;   Count = Candidates
    ).

input_length(lattice(_, _, Arcs), Length, Unit) =>
    foldl(add_arc, Arcs, 0, Length),
    Unit = 'tokens on arcs'.
input_length(Tokens, Length, Unit) =>
    length(Tokens, Length),
    Unit = tokens.

add_arc(arc(_, _, Tokens, _), Before, After) :-
    length(Tokens, Length),
    After is Before+Length.

cases_row(Method-Passed, Length, Row) :-
    once(( Method = interpreter(Causes) ; member(_-passes(nothing_packs(Causes)), Passed) )),
    costly_goal(Causes, Length, Row).

% About one case for each token is what any walk takes. Goals on one line count as one, and those
% inside a library are left out, as they have no place to look at.
costly_goal(Causes, Length, cases(Text, Cases)) :-
    findall(Text-Count,
            ( member(Culprit-Count, Causes), culprit_text(Culprit, Text), Text \== 'a goal' ),
            Named),
    costliest_first(Named, Sorted),
    member(Text-Cases, Sorted),
    Cases > Length.

not_followed_row(Passed, not_followed(Kind, Text)) :-
    member(Method-passes(Why), Passed),
    (   Why = out_of_memory(error(_, context(_, Text)))
    ->  Kind = growth
    ;   memberchk(Method, [interpreter, patient_interpreter]),
        Why =.. [Kind, Culprit],
        memberchk(Kind, [state, constraint, goal, growth]),
        culprit_text(Culprit, Text)
    ).

%!  print_sentence_report(+Start, +Tokens) is det.
%
%   Also gives a verdict on a sentence that is too slow or too large to finish.

print_sentence_report(Start, Tokens) :-
    must_be_complete(packed_report/1, Tokens),
    (   catch(is_hopeless(Start, Tokens, Rows), error(_, _), fail)
    ->  format("Not packed: goals take phrases apart into their readings. The sentence was not \c
                parsed to the end.~n"),
        print_causes(Start),
        print_rows(Rows)
    ;   catch(print_finished(Start, Tokens, []), Error, print_unfinished(Error, Start, Tokens))
    ).

print_unfinished(error(resource_error(packsem_memory), context(_, Message)), Start, _) =>
    format("Not packed within the memory budget: ~w.~n", [Message]),
    print_causes(Start).
print_unfinished(error(resource_error(endless_ambiguity(Name, From, To)), _), Start, Tokens) =>
    catch(print_finished(Start, Tokens, [cycles(skip)]),
          error(resource_error(packsem_memory), Context),
          print_unfinished(error(resource_error(packsem_memory), Context), Start, Tokens)),
    format("That is under cycles(skip), as ~q derives itself between positions ~w and ~w.~n",
           [Name, From, To]).
print_unfinished(Error, _, _) =>
    throw(Error).

% The usual route would go on for minutes before it names the goal that the interpreter has found
% by now. Each method gets a short try, in case the sentence can be finished after all.
is_hopeless(Start, Tokens, Rows) :-
    current_prolog_flag(occurs_check, false),
    sentence_job(pack, Start, Tokens, [], Given, _),
    in_little_memory(Given, Job),
    passes(by_prolog(first), Job, _),
    passes(by_chart(features), Job, inspects(_)),
    passes(by_interpreter(impatient), Job, nothing_packs(Causes)),
    input_length(Tokens, Length, _),
    findall(Row, costly_goal(Causes, Length, Row), Rows),
    Rows \== [],
    steps_worth_waiting_for(Steps),
    passes(by_prolog(steps(Steps)), Job, _),
    passes(by_interpreter(patient), Job, out_of_memory(_)).

:- meta_predicate passes(2, +, ?).

passes(Method, Job, Why) :-
    once(call(Method, Job, Answer)),
    Answer = passes(Why).

% A search for phrases in a text has an alternative for each span, and nothing to gain by packing.
% So one alternative for each reading is blamed only past the square of the length.
print_finished(Start, Tokens, Options) :-
    sentence_rows(Start, Tokens, Options, Candidates, Rows),
    Rows = [method(Method), readings(Count), alternatives(Size)|Causes],
    input_length(Tokens, Length, Unit),
    method_text(Method, By),
    (   max(Count, Candidates) =< 1
    ->  ( Count =:= 0 -> Found = no ; Found = one ),
        format("Nothing to pack: ~w found ~w reading.~n", [By, Found])
    ;   ( Method == prolog ; Size >= Candidates, Candidates > max(99, Length**2) )
    ->  format("Not packed by ~w: ~D readings took ~D alternatives.~n", [By, Count, Size]),
        print_causes(Start)
    ;   Size > max(1000, Length**3),
        grammar_causes(Start, [_|_])                    % else it is the grammar that is large
    ->  format("Poorly packed by ~w: ~D readings took ~D alternatives, which is many for ~D ~w.~n",
               [By, Count, Size, Length, Unit]),
        print_causes(Start)
    ;   format("Packed by ~w: ~D readings in ~D alternatives.~n", [By, Count, Size])
    ),
    (   Count =:= Candidates
    ->  true
    ;   format("Before the goals that wait for a whole reading, there were ~D.~n", [Candidates])
    ),
    print_rows(Causes).

print_rows(Rows) :-
    partition(subsumes_term(cases(_, _)), Rows, Cases, Obstacles),
    maplist(print_row, Cases),
    (   Cases == []
    ->  true
    ;   format("    If that is too slow, let it inspect less, or postpone it with packed_pure/1.~n")
    ),
    maplist(print_row, Obstacles).

method_text(prolog, 'Prolog').
method_text(chart, 'the chart').
method_text(interpreter, 'the interpreter').

print_row(cases(Text, Cases)) :-
    format("~w told ~D cases apart.~n", [Text, Cases]).
print_row(not_followed(Kind, Text)) :-
    obstacle(Kind, What, Remedy),
    format("Packing gave up, ~w: ~w.~n    ~w~n", [What, Text, Remedy]).

obstacle(state, 'at state that backtracking undoes',
         'Thread it through an argument, or keep it with b_setval/2.').
obstacle(constraint, 'at a constraint',
         'Test the values once they are known, or post it on the packed result.').
obstacle(goal, 'at a goal that only Prolog can run',
         'Run it on the readings afterwards, or postpone it with packed_pure/1.').
obstacle(growth, 'as terms kept growing or varying',
         'Pass less down the recursion, and test its result afterwards.').
