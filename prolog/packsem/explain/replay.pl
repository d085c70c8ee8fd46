:- module(packsem_replay,
          [ replay/6,                   % +Start, +Tokens, +KeepsWays, :Read, -Result, -Doubts
            derivation_step/4,          % +Trie, +Answer, -Phrase, -Way
            doubt_lines//1              % +Doubts
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../core/errors').
:- use_module('../program/clauses').
:- use_module('../program/effects').
:- use_module('../program/predicates').
:- use_module(callees).
:- use_module(memo).
:- use_module(probes).
:- use_module(shelves).

/** <module> Runs a grammar as phrase/2 does, and watches

An interpreter for every predicate that is given the tokens, in whatever argument. Prolog runs the
other goals. Calls are memoised, so left recursion ends. The time is polynomial because terms with
many values are left out (shelves.pl). A goal that needs such a term is taken to succeed once, and
that is a _doubt_. A replay without doubts is exact.

A _trail_ lists, last first, what one clause did: part(Answer) for a call, fixed(Answer) if it is
committed to its first derivation, branch(N) for the Nth branch of a disjunction, and
solution(Name/Arity, N) for the Nth solution of a goal.
*/

:- meta_predicate replay(+, +, +, 2, -, -).

%!  replay(+Start, +Tokens:list, +KeepsWays:boolean, :Read, -Result, -Doubts:list) is det.
%
%   Start is Module:Body. After the run, `call(Read, Trie, Result)` may ask probes.pl, and
%   derivation_step/4 if KeepsWays. For Doubts see doubt_lines//1.

replay(Module:Body, Tokens, KeepsWays, Read, Result, Doubts) :-
    must_be(nonvar, Body),
    must_be(list, Tokens),
    must_be_acyclic(Tokens),
    goal_effects(Module:phrase(Body, _, _), Effects, Predicates),
    ( only_unifies(Effects, Predicates) -> Traits = [pure|Effects] ; Traits = Effects ),
    current_prolog_flag(packsem_memory_limit, Bytes),
    Steps is Bytes//512,
    Job = job(Module:Body, Tokens, Traits, KeepsWays, Read),
    attempt(Job, 2, Steps, First),
    with_more_room([16-2, 256-0], Job, Steps, First, outcome(Result, Found, _)),
    maplist(located, Found, Located),
    sort(Located, Doubts).

only_unifies(Effects, Predicates) :-
    subset(Effects, [weight, tabled]),
    forall(( member(Predicate, Predicates), Predicate \= _:packed_weight(_),
             Predicate \= _:packed_tally(_) ),
           (   definition(Predicate, Definition),
               is_readable(Definition),
               (   is_table_of_facts(Definition)
               ->  true
               ;   predicate_property(Definition, non_terminal),
                   Definition = Home:_,
                   forall(program_clause(Definition, Body, _), only_unifies_or_calls(Body, Home))
               )
           )).

only_unifies_or_calls(Goal, Module) :-
    (   ( Goal = (A, B) ; Goal = (A ; B) )
    ->  only_unifies_or_calls(A, Module),
        only_unifies_or_calls(B, Module)
    ;   ( Goal == true ; Goal = (_ = _) )
    ->  true
    ;   \+ predicate_property(Module:Goal, built_in)
    ).

% Little room is quick, and enough unless a goal looks at what was left out. Much room makes a
% short sentence exact, and is given up soon on a long one.
with_more_room([Room-Factor|Rooms], Job, Most, outcome(_, Doubts, Used), Outcome) :-
    \+ memberchk(gave_up, Doubts),
    (   ( memberchk(assumed(_, _), Doubts) ; memberchk(too_many(_), Doubts) )
    ->  Steps is min(Most, 20_000+Factor*Used)
    ;   memberchk(widened, Doubts),
        Used < 10_000,
        Steps is min(Most, 20_000)
    ),
    attempt(Job, Room, Steps, Better),
    \+ ( arg(2, Better, Left), memberchk(gave_up, Left) ),
    !,
    with_more_room(Rooms, Job, Most, Better, Outcome).
with_more_room(_, _, _, Outcome, Outcome).

attempt(Job, Room, Steps, Outcome) :-
    setup_call_cleanup(trie_new(Trie),
                       findall(Found, once(run(Job, Trie, Room, Steps, Found)), [Outcome]),
                       trie_destroy(Trie)).

run(Job, Trie, Room, Steps, outcome(Result, Doubts, Used)) :-
    Job = job(Module:Body, Tokens, Traits, KeepsWays, Read),
    start_probing(Tokens, Trie, First, End),
    forall(beyond_the_tables(Tokens, Traits, Doubt), doubt(Doubt)),
    new_memo(Trie, Memo),
    ( memberchk(global, Traits) -> HasGlobals = true ; HasGlobals = false ),
    ( memberchk(pure, Traits) -> IsPure = true ; IsPure = false ),
    Run = run(Trie, Memo, shelves(Trie, Room, 0, IsPure), Steps, HasGlobals, KeepsWays),
    outermost_round(Round),
    functor(Body, Name, Own, _),
    Arity is Own+2,
    length(Tokens, Length),
    Frame = frame(Run, Round, in(Name/Arity, none), _),
    forall(solve(phrase(Body, First, End), Module, Frame, [], Trail),
           add_way(Run, 0, phrase(Name//Own, 0, Length)-0, way(none, Trail))),
    call(Read, Trie, Result),
    doubts(Doubts),
    arg(4, Run, Left),
    Used is Steps-Left.

beyond_the_tables(_, Effects, state) :-
    memberchk(state, Effects).
beyond_the_tables(Tokens, _, shared_variables) :-
    maplist(term_variables, Tokens, Lists),
    append(Lists, Variables),
    \+ is_set(Variables).

% After the last step all goals fail, which no catch/3 of the grammar can stop.
step(Run) :-
    arg(4, Run, Left),
    (   Left > 0
    ->  Next is Left-1,
        nb_setarg(4, Run, Next)
    ;   doubt(gave_up),
        fail
    ).

                 /*******************************
                 *            CONTROL           *
                 *******************************/

%   solve(+Goal, +Module, +Frame, +Trail0, -Trail) is nondet.
%
%   Frame is frame(Run, Round, Place, Choice), with the choice point that a cut goes back to.

solve(true, _, _, Trail0, Trail) =>
    Trail = Trail0.
solve((A, B), Module, Frame, Trail0, Trail) =>
    solve(A, Module, Frame, Trail0, Trail1),
    solve(B, Module, Frame, Trail1, Trail).
solve(A = B, _, frame(_, _, Place, _), Trail0, Trail) =>
    now_in(Place),
    A = B,
    Trail = Trail0.
solve(!, _, frame(_, _, _, Choice), Trail0, Trail) =>
    prolog_cut_to(Choice),
    maplist(fixed, Trail0, Trail).
solve(Module:Goal, _, Frame, Trail0, Trail), atom(Module) =>
    solve(Goal, Module, Frame, Trail0, Trail).
solve(Goal, _, Frame, Trail0, Trail), is_condition(Goal), probes_in(Goal, [unknown]) =>
    assume(Goal, Frame),
    Trail = Trail0.
solve((If -> Then ; Else), Module, Frame, Trail0, Trail) =>
    (   solve_apart(If, Module, Frame, [], Guard)
    ->  maplist(fixed, Guard, Fixed),
        append(Fixed, Trail0, Trail1),
        solve(Then, Module, Frame, Trail1, Trail)
    ;   solve(Else, Module, Frame, Trail0, Trail)
    ).
solve((If *-> Then ; Else), Module, Frame, Trail0, Trail) =>
    (   solve_apart(If, Module, Frame, Trail0, Trail1)
    *-> solve(Then, Module, Frame, Trail1, Trail)
    ;   solve(Else, Module, Frame, Trail0, Trail)
    ).
solve((If -> Then), Module, Frame, Trail0, Trail) =>
    solve((If -> Then ; fail), Module, Frame, Trail0, Trail).
solve((If *-> Then), Module, Frame, Trail0, Trail) =>
    solve((If *-> Then ; fail), Module, Frame, Trail0, Trail).
solve((A ; B), Module, Frame, Trail0, Trail) =>
    call_nth(branch((A ; B), Branch), Number),
    solve(Branch, Module, Frame, [branch(Number)|Trail0], Trail).
solve('|'(A, B), Module, Frame, Trail0, Trail) =>
    solve((A ; B), Module, Frame, Trail0, Trail).
solve(\+ Goal, Module, Frame, Trail0, Trail) =>
    reached(Goal),
    \+ ( start_negating, solve_apart(Goal, Module, Frame, [], _) ),
    Trail = Trail0.
solve(catch(Goal, Ball, Recovery), Module, Frame, Trail0, Trail) =>
    catch(solve_apart(Goal, Module, Frame, Trail0, Trail),
          Ball,
          solve_apart(Recovery, Module, Frame, Trail0, Trail)).
solve(Goal, Module, Frame, Trail0, Trail), callable(Goal) =>
    Frame = frame(Run, _, _, _),
    arg(1, Run, Trie),
    callee(Trie, Module:Goal, Callee),
    probes_in(Goal, Probes),
    solve_call(Callee, Probes, Module:Goal, Frame, Trail0, Trail).
solve(Goal, Module, Frame, Trail0, Trail) =>
    solve(call(Goal), Module, Frame, Trail0, Trail).

% With a cut of its own.
solve_apart(Goal, Module, frame(Run, Round, Place, _), Trail0, Trail) :-
    prolog_current_choice(Choice),
    solve(Goal, Module, frame(Run, Round, Place, Choice), [], Own),
    append(Own, Trail0, Trail).

fixed(part(Answer), Item) => Item = fixed(Answer).
fixed(Other, Item) => Item = Other.

is_condition((_ -> _ ; _)) => true.
is_condition((_ *-> _ ; _)) => true.
is_condition(\+ _) => true.
is_condition(_) => fail.

branch((A ; B), Branch), \+ is_condition((A ; B)) => ( Branch = A ; branch(B, Branch) ).
branch(Goal, Branch) => Branch = Goal.

                 /*******************************
                 *             CALLS            *
                 *******************************/

solve_call(body(Body), _, Module:_, Frame, Trail0, Trail) =>
    solve_apart(Body, Module, Frame, Trail0, Trail).
solve_call(Callee, Probes, _, Frame, Trail0, Trail),
        reads_tokens(Callee, Probes, Frame, Call, IsNonTerminal) =>
    memoised(Call, IsNonTerminal, Frame, Answer),
    Trail = [part(Answer)|Trail0].
solve_call(Callee, [unknown], _:Goal, Frame, Trail0, Trail), Callee \= facts(_, _) =>
    assume(Goal, Frame),
    functor(Goal, Name, Arity, _),
    Trail = [solution(Name/Arity, 1)|Trail0].
solve_call(Callee, Probes, Module:Goal, Frame, Trail0, Trail) =>
    Frame = frame(Run, _, Place, _),
    functor(Goal, Name, Arity, _),
    now_in(Place),
    call_nth(by_prolog(Probes, Callee, Module:Goal, Place), Number),
    ( step(Run) -> true ; !, fail ),
    Trail = [solution(Name/Arity, Number)|Trail0].

% A rule that has looked ahead passes on a list where it got a probe.
reads_tokens(Callee, Probes, frame(Run, _, _, _), Module:Call, IsNonTerminal) :-
    ( Callee = rules(Module:Goal, Declared) ; Callee = facts(Module:Goal, Declared) ),
    (   Declared \== false,
        functor(Goal, Name, Arity),
        Index is Arity-1,
        arg(Index, Goal, List),
        ( Declared == true -> true ; was_given_tokens(Run, Module:Name/Arity, List) )
    ->  IsNonTerminal = true
    ;   IsNonTerminal = false
    ),
    (   IsNonTerminal == true,
        as_position(List, Probe)
    ->  Goal =.. [Name|Arguments0],
        nth1(Index, Arguments0, _, Others),
        nth1(Index, Arguments, Probe, Others),
        Call =.. [Name|Arguments]
    ;   memberchk(tokens, Probes),
        Call = Goal
    ).

was_given_tokens(Run, Predicate, List) :-
    arg(1, Run, Trie),
    (   list_position(List, _)
    ->  trie_update(Trie, non_terminal(Predicate), true)
    ;   trie_lookup(Trie, non_terminal(Predicate), _)
    ).

assume(Goal, frame(_, _, in(_, Clause), _)) :-
    functor(Goal, Name, Arity, _),
    doubt(assumed(Name/Arity, Clause)),
    make_unknown(Goal).

by_prolog(Probes, Callee, Module:Goal, in(_, Clause)) :-
    functor(Goal, Name, Arity, _),
    (   Probes == [tokens, unknown]
    ->  doubt(assumed(Name/Arity, Clause)),
        fail
    ;   Probes == [tokens]
    ->  ( Callee == builtin -> true ; doubt(hidden(Name/Arity, Clause)) ),
        reached(Goal),
        with_real_lists(Goal, Real, Pairs),
        call(Module:Real),
        maplist(handed_back, Pairs)
    ;   Error = error(_, _),
        catch(Module:Goal, Error, unless_assumed(Error, Name/Arity, Clause)),
        ( has_delayed_goal(Goal) -> doubt(delayed(Name/Arity, Clause)) ; true )
    ).

has_delayed_goal(Term) :-
    term_attvars(Term, Variables),
    member(Variable, Variables),
    ( get_attr(Variable, freeze, _) ; get_attr(Variable, when, _) ).

handed_back(Variable-Value) :-
    ( Value \== [], as_position(Value, Probe) -> Variable = Probe ; Variable = Value ).

% After a wrong assumption, a goal may be reached that never would be.
unless_assumed(Error, Predicate, Clause) :-
    doubts(Doubts),
    (   memberchk(assumed(_, _), Doubts)
    ->  doubt(assumed(Predicate, Clause)),
        fail
    ;   throw(Error)
    ).

memoised(Module:Goal, IsNonTerminal, frame(Run, Caller, Place, _), Answer) :-
    Run = run(_, Memo, Shelves, _, HasGlobals, _),
    compound_name_arguments(Goal, Name, Arguments),
    length(Arguments, Arity),
    Predicate = Module:Name/Arity,
    convlist(list_position, Arguments, Positions),
    ( min_list(Positions, From) -> true ; From = 0 ),
    reached(Arguments),
    negating(IsNegating),
    globals(HasGlobals, Globals),
    compound_name_arguments(Call, call, [Globals|Arguments]),
    shelved(Shelves, calls(Predicate), From-IsNegating, Call, Kept-Equations, Entry),
    arg(1, Entry, Table),
    results(Kept, After, Results),
    memo_answer(Memo, Table, Caller, prove(Run, Table, Predicate, IsNonTerminal, From), Answer),
    ( step(Run) -> true ; !, fail ),
    now_in(Place),
    entry_term(Shelves, Answer, Found),
    Results = Found,
    maplist(call, Equations),
    restore_globals(HasGlobals, After).

% What a call can tell its caller: the globals after it, and the values of its variables.
results(Call, Globals, Results) :-
    term_variables(Call, Variables),
    exclude(is_probe, Variables, Open),
    compound_name_arguments(Results, results, [Globals|Open]).

prove(Run, Table, Predicate, IsNonTerminal, From, Round) :-
    Run = run(_, Memo, Shelves, _, HasGlobals, _),
    Predicate = Module:Name/Arity,
    entry_term(Shelves, Table, Call),
    compound_name_arguments(Call, _, [Before|Arguments]),
    compound_name_arguments(Goal, Name, Arguments),
    results(Call, After, Results),
    restore_globals(HasGlobals, Before),
    Place = in(Name/Arity, Clause),
    now_in(Place),
    prolog_current_choice(Choice),
    program_clause(Module:Goal, Body, Clause),
    ( step(Run) -> true ; !, fail ),
    Frame = frame(Run, Round, Place, Choice),
    (   split_at_cut(Body, Guard, Rest)
    ->  solve(Guard, Module, Frame, [], Guarded),
        !,                                      % unlike prolog_cut_to/1, this frees the stack
        solve((!, Rest), Module, Frame, Guarded, Trail)
    ;   solve(Body, Module, Frame, [], Trail)
    ),
    globals(HasGlobals, After),
    end_position(Arguments, IsNonTerminal, From, To),
    functor(Results, _, Width),
    shelved(Shelves, answers(Predicate, Width), Table-To, Results, _, Entry),
    arg(1, Entry, Answer),
    ( IsNonTerminal == true -> Own is Arity-2, Shown = Name//Own ; Shown = Name/Arity ),
    add_way(Run, Answer, phrase(Shown, From, To)-Table, way(Clause, Trail)),
    Entry = new(_),
    add_answer(Memo, Table, Answer).

split_at_cut((!, Later), Guard, Rest) => Guard = true, Rest = Later.
split_at_cut((Goal, Later), Guard, Rest) => Guard = (Goal, More), split_at_cut(Later, More, Rest).
split_at_cut(_, _, _) => fail.

end_position(Arguments, IsNonTerminal, From, To) :-
    (   IsNonTerminal == true,
        last(Arguments, Rest),
        ( Rest == [] -> end_seen ; true ),      % as by remainder//1, without a look
        as_position(Rest, Probe)
    ->  list_position(Probe, Position),
        Positions = [Position]
    ;   convlist(list_position, Arguments, Positions)
    ),
    max_list([From|Positions], To).

globals(false, []).
globals(true, Globals) :-
    findall(Name, ( nb_current(Name, _), is_of_user(Name) ), Found),
    sort(Found, Names),
    maplist(b_getval, Names, Values),
    pairs_keys_values(Globals, Names, Values).

is_of_user(Name) :-
    \+ sub_atom(Name, 0, _, _, '$'),
    \+ sub_atom(Name, 0, _, _, packsem).

restore_globals(false, _) => true.
restore_globals(_, []) => true.
restore_globals(_, [Name-Value|Globals]), atom(Name) =>
    b_setval(Name, Value),
    restore_globals(true, Globals).
restore_globals(_, _) => doubt(state).

                 /*******************************
                 *            RESULTS           *
                 *******************************/

add_way(Run, Answer, Phrase, Way) :-
    (   Run = run(Trie, _, _, _, _, true)
    ->  trie_update(Trie, way(Answer, Phrase, Way), true)
    ;   true
    ).

%!  derivation_step(+Trie, +Answer:nonneg, -Phrase, -Way) is nondet.
%
%   One way in which Answer was found. That of the start is 0. Phrase is
%   phrase(NonTerminal, From, To)-Call, with a number for the call, and Way is way(Clause, Trail).

derivation_step(Trie, Answer, Phrase, Way) :-
    trie_gen(Trie, way(Answer, Phrase, Way), _).

located(Doubt, Located) :-
    (   Doubt =.. [Name, Goal, Clause]
    ->  clause_location(Clause, Location),
        Located =.. [Name, Goal, Location]
    ;   Located = Doubt
    ).

%!  doubt_lines(+Doubts:list)// is det.
%
%   Message lines that go on from "could not see".

doubt_lines([]) --> [].
doubt_lines([Doubt|Doubts]) -->
    { doubt_format(Doubt, Format, Arguments) },
    [ nl, '    '-[], Format-Arguments ],
    doubt_lines(Doubts).

doubt_format(assumed(Goal, Location),
             "what ~q at ~w does with a term that has too many values, or is too large, to follow",
             [Goal, Location]).
doubt_format(hidden(Goal, Location), "how ~q, called at ~w, reads the tokens", [Goal, Location]).
doubt_format(delayed(Goal, Location), "the choices of what ~q at ~w delays", [Goal, Location]).
doubt_format(too_many(Predicate), "some of the many calls and answers of ~q", [Predicate]).
doubt_format(widened, "some features that are passed down, of which there are too many sets", []).
doubt_format(state, "the state that goals of the grammar may keep", []).
doubt_format(shared_variables, "that some tokens share a variable", []).
doubt_format(gave_up, "the rest of a search too long for the flag packsem_memory_limit", []).
