:- module(test_limits, []).
:- use_module(library(plunit)).
:- use_module(library(dcg/basics), []).
:- use_module(library(process)).
:- use_module(library(time)).
:- use_module(library(packsem)).
:- use_module('../support/attachments').
:- use_module('../support/checks').

/** <module> Budgets, endless grammars, very large inputs and interrupts */

pairs(x) --> [x].
pairs(A*B) --> pairs(A), pairs(B).

% A test that needs all of its term.
has_a_hash(Term) :-
    variant_sha1(Term, _).

counts_up(N) --> { M is N+1 }, counts_up(M).
counts_up(_) --> [x].
nests(T) --> { ground(T) }, nests(f(T)).
nests(_) --> [x].
endless_goal(N) --> [x], { between(1, inf, N) }.
feeds, [x,x] --> [x].
feeds_forever --> feeds, feeds_forever.
recurses(N) --> [x], { deeper(N) }.
deeper(s(N)) :- deeper(N), atom(N).
spins --> [x], { repeat, fail }.

loop(a) --> [a].
loop(f(X)) --> loop(X).
uses_loop(X) --> [b], loop(X), [c].
uses_loop(plain) --> [b,a].
blanks([]) --> [].
blanks([b|Bs]) --> blank, blanks(Bs).
blank --> [].

agreeing(_, []) --> [].
agreeing(Kind, [X|Xs]) --> kind_of(Kind, X), agreeing(Kind, Xs).
kind_of(first, x) --> [x].
kind_of(second, y) --> [y].

right([]) --> [].
right([X|Xs]) --> [X], right(Xs).
left(z) --> [].
left(s(N)) --> left(N), [x].
centre(z) --> [].
centre(s(N)) --> [x], centre(N), [y].
gathers(Acc, Acc) --> [].
gathers(Acc, Out) --> [X], gathers([X|Acc], Out).
words([]) --> [].
words([W|Ws]) --> word(W), words(Ws).
word(W) --> [W], { atom(W) }.
greedy([x|Xs]) --> [x], !, greedy(Xs).
greedy([]) --> [].
counted(N, N) --> [].
counted(N0, N) --> [x], { N1 is N0+1 }, counted(N1, N).
left_counted(0) --> [].
left_counted(N) --> left_counted(M), [x], { N is M+1 }.
separated([x]) --> [x].
separated([x|Xs]) --> [x], [x], separated(Xs).
senses([]) --> [].
senses([S|Ss]) --> sense(S), senses(Ss).
sense(1) --> [x].
sense(2) --> [x].
doubles(z) --> [].
doubles(f(T,T)) --> [x], doubles(T).
doubles_a_choice(S) --> sense(S).
doubles_a_choice(f(T,T)) --> doubles_a_choice(T), [x].
doubles_down(T, T) --> [].
doubles_down(T, Out) --> [x], doubles_down(f(T,T), Out).
wraps(a(T)) --> [T].
wraps(a(g(T))) --> [T].

xs(N, Tokens) :-
    repeated(N, [x], Tokens).

nested(0, Core, Core) :-
    !.
nested(N, Core, s(Term)) :-
    M is N-1,
    nested(M, Core, Term).

small_stack(Goal) :-
    in_thread((allow_large_integers, Goal), [c_stack(262_144)]).

% SWI-Prolog 9.2.9 starts a thread with a limit of about 8,000 bits.
allow_large_integers :-
    (   current_prolog_flag(version, Version), between(90200, 90299, Version)
    ->  set_prolog_flag(max_integer_size, infinite)
    ;   true
    ).

% The budget has room for a chart that is linear in the input, and no other.
long(NonTerminal, Tokens, Check) :-
    small_stack(( packed_semantics(NonTerminal, Tokens, Readings, [memory_limit(400_000_000)]),
                  packed_count(Readings, 1),
                  Readings,
                  Check )).

every_query(Term, Readings, Count) :-
    packed_count(Readings, Count),
    forall(member(Query, [ Readings, packed_nth(Count, Readings), packed_random(Readings),
                           packed_best(Readings, _), packed_choices(Readings, Term, _),
                           packed_filter(nonvar, Term, Readings, _), packed_common(Readings),
                           packed_clauses(Readings, _, _) ]),
           Query).

over_budget(NonTerminal, Tokens, Texts) :-
    message_contains(packed_semantics(NonTerminal, Tokens, _, [memory_limit(4_000_000)]),
                     ["packsem_memory_limit", "4,000,000"|Texts]),
    still_works.

still_works :-
    count_readings(pairs(_), [x,x,x,x], 5).

% Goal would run for minutes, so the test ends only if the alarm is heard.
interrupted(Goal) :-
    catch(( call_with_time_limit(0.1, Goal), Outcome = finished ), Ball, Outcome = Ball),
    memberchk(Outcome, [time_limit_exceeded, time_limit_exceeded(_)]),
    still_works.

