:- module(packsem_listing,
          [ list_packed/2               % @Term, +Readings
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../core/native').
:- use_module('../query/readings').

/** <module> A packed result as a program for people to read */

%!  list_packed(@Term, +Readings) is det.
%
%   Prints Term, the conjunctive part, and then each definition that Readings uses:
%
%       reading(A+B) :-
%           dEnv(0, [A, B]).
%
%       dEnv(0, [A, B]) :-
%           (   A = 1, B = 2+3
%           ;   A = 1+2, B = 3
%           ).
%
%   A definition names its variables as its first caller does. Constraints on the
%   variables follow the first call. Loaded as a program, the text gives Term for
%   each solution of Readings.
%
%   @error domain_error(acyclic_term, _) for a cyclic term.

list_packed(Term, Readings0) :-
    checked_readings(Readings0, Readings),
    Readings = dEnv(Name, _, Vars),
    must_be(acyclic, Term-Vars),
    query(Readings, [], 0, Query, _),
    alternatives(Query, Alternatives),
    map_list_to_pairs(arg(1), Alternatives, Keyed),
    group_pairs_by_key(Keyed, Definitions),
    copy_term(Term-Vars, Copy-Arguments, Constraints),
    \+ \+ list_program(Copy, Name-Arguments, Constraints, Definitions).

% Callers come before the definitions that they call.
list_program(Term, Call, Constraints, Definitions0) :-
    unfolded(Call, Definitions0, Calls, Definitions),
    name_variables(Term-Calls-Constraints, 0, Next),
    empty_assoc(None),
    foldl(note_call, Calls, None, FirstCalls),
    maplist(call_goal, Calls, Goals0),
    append(Goals0, Constraints, Goals),
    list_clause(reading(Term), [Goals]),
    foldl(list_definition, Definitions, FirstCalls-Next, _).

% The first definition is left out if all it does is pass its arguments on to others.
unfolded(Name-Arguments, Definitions0, Calls, Definitions) :-
    (   Definitions0 = [Name-[alternative(_, Parameters, Calls)]|Definitions],
        subsumes_term(Parameters, Arguments)
    ->  Parameters = Arguments
    ;   Calls = [Name-Arguments],
        Definitions = Definitions0
    ).

note_call(Name-Arguments, FirstCalls0, FirstCalls) :-
    (   get_assoc(Name, FirstCalls0, _)
    ->  FirstCalls = FirstCalls0
    ;   put_assoc(Name, FirstCalls0, Arguments, FirstCalls)
    ).

call_goal(Name-Arguments, dEnv(Name, Arguments)).

list_definition(Name-Alternatives, FirstCalls0-Next0, FirstCalls-Next) :-
    get_assoc(Name, FirstCalls0, Arguments),
    empty_assoc(Taken),
    foldl(head_variable, Arguments, Head, Taken, _),
    maplist(body(Head), Alternatives, Bodies, CallLists),
    name_variables(Head-Bodies, Next0, Next),
    append(CallLists, Calls),
    foldl(note_call, Calls, FirstCalls0, FirstCalls),
    nl,
    list_clause(dEnv(Name, Head), Bodies).

% A variable's name is its attribute. One that would repeat a name of this head gets a new one
% later.
head_variable(Argument, Variable, Taken0, Taken) :-
    (   variable_name(Argument, Name),
        \+ get_assoc(Name, Taken0, _)
    ->  put_attr(Variable, packsem_listing, Name),
        put_assoc(Name, Taken0, true, Taken)
    ;   put_attr(Variable, packsem_listing, _NamedLater),
        Taken = Taken0
    ).

body(Head, alternative(_, Parameters0, Calls0), Goals, Calls) :-
    copy_term(Parameters0-Calls0, Parameters-Calls),
    foldl(equation, Head, Parameters, Goals, CallGoals),
    maplist(call_goal, Calls, CallGoals).

equation(Variable, Parameter, Goals, Rest) :-
    (   var(Parameter),
        \+ attvar(Parameter)
    ->  Parameter = Variable,
        Goals = Rest
    ;   Goals = [Variable = Parameter|Rest]
    ).

name_variables(Term, Next0, Next) :-
    term_variables(Term, Variables),
    foldl(name_variable, Variables, Next0, Next).

name_variable(Variable, Next0, Next) :-
    (   variable_name(Variable, _)
    ->  Next = Next0
    ;   format(atom(Name), '~W', ['$VAR'(Next0), [numbervars(true)]]),
        put_attr(Variable, packsem_listing, Name),
        Next is Next0+1
    ).

variable_name(Variable, Name) :-
    get_attr(Variable, packsem_listing, Name),
    atom(Name).

list_clause(Head, Bodies) :-
    (   Bodies == [[]]
    ->  list_goals("", [Head], ".")
    ;   list_goals("", [Head], " :-"),
        (   Bodies = [Goals]
        ->  list_goals("    ", Goals, ".")
        ;   foldl(list_alternative, Bodies, "    (   ", _),
            format("    ).~n")
        )
    ).

list_alternative(Goals, Start, "    ;   ") :-
    ( Goals == [] -> list_goals(Start, [true], "") ; list_goals(Start, Goals, "") ).

% Fills lines with pieces of text, each of which ends where a line may break.
list_goals(Start, Goals, End) :-
    phrase(sequence(Goals, goal, "", End), [First|Pieces]),
    format("~s~s", [Start, First]),
    string_length(Start, Margin),
    string_length(First, Length),
    Column is Margin+Length,
    ( Margin =:= 0 -> Indent = 9 ; Indent = Margin ),
    foldl(fill(Indent), Pieces, Column, _),
    nl.

fill(Indent, Piece, Column0, Column) :-
    string_length(Piece, Length),
    (   Column0+1+Length =< 78
    ->  format(" ~s", [Piece]),
        Column is Column0+1+Length
    ;   format("~n~*c~s", [Indent, 0'\s, Piece]),
        Column is Indent+Length
    ).

sequence([Term|Terms], Kind, Before, After) -->
    (   { Terms == [] }
    ->  pieces(Kind, Term, Before, After)
    ;   pieces(Kind, Term, Before, ","),
        sequence(Terms, Kind, "", After)
    ).

pieces(Kind, Term, Before, After) -->
    (   { Kind == goal, Term = (Left = Right) }
    ->  { text(Left, 699, Name), format(string(Start), "~s~s = ", [Before, Name]) },
        pieces(value, Right, Start, After)
    ;   { breakable(Term, Opening, Parts, Closing) }
    ->  { string_concat(Before, Opening, Start), string_concat(Closing, After, End) },
        sequence(Parts, argument, Start, End)
    ;   { ( Kind == value -> Priority = 699 ; Priority = 999 ),
          text(Term, Priority, Text),
          format(string(Piece), "~s~s~s", [Before, Text, After])
        },
        [Piece]
    ).

breakable(Term, Opening, Parts, Closing) :-
    compound(Term),
    (   Term = [_|_]
    ->  is_list(Term),
        Opening-Parts-Closing = "["-Term-"]"
    ;   \+ is_dict(Term),
        compound_name_arguments(Term, Name, Parts),
        \+ current_op(_, _, Name),
        Name \== {},
        once(( member(Part, Parts), ( Name == reading ; is_list(Part) ) )),
        format(string(Opening), "~q(", [Name]),
        Closing = ")"
    ).

text(Term, Priority, Text) :-
    term_variables(Term, Named),
    maplist(variable_name, Named, Names),
    copy_term_nat(Term-Named, Copy-Variables),
    maplist(binding, Names, Variables, Bindings),
    (   atom(Term),
        current_op(_, _, Term)
    ->  format(string(Text), "(~q)", [Term])
    ;   format(string(Text), "~W",
               [ Copy,
                 [ quoted(true), priority(Priority), spacing(next_argument),
                   variable_names(Bindings)
                 ]
               ])
    ).

binding(Name, Variable, Name = Variable).
