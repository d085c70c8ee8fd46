:- module(packsem_vocabulary,
          [ unknown_tokens/3            % +Start, +Tokens, -Unknown
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../parse/bounded').
:- use_module('../program/clauses').
:- use_module('../program/effects').
:- use_module(callees).

/** <module> The tokens that no rule of a grammar can read

Each clause that the start can reach is run on its own, on tokens of which one is the token in
question. Its nonterminals are not run but put aside, with their ground arguments. Its goals are
run if they are pure and have all their input. Whatever cannot be found out speaks for the token.

A variable is marked `tokens` if it stands for the input, and `any` if something that was not run
may have bound it.
*/

%!  unknown_tokens(+Start, +Tokens:list, -Unknown:list) is det.
%
%   Start is Module:Body. Unknown has no token twice.

unknown_tokens(Start, Tokens, Unknown) :-
    list_to_set(Tokens, Distinct),
    findall(Number-Token, nth1(Number, Distinct, Token), Candidates),
    setup_call_cleanup(trie_new(Trie),
                       (   Distinct \== [],
                           catch(searched(Start, Candidates, Trie), packsem_reads_anything, fail)
                       ->  findall(Number, candidate(Candidates, Trie, Number, _), Numbers)
                       ;   Numbers = []
                       ),
                       trie_destroy(Trie)),
    compound_name_arguments(Row, tokens, Distinct),
    maplist(token_at(Row), Numbers, Unknown).

token_at(Row, Number, Token) :-
    arg(Number, Row, Token).

candidate(Candidates, Trie, Number, Token) :-
    member(Number-Token, Candidates),
    \+ trie_lookup(Trie, known(Number), _).

% A goal may have endless solutions when it lacks what a nonterminal would have given it.
searched(Module:Body, Candidates, Trie) :-
    copy_term_nat(Body, Start),
    trie_insert(Trie, calls, 0),
    b_setval(packsem_vocabulary, search(Candidates, Trie, _)),
    bounded_call(
        ( notes(( mark(tokens, Input), mark(any, Start), may(phrase(Start, Input, _), Module, 0) )),
          follow(Trie, 1)
        ),
        20_000_000,
        Outcome),
    Outcome \== inference_limit_exceeded.

notes(Goal) :-
    b_getval(packsem_vocabulary, search(_, Trie, Read)),
    forall(( Goal, nonvar(Read) ), trie_update(Trie, known(Read), true)).

follow(Trie, Number) :-
    (   trie_lookup(Trie, call(Number), call(Goal, IsNonTerminal, Inputs))
    ->  notes(( mark(tokens, Inputs), mark(any, Goal), may_read(Goal, IsNonTerminal) )),
        Next is Number+1,
        follow(Trie, Next)
    ;   true
    ).

may_read(Module:Goal, IsNonTerminal) :-
    program_clause(Module:Goal, Body, _),
    may(Body, Module, 0),
    (   IsNonTerminal \== false,
        Goal =.. [_|Arguments],
        append(Own, [_, _], Arguments),
        marked(tokens, Own, [_|_])
    ->  throw(packsem_reads_anything)           % as remainder//1 does
    ;   true
    ).

%   may(+Goal, +Module, +Depth) is nondet.
%
%   Has every solution of Goal, or a more general one. Depth counts the helpers around it.

may(A = B, _, _) => A = B.
may((A, B), Module, Depth) => may(A, Module, Depth), may(B, Module, Depth).
may((A -> B), Module, Depth) => may((A, B), Module, Depth).
may((A *-> B), Module, Depth) => may((A, B), Module, Depth).
may((A ; B), Module, Depth) => ( may(A, Module, Depth) ; may(B, Module, Depth) ).
may('|'(A, B), Module, Depth) => may((A ; B), Module, Depth).
may(Module:Goal, _, Depth), atom(Module) => may(Goal, Module, Depth).
may(Goal, _, _), ( Goal == true ; Goal == ! ) => true.
may(\+ Goal, Module, _) =>
    \+ ( can_run(Module:Goal), once(run(Module:Goal, IsSure)), IsSure == true ).
may(memberchk(Element, List), _, _), is_list(List) => member(Element, List).
may(Goal, Module, Depth), callable(Goal) =>
    b_getval(packsem_vocabulary, search(_, Trie, _)),
    callee(Trie, Module:Goal, Callee),
    (   Callee = body(Body)
    ->  may(Body, Module, Depth)
    ;   marked(tokens, Goal, [_|_])
    ->  may_take_tokens(Callee, Goal)
    ;   Callee = facts(_, _)
    ->  call(Module:Goal)
    ;   ( can_run(Module:Goal) ; Callee == builtin, converts_known_term(Goal) )
    ->  run(Module:Goal, IsSure),
        ( IsSure == true -> true ; mark(any, Goal) )
    ;   Callee = rules(Home:Call, _),
        Depth < 3
    ->  Deeper is Depth+1,
        program_clause(Home:Call, Body, _),
        may(Body, Home, Deeper)
    ;   mark(any, Goal)
    ).
may(Goal, _, _) => mark(any, Goal).

% What these give does not depend on what their result is expected to be.
converts_known_term(Goal) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Input|_]),
    ground(Input),
    memberchk(Name, [ atom_chars, atom_codes, atom_length, atom_number, char_code, char_type,
                      code_type, downcase_atom, upcase_atom, sub_atom, =..
                    ]).

