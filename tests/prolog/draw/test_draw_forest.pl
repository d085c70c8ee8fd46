:- module(test_draw_forest, []).
:- use_module(library(plunit)).
:- use_module(library(xpath)).
:- use_module(library(packsem)).
:- use_module(library(packsem/draw)).
:- use_module('../../../examples/grammars/pp_attachment').
:- use_module('../support/pictures').

/** <module> draw_forest/2,3 */

words([]) --> [].
words([Word|Words]) --> [Word], words(Words).

command(A) --> v(go), ( [by], sum(A) ; [to], sum(A) ).

v(go) --> [go].

loop(a) --> [a].
loop(again(X)) --> loop(X).

forest(Source, Options, File) :-
    draw_forest(Source, File, Options).

bottom_row(Svg, Row) :-
    findall(Y-(X-Text),
            xpath(Svg, //text(@x(number)=X, @y(number)=Y), element(_, _, [Text])),
            Found),
    max_member(Bottom-_, Found),
    findall(Placed, member(Bottom-Placed, Found), Lowest),
    keysort(Lowest, Sorted),
    pairs_values(Sorted, Row).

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

test(lattice, Labels == [sum, 'sum(1)', 'sum(2)', 'sum(3)']) :-
    Lattice = lattice(a, [c], [arc(a,b,[1],0), arc(a,b,[2],0), arc(b,c,[+,3],0)]),
    picture(forest(phrase(sum(_), Lattice), []), Svg),
    texts(Svg, Texts),
    sort(Texts, Labels).

test(partial_list, Labels == [sum, 'sum(1)', 'sum(2)']) :-
    picture(forest(phrase(sum(_), [1,+,2|_]), [max_length(4)]), Svg),
    texts(Svg, Texts),
    sort(Texts, Labels).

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

test(cycles_are_skipped_on_request, Row == [a]) :-
    catch(( draw_forest(phrase(loop(_), [a]), string(_)), fail ),
          error(resource_error(endless_ambiguity(_, _, _)), _), true),
    picture(forest(phrase(loop(_), [a]), [cycles(skip)]), Svg),
    bottom_row(Svg, Row).

test(no_reading, fail) :-
    draw_forest(phrase(sum(_), [+]), string(_)).

test(wrong_arguments,
     [ forall(member(Source-Options-Error,
                     [ _-[]-instantiation_error,
                       tree-[]-type_error(forest, tree),
                       phrase(sum(_), [1|_])-[]-instantiation_error,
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
