:- module(test_scope, []).
:- use_module(library(plunit)).
:- use_module(library(time)).
:- use_module(library(packsem)).
:- use_module(library(packsem/scope)).
:- use_module('../random/descriptions').
:- use_module('../support/checks').

/** <module> scope_readings/3 */

% Formulas are paired with the variables of the description, to show what they share.
has_formulas(Description, Shared, Wanted) :-
    (   scope_readings(Description, Formula, Readings)
    ->  findall(Shared-Formula, Readings, Got),
        findall(Shared-One, member(One, Wanted), Pairs),
        same_answers(Got, Pairs),
        queries_agree(Shared-Formula, Readings)
    ;   expect(Description-[], Description-Wanted)
    ).

has_formulas(Description, Wanted) :-
    has_formulas(Description, [], Wanted).

count(Description, Count) :-
    scope_readings(Description, _, Readings),
    packed_count(Readings, Count).

quantifiers(N, [Verb:Relation|Description]) :-
    length(Referents, N),
    Relation =.. [relation|Referents],
    foldl(quantifier(Verb), Referents, Description, []).

quantifier(Verb, X, [_:every(X, thing(X), Hole), leq(Verb, Hole)|Rest], Rest).

% Each operator has to be right above the one before.
tower(N, [Bottom:end|Description]) :-
    length(Labels, N),
    foldl(storey, Labels, Bottom-Description, _-[]).

storey(Label, Lower-[Label:s(Hole), leq(Lower, Hole)|Rest], Label-Rest).

% Every atom becomes a variable, and the leaves get one of two object variables.
with_variables(Names, Objects, Term0, Term) :-
    mapsubterms(variable_for(Names, Objects), Term0, Term).

variable_for(Names, _, Name, Variable) :-
    atom(Name),
    Name \== spare,
    memberchk(Name-Variable, Names).
variable_for(_, X-_, f(), f(X)).
variable_for(_, _-Y, g(), f(Y)).

malformed(nonsense, type_error(list, nonsense)).
malformed(_, instantiation_error).
malformed([a:x|_], instantiation_error).
malformed([_], instantiation_error).
malformed([lt(a,b)], type_error(fragment_or_constraint, lt(a,b))).
malformed([1:x], type_error(label, 1)).
malformed([a:x, leq(a,f(h))], type_error(label, f(h))).
malformed([a:x, leq(b,top)], existence_error(label, b)).
malformed([a:f(h), b:x, leq(b,h), leq(h,a)], existence_error(label, h)).
malformed([a:f(h,h), b:x, leq(b,h)], permission_error(repeat, hole, h)).
malformed([a:f(g(h)), c:k(g(h)), b:x, leq(b,h)], permission_error(repeat, hole, h)).
malformed([a:f(b), c:g(b), b:x], permission_error(repeat, label, b)).
malformed([a:f(a)], domain_error(acyclic_label, a)).
malformed([below:x, a:f(a,below)], domain_error(acyclic_label, a)).

:- begin_tests(scope).

test(as_by_trying_every_plugging) :-
    findall(Count,
            ( between(1, 600, Seed),
              random_description(Seed, Description),
              findall(Formula, plugged(Description, Formula), Wanted),
              has_formulas(Description, Wanted),
              with_variables(Names, Objects, Description, Open),
              maplist(with_variables(Names, Objects), Wanted, OpenWanted),
              has_formulas(Open, Objects, OpenWanted),
              length(Wanted, Count)
            ),
            Counts),
    length(Counts, 600),
    aggregate_all(count, member(0, Counts), Without),
    aggregate_all(count, ( member(Count, Counts), Count > 5 ), WithMany),
    assertion(( Without > 50, WithMany > 50 )).

test(joined_only_by_a_hole_above) :-
    has_formulas([ a:f(h), b:x, c:y, d:g(k1,k2), leq(b,h), leq(c,h), leq(b,k1), leq(c,k2) ],
                 [f(g(x,y))]).
test(empty_description, fail) :- scope_readings([], _, _).
test(pieces_are_conjoined_in_order) :- has_formulas([a:p, b:q(a), a:r, a:s], [q((p,r,s))]).
test(several_names_for_the_top) :- has_formulas([a:x, leq(a,top), leq(a,roof)], [x]).
test(names_stay_unbound, Formula == not(go)) :-
    scope_readings([A:not(H), B:go, leq(B,H)], Formula, _),
    term_variables(A-B-H, [_, _, _]).
test(keys_of_a_dict_are_no_labels) :-
    has_formulas([a:a{a:1, h:h}, b:x, leq(b,h)], [a{a:1, h:x}]).
test(bound_formula) :-
    Description = [a:op(1,h), b:op(2,k), c:x, leq(c,h), leq(c,k)],
    scope_readings(Description, op(2,Rest), Readings),
    findall(Rest, Readings, [op(1,x)]),
    \+ scope_readings(Description, op(2,op(2,_)), _).
test(constraint_on_a_variable_stays, fail) :-
    dif(X, bad),
    scope_readings([a:p(X)], p(bad), _).

test(counts_without_listing, Count == 87_178_291_200) :-
    quantifiers(14, Description),
    count(Description, Count).
test(contradiction_is_found_without_search, fail) :-
    quantifiers(60, [Verb:Relation|Description]),
    scope_readings([ Verb:Relation, a:f(h), b:g(k), leq(a,k), leq(b,h), leq(Verb,h)|Description ],
                   _, _).
test(more_fragments_than_a_word_has_bits, Count == 301) :-
    tower(300, [Bottom:End|Description]),
    count([Bottom:End, _:loose(Hole), leq(Bottom,Hole)|Description], Count).
test(deep_and_shared_pieces) :-
    numlist(1, 100_000, Steps),
    foldl([_, Inner, s(Inner)]>>true, Steps, h, Deep),
    foldl([_, Half, d(Half,Half)]>>true, Steps, z, Doubled),
    in_thread(count([a:Deep, b:Doubled, leq(b,h)], 1), [c_stack(200_000)]).

test(malformed, forall(malformed(Description, Formal))) :-
    raises(scope_readings(Description, _, _), Formal).
test(cyclic_piece) :-
    Cycle = f(Cycle),
    raises(scope_readings([a:Cycle], _, _), type_error(acyclic_term, _)).
test(message_names_the_hole) :-
    message_contains(scope_readings([a:f(gap,gap), b:x, leq(b,gap)], _, _), ["gap", "two places"]).
test(memory_budget) :-
    quantifiers(40, Description),
    with_flag(packsem_memory_limit, 4_000_000,
              raises(scope_readings(Description, _, _), resource_error(packsem_memory))).
test(interrupt) :-
    quantifiers(40, Description),
    catch(call_with_time_limit(0.05, scope_readings(Description, _, _)), Ball, true),
    nonvar(Ball),
    functor(Ball, time_limit_exceeded, _).

:- end_tests(scope).