run(Goal, IsSure) :-
    catch(bounded_call(Goal, 100_000, Outcome), Ball, unless_interrupt(Ball)),
    ( ( Outcome == true ; Outcome == ! ) -> IsSure = true ; IsSure = false ).

unless_interrupt(Ball) :-
    functor(Ball, Name, _, _),
    (   memberchk(Name, ['$aborted', abort_query, inference_limit_exceeded, time_limit_exceeded,
                         unwind])
    ->  throw(Ball)
    ;   true
    ).

can_run(Module:Goal) :-
    term_attvars(Goal, []),
    callable(Goal),
    b_getval(packsem_vocabulary, search(_, Trie, _)),
    general_head(Goal, Head),
    (   trie_lookup(Trie, effects(Module:Head), Effects)
    ->  true
    ;   goal_effects(Module:Head, Effects, _),
        trie_insert(Trie, effects(Module:Head), Effects)
    ),
    Effects == [].

may_take_tokens(Callee, Goal) :-
    (   ( Callee = rules(Call, IsNonTerminal) ; Callee = facts(Call, IsNonTerminal) )
    ->  put_aside(Call, IsNonTerminal),
        (   IsNonTerminal \== false,
            Goal =.. [_|Arguments],
            append(Own, [_, Rest], Arguments),
            marked(tokens, Own, [])
        ->  mark(tokens, Input),
            Rest = Input,
            mark(any, Goal)
        ;   mark(tokens, Goal)
        )
    ;   Callee == builtin,
        functor(Goal, Name, _),
        memberchk(Name, [==, \==, \=, var, nonvar, is_list])
    ->  true
    ;   throw(packsem_reads_anything)
    ).

% After some calls of a predicate, one general call stands for all others.
put_aside(Module:Goal, IsNonTerminal) :-
    b_getval(packsem_vocabulary, search(_, Trie, Read)),
    general_head(Goal, Head),
    ( trie_lookup(Trie, calls(Module:Head), Count) -> true ; Count = 0 ),
    (   Count < 100,
        marked(tokens, Goal, Marked),
        copy_term_nat(Goal-Marked, Pattern-Inputs),
        size_abstract_term(200, Pattern, Short),
        Short =@= Pattern
    ->  true
    ;   general_head(Goal, Pattern),
        Goal =.. [_|Arguments],
        Pattern =.. [_|Variables],
        foldl(if_input, Arguments, Variables, Inputs, [])
    ),
    Call = call(Module:Pattern, IsNonTerminal, Inputs),
    (   var(Read),
        trie_insert(Trie, Call, true)
    ->  trie_lookup(Trie, calls, Last),
        Number is Last+1,
        trie_update(Trie, calls, Number),
        trie_insert(Trie, call(Number), Call),
        More is Count+1,
        trie_update(Trie, calls(Module:Head), More)
    ;   true
    ).

if_input(Argument, Variable) -->
    ( { marked(tokens, Argument, []) } -> [] ; [Variable] ).

% A variable that is marked already stays as it is.
mark(Kind, Term) :-
    term_variables(Term, Variables),
    exclude(has_mark(_), Variables, Unmarked),
    maplist(put_mark(Kind), Unmarked).

marked(Kind, Term, Marked) :-
    term_attvars(Term, Variables),
    include(has_mark(Kind), Variables, Marked).

has_mark(Kind, Variable) :-
    \+ \+ get_attr(Variable, packsem_vocabulary, Kind).

put_mark(Kind, Variable) :-
    put_attr(Variable, packsem_vocabulary, Kind).

attr_unify_hook(any, Value) :-
    mark(any, Value).
attr_unify_hook(tokens, Value) :-
    (   var(Value)
    ->  put_mark(tokens, Value)
    ;   Value = [Token|Rest]
    ->  b_getval(packsem_vocabulary, search(Candidates, Trie, Read)),
        (   mark(any, Token)
        ;   var(Read),
            candidate(Candidates, Trie, Read, Candidate),
            copy_term_nat(Candidate, Copy),
            mark(any, Copy),
            Token = Copy
        ),
        attr_unify_hook(tokens, Rest)
    ;   Value == []
    ).
