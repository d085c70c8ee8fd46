:- module(test_examples, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(process)).

/** <module> Runs each script in examples/ and checks what it prints */

%!  example(+Name, +Arguments:list, +Input:string, -Status, -Lines:list(string)) is det.
%
%   Lines are what the script prints, on either stream, without indentation.

example(Name, Arguments, Input, Status, Lines) :-
    ( getenv('SWIPL', Swipl) -> true ; current_prolog_flag(executable, Swipl) ),
    format(atom(Script), 'examples/~w.pl', [Name]),
    foreign_options(Options),
    append([['-f', none, '--no-packs'], Options, [Script, '--'|Arguments]], All),
    run(Swipl, All, Input, Status, Lines).

% An example finds the library by itself. Only a sanitized module is not in lib/.
foreign_options(Options) :-
    (   getenv('PACKSEM_SANITIZE', _)
    ->  absolute_file_name(foreign(packsem4pl), File, [file_type(executable), access(read)]),
        file_directory_name(File, Folder),
        atom_concat('foreign=', Folder, Path),
        Options = ['-p', Path]
    ;   Options = []
    ).

run(Program, Arguments, Input, Status, Lines) :-
    process_create(Program, Arguments,
                   [stdin(pipe(In)), stdout(pipe(Out)), stderr(pipe(Out)), process(Process)]),
    call_cleanup(write(In, Input), close(In)),
    call_cleanup(read_string(Out, _, Output), close(Out)),
    process_wait(Process, Status),
    split_string(Output, "\n", " ", Trimmed),
    exclude(==(""), Trimmed, Lines).

output(Name, Arguments, Lines) :-
    example(Name, Arguments, "", exit(0), Lines).

starting(Prefix, Lines, Sorted) :-
    findall(Line, ( member(Line, Lines), string_concat(Prefix, _, Line) ), Found),
    msort(Found, Sorted).

has_run(Run, Lines) :-
    once(append([_, Run, _], Lines)).

:- begin_tests(examples).

test(pp_attachment_gives_the_papers_solutions,
     Solutions == [ "A = l1, B = e1, C = l1, D = e1",
                    "A = l1, B = e1, C = l3, D = x3",
                    "A = l2, B = x2, C = l1, D = e1",
                    "A = l2, B = x2, C = l2, D = x2",
                    "A = l2, B = x2, C = l3, D = x3" ]) :-
    output(pp_attachment, [], Lines),
    subset(["l1:see(e1,x1,x2)", "A:on(B,x3)", "C:on(D,x4)", "Readings: 5"], Lines),
    starting("With 16 PPs: 129,644,790 readings", Lines, [_]),
    starting("A = ", Lines, Solutions).

test(pp_attachment_takes_a_sentence, Shown == 20) :-
    output(pp_attachment, ['I saw a man', 'on a hill on a hill on a hill on a hill.'], Lines),
    subset(["Readings: 42", "and 22 more"], Lines),
    starting("A = ", Lines, Solutions),
    length(Solutions, Shown).

test(no_parse_is_explained,
     [forall(member(Name, [pp_attachment, quantifier_scope, ask_the_user])), Status == exit(1)]) :-
    example(Name, [i,saw,a,unicorn], "", Status, Lines),
    memberchk("No rule gets further than position 3, before [unicorn].", Lines).

test(scopings_are_filtered,
     Shown == ["q(every,x1,man(x1),q(a,x2,hill(x2),see(e,x1,x2)))"]) :-
    output(quantifier_scope, [every,man,saw,a,hill], Lines),
    memberchk("Scopings: 2", Lines),
    starting("q(", Lines, Shown).

% A hill that the dog is on cannot be in the body of the dog's quantifier.
test(scope_depends_on_attachment,
     [forall(member(Host-Wanted, [saw-"Scopings: 6", dog-"Scopings: 5"])), Found == [Wanted]]) :-
    atom_concat('--hosts=', Host, Option),
    output(quantifier_scope, [Option, every,man,saw,a,dog,on,a,hill], Lines),
    starting("Scopings", Lines, Found).

