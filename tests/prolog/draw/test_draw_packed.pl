:- module(test_draw_packed, []).
:- use_module(library(plunit)).
:- use_module(library(packsem)).
:- use_module(library(packsem/draw)).
:- use_module('../../../examples/grammars/pp_attachment').
:- use_module('../support/checks').
:- use_module('../support/pictures').

/** <module> draw_packed/3,4 */

facts(In, Out) --> [bank], sense(In, [open|Out]).
sense([shore|Out], Out) --> { packed_weight(log(0.2)) }.
sense([firm,rich|Out], Out) --> { packed_weight(log(0.8)) }.

whole([]) --> [x].
whole([a]) --> [x].

swapped([a,b]) --> [x].
swapped([b,a]) --> [x].

tags([]) --> [].
tags([Tag|Tags]) --> [_],
    { member(Tag-P, [noun-0.75, verb-0.25]), packed_weight(log(P)) },
    tags(Tags).

packed(Term, Readings, Options, File) :-
    draw_packed(Term, Readings, File, Options).

:- begin_tests(draw_packed).

test(values_with_counts) :-
    packed_semantics(sum(Tree), [1,+,2,+,3,+,4], Readings),
    picture(packed(Tree, Readings, []), Svg),
    shows(Svg, '5 readings A+B'),
    shows(Svg, 'A = 1  2 readings 40%'),
    shows(Svg, 'B = 3+4  1 reading 20%').

test(no_term_passes_for_a_variable, forall(( Markup = '</TD><TD HREF="u">',
                                             member(Term, [ '$packsem_variable'(Markup),
                                                            variable_mark(_, Markup),
                                                            variable_mark(key, Markup),
                                                            '$VAR'(Markup), 'a\x1\<TD HREF\x1\'
                                                          ])
                                           ))) :-
    packed_semantics(( { Value = Term } ; { Value = other } ), [], Readings),
    with_flag(character_escapes, false, draw_packed(f(Term, Value), Readings, string(Dot))),
    \+ sub_string(Dot, _, _, _, "<TD HREF"),
    once(sub_string(Dot, _, _, _, "&lt;TD HREF")).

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

test(list_that_does_not_line_up, [forall(member(Term, [List, drs(List)]))]) :-
    packed_semantics(facts(List, []), [bank], Readings),
    picture(packed(Term, Readings, []), Svg),
    ( Term == List -> shows(Svg, '2 readings open A') ; shows(Svg, 'drs([open,A])') ),
    shows(Svg, 'firm 1 reading 50%  rich 1 reading 50%  shore 1 reading 50%').

test(list_that_is_a_variable) :-
    packed_semantics(whole(List), [x], Readings),
    picture(packed(List, Readings, []), Svg),
    shows(Svg, 'in some readings  a 1 reading 50%').

test(facts_that_only_move, Tables == 1) :-
    packed_semantics(swapped(List), [x], Readings),
    picture(packed(List, Readings, []), Svg),
    shows(Svg, '2 readings a b'),
    draw_packed(List, Readings, string(Dot)),
    occurrences(Dot, "<TABLE", Tables).

test(probabilities_of_facts) :-
    packed_semantics(facts(List, []), [bank], Readings),
    picture(packed(List, Readings, [weighted(true), max_rows(2)]), Svg),
    shows(Svg, 'firm probability 0.8 80%  rich probability 0.8 80%  1 more fact').

test(probabilities_in_a_list_that_lines_up) :-
    packed_semantics(tags(Tags), [w,w], Readings),
    picture(packed(Tags, Readings, [weighted(true), max_choices(1)]), Svg),
    shows(Svg, 'B = noun probability 0.75 75%  1 more value, with probability 0.25').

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
