:- module(packsem_watched_input,
          [ prolog_failure/3            % +Start, +Tokens, -Failure
          ]).
:- use_module(library(lists)).

/** <module> How far Prolog reads a sentence, for a grammar that only Prolog can run

phrase/2 gets the tokens as a lazy list: an attributed variable that notes what it is unified with,
and then yields one token and another such variable. Prolog does not say whether it is inside a
negation, so what is read there counts too.
*/

%!  prolog_failure(+Start, +Tokens:list, -Failure) is det.
%
%   Failure is as for the task `failure`, and never exact. An error ends the search, since a goal
%   may need a complete list.

prolog_failure(Start, Tokens, failure(Position, next(Asked, false))) :-
    Notes = notes(0, []),
    catch(forall(( watch(List, 0, Tokens, Notes), phrase(Start, List) ), true), error(_, _), true),
    Notes = notes(Position, Asked).

watch(List, Position, Tokens, Notes) :-
    put_attr(List, packsem_watched_input, at(Position, Tokens, Notes)).

attr_unify_hook(at(Position, Tokens, Notes), List) :-
    (   get_attr(List, packsem_watched_input, at(Other, _, _))
    ->  Other == Position
    ;   var(List)
    ->  watch(List, Position, Tokens, Notes)
    ;   note(Position, List, Notes),
        (   Tokens = [Token|Later]
        ->  Next is Position+1,
            watch(Rest, Next, Later, Notes),
            List = [Token|Rest]
        ;   List == []
        )
    ).

note(Position, List, Notes) :-
    Notes = notes(Furthest, Known),
    (   Position >= Furthest,
        asked(List, Asked),
        ( Position > Furthest -> Kept = [] ; Kept = Known ),
        \+ ( member(Old, Kept), Old =@= Asked )
    ->  nb_setarg(1, Notes, Position),
        nb_setarg(2, Notes, [Asked|Kept])
    ;   true
    ).

asked([], end_of_input).
asked(List, token(Token, Reader)) :-
    List = [Wanted|_],
    copy_term_nat(Wanted, Token),
    prolog_current_frame(Frame),
    ( var(Token), reader(Frame, List, Found) -> Reader = Found ; Reader = [] ).

% The nonterminal whose unification woke the hook, if it was called with this List.
reader(Frame, List, Name//Own) :-
    woken_by(Frame, Unifier),
    prolog_frame_attribute(Unifier, goal, Qualified),
    strip_module(Qualified, _, Goal),
    Goal =.. [Name|Arguments],
    once(append(Before, [Given, _], Arguments)),
    same_term(Given, List),
    length(Before, Own).

woken_by(Frame, Unifier) :-
    prolog_frame_attribute(Frame, parent, Parent),
    prolog_frame_attribute(Frame, predicate_indicator, Indicator),
    ( strip_module(Indicator, _, '$wakeup'/1) -> Unifier = Parent ; woken_by(Parent, Unifier) ).