% Each of four quantifiers is in the restriction of its host, or else anywhere above it.
test(ten_quantifiers) :-
    output(quantifier_scope, [], Lines),
    Count is 3628800//16 + 4*362880//8 + 6*40320//4 + 4*5040//2 + 720,
    format(string(Scopings), "Scopings: ~D", [Count]),
    subset(["Attachments: 4,862", "hill near river", Scopings], Lines).

test(impossible_hosts, Status == exit(1)) :-
    example(quantifier_scope, ['--hosts=hill', i,saw,a,dog,on,a,hill], "", Status, Lines),
    last(Lines, "None of them has these hosts.").

test(udrs_graph_shows_open_labels_and_holes) :-
    output(quantifier_scope, ['--dot', every,man,saw,a,dog,on,a,hill], Lines),
    subset([ "\"A\" [label=\"A:\\non(B,x3)\", style=dashed];",
             "\"l1\" -> \"l3\" [style=solid];",
             "\"l3\" -> \"l5\" [style=dotted, dir=back];" ], Lines).

test(udrs_graph_keeps_a_name_as_text) :-
    output(quantifier_scope, ['--dot', 'O"\\N<b>&lt;', saw, a, man], Lines),
    atomic_list_concat(Lines, '\n', Dot),
    run(path(dot), ['-Tsvg'], Dot, exit(0), SvgLines),
    atomic_list_concat(SvgLines, Svg),
    once(sub_atom(Svg, _, _, _, 'see(e,O&quot;\\N&lt;b&gt;&amp;lt;,x1)')).

test(filter_and_rank) :-
    output(filter_and_rank, [], Lines),
    has_run(["All readings: 2,674,440", "Sensible readings: 48"], Lines),
    has_run([ "saw with a telescope", "telescope with a lens", "Weight 24:",
              "horse with a saddle", "man on a hill", "river with a bridge", "hill in a park",
              "park with a fence", "park in a town", "Weight 23:" ], Lines).

test(answers_settle_the_reading) :-
    example(ask_the_user, [], "saw\n hill \nman\n", exit(0), Lines),
    Lines = ["What does \"with a telescope\" belong to?"|_],
    has_run([ "Readings left: 1", "man with a hat", "man on a hill", "hill near a river",
              "saw with a telescope" ], Lines).

test(bad_answers_are_asked_again, Complaints == 3) :-
    example(ask_the_user, [], "moon\n\nf(X\nsaw\n", exit(0), Lines),
    memberchk("Readings left: 14", Lines),
    starting("Please type", Lines, Found),
    length(Found, Complaints).

test(end_of_input_leaves_the_questions_open) :-
    output(ask_the_user, [], Lines),
    has_run(["Readings left: 42", "? with a hat"], Lines).

test(foreign_forest,
     Sorted == [ "Reading: event(flies,time,manner(like,some(arrow)))",
                 "Reading: event(like,kind(time,flies),object(some(arrow)))",
                 "Shared: event(A,B,C)" ]) :-
    output(foreign_forest, [], Lines),
    msort(Lines, Sorted).

test(expressions, Largest == 241) :-
    output(expressions, [], Lines),
    subset([ "1-2*3-4 has 5 bracketings", "1-2*(3-4) = 3", "1-(2*3-4) = -1", "1-2*3-4 = -9",
             "(1-2)*(3-4) = 1", "(1-2)*3-4 = -7",
             "1+2-3+4-5*2-1+3-2+5-4+1-3+2-1+4 has 9,694,845 bracketings",
             "by precedence it is -2", "the largest is 241, from 1 of them:" ], Lines),
    last(Lines, Last),
    term_string(Expression, Last),
    Largest is Expression.

:- end_tests(examples).
