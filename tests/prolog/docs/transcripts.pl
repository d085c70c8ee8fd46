:- module(docs_transcripts, [transcript_fault/3]).
:- use_module(library(apply)).
:- use_module(library(dcg/basics)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module(wildcards).

/** <module> Runs one query and compares what happens with the text below it

What happens is a list of events, each Output-Outcome. An outcome is answer(Bindings,
Constraints), `false` or error(Ball).
*/

%!  transcript_fault(+Module, +Text:string, -Events:list) is semidet.
%
%   Text is a query and its answers. Fails if they are right.

transcript_fault(Module, Text, Events) :-
    setup_call_cleanup(open_string(Text, In),
                       ( read_term(In, (?- Goal), [module(Module), variable_names(Bindings)]),
                         read_string(In, _, Shown)
                       ),
                       close(In)),
    split_string(Shown, "\n", " ", Trimmed),
    exclude(==(""), Trimmed, Lines),
    include(ends_with(";"), Lines, Retries),
    length([_|Retries], Wanted),
    events(Module:Goal, Bindings, Wanted, Events),
    \+ shows(Lines, Module, Events).

ends_with(End, Line) :-
    string_concat(_, End, Line).

events(Goal, Bindings, Wanted, Events) :-
    with_output_to(string(Output),
                   findall(Position-Outcome,
                           ( limit(Wanted, outcome(Goal, Bindings, Outcome)),
                             character_count(current_output, Position)
                           ),
                           Outcomes)),
    foldl(event(Output), Outcomes, Events, 0, _).

outcome(Goal, Bindings, Outcome) :-
    catch(( call(Goal),
            copy_term(Bindings, Copy, Constraints),
            Outcome = answer(Copy, Constraints)
          ; Outcome = false
          ),
          Ball,
          Outcome = error(Ball)).

event(Output, End-Outcome, Printed-Outcome, Start, End) :-
    Length is End-Start,
    sub_string(Output, Start, Length, _, Printed).

% Nothing marks where the output ends and the answer starts, so every division is tried.
shows(Lines, _, [Output-answer(_, _)|_]) :-
    shows_output(Lines, Output).
shows(Lines, Module, [Output-Outcome|Events]) :-
    append(Printed, [First|Rest], Lines),
    shows_output(Printed, Output),
    shows_outcome(Outcome, [First|Rest], Module, Events).

shows_output([], _) :-
    !.
shows_output(Lines, Output) :-
    atomic_list_concat(Lines, ' ', Pattern),
    text_matches(Pattern, Output).

is_error(Line) :-
    string_concat("ERROR:", _, Line).

shows_outcome(false, ["false."], _, _).
shows_outcome(error(Ball), [First|Rest], _, _) :-
    is_error(First),
    % Otherwise a typing error in the query would pass for the error that is meant.
    (   subsumes_term(error(existence_error(procedure, _), _), Ball)
    ->  member(Line, [First|Rest]),
        sub_atom_icasechk(Line, _, 'unknown procedure')
    ;   true
    ).
shows_outcome(answer(Bindings, Constraints), Lines, Module, Events) :-
    append(Answer, Rest, Lines),
    atomic_list_concat(Answer, '\n', Text),
    (   string_concat(Body, ";", Text)
    ->  shows_answer(Body, Module, Bindings, Constraints),
        shows(Rest, Module, Events)
    ;   Rest == [],
        string_concat(Body, ".", Text),
        shows_answer(Body, Module, Bindings, Constraints)
    ).

shows_answer(Text, Module, Bindings, Constraints) :-
    string_codes(Text, Codes),
    phrase(without_blobs(Readable), Codes),
    catch(term_string(Answer, Readable, [module(Module), variable_names(Names)]),
          error(syntax_error(_), _),
          fail),
    numbervars(Bindings-Constraints, 0, _, [functor_name('$unbound')]),
    exclude(bind_name(Bindings), Names, Fresh),
    holds(Answer, Constraints),
    maplist(arg(2), Fresh, Variables),
    is_set(Variables).

without_blobs(Codes) -->
    "<", string_without(`<> `, _), ">(", string_without(`)`, _), ")",
    !,
    { append(` ... `, Rest, Codes) },
    without_blobs(Rest).
without_blobs([Code|Codes]) --> [Code], !, without_blobs(Codes).
without_blobs([]) --> [].

bind_name(Bindings, Name=Value) :-
    memberchk(Name=Value, Bindings).

holds((First, Second), Constraints) =>
    holds(First, Constraints),
    holds(Second, Constraints).
holds(Actual = Shown, _) =>
    nonvar(Actual),
    term_matches(Shown, Actual).
holds(Shown, _), atom(Shown) =>
    memberchk(Shown, [true, ...]).
holds(Shown, Constraints) =>
    strip_module(Shown, _, Goal),
    member(Qualified, Constraints),
    strip_module(Qualified, _, Constraint),
    term_matches(Goal, Constraint).
