:- module(packsem_probes,
          [ start_probing/4,            % +Tokens, +Notes, -First, -End
            now_in/1,                   % +Place
            negating/1,                 % -IsNegating
            start_negating/0,
            reached/1,                  % @Term
            end_seen/0,
            furthest/2,                 % -Position, -Expected
            doubt/1,                    % +Doubt
            doubts/1,                   % -Doubts
            probes_in/2,                % @Term, -Kinds
            is_probe/1,                 % @Variable
            make_unknown/1,             % ?Term
            list_position/2,            % @List, -Position
            as_position/2,              % @List, -Probe
            with_real_lists/3,          % +Goal, -Real, -Pairs
            frozen_term/2,              % @Term, -Frozen
            thawed_term/2               % +Frozen, -Term
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../core/vetting').

/** <module> Variables that note being looked at

A _probe_ is a variable with one of the attributes

  - at(Position): the tokens from there on. It notes what is asked of them.
  - `end`: the `[]` that phrase/2 passes as the rest.
  - `unknown`: a term that was left out. It matches anything, and notes a _doubt_.

The notes outlast backtracking. A _place_ is in(Name/Arity, Clause), for the clause that runs.
*/

%!  start_probing(+Tokens:list, +Notes:trie, -First, -End) is det.
%
%   First and End stand for Tokens and `[]`. All else here works until this is undone. The state
%   is probing(Suffixes, Notes, Furthest, Place, IsNegating, IsEndSeen).

start_probing(Tokens, Notes, First, End) :-
    suffixes(Tokens, List),
    compound_name_arguments(Suffixes, suffixes, List),
    b_setval(packsem_probing, probing(Suffixes, Notes, 0, none, false, false)),
    probe(First, at(0)),
    probe(End, end).

suffixes(Tokens, [Tokens|Suffixes]) :-
    ( Tokens = [_|Rest] -> suffixes(Rest, Suffixes) ; Suffixes = [] ).

state(Index, Value) :-
    b_getval(packsem_probing, State),
    arg(Index, State, Value).

suffix(Position, Tokens) :-
    state(1, Suffixes),
    Index is Position+1,
    arg(Index, Suffixes, Tokens).

last_position(Position) :-
    state(1, Suffixes),
    functor(Suffixes, _, Arity),
    Position is Arity-1.

probe(Variable, Kind) :-
    put_attr(Variable, packsem_probes, Kind).

%!  now_in(+Place) is det.

now_in(Place) :-
    b_getval(packsem_probing, State),
    setarg(4, State, Place).

%!  start_negating is det.
%!  negating(-IsNegating:boolean) is det.
%
%   What a negated goal reads is no progress, and what it asks for is not expected.

start_negating :-
    b_getval(packsem_probing, State),
    setarg(5, State, true).

negating(IsNegating) :-
    state(5, IsNegating).

                 /*******************************
                 *             NOTES            *
                 *******************************/

%!  reached(@Term) is det.
%
%   A rule has got as far as the probes in Term.

reached(Term) :-
    term_attvars(Term, Variables),
    forall(( member(Variable, Variables), get_attr(Variable, packsem_probes, at(Position)) ),
           ignore(is_furthest(Position))).

is_furthest(Position) :-
    b_getval(packsem_probing, State),
    State = probing(_, _, Furthest, _, false, _),
    Position >= Furthest,
    nb_setarg(3, State, Position).

%!  end_seen is det.
%
%   From now on a rule may have `[]` for the end of the input.

end_seen :-
    b_getval(packsem_probing, State),
    nb_setarg(6, State, true).

asked(Position, List) :-
    (   is_furthest(Position),
        wanted(List, Wanted)
    ->  note(expected(Position, Wanted))
    ;   true
    ).

wanted([], end_of_input).
wanted([Token|_], Wanted) :-
    (   nonvar(Token)
    ->  copy_term_nat([Token], Wanted)
    ;   state(4, in(Name/Arity, _)),
        Own is max(0, Arity-2),
        Wanted = Name//Own
    ).

note(Note) :-
    state(2, Notes),
    trie_update(Notes, Note, true).

%!  furthest(-Position:nonneg, -Expected:list) is det.
%
%   Expected has `[Token]`, `end_of_input`, and Name//Arity for a rule that takes any token
%   in order to test it.

furthest(Position, Expected) :-
    state(3, Position),
    state(2, Notes),
    findall(Wanted, trie_gen(Notes, expected(Position, Wanted), _), Expected).

%!  doubt(+Doubt) is det.
%!  doubts(-Doubts:ordset) is det.

doubt(Doubt) :-
    note(doubt(Doubt)).

doubts(Doubts) :-
    state(2, Notes),
    findall(Doubt, trie_gen(Notes, doubt(Doubt), _), Found),
    sort(Found, Doubts).

                 /*******************************
                 *          UNIFICATION         *
                 *******************************/

attr_unify_hook(Kind, Value) :-
    (   get_attr(Value, packsem_probes, Other)
    ->  meet(Kind, Other, Value)
    ;   var(Value)
    ->  probe(Value, Kind)
    ;   look(Kind, Value)
    ).

meet(unknown, _, _) => assume_match.
meet(Kind, unknown, Variable) => assume_match, probe(Variable, Kind).
meet(at(Position), end, _) => look(at(Position), []).
meet(end, at(Position), _) => look(at(Position), []).
meet(Kind, Other, _) => Kind == Other.

look(end, []) :-
    end_seen.
look(at(Position), List) :-
    asked(Position, List),
    suffix(Position, Tokens),
    (   Tokens = [Token|_]
    ->  List = [Wanted|Rest],
        copy_term(Token, Wanted),
        Next is Position+1,
        probe(Later, at(Next)),
        Rest = Later
    ;   List = [],
        end_seen
    ).
look(unknown, Term) :-
    assume_match,
    make_unknown(Term).

assume_match :-
    state(4, in(_, Clause)),
    doubt(assumed((=)/2, Clause)).

%!  make_unknown(?Term) is det.
%
%   Its variables may have been bound to anything.

make_unknown(Term) :-
    term_variables(Term, Variables),
    exclude(is_probe, Variables, Plain),
    maplist(probe_unknown, Plain).

probe_unknown(Variable) :-
    probe(Variable, unknown).

                 /*******************************
                 *      TERMS WITH PROBES       *
                 *******************************/

%!  is_probe(@Variable) is semidet.

is_probe(Variable) :-
    get_attr(Variable, packsem_probes, _).

%!  probes_in(@Term, -Kinds:ordset) is det.
%
%   Kinds has `tokens` and `unknown`, as far as Term has such probes.

probes_in(Term, Kinds) :-
    term_attvars(Term, Variables),
    convlist(sort_of_probe, Variables, Found),
    sort(Found, Kinds).

sort_of_probe(Variable, Sort) :-
    get_attr(Variable, packsem_probes, Kind),
    ( Kind == unknown -> Sort = unknown ; Sort = tokens ).

%!  list_position(@List, -Position:nonneg) is semidet.
%
%   List ends in a probe for tokens, and begins at Position, or would but for pushback.

list_position(List, Position) :-
    '$skip_list'(Length, List, Tail),
    get_attr(Tail, packsem_probes, Kind),
    ( Kind == end -> last_position(Last) ; Kind = at(Last) ),
    Position is max(0, Last-Length).

%!  as_position(@List, -Probe) is semidet.
%
%   List is the tokens from some position on, though a part is spelled out. A list that only
%   looks like the end of the input does not count before end_seen/0.

as_position(List, Probe) :-
    '$skip_list'(Length, List, Tail),
    nonvar(List),
    ( Tail == [] -> last_position(Last) ; get_attr(Tail, packsem_probes, at(Last)) ),
    Position is Last-Length,
    Position >= 0,
    suffix(Position, Tokens),
    (   Length > 0,
        same_term(List, Tokens)
    ->  true
    ;   ( Tail == [] -> state(6, true) ; true ),
        begins(List, Tokens)
    ),
    probe(Probe, at(Position)).

begins([Token|List], [Same|Tokens]) => Token == Same, begins(List, Tokens).
begins(_, _) => true.

%!  with_real_lists(+Goal, -Real, -Pairs:list(pair)) is det.
%
%   Real is a copy of Goal with lists for its probes. Pairs has Variable-Copy for each
%   other variable.

with_real_lists(Goal, Real, Pairs) :-
    term_variables(Goal, Variables),
    copy_term_nat(Variables-Goal, Copies-Real),
    pairs_keys_values(All, Variables, Copies),
    exclude(made_real, All, Pairs).

made_real(Variable-List) :-
    get_attr(Variable, packsem_probes, Kind),
    ( Kind = at(Position) -> suffix(Position, List) ; List = [] ).

%!  frozen_term(@Term, -Frozen) is det.
%!  thawed_term(+Frozen, -Term) is det.
%
%   Frozen is Copy-Goals, without attributes. The goals bring them back.

frozen_term(Term, Copy-Goals) :-
    term_attvars(Term, Variables),
    (   maplist(only_probe, Variables, Probes)
    ->  copy_term_nat(Term-Probes, Copy-Goals)
    ;   copy_term(Term, Copy, Found),
        list_to_set(Found, Goals),
        exclude(subsumes_term(probe(_, _)), Goals, Constraints),
        vet_goals(Constraints)
    ).

only_probe(Variable, probe(Variable, Kind)) :-
    get_attrs(Variable, att(packsem_probes, Kind, [])).

attribute_goals(Variable) -->
    { get_attr(Variable, packsem_probes, Kind) },
    [probe(Variable, Kind)].

thawed_term(Term-Goals, Term) :-
    maplist(call, Goals).
