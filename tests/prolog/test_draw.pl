:- module(test_draw, []).
:- use_module(library(plunit)).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(readutil)).
:- use_module(library(sgml)).
:- use_module(library(xpath)).
:- use_module(library(packsem)).
:- use_module(library(packsem/draw)).
:- use_module('../../examples/grammars/pp_attachment').

/** <module> Drawings, mostly checked by the text in the SVG that Graphviz makes */

:- meta_predicate in_directory(-, 0), with_path(+, 0), picture(1, -).

sum(N) --> [N], { number(N) }.
sum(A+B) --> sum(A), [+], sum(B).

words([]) --> [].
words([Word|Words]) --> [Word], words(Words).

command(A) --> v(go), ( [by], sum(A) ; [to], sum(A) ).

v(go) --> [go].

sum_tokens(Count, [1|Tokens]) :-
    findall(Token, ( between(2, Count, N), member(Token, [+, N]) ), Tokens).

in_directory(Directory, Goal) :-
    tmp_file(drawings, Directory),
    setup_call_cleanup(make_directory(Directory), once(Goal),
                       delete_directory_and_contents(Directory)).

with_path(Directory, Goal) :-
    getenv('PATH', Path),
    setup_call_cleanup(setenv('PATH', Directory), Goal, setenv('PATH', Path)).

write_file(File, Text) :-
    setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)).

entries(Directory, Entries) :-
    directory_files(Directory, All),
    subtract(All, ['.', '..'], Found),
    msort(Found, Entries).

picture(Draw, Svg) :-
    in_directory(Directory,
                 ( directory_file_path(Directory, 'picture.svg', File),
                   call(Draw, File),
                   load_xml(File, Svg, [space(preserve), ignore_doctype(true)])
                 )).

forest(Source, Options, File) :-
    draw_forest(Source, File, Options).

packed(Term, Readings, Options, File) :-
    draw_packed(Term, Readings, File, Options).

