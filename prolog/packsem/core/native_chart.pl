:- module(packsem_native_chart,
          [ compile_grammar/2,          % +Rules, -Grammar
            classification/2,           % +Grammar, -Nonterminals
            phrase_masks/2,             % +Grammar, -Nonterminals
            pack_sentence/2,            % +Job, -Outcome
            chart_solution/3,           % +Job, +Skip, -Outcome
            sentence_forest/3,          % +Job, +StartIsPlain, -Outcome
            sentence_derivations/2,     % +Job, -Outcome
            tokens_after_prefix/3       % +Job, +HasSideEffects, -Outcome
          ]).
:- use_module(native, []).

/** <module> The foreign predicates of the chart parser

They trust the shape of their arguments, which the other modules check.

A _Job_ is parse_job(Grammar, Level, Input, Call, Settings). Input is a ground list or an automaton
whose arcs share no variables, and Settings are those of parse/options.pl. Call is call(Start,
Result, Constrained, Constraints, Rest, Path), as in cpp/parse/job.h, where Rest is `[]` or
rest(List), and Path is `[]` or tokens(List).

A predicate that takes a Job fails if there is no reading. Its Outcome may be gives_up(Why):

  | Why | Meaning |
  |---|---|
  | inspects(Goal) | Goal needs a packed term, or the rest of a lattice |
  | `constraints` | they cannot be followed at this Level |
  | `unfit_for_cky` | the Settings ask for the CKY table |
  | endless(NonTerminal, From, To) | a phrase contains itself |
  | endless_growth(NonTerminal) | a left recursion makes ever new calls |
  | many_solutions(Goal, Limit) | memory ran out on the solutions of Goal |
  | many_keys(NonTerminal, Goal, Limit) | memory ran out on arguments, which Goal inspects |

A Goal is goal(Name, rule(NonTerminal, Clause)), with `[]` for whatever is not known.
*/

%!  compile_grammar(+Rules:compound, -Grammar:blob) is det.
%
%   Rules is rules(NonTerminals, Rules, Goals), as in cpp/grammar/rules.h. The
%   first and the last list are numbered from 0. Their elements are
%
%     - nonterminal(Name, Arity, IsSilent)
%     - rule(NonTerminal, Head, Steps, Source), in Prolog's order, where Source is ground. A step is
%       token(Token), push(Token), call(Term, NonTerminal, IsTail), goal(Variables, Goal, IsTail)
%       or weighs(Score).
%     - goal(Variables, Code, Modes, Traits), with rule(Name, Clause) among the traits
%       for the rule that it is in, and shows(Name)

%!  classification(+Grammar:blob, -NonTerminals:list(pair)) is det.
%
%   Name-Arguments for each nonterminal. An argument is argument(IsFeature, Grows, AtCall,
%   AtExit, IsWhole). AtCall and AtExit are a goal that looks at it, or `[]`.

%!  phrase_masks(+Grammar:blob, -NonTerminals:list(pair)) is det.
%
%   Name-Masks for each nonterminal, with the part of each argument that tells its phrases apart.
%   A mask is `nothing`, `all`, `closed` for a category, which counts unless a part of it is
%   unbound, or symbol(Other, Cases) for the top symbol. Cases has
%   Name/Arity-Masks for some functors, and Other is the mask for the arguments of the rest.

%!  pack_sentence(+Job, -Outcome) is semidet.
%
%   Outcome is packed('$part'(Result, Constraints), Name, Env, Vars). Result is
%   Variables-Postponed. Unless both lists of goals are `[]`, the first of Vars
%   is a trigger, which every reading binds.

%!  chart_solution(+Job, +Skip:nonneg, -Outcome) is nondet.
%
%   Outcome is solution('$part'(Result, Constraints), Score) for each reading in Prolog's order,
%   but for the first Skip.

%!  sentence_forest(+Job, +StartIsPlain:boolean, -Outcome) is semidet.
%
%   Outcome is Forest-Spans, with Id-span(From, To) for each node.

%!  sentence_derivations(+Job, -Outcome) is semidet.
%
%   Outcome is derivations(Root, Nodes), with the nodes that are part of a reading, numbered from 1
%   with children first. Each is or(Id, Ids) or node(Id, What, From, To, Ids). What is `start`,
%   rule(NonTerminal, Source), `beginning` for the first steps of its mother's rule,
%   solution(Name, Number) of a goal, or `token`.

%!  tokens_after_prefix(+Job, +HasSideEffects:boolean, -Outcome) is det.
%
%   The Input is a list from open_prefix/2. Outcome is next(List, IsExact, Furthest), as in
%   cpp/parse/prefixes.h. List has token(Token, Reader) and `end_of_input`.