% Runs Goal in a process whose address space is smaller than the budget.
in_small_process(Goal, Status) :-
    current_prolog_flag(executable, Swipl),
    module_property(test_limits, file(File)),
    findall(Option,
            ( member(Alias, [library, foreign]),
              clause(user:file_search_path(Alias, Folder), true),
              atom(Folder),
              ( Option = '-p' ; format(atom(Option), "~w=~w", [Alias, Folder]) )
            ),
            Paths),
    format(atom(Text), "test_limits:(~q)", [Goal]),
    append([ ['-c', 'ulimit -v 250000 && exec "$@"', sh, Swipl, '-f', none, '--no-packs'], Paths,
             ['-g', Text, '-t', halt, File] ],
           Arguments),
    process_create(path(sh), Arguments, [stdin(null), process(Process)]),
    process_wait(Process, Status).

runs_out(NonTerminal, Length) :-
    xs(Length, Tokens),
    raises(packed_semantics(NonTerminal, Tokens, _), resource_error(_)),
    still_works.

can_limit_address_space :-
    unsanitized,
    current_prolog_flag(arch, Arch),
    sub_atom(Arch, _, _, _, linux).

:- begin_tests(budget).

test(default, Bytes =:= 2**30) :- current_prolog_flag(packsem_memory_limit, Bytes).
test(large_forest) :- xs(1000, Tokens), over_budget(pairs(_), Tokens, []).
test(growing_number) :- over_budget(counts_up(0), [x], ["counts_up//1"]).
test(growing_term) :- over_budget(nests(a), [x], ["nests//1"]).
test(goal_with_endless_solutions) :- over_budget(endless_goal(_), [x], []).
test(endless_pushback) :- over_budget(feeds_forever, [x], []).
test(flag, forall(member(Name, [packed_semantics, parse_forest, why_no_parse]))) :-
    xs(1000, Tokens),
    with_flag(packsem_memory_limit, 4_000_000,
              raises(call(Name, pairs(_), Tokens, _), resource_error(packsem_memory))).
test(option_overrides_the_flag, Count == 4862) :-
    xs(10, Tokens),
    with_flag(packsem_memory_limit, 1,
              ( packed_semantics(pairs(_), Tokens, Readings, [memory_limit(10_000_000)]),
                packed_count(Readings, Count) )).
test(covers_the_queries) :-
    xs(25, Tokens),
    packed_semantics(pairs(T), Tokens, Readings, [memory_limit(8_000_000)]),
    forall(member(Query, [ packed_choices(Readings, T, _), packed_filter(has_a_hash, T, Readings, _),
                           forall(packed_best(Readings, _), true) ]),
           raises(Query, resource_error(packsem_memory))),
    catalan(24, Count),
    packed_count(Readings, Count).
test(any_budget_gives_the_answer_or_the_error, Outcomes == [429, packsem_memory]) :-
    pp_sentence(6, Words),
    findall(Outcome,
            ( between(0, 230, Step),
              Bytes is ceiling(1.08**Step),
              catch(( packed_semantics(s(_,_,[]), Words, Readings, [memory_limit(Bytes)]),
                      aggregate_all(count, packed_best(Readings, _), Outcome),
                      packed_count(Readings, Outcome) ),
                    error(resource_error(Outcome), _), true)
            ),
            All),
    sort(All, Outcomes).
test(prolog_stack_overflow_in_a_goal) :-
    in_thread(( raises(packed_semantics(recurses(_), [x], _), resource_error(_)), still_works ),
              [stack_limit(8_000_000)]).
test(result_larger_than_the_prolog_stack) :-
    in_thread(( xs(50, Tokens),
                raises(parse_forest(pairs(_), Tokens, _), resource_error(_)),
                packed_semantics(pairs(_), Tokens, Readings),
                raises(packed_clauses(Readings, _, _), resource_error(_)),
                still_works ),
              [stack_limit(1_000_000)]).
test(large_forest_in_a_small_process, [condition(can_limit_address_space), Status == exit(0)]) :-
    in_small_process(runs_out(pairs(_), 5000), Status).
test(growing_number_in_a_small_process, [condition(can_limit_address_space), Status == exit(0)]) :-
    in_small_process(runs_out(counts_up(0), 1), Status).

:- end_tests(budget).

:- begin_tests(endless_ambiguity).

test(names_the_nonterminal_and_span) :-
    message_contains(packed_semantics(uses_loop(_), [b,a,c], _), ["loop//1", "1 and 2"]).
test(through_an_empty_rule, error(resource_error(endless_ambiguity(_, 0, 0)))) :-
    packed_semantics(blanks(_), [], _).
test(in_a_forest, error(resource_error(endless_ambiguity(_, 0, 1)))) :-
    parse_forest(loop(_), [a], _).
test(cycle_in_a_dead_end) :- has_readings(uses_loop(_), [b,a], [uses_loop(plain)]).
test(cycle_that_the_caller_bounds) :- has_readings(loop(f(f(a))), [a], [loop(f(f(a)))]).

:- end_tests(endless_ambiguity).

:- begin_tests(size).

test(right_recursion) :- xs(100_000, Xs), long(right(T), Xs, T == Xs).
test(right_recursion_that_lookahead_cannot_end) :-
    xs(100_000, [x|Xs]),
    long((right(T), [x]), [x,x|Xs], T == [x|Xs]).