texts(Svg, Texts) :-
    findall(Text, xpath(Svg, //text, element(_, _, [Text])), Texts).

% All the text without its layout, which Graphviz breaks up at each change of font.
shows(Svg, Expected) :-
    texts(Svg, Texts),
    atomic_list_concat(Texts, All),
    maplist(without_spaces, [All, Expected], [Whole, Part]),
    once(sub_atom(Whole, _, _, _, Part)).

without_spaces(Text, Bare) :-
    split_string(Text, " \u00a0", "", Parts),
    atomic_list_concat(Parts, Bare).

bottom_row(Svg, Row) :-
    findall(Y-(X-Text),
            xpath(Svg, //text(@x(number)=X, @y(number)=Y), element(_, _, [Text])),
            Found),
    max_member(Bottom-_, Found),
    findall(Placed, member(Bottom-Placed, Found), Lowest),
    keysort(Lowest, Sorted),
    pairs_values(Sorted, Row).

occurrences(Text, Part, Count) :-
    aggregate_all(count, sub_string(Text, _, _, _, Part), Count).

:- begin_tests(draw_forest).

test(words_in_order, Row == Words) :-
    pp_sentence(2, Words),
    picture(forest(phrase(s(_, _, _), Words), []), Svg),
    bottom_row(Svg, Row).

test(words_between_nonterminals, Row == ['1', +, '2', +, '3']) :-
    picture(forest(phrase(sum(_), [1,+,2,+,3]), []), Svg),
    bottom_row(Svg, Row).

test(a_box_for_each_or_node, Boxes-Cells-Edges == 1-2-15) :-
    draw_forest(phrase(sum(_), [1,+,2,+,3]), string(Dot)),
    maplist(occurrences(Dot), ["<TABLE", "<TD", "->"], [Boxes, Cells, Edges]).

test(parts_of_rules_are_dots, Labels == [+, '1', '2', by, command, go, sum, v, '\u2022']) :-
    picture(forest(phrase((command(_), []), [go,by,1,+,2]), []), Svg),
    texts(Svg, Texts),
    sort(Texts, Labels).

test(odd_words_stay_text, Row == Shown) :-
    Plain = [ 'a"b', '\\N', 'x\\', '<b>', '&amp;', &, ']', 'Gr\u00f6\u00dfe', '\u732b' ],
    append(Plain, ['a\nb', '\x1\', '', f('X')], Words),
    append(Plain, ['a\\nb', '\\x1\\', '\'\'', 'f(\'X\')'], Shown),
    picture(forest(phrase(words(_), Words), []), Svg),
    bottom_row(Svg, Row).

test(no_words, Texts == [words]) :-
    picture(forest(phrase(words(_), []), []), Svg),
    texts(Svg, Texts).

test(semantics_as_labels) :-
    picture(forest(phrase(sum(_), [1,+,2]), [labels(semantics)]), Svg),
    shows(Svg, 'sum(A+B)').

test(bare_forest, Row == ['w(1)', 'w(2)']) :-
    Nodes = [ leaf(two, w(2)), leaf(one, w(1)), or(top, [n(1), n(2)]),
              and(n(1), f(A, B), [one-A, two-B]), and(n(2), g(C, D), [one-C, two-D])
            ],
    picture(forest(forest(top, Nodes), []), Svg),
    bottom_row(Svg, Row).

test(shared_empty_and_cyclic_alternatives, Labels == [none, s, w, '\u2022', '\u2022']) :-
    Nodes = [or(1, [2, 3, 4]), and(2, s, [3-_, 1-_]), leaf(3, w), or(4, [])],
    picture(forest(forest(1, Nodes), []), Svg),
    texts(Svg, Texts),
    msort(Texts, Labels).

test(large_forest_keeps_its_words, Row == Words) :-
    pp_sentence(12, Words),
    picture(forest(phrase(s(_, _, _), Words), []), Svg),
    shows(Svg, 'Cut down to'),
    shows(Svg, 'of 755 nodes'),
    bottom_row(Svg, Row).

test(long_sentence_is_abridged, Row == ['1', '2', '3 \u2026 (496 words) \u2026 500']) :-
    numlist(1, 500, Words),
    picture(forest(phrase(words(_), Words), [max_nodes(2)]), Svg),
    shows(Svg, 'Cut down to 2 of 501 nodes'),
    bottom_row(Svg, Row).

test(no_reading, fail) :-
    draw_forest(phrase(sum(_), [+]), string(_)).

test(wrong_arguments,
     [ forall(member(Source-Options-Error,
                     [ _-[]-instantiation_error,
                       tree-[]-type_error(forest, tree),
                       phrase(sum(_), [_])-[]-instantiation_error,
                       forest(1, [or(1, [2])])-[]-existence_error(forest_node, 2),
                       forest(1, [or(1, []), or(1, [])])-[]-
                           permission_error(redefine, forest_node, 1),
                       forest(1, [or(1, [])])-none-type_error(list, none),
                       forest(1, [or(1, [])])-[max_nodes(0)]-type_error(positive_integer, 0),
                       forest(1, [or(1, [])])-[labels(_)]-instantiation_error
                     ])),
       Raised == Error
     ]) :-
    catch(draw_forest(Source, string(_), Options), error(Raised, _), true).

:- end_tests(draw_forest).

:- begin_tests(draw_packed).

test(values_with_counts) :-
    packed_semantics(sum(Tree), [1,+,2,+,3,+,4], Readings),
    picture(packed(Tree, Readings, []), Svg),
    shows(Svg, '5 readings A+B'),
    shows(Svg, 'A = 1  2 readings 40%'),
    shows(Svg, 'B = 3+4  1 reading 20%').

test(values_that_are_variables, [forall(member(Order, [=, reverse])), Tables == 5]) :-
    pp_sentence(2, Words),
    packed_semantics(s(_, Udrs, []), Words, Readings),
    call(Order, Udrs, Term),
    draw_packed(Term, Readings, string(Dot)),
    occurrences(Dot, "<TABLE", Tables).

test(names_the_variable_that_is_chosen) :-
    pp_sentence(2, Words),
    packed_semantics(s(_, Udrs, []), Words, Readings),
    picture(packed(Udrs, Readings, []), Svg),
    shows(Svg, 'G:man(E) H:on(I,J)'),
    shows(Svg, 'I = E  3 readings 60%  I = D  2 readings 40%').

test(sees_constraints) :-
    packed_semantics(sum(A+B), [1,+,2,+,3,+,4], Readings),
    dif(A, 1),
    picture(packed(A+B, Readings, []), Svg),
    shows(Svg, 'B = 4  2 readings 67%').

test(no_reading_left, Tables == 1) :-
    packed_semantics(sum(A+B), [1,+,2,+,3], Readings),
    A = 7,
    draw_packed(A+B, Readings, string(Dot)),
    occurrences(Dot, ">0 readings", 1),
    occurrences(Dot, "<TABLE", Tables).

test(rare_values_are_summed) :-
    packed_semantics(sum(Tree), [1,+,2,+,3,+,4], Readings),
    picture(packed(Tree, Readings, [max_choices(1)]), Svg),
    shows(Svg, 'A = 1  2 readings 40%  3 more values, in 3 readings').

test(exponentially_many_values) :-
    sum_tokens(30, Tokens),
    packed_semantics(sum(Tree), Tokens, Readings),
    picture(packed(Tree, Readings, []), Svg),
    shows(Svg, '1.00e15 readings'),
    shows(Svg, 'Examples only').

test(long_term_is_cut) :-
    packed_semantics(sum(_), [1], Readings),
    numlist(1, 10000, List),
    picture(packed(f(List), Readings, [max_rows(4)]), Svg),
    shows(Svg, 'f( [ 1 2 Cut down to 4 rows').

test(odd_terms_stay_text) :-
    packed_semantics(sum(_), [1], Readings),
    picture(packed(['<b>&"'('$VAR'(1), X), X is _], Readings, []), Svg),
    shows(Svg, '\'<b>&"\'(\'$VAR\'(1),A)'),
    texts(Svg, Texts),
    last(Texts, Last),
    sub_atom(Last, _, _, 0, 'A is B').

test(binds_nothing, Tree-Readings =@= Before) :-
    packed_semantics(sum(Tree), [1,+,2,+,3], Readings),
    copy_term(Tree-Readings, Before),
    draw_packed(Tree, Readings, string(_)).

test(other_goal, error(type_error(readings, true))) :-
    draw_packed(a, true, string(_)).

test(cyclic_term, error(domain_error(acyclic_term, _))) :-
    packed_semantics(sum(_), [1], Readings),
    Term = f(Term),
    draw_packed(Term, Readings, string(_)).

:- end_tests(draw_packed).

draw(Output) :-
    draw_forest(phrase(sum(_), [1,+,2]), Output).

% What is raised and what is left when the PATH has only Directory.
failed_drawing(Directory, Error, Entries, Content) :-
    directory_file_path(Directory, 'old.svg', File),
    write_file(File, old),
    with_path(Directory, catch(draw(File), Error, true)),
    entries(Directory, Entries),
    read_file_to_string(File, Content, []).

:- begin_tests(draw_output).

test(stream, Written == Dot) :-
    draw(string(Dot)),
    with_output_to(string(Written), draw(stream(current_output))).

test(format_by_extension,
     [ forall(member(Name-Magic, [ 'a.dot'-"digraph", 'a.gv'-"digraph", 'a.svg'-"<?xml",
                                   'a.PNG'-"\x89\PNG", 'a.pdf'-"%PDF"
                                 ])),
       Start == Magic
     ]) :-
    in_directory(Directory,
                 ( directory_file_path(Directory, Name, File),
                   draw(File),
                   read_file_to_string(File, Content, [encoding(octet)])
                 )),
    string_length(Magic, Length),
    sub_string(Content, 0, Length, _, Start).

test(odd_file_names, Entries == Names) :-
    msort(['-o.svg', 'a b; touch c.svg', '$(touch d)"\'.svg'], Names),
    in_directory(Directory,
                 ( setup_call_cleanup(working_directory(Old, Directory),
                                      maplist(draw, Names),
                                      working_directory(_, Old)),
                   entries(Directory, Entries)
                 )).

test(graphviz_is_missing,
     Formal-Entries-Content == existence_error(program, dot)-['old.svg']-"old") :-
    in_directory(Directory, failed_drawing(Directory, error(Formal, _), Entries, Content)).

test(dot_needs_no_graphviz, Entries == ['a.dot']) :-
    in_directory(Directory,
                 ( directory_file_path(Directory, 'a.dot', File),
                   with_path(Directory, draw(File)),
                   entries(Directory, Entries)
                 )).

test(graphviz_fails, Entries-Content == [dot, 'old.svg']-"old") :-
    in_directory(Directory,
                 ( directory_file_path(Directory, dot, Program),
                   write_file(Program, '#!/bin/sh\necho half\necho broken >&2\nexit 3\n'),
                   chmod(Program, +x),
                   failed_drawing(Directory, Error, Entries, Content)
                 )),
    assertion(subsumes_term(error(process_error(dot, exit(3)), context(_, broken)), Error)).

test(wrong_output,
     [ forall(member(Output-Error,
                     [ _-instantiation_error,
                       stream(_)-instantiation_error,
                       stream(nowhere)-existence_error(stream, nowhere),
                       pipe(cat)-type_error(drawing_output, pipe(cat)),
                       'a.txt'-domain_error(drawing_file, 'a.txt'),
                       'no/such/a.svg'-existence_error(directory, 'no/such')
                     ])),
       Raised == Error
     ]) :-
    catch(draw(Output), error(Raised, _), true).

:- end_tests(draw_output).
