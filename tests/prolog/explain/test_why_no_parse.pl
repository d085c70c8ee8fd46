:- module(test_why_no_parse, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics)).
:- use_module(library(packsem)).
:- use_module(library(packsem/explain/diagnosis)).
:- use_module('../support/checks').

/** <module> why_no_parse/2,3 */

s(s(NP,VP)) --> np(Num, NP), vp(Num, VP).
np(Num, np(N,Ms)) --> [the], noun(Num, N), mods(Ms).
vp(sg, sleep) --> [sleeps].
vp(pl, sleep) --> [sleep].
noun(Num, W) --> [W], { lexeme(W, Num) }.
mods([]) --> [].
mods([NP|Ms]) --> [near], np(_, NP), mods(Ms).
lexeme(dog, sg).
lexeme(dogs, pl).

row([]) --> [].
row([X|Xs]) --> [X], row(Xs).

letters([]) --> [].
letters([a|Xs]) --> [a], letters(Xs).
letters([b|Xs]) --> [b], letters(Xs).

brackets --> [] | [<], brackets, [>] | brackets, brackets.

matching --> row(Xs), [and], row(Xs), [end].

statement --> entry(noun), entry(verb).
entry(Category) --> { listed(Category, [form:Words]) }, Words.
listed(noun, [form:[wild,cats]]).
listed(verb, [form:[purr]]).

settings([Key-Value|Settings]) --> setting(Key, Value), !, settings(Settings).
settings([]) --> [].
setting(Key, Value) --> string_without(`=`, Key), "=", integer(Value), "\n".

% Prolog never asks string//1 for more.
committed --> string(_), ":", !, "a".
branching --> ( [one], !, [two] ; [three] ), [four].
unless --> \+ [stop,right,here], [go].

differences --> difference, ";", !, differences.
differences --> [].
difference --> difference, "-", digit(_).
difference --> digit(_).

tokens_first(Tokens, Rest) :- pair(Tokens, Rest, _).
pair([left|Tokens], Rest, done) :- append([middle,right], Rest, Tokens).

keyword(Word) --> [Token], { downcase_atom(Token, Word), reserved(Word) }.
reserved(Word) :- memberchk(Word, [if,then]).

noisy --> [quiet].
noisy --> [loud], { flag(test_why_no_parse, N, N+1) }.
noisy --> [rude], { throw(complaint) }.

tree(leaf) --> [leaf].
tree(A+B) --> tree(A), tree(B).
walked --> tree(Tree), { \+ sub_term(twig, Tree) }, [end].
ended --> tree(_), [end].

single_sided --> [first], matched, [last].
matched([one,two|Tokens], Rest) => Rest = Tokens.
matched(_, _) => fail.

counted --> { Count = count(0) }, [first], count(Count), digit(_), [last].
count(Count) --> { setarg(1, Count, 1) }.

sighting --> [i,saw], thing.
thing --> [the], [Noun], { member(Noun, [man,dog]) }.
agreeing --> subject(Number), [Word], { lexeme(Word, Number) }.
subject(Number) --> [the], noun(Number, _).
quantity --> [the], [Number], { number(Number) }.
committed_sighting --> sighting, !.

printed(Start, Tokens, Lines) :-
    with_output_to(string(Output), print_diagnosis(test_why_no_parse:Start, Tokens)),
    split_string(Output, "\n", "", Lines).

:- dynamic warned/1.

warning(Start, Tokens, Diagnosis, Reason) :-
    Message = packsem(uncertain_diagnosis(Found)),
    setup_call_cleanup(
        asserta((user:thread_message_hook(Message, warning, _) :- assertz(warned(Found))), Hook),
        diagnosis(test_why_no_parse:Start, Tokens, Diagnosis),
        erase(Hook)),
    retract(warned(Reason)).

prints(Goal, Text) :-
    with_output_to(string(Output), Goal),
    ( sub_string(Output, _, _, _, Text) -> true ; expect(Output, containing(Text)) ).

:- begin_tests(why_no_parse).