test(right_recursion_with_a_feature_and_a_library_nonterminal) :-
    xs(30_000, Xs),
    long((agreeing(_, T), dcg_basics:blanks), Xs, T == Xs).
test(left_recursion) :- xs(100_000, Xs), nested(100_000, z, Wanted), long(left(T), Xs, T == Wanted).
test(centre_embedding) :-
    xs(50_000, Xs),
    repeated(50_000, [y], Ys),
    append(Xs, Ys, Tokens),
    nested(50_000, z, Wanted),
    long(centre(T), Tokens, T == Wanted).
test(accumulator) :- numlist(1, 100_000, Ns), long(gathers([], T), Ns, reverse(T, Ns)).
test(goal_for_each_word) :- xs(100_000, Xs), long(words(T), Xs, T == Xs).
test(cut_for_each_word) :- xs(100_000, Xs), long(greedy(T), Xs, T == Xs).
test(inherited_counter) :- xs(100_000, Xs), long(counted(0, N), Xs, N == 100_000).
test(synthesised_counter) :- xs(100_000, Xs), long(left_counted(N), Xs, N == 100_000).
test(list_with_separators) :- xs(100_001, Xs), long(separated(T), Xs, length(T, 50_001)).
test(meaning_given_by_the_caller) :- xs(100_000, Xs), long(right(Xs), Xs, true).
test(a_choice_at_each_word) :-
    xs(10_000, Tokens),
    Count is 2**10_000,
    small_stack(( packed_semantics(senses(Ss), Tokens, Readings, [memory_limit(400_000_000)]),
                  last(Ss, Last),
                  every_query(Last, Readings, Count) )).
test(long_forest_and_diagnosis) :-
    xs(100_000, Tokens),
    small_stack(( parse_forest(right(_), Tokens, Forest),
                  forest_semantics(Forest, right(T), _),
                  T == Tokens,
                  why_no_parse(centre(_), Tokens, no_parse(100_000, end_of_input, _, _)) )).
test(token_a_million_deep) :-
    nested(1_000_000, z, Deep),
    small_stack(( packed_semantics(wraps(T), [Deep], Readings),
                  packed_choices(Readings, T, [a(g(Deep))-1, a(Deep)-1]) )).
test(anti_unify_a_million_deep) :-
    maplist(nested(1_000_000), [a, b, _], [A, B, Wanted]),
    small_stack(( anti_unify([A,B], General, _), General =@= Wanted )).
test(forest_a_million_deep) :-
    findall(and(N, s(T), [M-T]), ( between(1, 1_000_000, N), M is N-1 ), Nodes),
    nested(1_000_000, Core, Wanted),
    small_stack(( forest_semantics(forest(1_000_000, [or(0, [a,b]), leaf(a, a), leaf(b, b)|Nodes]),
                                   Sem, Readings),
                  Sem = Wanted,
                  findall(Core, Readings, Cores),
                  msort(Cores, [a,b]) )).
test(choices_thirty_thousand_deep) :-
    findall(Node,
            ( between(1, 30_000, N),
              M is N-1,
              member(Node, [or(N, [on(N), end]), and(on(N), s(T), [M-T])])
            ),
            Nodes),
    small_stack(( forest_semantics(forest(30_000, [leaf(0, z), leaf(end, e)|Nodes]), _, Readings),
                  every_query(k, Readings, 30_001) )).
test(doubling_semantics) :-
    xs(10_000, Xs),
    long(doubles(T), Xs, ( term_size(T, Cells), Cells < 1_000_000 )).
test(doubling_accumulator) :-
    xs(10_000, Xs),
    long(doubles_down(_, T), Xs, ( term_size(T, Cells), Cells < 1_000_000 )).
test(doubling_around_a_choice) :-
    xs(10_000, Tokens),
    small_stack(( packed_semantics(doubles_a_choice(T), Tokens, Readings,
                                   [memory_limit(64_000_000)]),
                  every_query(T, Readings, 2) )).

:- end_tests(size).

:- begin_tests(interrupts).

test(parsing) :- xs(5000, Tokens), interrupted(packed_semantics(pairs(_), Tokens, _)).
test(forest) :- xs(5000, Tokens), interrupted(parse_forest(pairs(_), Tokens, _)).
test(goal) :- interrupted(packed_semantics(spins, [x], _)).
test(queries) :-
    packed_hosts(30, Udrs, _, Readings),
    forall(member(Goal, [ forall(Readings, true), forall(packed_best(Readings, _), true),
                          packed_choices(Readings, Udrs, _),
                          packed_filter(has_a_hash, Udrs, Readings, _) ]),
           interrupted(Goal)),
    catalan(31, Count),
    packed_count(Readings, Count).
test(signal_from_another_thread, Status == exception(stop)) :-
    xs(5000, Tokens),
    thread_create(packed_semantics(pairs(_), Tokens, _), Thread, []),
    sleep(0.05),
    thread_signal(Thread, throw(stop)),
    thread_join(Thread, Status).

:- end_tests(interrupts).
