:- module(test_packed_term, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module(library(packsem)).
:- use_module('../support/checks').

/** <module> packed_term/2: what is read back answers alike, and what is damaged is refused */

sum(N) --> [N], { N \== (+), packed_tally(leaf(N)) }.
sum(A+B) --> sum(A), [+], sum(B), ( { packed_weight(-1) } | { packed_weight(-0.25) } ).

record(r{word:Word, same:X-X}) --> [Word].
record(r{left:Left, right:Right, 1:_}) --> record(Left), record(Right).

doubled(x) --> [].
doubled(f(Term, Term)) --> [a], doubled(Term).
doubled(other) --> [b].

:- packed_pure(depth/2).
:- packed_pure(det(size/2)).

deep(Tree, Depth) --> sum(Tree), { depth(Tree, Depth) }.
sized(Tree, Size) --> sum(Tree), { size(Tree, Size) }.

depth(Tree, Depth) :- ( Tree = A+B -> depth(A, X), depth(B, Y), Depth is 1+max(X, Y) ; Depth = 0 ).
size(Tree, Size) :- term_size(Tree, Size).

waiting --> [].
waiting --> waiting, [more], { freeze(Unseen, Unseen = a) }.

result(none, Readings) :-
    packed_semantics(waiting, [more], Readings).
result(Tree, Readings) :-
    Large is 10**30,
    packed_semantics(sum(Tree), [1.5,+,"text",+,Large,+,f('\u03b1', [], '[]', g())], Readings).
result(Tree, Readings) :-
    packed_semantics(record(Tree), [a,b,c], Readings).
result(Tree-Depth, Readings) :-
    packed_semantics(deep(Tree, Depth), [1,+,2,+,3,+,4], Readings).
result(Tree-Size, Readings) :-
    packed_semantics(sized(Tree, Size), [1,+,2,+,3], Readings).
result(Left+Right, Readings) :-
    packed_semantics(sum(Left+Right), [1,+,2,+,3,+,4], Readings),
    dif(Left, 1),
    freeze(Right, ( true ; Right == 4 )).
result(Left+Right, Readings) :-
    packed_semantics(sum(Left+Right), [1,+,2,+,3,+,4], All),
    packed_filter(compound, Left, All, Some),
    packed_reweight([leaf(4)- -inf], Some, Readings),
    Right = _+_.

answers(Term, Readings, [All, Count, Total, Best, Expected, Second]) :-
    findall(Term, Readings, All),
    packed_count(Readings, Count),
    packed_total(Readings, Total),
    findall(Weight-Term, packed_best(Readings, Weight), Best),
    catch(packed_expected(Readings, Expected), error(Expected, _), true),
    findall(Term, packed_nth(2, Readings), Second).

carried(Term, Term).
carried(Term, Copy) :-
    with_output_to(string(Text), write_canonical(Term)),
    term_string(Copy, Text).
carried(Term, Copy) :-
    with_output_to(string(Text), write_canonical(Term)),
    term_string(Copy, Text, [double_quotes(codes)]),
    \+ sub_string(Text, _, _, _, "\"text\"").
carried(Term, Copy) :-
    fast_term_serialized(Term, Bytes),
    fast_term_serialized(Copy, Bytes).
carried(Term, Copy) :-
    copy_term_nat(Term, Plain),
    tmp_file_stream(Source, Out, [extension(pl), encoding(utf8)]),
    format(Out, ':- encoding(utf8).~n~k.~n', [kept(Plain)]),
    close(Out),
    file_name_extension(Base, pl, Source),
    file_name_extension(Base, qlf, Compiled),
    qcompile(kept:Source),
    unload_file(Source),
    delete_file(Source),
    load_files(kept:Compiled),
    once(call(kept:kept, Copy)),
    unload_file(Source),
    delete_file(Compiled).

text_size(Readings, Size) :-
    packed_term(Readings, Plain),
    with_output_to(string(Text), write_canonical(Plain)),
    string_length(Text, Size).

% One subterm is replaced, or dropped from its list.
damaged(_, Damaged) :-
    member(Damaged, [_, -1, 0, 2, 4000000000, 1.0, x, "", [], f(x), a/1, a/0, dict([a]), _{a:1}]).
damaged([_|Rest], Rest).
damaged(Term, Damaged) :-
    compound(Term),
    compound_name_arguments(Term, Name, Arguments),
    select(Argument, Arguments, New, Changed),
    damaged(Argument, New),
    compound_name_arguments(Damaged, Name, Changed).

:- begin_tests(packed_term).

test(what_is_read_back_answers_alike) :-
    forall(( result(Term, Readings),
             answers(Term, Readings, Wanted),
             packed_term(Readings, Plain),
             carried(Term-Plain, Copy-Stored)
           ),
           ( packed_term(Again, Stored), answers(Copy, Again, Got), expect(Got, Wanted) )).
test(shared_terms_are_stored_once) :-
    repeated(200, [a], Tokens),
    append(Tokens, [b], Sentence),
    packed_semantics(( doubled(Term) | doubled(Term), [b] ), Sentence, Readings0),
    packed_call(Copy = Term, Readings0, Readings),
    var(Copy),
    text_size(Readings, Size),
    assertion(Size < 40000).
test(both_given) :-
    once(result(_, Readings)),
    packed_term(Readings, Plain),
    packed_term(Readings, Plain).
test(neither_given, error(instantiation_error)) :-
    packed_term(_, _).
test(a_blob_is_refused, error(permission_error(store, blob, _))) :-
    current_output(Stream),
    packed_semantics(sum(_), [Stream,+,2,+,3], Readings),
    packed_term(Readings, _).
test(another_term, error(type_error(packed_result, nonsense))) :-
    packed_term(_, nonsense).
test(a_later_version, error(domain_error(packed_result_version, 2))) :-
    packed_term(_, packed_result(2, anything)).
test(any_changed_character_is_noticed) :-
    once(result(_, Readings)),
    packed_term(Readings, packed_result(Version, Vars, Goals, Limit, Symbols, Code)),
    string_codes(Code, Codes),
    forall(( select(Old, Codes, New, Changed), New is Old+1 ; select(_, Codes, Changed) ),
           raises(packed_term(_, packed_result(Version, Vars, Goals, Limit, Symbols, Changed)),
                  representation_error(packed_result))).
test(damage_never_crashes) :-
    findall(Outcome,
            ( limit(3, result(Term, Readings)),
              packed_term(Readings, Plain),
              damaged(Plain, Damaged),
              catch(( packed_term(Again, Damaged) -> answers(Term, Again, _), Outcome = loaded
                    ; Outcome = failed
                    ),
                    error(_, _),
                    Outcome = refused)
            ),
            Outcomes),
    sort(Outcomes, [loaded, refused]).

:- end_tests(packed_term).
