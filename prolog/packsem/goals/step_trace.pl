:- module(packsem_step_trace,
          [ print_step/4                % +Event, +Label, +Subject, +Unknowns
          ]).
:- use_module(library(apply)).
:- use_module(library(debug)).

/** <module> The interpreter's steps, under debug(packsem(interpreter))

Holes are written H1, H2, ..., abstracted arguments A1, A2, ..., and the unread input `Input`. The
numbers hold for one line only. docs/interpreter.md explains the events.
*/

%!  print_step(+Event:atom, +Label, +Subject, +Unknowns:list) is det.
%
%   Subject is the arguments of the predicate with this Label, or a single term. Unknowns has
%   hole(V), abstracted(V) or unread(V) for some of its variables. Calls of the models of built-ins,
%   and of the branches of a clause, are left out.

print_step(Event, Label, Subject, Unknowns) :-
    (   shown(Event, Label, Subject, Shown)
    ->  foldl(name_unknown, Unknowns, 1-1, _),
        term_variables(Shown, Variables),
        foldl(name_variable(Shown), Variables, 1, _),
        Options = [numbervars(true), quoted(true), max_depth(12), spacing(next_argument)],
        format(string(Line), '~w~t~15|~W', [Event, Shown, Options]),
        debug(packsem(interpreter), '~w', [Line])
    ;   true
    ).

shown(Event, Label, Subject, Shown) :-
    (   memberchk(Event, [part, demand])
    ->  Shown = Subject
    ;   Event == 'built-in'
    ->  strip_module(Subject, _, Shown)
    ;   \+ compound(Subject)
    ->  name_of(Label, Shown)
    ;   (   Label = predicate(_, Name, _)
        ;   Event \== call, name_of(Label, Name)
        )
    ->  compound_name_arguments(Subject, _, Arguments),
        Shown =.. [Name|Arguments]
    ).

name_of(Label, Name) :-
    (   ( Label = predicate(_, Own, _) ; Label = model(Own, _) ; Label = goal(Own/_, _) )
    ->  ( Own == (;) -> Name = branch ; Name = Own )
    ;   Name = goal
    ).

name_unknown(hole(Variable), Hole-Abstracted, Next-Abstracted) :-
    named('H', Variable, Hole, Next).
name_unknown(abstracted(Variable), Hole-Abstracted, Hole-Next) :-
    named('A', Variable, Abstracted, Next).
name_unknown(unread('$VAR'('Input')), Numbers, Numbers).

name_variable(Term, Variable, Number, Next) :-
    (   term_singletons(Term, Singletons),
        include(==(Variable), Singletons, [_])
    ->  Variable-Next = '$VAR'('_')-Number
    ;   named('V', Variable, Number, Next)
    ).

named(Letter, '$VAR'(Name), Number, Next) :-
    atom_concat(Letter, Number, Name),
    Next is Number+1.