test(sentence_with_a_parse, fail) :- why_no_parse(s(_), [the,dog,sleeps], _).
test(wrong_word, Position-Found-Unknown == 2-[the]-[]) :-
    why_no_parse(s(_), [the,dog,the,sleeps], no_parse(Position, Found, Expected, Unknown)),
    subset([[near], [sleeps]], Expected).
test(agreement, Position-Found == 2-[sleep]) :-
    why_no_parse(s(_), [the,dog,sleep], no_parse(Position, Found, Expected, _)),
    memberchk([sleeps], Expected),
    \+ memberchk([sleep], Expected).
test(ends_too_early, Position-Found == 3-end_of_input) :-
    why_no_parse(s(_), [the,dog,near], no_parse(Position, Found, Expected, _)),
    memberchk([the], Expected).
test(goes_on_too_long, Diagnosis == no_parse(3, [dog], [end_of_input], [])) :-
    why_no_parse(s(_), [the,dog,sleeps,dog], Diagnosis).
test(empty_input, Position-Found == 0-end_of_input) :-
    why_no_parse(s(_), [], no_parse(Position, Found, _, _)).
test(unknown_tokens, Position-Unknown == 1-[cat,snores]) :-
    why_no_parse(test_why_no_parse:s(_), [the,cat,near,the,dogs,snores,cat],
                 no_parse(Position, _, Expected, Unknown)),
    memberchk(noun//2, Expected).
test(printed) :-
    prints(why_no_parse(s(_), [the,cat,sleeps]), "position 1"),
    prints(why_no_parse(s(_), [the,cat,sleeps]), "Unknown tokens: cat").
test(clash_of_packed_arguments, Diagnosis == no_parse(2, [b], [[a]], [])) :-
    why_no_parse((letters(Xs), [and], letters(Xs)), [a,and,b], Diagnosis).
test(any_token_after_a_clash) :-
    why_no_parse(matching, [a,and,b,end], no_parse(Position, _, _, [])),
    Position >= 2.

test(lexicon_with_lists_of_words, Diagnosis == no_parse(1, [purr], [[cats]], [bark])) :-
    why_no_parse(statement, [wild,purr,cats,bark], Diagnosis).
test(behind_a_cut, Diagnosis == no_parse(6, `x`, [digit//1, `+`, `-`], [])) :-
    why_no_parse(settings(_), `a=1\nb=x\nc=3\n`, Diagnosis).
test(not_where_a_cut_prunes, Diagnosis == no_parse(2, `b`, [`a`], [])) :-
    why_no_parse(committed, `k:b:cccc`, Diagnosis).
test(cut_in_a_branch, Diagnosis == no_parse(1, [three], [[two]], [five])) :-
    why_no_parse(branching, [one,three,four,five], Diagnosis).
test(negation_reads_nothing, Position-Expected == 0-[[go]]) :-
    why_no_parse(unless, [stop,right,there], no_parse(Position, _, Expected, _)).
test(left_recursion_before_a_cut, Diagnosis == no_parse(7, `?`, [`-`, `;`], `?`)) :-
    diagnosis(test_why_no_parse:differences, `1;2-3-4?;`, Diagnosis).
test(plain_clauses, Diagnosis == no_parse(2, [left], [[right]], [wrong])) :-
    why_no_parse(tokens_first, [left,middle,left,wrong], Diagnosis).
test(token_that_a_goal_converts, Unknown == [else]) :-
    why_no_parse(keyword(_), [else,'THEN'], no_parse(0, _, _, Unknown)).
test(asserted_rules, Diagnosis == no_parse(1, [c], [[b], end_of_input], [c])) :-
    forall(member(Rule, [(s --> s, [b]), (s --> [a])]),
           ( dcg_translate_rule(Rule, Clause), assertz(why_asserted:Clause) )),
    why_no_parse(why_asserted:s, [a,c,b], Diagnosis).
test(side_effect_of_an_unreached_rule_is_not_run, Runs-Unknown == 0-[other]) :-
    why_no_parse(noisy, [other,loud,rude], no_parse(_, _, _, Unknown)),
    flag(test_why_no_parse, Runs, Runs).
test(many_readings_of_a_part, Diagnosis == no_parse(25, end_of_input, [[end], [leaf]], [])) :-
    repeated(25, [leaf], Tokens),
    why_no_parse(ended, Tokens, Diagnosis).
test(with_the_occurs_check, Position == 3) :-
    with_flag(occurs_check, true, warning(s(_), [the,dog,near], no_parse(Position, _, _, _), _)).

test(text_has_line_and_column,
     Lines == [ "No rule gets further than line 2, column 3, before \"x\".", "    b=x", "      ^",
                "Expected: digit//1, \"+\", \"-\".", "" ]) :-
    printed(settings(_), `a=1\nb=x\nc=3\n`, Lines).
test(characters_are_text, First == "No rule gets further than line 2, column 1, before \"c\".") :-
    printed([a,'\n',b], [a,'\n',c], [First|_]).
test(small_numbers_are_no_text, First == "No rule gets further than position 1, before [3].") :-
    printed([1,2], [1,3], [First|_]).

test(no_token_passes_for_a_variable, Line == "Expected: [f('$VAR'(1),A,A,_)].") :-
    printed([f('$VAR'(1), X, X, _)], [other], [_, Line|_]).

test(words_for_a_rule_that_began_earlier,
     [forall(member(Start, [sighting, committed_sighting])), Expected == [[dog], [man]]]) :-
    why_no_parse(Start, [i,saw,the,the,man], no_parse(3, [the], Expected, _)).
test(words_after_a_phrase, Expected == [[dog]]) :-
    why_no_parse(agreeing, [the,dog,dogs], no_parse(2, _, Expected, _)).
test(variable_among_the_tokens, Position-Reason == 2-open_tokens) :-
    warning(s(_), [the,_,the], no_parse(Position, _, _, _), Reason).
test(any_token_where_words_cannot_be_listed, Expected =@= [[_]]) :-
    why_no_parse(quantity, [the,the], no_parse(1, _, Expected, _)).
test(walk_on_many_readings, Diagnosis == no_parse(25, end_of_input, [[end], [leaf]], [])) :-
    repeated(25, [leaf], Tokens),
    why_no_parse(walked, Tokens, Diagnosis).
test(says_when_a_goal_was_given_the_tokens, Position-Reason == 3-hidden_input) :-
    warning(single_sided, [first,one,two,three], no_parse(Position, _, _, _), Reason).
test(grammar_that_only_prolog_runs,
     Diagnosis-Reason == no_parse(1, [x], [digit//1], [x])-only_prolog) :-
    warning(counted, [first,x], Diagnosis, Reason).
test(uncertainty_is_printed) :-
    printed(counted, [first,x], Lines),
    once(( member(Line, Lines), sub_string(Line, _, _, _, "only Prolog can run this grammar") )).
test(cycle_in_a_parse, fail) :- why_no_parse(brackets, [<,>], _).
test(cycle_before_the_failure, Position-Expected == 3-[[<], [>]]) :-
    why_no_parse(brackets, [<,<,>], no_parse(Position, _, Expected, _)).
test(cycle_before_a_cut, Position-Expected-Reason == 3-[[<], [>]]-unfinished) :-
    warning((brackets, [end], !), [<,<,>], no_parse(Position, _, Expected, _), Reason).
test(large_grammar, Diagnosis == no_parse(2, [stop], [[and], end_of_input], [stop])) :-
    forall(( between(1, 1000, N), Rule = (word(N) --> [N], [N])
           ; member(Rule, [(s(A+B) --> s(A), [and], s(B)), (s(A) --> word(A))])
           ),
           ( dcg_translate_rule(Rule, Clause), assertz(why_large:Clause) )),
    why_no_parse(why_large:s(_), [7,7,stop,8], Diagnosis).
test(partial_list) :-
    message_contains(why_no_parse(s(_), [the|_]), ["complete list", "packed_next/3"]).
test(lattice_with_a_reading, fail) :-
    why_no_parse(s(_), lattice(0, [1], [arc(0,1,[the],0), arc(0,1,[the,dog,sleeps],0)])).
test(lattice) :-
    message_contains(why_no_parse(s(_), lattice(0, [1], [arc(0,1,[the],0)])), ["pick a path"]).

:- end_tests(why_no_parse).
