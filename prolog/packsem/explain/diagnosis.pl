:- module(packsem_diagnosis,
          [ diagnosis/3,                % +Start, +Tokens, -Diagnosis
            print_diagnosis/1           % +Diagnosis
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../core/terms').
:- use_module('../grammar/cache').
:- use_module('../parse/strategy').

/** <module> Tells the grammar writer why a sentence has no parse */

%!  diagnosis(+Start, +Tokens:list, -Diagnosis) is det.
%
%   See why_no_parse/3.

diagnosis(Start, Tokens, no_parse(Read, Found, Expected, Unknown)) :-
    parse_sentence(dead_end, Start, Tokens, [], dead_end(Read, Words, Names, CouldEnd)),
    length(Before, Read),
    append(Before, After, Tokens),
    ( After = [Token|_] -> Found = [Token] ; Found = end_of_input ),
    findall(Name, ( member(Name, Names), Name \= part_of(_) ), NonTerminals),
    findall([Word], member(Word, Words), Terminals),
    ( CouldEnd == 1 -> End = [end_of_input] ; End = [] ),
    maplist(sort, [NonTerminals, Terminals, End], Sorted),
    append(Sorted, Expected),
    unknown_tokens(Start, After, Unknown).

unknown_tokens(Start, Tokens, Unknown) :-
    (   catch(grammar_source(Start, eager, _, grammar(rules(_, Rules, GoalList), _, _)),
              packsem_outcome(needs_prolog),
              fail)
    ->  compound_name_arguments(Goals, goals, GoalList),
        list_to_set(Tokens, Distinct),
        exclude(is_known(Rules, Goals), Distinct, Unknown)
    ;   Unknown = []
    ).

is_known(Rules, Goals, Token) :-
    \+ \+ ( member(rule(_, _, Steps), Rules),
            append(_, [Step|Later], Steps),
            reads(Step, Later, Goals, Token)
          ).

reads(token(Terminal), Later, Goals, Token) :-
    tests_on(Later, Terminal, Tests),
    Terminal = Token,
    maplist(may_succeed(Goals), Tests).
reads(goal(Values, Number, _), _, Goals, Token) :-
    goal_code(Goals, Number, Values, reading(Goal, Input, Left)),
    (   Goal = _:phrase_in_lexicon(_, Entry, Words, _, _)
    ->  call(Entry),
        memberchk(Token, Words)
    ;   Input = [Token],
        catch(Goal, error(_, _), fail),
        Left == []
    ).

% The goals that look at Term, or at what earlier ones made of it.
tests_on([], _, []).
tests_on([Step|Steps], Term, Tests) :-
    (   Step = goal(Values, _, _),
        term_variables(Values, Variables),
        member(Variable, Variables),
        occurs_in(Term, Variable)
    ->  Tests = [Step|More],
        tests_on(Steps, Term-Values, More)
    ;   tests_on(Steps, Term, Tests)
    ).

% A goal that lacks its other inputs cannot speak against the token.
may_succeed(Goals, goal(Values, Number, _)) :-
    (   goal_code(Goals, Number, Values, goal(Goal))
    ->  catch(Goal, error(_, _), true)
    ;   true
    ).

goal_code(Goals, Number, Values, Code) :-
    Index is Number+1,
    arg(Index, Goals, Goal),
    copy_term(Goal, goal(Values, Code, _, _)).

%!  print_diagnosis(+Diagnosis) is det.

print_diagnosis(no_parse(Read, Found, Expected, Unknown)) :-
    (   Found == end_of_input,
        memberchk(end_of_input, Expected)
    ->  format("The rules cover all ~d tokens, but their arguments clash.~n", [Read])
    ;   format("No rule gets further than position ~d, before ~q.~n", [Read, Found]),
        (   memberchk(Found, Expected)
        ->  format("A rule has this token, but its features clash with what came before.~n")
        ;   true
        ),
        print_list('Expected', Expected)
    ),
    print_list('Unknown tokens', Unknown).

print_list(_, []) :-
    !.
print_list(Title, Items) :-
    length(Items, Count),
    ShownCount is min(Count, 20),
    length(Shown, ShownCount),
    append(Shown, _, Items),
    maplist(term_to_atom, Shown, Texts),
    atomic_list_concat(Texts, ', ', Line),
    (   Count > ShownCount
    ->  format("~w: ~w, and ~d more.~n", [Title, Line, Count-ShownCount])
    ;   format("~w: ~w.~n", [Title, Line])
    ).
