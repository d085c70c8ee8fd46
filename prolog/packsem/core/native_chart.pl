:- module(packsem_native_chart,
          [ compile_grammar/2,          % +Rules, -Grammar
            classification/2,           % +Grammar, -Nonterminals
            pack_sentence/3,            % +Job, +LimitForQueries, -Outcome
            sentence_forest/3,          % +Job, +StartIsPlain, -Outcome
            has_left_recursion/1,       % +Grammar
            failed_bound/3              % +Grammar, +AtLeast, -Highest
          ]).
:- use_module(native, []).

/** <module> The foreign predicates of the chart parser

They trust the shape of their arguments, which the other modules check.

A _Job_ is parse_job(Grammar, Level, Limit, Tokens, call(Start, Result,
Constrained, Constraints), Settings), as in cpp/parse/parser.h, with the Settings of
parse/options.pl. A Limit of 0 means the default.
Any attempt may have the Outcome `imprecise`, `needs_whole_terms`,
endless(NonTerminal, From, To), endless_goal(Limit) or endless_growth(NonTerminal).
*/

%!  compile_grammar(+Rules:compound, -Grammar:blob) is det.
%
%   Rules is rules(NonTerminals, Rules, Goals), as in cpp/grammar/rules.h. The
%   first and the last list are numbered from 0. Their elements are
%
%     - nonterminal(Name, Arity, IsSilent)
%     - rule(NonTerminal, Head, Steps), where a step is token(Token),
%       call(Term, NonTerminal, IsTail), goal(Variables, Goal, IsTail) or weighs(Score)
%     - goal(Variables, Code, Modes, Traits), with rule(Name, Clause) among the traits
%       for the rule that it is in

%!  classification(+Grammar:blob, -NonTerminals:list(pair)) is det.
%
%   Name-Arguments for each nonterminal. An argument is argument(IsFeature, Grows, AtCall,
%   AtExit, IsWhole). AtCall and AtExit are a goal that looks at it, or `[]`.

%!  pack_sentence(+Job, +LimitForQueries:nonneg, -Outcome) is semidet.
%
%   Outcome is packed('$part'(Result, Constraints), Name, Env, Vars). Result is
%   Variables-Postponed. Unless both lists of goals are `[]`, the first of Vars
%   is a trigger, which every reading binds.

%!  sentence_forest(+Job, +StartIsPlain:boolean, -Outcome) is semidet.
%
%   Outcome is Forest-Spans, with Id-span(From, To) for each node.

%!  has_left_recursion(+Grammar:blob) is semidet.
%
%   Some nonterminal can call itself before a token is read, as far as the rules show.

%!  failed_bound(+Grammar:blob, +AtLeast:nonneg, -Highest:nonneg) is det.
%
%   Raises and reads a number that is kept with Grammar, for by_prolog.pl. That of
%   a left-recursive grammar starts beyond any bound.
