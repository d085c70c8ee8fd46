:- module(packsem_draw_choices,
          [ open_choices/5,             % +Measure, +Readings, +Total, +Named, -Open
            marked_choice/2             % +Choice, -Marked
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(labels).
:- use_module('../query/constraints').
:- use_module('../query/counting').
:- use_module('../query/selection').
:- use_module('../query/readings').

/** <module> Which variables the readings decide, and how

A choice often just joins two variables. So some variables serve as _anchors_: they
are unbound and distinct in every reading. The others are open, and their values are
given in terms of the anchors. Observing one of them together with the anchors costs
no more values than it has, while observing all of them would list every reading.
*/

%!  open_choices(+Measure, +Readings, +Total:nonneg, +Named:list(pair),
%!               -Open:list(pair)) is det.
%
%   Named has Name-Variable, and Total is the number of readings. Open has
%   Name-all(Pairs) with Value-Amount, the largest first, or Name-some(Pairs) if
%   there are too many values; an Amount may then be `unknown`. Values have marks
%   for variables.

open_choices(Measure, Readings, Total, Named, Open) :-
    (   Total =:= 0
    ->  Open = []
    ;   samples(Readings, Named, Total, Samples),
        budget(Readings, Bytes),
        Context = context(Readings, Named, Samples, Bytes),
        anchors(Context, Anchors),
        exclude(is_among(Anchors), Named, Others),
        maplist(variable_choices(Measure, Context, Anchors), Others, Open)
    ).

is_among(Named, Name-_) :-
    memberchk(Name-_, Named).

% Evenly spaced, so that a picture is repeatable.
samples(Readings, Named, Total, Samples) :-
    findall(Index, ( between(0, 5, Step), Index is 1 + (Total-1)*Step//5 ), Indices0),
    sort(Indices0, Indices),
    findall(Sample,
            ( member(Index, Indices), nth_reading(Index, Readings), copy_term_nat(Named, Sample) ),
            Samples).

% Enough to walk the environment, and too little for exponentially many values.
budget(Readings, Bytes) :-
    environment_bytes(Readings, Size),
    Bytes is 4*1024*1024 + 16*Size.

% What is chosen among mostly comes before the choice, or mostly after it.
anchors(Context, Anchors) :-
    Context = context(_, Named, _, _),
    foldl(add_anchor(likely_apart(Context)), Named, [], Early),
    reverse(Named, Backwards),
    foldl(add_anchor(likely_apart(Context)), Backwards, [], Late),
    length(Early, EarlyCount),
    length(Late, LateCount),
    ( LateCount > EarlyCount -> Order = Backwards, Guess = Late ; Order = Named, Guess = Early ),
    (   apart(Context, Guess)
    ->  Anchors = Guess
    ;   foldl(add_anchor(apart(Context)), Order, [], Anchors)
    ).

:- meta_predicate add_anchor(1, +, +, -).

add_anchor(Test, Candidate, Anchors0, Anchors) :-
    ( call(Test, [Candidate|Anchors0]) -> Anchors = [Candidate|Anchors0] ; Anchors = Anchors0 ).

likely_apart(context(_, _, Samples, _), Anchors) :-
    forall(member(Sample, Samples),
           ( include(is_among(Anchors), Sample, Values), distinct_variables(Values) )).

apart(Context, Anchors) :-
    likely_apart(Context, Anchors),
    affordable_choices(count, Context, Anchors, [Values-_]),
    distinct_variables(Values).

distinct_variables(Named) :-
    pairs_values(Named, Values),
    term_variables(Values, Variables),
    Values == Variables.

affordable_choices(Measure, context(Readings, _, _, Bytes), Term, Pairs) :-
    catch(( settle(Readings, Term, Bytes, Settled, Constrained, _),
            term_variables(Term-Constrained, Observed),
            values(Settled, Observed, Bytes, Raw)
          ),
          error(resource_error(_), _),
          fail),
    length(Raw, Length),
    Length =< 2000,
    choices(Measure, Readings, Term, Pairs).

variable_choices(Measure, Context, Anchors, Name-Variable, Name-Choices) :-
    (   affordable_choices(Measure, Context, Variable-Anchors, Found)
    ->  maplist(marked_choice, Found, Pairs0),
        sort(2, @>=, Pairs0, Pairs),
        Choices = all(Pairs)
    ;   Context = context(_, _, Samples, _),
        findall(Choice,
                ( member(Sample, Samples),
                  memberchk(Name-Value, Sample),
                  include(is_among(Anchors), Sample, Marks),
                  example_count(Measure, Context, Variable, Value, Count),
                  marked_choice((Value-Marks)-Count, Choice)
                ),
                Examples),
        list_to_set(Examples, Pairs),
        Choices = some(Pairs)
    ).

% Binding counts too much if a reading leaves a part of the variable unbound.
example_count(Measure, Context, Variable, Value, Count) :-
    (   Measure == count,
        ground(Value),
        findall(Pairs, ( Variable = Value, affordable_choices(count, Context, [], Pairs) ),
                [[_-Found]])
    ->  Count = Found
    ;   Count = unknown
    ).

%!  marked_choice(+Choice:pair, -Marked:pair) is det.
%
%   Choice is (Value-Anchors)-Amount. Binds the variables of Value to marks.

marked_choice((Value-Anchors)-Count, Value-Count) :-
    maplist(mark_anchor, Anchors),
    term_singletons(Value, Singletons),
    maplist(variable_mark('_'), Singletons),
    term_variables(Value, Shared),
    foldl(mark_shared, Shared, 1, _).

mark_anchor(Name-Variable) :-
    variable_mark(Name, Variable).

mark_shared(Variable, Number, Next) :-
    atom_concat('_', Number, Name),
    variable_mark(Name, Variable),
    Next is Number+1.
