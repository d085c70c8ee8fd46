% Compares the library with phrase/2 and with tabling on the grammar and the sentences of a file.
% The arguments are the file and the start, such as 's(_)'.

:- use_module(library(packsem)).
:- use_module(library(time)).
:- use_module(report).
:- use_module(timing).
:- initialization(main, main).

% A contender gives up on a sentence after this many seconds.
patience(5).

main([File, Text]) :-
    load_grammar(File, Module),
    term_string(Body, Text, [module(Module)]),
    findall(Words, sentence(Module, Words), Sentences),
    (   Sentences == []
    ->  print_message(error, format("~w has no facts sentence(Words)", [File]))
    ;   compare_on(Module:Body, Sentences)
    ).

% A file that is no module gets one, so that tabling leaves all other predicates alone.
load_grammar(File, Module) :-
    absolute_file_name(File, Path),
    load_files(own_grammar:Path, [imports([])]),
    ( source_file_property(Path, module(Declared)) -> Module = Declared ; Module = own_grammar ).

sentence(Module, Words) :-
    member(Fact, [sentence(Words), sentence(_, Words)]),
    current_predicate(_, Module:Fact),
    % With two arguments, it may also be the nonterminal sentence//0.
    predicate_property(Module:Fact, number_of_clauses(_)),
    \+ predicate_property(Module:Fact, non_terminal),
    !,
    Module:Fact.

compare_on(Start, Sentences) :-
    maplist(column(Start, Sentences), [packed, listed, phrase], [Packed, Listed, Plain]),
    Start = Module:_,
    table_nonterminals(Module),
    column(Start, Sentences, tabled, Tabled),
    format("| Tokens | Readings | packed_semantics/3 | First by packed_phrase/2 \c
            | All by phrase/2 | All under tabling |~n|---|---|---|---|---|---|~n"),
    forall(nth1(Index, Sentences, Words),
           ( maplist(nth1(Index), [Packed, Listed, Plain, Tabled], Results),
             print_row(Words, Results)
           )).

column(Start, Sentences, Contender, Results) :-
    maplist(result(Contender, Start), Sentences, Results).

% Result is done(Count, Seconds) or stopped(Why). The first run compiles the grammar.
result(Contender, Start, Words, Result) :-
    patience(Limit),
    catch(( call_with_time_limit(Limit, findall(N, count(Contender, Start, Words, N), [Count])),
            cpu_seconds(job(Contender, Start, Words), Seconds),
            Result = done(Count, Seconds)
          ),
          Ball,
          stopped(Contender, Ball, Result)).

stopped(_, Ball, Result), functor(Ball, time_limit_exceeded, _) =>
    patience(Limit),
    format(string(Why), "over ~d s", [Limit]),
    Result = stopped(Why).
stopped(Contender, error(resource_error(_), _), Result), memberchk(Contender, [phrase, tabled]) =>
    Result = stopped("out of memory").
stopped(tabled, error(_, _), Result) =>
    Result = stopped("an error").
stopped(_, Ball, Result) =>
    print_message(error, Ball),
    Result = stopped("an error").

count(packed, Start, Words, Count) =>
    ( packed_semantics(Start, Words, Readings) -> packed_count(Readings, Count) ; Count = 0 ).
count(listed, Start, Words, Count) =>
    ( packed_phrase(Start, Words) -> Count = 1 ; Count = 0 ).
count(_, Start, Words, Count) =>
    abolish_all_tables,
    aggregate_all(count, phrase(Start, Words), Count).

job(packed, Start, Words) => ignore(packed_semantics(Start, Words, _)).
job(listed, Start, Words) => ignore(packed_phrase(Start, Words)).
job(phrase, Start, Words) => forall(phrase(Start, Words), true).
job(tabled, Start, Words) => abolish_all_tables, forall(phrase(Start, Words), true).

table_nonterminals(Module) :-
    forall(( current_predicate(Name, Module:Head),
             predicate_property(Module:Head, non_terminal),
             \+ predicate_property(Module:Head, imported_from(_)),
             \+ predicate_property(Module:Head, tabled),
             functor(Head, Name, Arity)
           ),
           table(Module:Name/Arity)).

print_row(Words, Results) :-
    length(Words, Length),
    Results = [Packed, _, Plain, _],
    ( Packed = done(Count, _) -> format(string(Readings), "~D", [Count]) ; Readings = "" ),
    maplist(cell, Results, Cells),
    format("| ~D | ~w | ~w | ~w | ~w | ~w |~n", [Length, Readings|Cells]),
    (   Packed = done(Got, _),
        Plain = done(Wanted, _),
        Got =\= Wanted
    ->  print_message(warning, format("phrase/2 has ~D solutions on ~q", [Wanted, Words]))
    ;   true
    ).

cell(done(_, Seconds), Text) :-
    quantity_text(seconds(Seconds), Text).
cell(stopped(Text), Text).
