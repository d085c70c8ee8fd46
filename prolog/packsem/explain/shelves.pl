:- module(packsem_shelves,
          [ shelved/6,                  % +Shelves, +Kind, +Shelf, +Term, -Kept, -Entry
            entry_term/3                % +Shelves, +Number, -Term
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(terms)).
:- use_module(probes).

/** <module> Keeps each call and each answer once, and only a few on a shelf

A _shelf_ has the calls of a predicate at one position, or the answers to a call that end at one
position. When it overflows, the part in which its terms vary most is left out from then on, in all
terms of that _kind_. That is mostly the semantics, and features stay. What is left out becomes an
unknown probe, so a wrong guess is noticed.

In a grammar that only unifies, a call with many sets of features is _widened_: made with none. Its
answers are as right, but its rules may read further.

Shelves is shelves(Trie, Room, Count, IsPure), where Room says how many large terms fit on one.
*/

%!  shelved(+Shelves, +Kind, +Shelf, +Term:compound, -Kept, -Entry) is semidet.
%
%   Kept is Blurred-Equations: Term without the parts that are left out, and what a widened
%   call's answers have to satisfy. Entry is old(Number) or new(Number).
%   Kind is calls(Predicate) or answers(Predicate, Arity). Fails, with a doubt, if nothing
%   makes room.

shelved(Shelves, Kind, Shelf, Term, Kept, Entry) :-
    Shelves = shelves(Trie, Room, Count, _),
    stored(Trie, left_out(Kind), 0-[], Age-Paths),
    (   memberchk(arguments, Paths)
    ->  Term =.. [Name|Arguments],
        foldl(widened, Arguments, General, Equations, []),
        Blurred =.. [Name|General]
    ;   foldl(without, Paths, Term, Blurred),
        Equations = []
    ),
    Size is 32*Room,
    frozen_term(Blurred, Whole),
    (   fits(Size, Whole)
    ->  Candidate = Blurred,
        Frozen = Whole
    ;   trimmed(Size, 5, Blurred, Candidate),
        frozen_term(Candidate, Frozen)
    ),
    variant_sha1(Kind-Shelf-Frozen, Hash),
    (   trie_lookup(Trie, Hash, Number)
    ->  Kept = Candidate-Equations,
        Entry = old(Number)
    ;   stored(Trie, shelf(Kind, Shelf, Age), [], Numbers),
        (   overflows(Shelves, Kind, Age, Numbers, Path)
        ->  (   ( memberchk(Path, [[]|Paths]) ; Age > 100 )
            ->  arg(1, Kind, _:Predicate),
                doubt(too_many(Predicate)),
                fail
            ;   exclude(prefix(Path), Paths, Others),
                Older is Age+1,
                trie_update(Trie, left_out(Kind), Older-[Path|Others]),
                shelved(Shelves, Kind, Shelf, Term, Kept, Entry)
            )
        ;   Number is Count+1,
            nb_setarg(3, Shelves, Number),
            trie_insert(Trie, Hash, Number),
            trie_insert(Trie, Number, Frozen),
            trie_update(Trie, shelf(Kind, Shelf, Age), [Number|Numbers]),
            Kept = Candidate-Equations,
            Entry = new(Number)
        )
    ).

% Small terms are likely to be features, and get much more room.
overflows(shelves(Trie, Room, _, IsPure), Kind, Age, Numbers, Path) :-
    length(Numbers, Used),
    Used >= Room,
    ( Used >= 64*Room -> Least = 0 ; Used /\ (Used-1) =:= 0, Least = 4 ),
    maplist(sample(Trie), Numbers, Samples),
    Depth is max(1, 8-Age),
    most_varied(Samples, Least, Depth, 3, Varied),
    (   Varied \== []
    ->  Path = Varied
    ;   Kind = calls(_),
        IsPure == true,
        Used >= 8*Room
    ->  doubt(widened),
        Path = arguments
    ;   Least == 0,
        Path = []
    ).

% An unknown term counts as a large one.
sample(Trie, Number, Sample) :-
    trie_lookup(Trie, Number, Sample-Goals),
    convlist(unknown_variable, Goals, Unknown),
    maplist(=(large(large(large(large(large(_)))))), Unknown).

unknown_variable(probe(Variable, unknown), Variable).

%!  entry_term(+Shelves, +Number:positive_integer, -Term) is det.

entry_term(shelves(Trie, _, _, _), Number, Term) :-
    trie_lookup(Trie, Number, Frozen),
    thawed_term(Frozen, Term).

stored(Trie, Key, Default, Value) :-
    ( trie_lookup(Trie, Key, Found) -> Value = Found ; Value = Default ).

% Counts a shared subterm each time that it occurs, as hashing does.
fits(Size, Plain) :-
    size_abstract_term(Size, t(Plain), t(Copy)),
    Copy =@= Plain.

trimmed(Size, Depth, Term, Trimmed) :-
    (   copy_term_nat(Term, Plain),
        fits(Size, Plain)
    ->  Trimmed = Term
    ;   Depth > 0
    ->  Below is Depth-1,
        mapargs(trimmed(Size, Below), Term, Trimmed)
    ;   make_unknown(Trimmed)
    ).

% A path is a list of Name/Arity-Index.
without([], Term, Blurred) :-
    ( var(Term) -> Blurred = Term ; make_unknown(Blurred) ).
without([Name/Arity-Index|Path], Term, Blurred) :-
    (   compound(Term),
        compound_name_arity(Term, Name, Arity)
    ->  compound_name_arguments(Term, Name, Arguments0),
        nth1(Index, Arguments0, Argument0, Others),
        without(Path, Argument0, Argument),
        nth1(Index, Arguments, Argument, Others),
        compound_name_arguments(Blurred, Name, Arguments)
    ;   Blurred = Term
    ).

widened(Argument, General) -->
    ( { probes_in(Argument, [tokens|_]) } -> { General = Argument } ; [General = Argument] ).

% Goes down for as long as one argument has more than half of the Variety. The first has to
% have a value with more than Least compounds.
most_varied([First|Terms], Least, Depth, Variety, Path) :-
    (   Depth > 0,
        compound(First),
        compound_name_arity(First, Name, Arity),
        forall(member(Term, Terms), ( compound(Term), compound_name_arity(Term, Name, Arity) )),
        findall(Column, column([First|Terms], Least, Column), Columns),
        sort(1, @>=, Columns, [column(Count-_, Index, Arguments)|_]),
        2*Count > Variety
    ->  Path = [Name/Arity-Index|Rest],
        Below is Depth-1,
        most_varied(Arguments, 0, Below, Count, Rest)
    ;   Path = []
    ).

column([First|Terms], Least, column(Count-Size, Index, Arguments)) :-
    arg(Index, First, _),
    maplist(arg(Index), [First|Terms], Arguments),
    ( Least == 0 -> true ; \+ maplist(fits(Least), Arguments) ),
    maplist(variant_sha1, Arguments, Hashes),
    sort(Hashes, Distinct),
    length(Distinct, Count),
    term_size(Arguments, Size).
