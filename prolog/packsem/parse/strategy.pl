:- module(packsem_strategy,
          [ parse_sentence/5            % +Task, +Start, +Tokens, +Options, -Outcome
          ]).
:- use_module(library(error)).
:- use_module('../core/errors').
:- use_module('../core/native').
:- use_module('../goals/chart_goals', []).
:- use_module('../grammar/cache').
:- use_module(options).

/** <module> Parses a sentence at the lowest level that gets it right

The first attempt packs all it can, and is nearly always the only one. If the
parser finds that it knew too little, the next attempt keeps more in the chart,
up to plain tabling. What even that cannot follow is left to phrase/2.

An error or a cycle might lie in a derivation that a packed argument rules out.
So it is doubted: it stands unless a more exact attempt, with little memory,
gets through.
*/

%!  parse_sentence(+Task, +Start, +Tokens:list, +Options:list, -Outcome) is semidet.
%
%   Start is Module:Body. Task is `pack`, `spanned_forest` or `dead_end`, for the
%   foreign predicate that gives Outcome. Body is not bound. Options are those of
%   packed_semantics/4.

parse_sentence(Task, Module:Body, Tokens, Options, Outcome) :-
    parse_settings(Options, Settings),
    (   is_list(Tokens),
        ground(Tokens),
        nonvar(Body)
    ->  true
    ;   must_be(nonvar, Body),
        must_be(list, Tokens),
        instantiation_error(Tokens)
    ),
    must_be_acyclic(Tokens),
    (   \+ current_prolog_flag(occurs_check, false)
    ->  Stage = prolog-4
    ;   first_stage(Task, Stage)
    ),
    (   skipping_all_cycles(Settings, Skipping)
    ->  catch(parse_from(Stage, job(Task, Module, Body, Tokens, Settings), Outcome),
              error(resource_error(endless_ambiguity(_, _, _)), _),
              parse_from(Stage, job(Task, Module, Body, Tokens, Skipping), Outcome))
    ;   parse_from(Stage, job(Task, Module, Body, Tokens, Settings), Outcome)
    ).

first_stage(pack, postponing-0).
first_stage(spanned_forest, eager-0).
first_stage(dead_end, eager-1).         % features are passed down, and narrow what is expected

parse_from(Stage, Job, Outcome) :-
    arg(5, Job, settings(Limit, _, _)),
    attempt(Stage, Job, Limit, Result),
    (   next_stage(Result, Stage, Job, Next)
    ->  parse_from(Next, Job, Outcome)
    ;   doubt(Result, Levels)
    ->  Stage = Variant-Level,
        ( Variant == prolog -> raise(Result) ; confirm(Levels, Level, Result, Job, Outcome) )
    ;   Outcome = Result
    ).

next_stage(needs_prolog, _, _, prolog-4).
next_stage(must_not_postpone, postponing-_, _, eager-0).
next_stage(must_not_postpone, postponing_dif-_, _, eager-4).
next_stage(imprecise, Variant-Level, _, Next) :-
    (   Level < 4
    ->  Higher is Level+1,
        Next = Variant-Higher
    ;   Next = prolog-4
    ).
next_stage(needs_whole_terms, Variant-_, job(Task, _, _, _, _), Next) :-
    (   Task == pack,
        Variant \== postponing_dif
    ->  Next = postponing_dif-0
    ;   Next = eager-4
    ).

doubt(endless(_, _, _), [1, 3, 4]).
doubt(goal_error(_), [1, 4]).
doubt(endless_goal(_), [4]).
doubt(endless_growth(_), []).

confirm([], _, Doubted, _, _) :-
    raise(Doubted).
confirm([Level|Levels], Tried, Doubted, Job, Outcome) :-
    (   Level =< Tried
    ->  Result = imprecise
    ;   arg(5, Job, settings(Limit0, _, _)),
        doubting_limit(Level, Limit0, Limit),
        catch(attempt(eager-Level, Job, Limit, Result),
              error(resource_error(packsem_memory), _),
              Result = imprecise)
    ),
    (   next_stage(Result, eager-Level, Job, _)
    ->  confirm(Levels, Tried, Doubted, Job, Outcome)
    ;   memberchk(Result, [endless_goal(_), endless_growth(_)])
    ->  confirm(Levels, Tried, Doubted, Job, Outcome)
    ;   doubt(Result, _)
    ->  confirm(Levels, Tried, Result, Job, Outcome)
    ;   Outcome = Result
    ).

% Level 1 is still polynomial.
doubting_limit(1, Limit, Limit) :-
    !.
doubting_limit(_, Limit0, Limit) :-
    ( Limit0 > 0 -> Given = Limit0 ; current_prolog_flag(packsem_memory_limit, Given) ),
    Limit is max(1, min(Given, 32*1024*1024)).

raise(endless(NonTerminal, From, To)) :-
    endless_ambiguity(NonTerminal, From, To).
raise(endless_goal(Limit)) :-
    endless_goal(Limit).
raise(endless_growth(NonTerminal)) :-
    endless_growth(NonTerminal).
raise(goal_error(Error)) :-
    throw(Error).

attempt(Stage, Job, Limit, Result) :-
    catch(run(Stage, Job, Limit, Result), packsem_outcome(Thrown), Result = Thrown).

run(Variant-Level, job(Task, Module, Body, Tokens, Settings), Limit, Result) :-
    term_variables(Body, Variables0),
    copy_term(Body-Variables0, Copy-Variables, Constraints),
    term_variables(Constraints, Constrained),
    Settings = settings(QueryLimit, _, Margin),
    (   Margin \== none,
        Constraints \== []
    ->  Parsed = (Copy, {\+ \+ maplist(call, Constraints)})    % the best must satisfy them
    ;   Parsed = Copy
    ),
    compiled_grammar(Module, Parsed, Variant, Grammar, entry(_, Start, Postponed, IsPlain)),
    ( Task == pack -> Wanted = Variables-Postponed ; Wanted = Copy ),
    Job = parse_job(Grammar, Level, Limit, Tokens, call(Start, Wanted, Constrained, Constraints),
                    Settings),
    (   Margin \== none,
        Postponed \== []
    ->  throw(packsem_outcome(must_not_postpone))
    ;   true
    ),
    catch(run_task(Task, Job, QueryLimit, IsPlain, Copy, Result0),
          packsem_outcome(imprecise),
          Result0 = imprecise),
    (   Result0 == imprecise,
        Postponed \== []
    ->  Result = must_not_postpone
    ;   Result = Result0
    ).

run_task(pack, Job, QueryLimit, _, _, Result) :-
    pack_sentence(Job, QueryLimit, Result).
run_task(spanned_forest, Job, _, IsPlain, Body, Result) :-
    (   IsPlain == true,
        is_most_general_term(Body)
    ->  sentence_forest(Job, true, Result)
    ;   sentence_forest(Job, false, Result)
    ).
run_task(dead_end, Job, _, _, _, Result) :-
    sentence_dead_end(Job, Result).
