:- module(random_grammar_trials,
          [ with_grammar/3,             % +Grammar, -Module, :Goal
            method_trials/4,            % +Grammar, +Methods, :Check, -Agreed
            grammar_trial/5,            % +Grammar, +Name, +Method, :Goal, -Result
            counting_packers/2,         % :Pack, -Readings
            mentions/2                  % @Term, +Names
          ]).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(packsem), []).
:- use_module(programs).
:- use_module(trials).
:- use_module('../support/checks', [with_flag/3]).

/** <module> Trials on a grammar of grammars.pl, and the limits that they may meet */

:- meta_predicate
    with_grammar(+, -, 0),
    method_trials(+, +, 1, -),
    grammar_trial(+, +, +, 0, -),
    counting_packers(1, -).

%!  with_grammar(+Grammar, -Module:atom, :Goal) is semidet.
%
%   Runs Goal once while Grammar is loaded into Module, for the library to parse with. Calls inside
%   Goal with the same Grammar get the same Module, and so share what the library has compiled.

with_grammar(Grammar, Module, Goal) :-
    (   nb_current(random_grammar, Loaded-Known),
        Loaded =@= Grammar
    ->  Module = Known,
        once(Goal)
    ;   Noted = ( b_setval(random_grammar, Grammar-Module), Goal, b_setval(random_grammar, none) ),
        catch(with_program([], Grammar.loading, Grammar.program, Module, Noted),
              unfit_for_optimising,
              with_program([], file, Grammar.program, Module, Noted))
    ).

%!  method_trials(+Grammar, +Methods:list, :Check, -Agreed:list) is det.
%
%   Makes a trial of call(Check, Method) for each of Methods, and then for `default`.

method_trials(Grammar, Methods, Check, Agreed) :-
    findall(Method-Result,
            ( member(Method, Methods),
              grammar_trial(Grammar, Method, Method, call(Check, Method), Result)
            ),
            Results),
    % Where every method runs out of a little memory, the default route would take seconds to run
    % out of all.
    (   Grammar.may_be_refused == true,
        memberchk(_-refused, Results),
        \+ memberchk(_-agreed, Results)
    ->  Limits = limited
    ;   Limits = default
    ),
    grammar_trial(Grammar, default, Limits, call(Check, default), Default),
    findall(Method, member(Method-agreed, [default-Default|Results]), Agreed).

%!  grammar_trial(+Grammar, +Name, +Method, :Goal, -Result) is det.
%
%   As trial/3. Goal runs at the default settings if Method is `default` or Prolog, and otherwise
%   with a small memory budget, which makes a refusal quick.

grammar_trial(Grammar, Name, Method, Goal, Result) :-
    Checked = catch(Goal, error(Formal, Context), refuse(Grammar, Method, Formal, Context)),
    (   memberchk(Method, [default, prolog(_)])
    ->  trial(Name, Checked, Result)
    ;   with_flag(packsem_memory_limit, 16_000_000, trial(Name, Checked, Result))
    ).

% The chart may run an endless goal in a derivation that Prolog never reaches. It then passes the
% sentence on, which the trial `engines` checks.
refuse(Grammar, Method, Formal, Context) :-
    (   is_documented_limit(Formal, Grammar)
    ->  throw(refused)
    ;   Formal == resource_error(packsem_memory),       % of the small budget
        Method = interpreter(_)
    ->  throw(refused)
    ;   Method = chart(_, _),
        Grammar.guarded == false,
        memberchk(Formal, [resource_error(stack), resource_error(packsem_memory)])
    ->  throw(packsem_passes(error(Formal)))
    ;   throw(error(Formal, Context))
    ).

% A left recursion that Prolog has to run, or whose arguments grow while tokens may be pushed back.
is_documented_limit(resource_error(What), Grammar) :-
    Grammar.may_be_refused == true,
    What \= endless_ambiguity(_, _, _).
is_documented_limit(representation_error(constraints_in_forest), Grammar) :-
    mentions(Grammar.start-Grammar.program, [dif, freeze]).

%!  counting_packers(:Pack, -Readings) is nondet.
%
%   As call(Pack, Readings), and notes each packer that took a node.

counting_packers(Pack, Readings) :-
    packsem_native:work_done(Before),
    call(Pack, Readings),
    packsem_native:work_done(After),
    forall(( member(Place-Packer, [3-general, 4-direct, 5-flat]),
             arg(Place, Before, Nodes),
             \+ arg(Place, After, Nodes)
           ),
           note_reached(packer(Packer))).

%!  mentions(@Term, +Names:list(atom)) is semidet.
%
%   Term has a compound with one of Names.

mentions(Term, Names) :-
    sub_term(Part, Term),
    compound(Part),
    compound_name_arity(Part, Name, _),
    memberchk(Name, Names),
    !.
