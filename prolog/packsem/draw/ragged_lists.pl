:- module(packsem_draw_ragged_lists,
          [ with_facts/6                % +Measure, +Readings, +Total, @Term, -Shown, -Tables
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../query/facts').
:- use_module('../query/readings').

/** <module> Lists that do not line up, as their facts

A list does not line up if its length varies, or if a variable hides a fact that all
readings have. Its variables then stand for different things in different readings.
*/

% Only the beginning of a large term is drawn, and so only that is searched. Looking
% at a list can take a pass over the environment.
effort(allowed, 3000).
effort(list, 200).

%!  with_facts(+Measure, +Readings, +Total:nonneg, @Term, -Shown, -Tables:list(pair)) is det.
%
%   In Shown, each such list of Term has the facts of all Total readings, and then a
%   new variable. Tables pairs those with Fact-Amount for the others, the largest first.

with_facts(Measure, Readings, Total, Term, Shown, Tables) :-
    environment_bytes(Readings, Size),
    Bytes is (16<<20) + 64*Size,
    Context = context(Measure, Readings, Total, Bytes),
    effort(allowed, Effort),
    (   var(Term),
        as_facts(Context, Term, Shown, Table)
    ->  Tables = [Table]
    ;   replaced(Context, Term, Shown, Effort-Tables, _-[])
    ).

replaced(Context, Term, Shown, Effort-Tables, State) :-
    (   \+ ( Effort > 0, compound(Term), \+ is_dict(Term) )
    ->  Shown = Term,
        State = Effort-Tables
    ;   Term = [_|_]
    ->  spine(Term, Elements, Tail),
        ( is_suspect(Context, [Tail|Elements]) -> effort(list, Cost) ; Cost = 1 ),
        Left is Effort-Cost,
        (   Cost > 1,
            as_facts(Context, Term, Shown, Table)
        ->  Tables = [Table|More],
            State = Left-More
        ;   foldl(replaced(Context), Elements, New, Left-Tables, State),
            append(New, Tail, Shown)
        )
    ;   Left is Effort-1,
        compound_name_arguments(Term, Name, Arguments),
        foldl(replaced(Context), Arguments, New, Left-Tables, State),
        compound_name_arguments(Shown, Name, New)
    ).

spine(List, Elements, Tail) :-
    (   nonvar(List),
        List = [Element|Rest]
    ->  Elements = [Element|More],
        spine(Rest, More, Tail)
    ;   Elements = [],
        Tail = List
    ).

is_suspect(context(_, Readings, _, _), Parts) :-
    include(var, Parts, Variables),
    shares_variable(Variables, Readings).

as_facts(context(Measure, Readings, Total, Bytes), List, Shown, Variable-Others) :-
    affordable_facts(count, Readings, List, Bytes, Counted),
    include(has_count(Total), Counted, Always),
    pairs_keys(Always, Certain),
    spine(List, Elements, Tail),
    (   member(Fact, Certain),
        \+ ( member(Element, Elements), nonvar(Element), subsumes_term(Element, Fact) )
    ->  true
    ;   var(Tail),
        affordable_facts(count, Readings, Tail, Bytes, [_|_])
    ),
    (   Measure == count
    ->  Measured = Counted
    ;   affordable_facts(Measure, Readings, List, Bytes, Measured)
    ),
    pairs_values(Counted, Counts),
    pairs_keys_values(ByCount, Counts, Measured),
    findall(Pair, ( member(Count-Pair, ByCount), Count < Total ), Unsorted),
    sort(2, @>=, Unsorted, Others),
    ( Others == [] -> Shown = Certain ; append(Certain, [Variable], Shown) ).

has_count(Count, _-Count).

affordable_facts(Measure, Readings, List, Bytes, Pairs) :-
    catch(facts(Measure, Readings, List, Bytes, Pairs), error(Formal, Context),
          ( \+ Formal = resource_error(_), \+ Formal = type_error(list, _),
            throw(error(Formal, Context))
          )).
