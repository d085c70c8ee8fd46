:- module(native,
          [ kernel_seconds/2,           % +Pattern, -Pairs
            marpa_seconds/2             % +PPs, -Seconds
          ]).
:- use_module(library(apply)).
:- use_module(library(csv)).
:- use_module(library(lists)).
:- use_module(library(process)).
:- use_module(library(prolog_code)).
:- use_module(library(readutil)).
:- use_module(examples(grammars/pp_attachment), []).
:- use_module(grammar_files).

/** <module> Runs the programs that are timed outside Prolog, on the PP-attachment grammar
*/

%!  kernel_seconds(+Pattern, -Pairs) is det.
%
%   Pairs are Name-Seconds for the benchmarks of kernels.cpp that match the regular expression.

kernel_seconds(Pattern, Pairs) :-
    write_rules(Rules),
    atom_concat('--benchmark_filter=', Pattern, Filter),
    output_of(build('tests/bench/packsem_kernels'),
              [ Rules, Filter, '--benchmark_format=csv', '--benchmark_min_time=0.1',
                '--benchmark_repetitions=3' ],
              [stderr(null)], Codes),
    once(phrase(csv(Rows), Codes)),
    convlist(median, Rows, Pairs).

median(Row, Name-Seconds) :-
    Row =.. [_, Label, _, _, Nanoseconds, ns|_],
    atom_concat(Name, '_median', Label),
    Seconds is Nanoseconds/1.0e9.

%!  marpa_seconds(+PPs, -Seconds) is det.

marpa_seconds(PPs, Seconds) :-
    write_rules(Rules),
    absolute_file_name(bench('marpa.perl'), Script),
    output_of(path(perl), [Script, Rules, PPs], [], Codes),
    split_string(Codes, "", "\n", [Text]),
    number_string(Seconds, Text).

% glibc is told to keep freed memory. Otherwise it returns it to the system after every sentence,
% and page faults take most of the time, both ours and libmarpa's.
output_of(Program, Arguments, Options, Codes) :-
    Keep = ['MALLOC_TRIM_THRESHOLD_'='1073741824', 'MALLOC_MMAP_THRESHOLD_'='33554432'],
    process_create(Program, Arguments, [stdout(pipe(Out)), environment(Keep)|Options]),
    call_cleanup(read_stream_to_codes(Out, Codes), close(Out)).

% In the notation of tests/cpp/support/grammars.h.
write_rules(File) :-
    absolute_file_name(build('pp_attachment.rules'), File),
    source_rules(pp_attachment, Rules),
    setup_call_cleanup(open(File, write, Out),
                       maplist(write_rule(Out), [(start(A, B, C) --> s(A, B, C))|Rules]),
                       close(Out)).

write_rule(Out, (Head --> Body)) :-
    numbervars(Head-Body, 0, _),
    comma_list(Body, Parts),
    flatten([Head|Parts], Terms),
    forall(member(Term, Terms),
           format(Out, "~W ", [Term, [ignore_ops(true), dotlists(true), numbervars(true)]])),
    nl(Out).
