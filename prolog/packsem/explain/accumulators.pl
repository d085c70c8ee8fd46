:- module(packsem_accumulators,
          [ call_graph/2,               % +Rules, -Graph
            accumulator_above/4         % +Graph, +Goal, :IsDemanded, -Argument
          ]).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../core/terms').

/** <module> Finds the arguments that a recursion changes on its way down

In `acts(Seen) --> act(A), acts([A|Seen])` each value of Seen makes another call. That is harmless
until a goal inside the recursion inspects it, since the calls can then no longer share their work.

Rules, nonterminals and goals are those of compile_grammar/2. An _argument_ is
NonTerminal-Position.
*/

:- meta_predicate accumulator_above(+, +, 1, -).

%!  call_graph(+Rules:list, -Graph) is det.
%
%   Graph has the callers of each nonterminal and goal, and Argument-Caller for each argument that
%   a rule of Caller changes.

call_graph(Rules, graph(Callers, Changes)) :-
    findall(Callee-Caller,
            ( member(rule(Caller, _, Steps, _), Rules),
              member(Step, Steps),
              callee(Step, Callee)
            ),
            Edges),
    sort(Edges, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, Callers),
    findall(Change, ( member(Rule, Rules), change(Rule, Change) ), Repeated),
    sort(Repeated, Changes).

callee(call(_, NonTerminal, _), NonTerminal).
callee(goal(_, Number, _), goal(Number)).

% The rule passes down something that it has got from an earlier step, or a part of its head that it
% has wrapped deeper. In `pair(K-V) --> value(string(K))`, nothing grows.
change(rule(Caller, Head, Steps, _), (Callee-Position)-Caller) :-
    append(Earlier, [call(Call, Callee, _)|_], Steps),
    compound(Call),
    arg(Position, Call, Term),
    \+ \+ (   var(Term)
          ->  \+ occurs_in(Head, Term),
              member(Step, Earlier),
              Step \= token(_),
              occurs_in(Step, Term)
          ;   variable_depth(Term, Variable, Depth),
              (   occurs_in(Earlier, Variable)
              ;   variable_depth(Head, Same, InHead),   % one more, for the head's own functor
                  Same == Variable,
                  InHead =< Depth
              )
          ).

variable_depth(Term, Variable, Depth) :-
    (   var(Term)
    ->  Variable-Depth = Term-0
    ;   compound(Term),
        arg(_, Term, Part),
        variable_depth(Part, Variable, Below),
        Depth is Below+1
    ).

%!  accumulator_above(+Graph, +Goal:nonneg, :IsDemanded, -Argument:pair) is semidet.
%
%   Goal is called from inside a recursion that changes Argument, for which IsDemanded holds.

accumulator_above(graph(Callers, Changes), Goal, IsDemanded, Argument) :-
    member(Argument-Caller, Changes),
    call(IsDemanded, Argument),
    Argument = Callee-_,
    leads_to(Callers, Callee, Caller),
    leads_to(Callers, Callee, goal(Goal)),
    !.

leads_to(Callers, From, To) :-
    empty_assoc(Seen),
    is_above([To], Callers, Seen, From).

is_above([Next|Open], Callers, Seen0, Wanted) :-
    (   Next == Wanted
    ->  true
    ;   \+ get_assoc(Next, Seen0, _),
        get_assoc(Next, Callers, Above)
    ->  put_assoc(Next, Seen0, true, Seen),
        append(Above, Open, More),
        is_above(More, Callers, Seen, Wanted)
    ;   is_above(Open, Callers, Seen0, Wanted)
    ).
