:- module(test_examples, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(programs).

/** <module> Runs each script in examples/ and checks what it prints */

starting(Prefix, Lines, Sorted) :-
    findall(Line, ( member(Line, Lines), string_concat(Prefix, _, Line) ), Found),
    msort(Found, Sorted).

has_run(Run, Lines) :-
    once(append([_, Run, _], Lines)).

heard(Lattice, Status, Lines) :-
    setup_call_cleanup(tmp_file_stream(utf8, File, Out),
                       ( call_cleanup(write(Out, Lattice), close(Out)),
                         example(voice_commands, [File], "", Status, Lines)
                       ),
                       delete_file(File)).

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
    run(path(dot), ['-Tsvg'], [], Dot, exit(0), SvgLines),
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

% The lattice has 2*3*2*7*2*2*2*3 paths. Its best has "of", "whole night" and "van".
test(voice_commands) :-
    output(voice_commands, [], Lines),
    Lines = [ "The best of 2,016 hypotheses: turn of the whole night and turn on the kitchen van",
              "The best commands:",
              "89%  turn off the hall light and turn on the kitchen fan",
              "[switch(light,hall,off),switch(fan,kitchen,on)]"
            | _ ].

% Two paths with the same meaning are one command.
test(voice_commands_from_a_file_of_openfst,
     Commands == ["73%  turn on the study heater", "[switch(heater,study,on)]"]) :-
    heard("0 1 turn\n1 2 on\n2 3 the\n3 4 study\n4 7 heater\n3 5 heater 1.0\n5 6 in\n6 8 the\n\c
           8 7 study\n7\n", exit(0), [_, _|Commands]).

test(no_command_was_heard, Last-Status == "None of them is a command."-exit(1)) :-
    heard("0 1 hello\n1\n", Status, Lines),
    last(Lines, Last).

test(a_broken_lattice_is_explained) :-
    heard("N=2 L=1\nI=0\nI=1\nJ=0 S=0 E=7 W=turn\n", exit(Code), [Line|_]),
    Code > 0,
    once(sub_string(Line, _, _, _, ":4: Cannot read the lattice")).

test(prompt, Replies == [ "Understood: says(every(student),return,some(book))",
                          "Next: a all every no",
                          "Next: borrow remind return who",
                          "Complete it as: stewards students",
                          "Did you mean",
                          "every student returns a book",
                          "every steward returns a book",
                          "every teacher returns a book",
                          "Did you mean",
                          "a teacher borrows a map",
                          "a teacher borrows no map",
                          "a teacher borrows every map" ]) :-
    example(prompt, [], "Every  student returns a book.\n\nall teachers\nall st\n\c
                         every stduent returns a book\na teacher borrows map\n", exit(0), [_|Replies]).

test(prompt_explains_what_it_cannot_repair) :-
    example(prompt, [], "it is raining\n", exit(0), Lines),
    memberchk("No rule gets further than position 0, before [it].", Lines).

:- end_tests(examples).
