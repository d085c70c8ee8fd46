:- module(packsem_draw,
          [ draw_forest/2,              % :Source, +Output
            draw_forest/3,              % :Source, +Output, +Options
            draw_packed/3,              % @Term, +Readings, +Output
            draw_packed/4               % @Term, +Readings, +Output, +Options
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(option)).
:- use_module(core/errors).
:- use_module(core/forest_check).
:- use_module(core/tracing).
:- use_module(draw/forest_dot).
:- use_module(draw/forest_shapes).
:- use_module(draw/output).
:- use_module(draw/packed_dot).
:- use_module(parse/strategy).
:- use_module(query/measures).
:- use_module(query/readings).

/** <module> Pictures of forests and packed results

    ?- draw_forest(phrase(sum(_), [1,+,2,+,3]), 'forest.svg').
    ?- packed_semantics(sum(Tree), [1,+,2,+,3], Readings),
       draw_packed(Tree, Readings, 'packed.png').

An _Output_ is one of

  - a file name that ends in `.dot` or `.gv`, for Graphviz's DOT language;
  - a file name that ends in `.svg`, `.png` or `.pdf`, which needs Graphviz's `dot`
    on the `PATH`;
  - string(-Dot) or stream(+Stream), for DOT.

A file is replaced only by a complete picture. These errors leave it as it was:

  - domain_error(drawing_file, File) for any other extension;
  - existence_error(program, dot) if Graphviz is needed and missing;
  - process_error(dot, Status) if it fails, with its message as the context.
*/

:- meta_predicate
    draw_forest(:, +),
    draw_forest(:, +, +).

:- predicate_options(draw_forest/3, 3,
                     [ labels(oneof([category, semantics])), max_nodes(positive_integer),
                       cycles(oneof([error, skip])), max_length(nonneg)
                     ]).
:- predicate_options(draw_packed/4, 4,
                     [ max_rows(positive_integer), max_choices(positive_integer),
                       weighted(boolean)
                     ]).

%!  draw_forest(:Source, +Output) is semidet.
%!  draw_forest(:Source, +Output, +Options:list) is semidet.
%
%   Draws a forest, with each OR-node as a box around its alternatives. Source is
%
%     - phrase(NonTerminal, Tokens)
%       The forest of parse_forest/3, with Tokens along the bottom. Fails if there
%       is no reading. A lattice or a partial list has no one row of words, so its leaves
%       are there instead.
%     - forest(RootId, Nodes)
%       A forest as forest_semantics/3 takes it. It has no words, so its leaves
%       are along the bottom, and show their semantics.
%
%   Options are
%
%     - labels(+Kind)
%       Nodes show the name of their semantics (`category`, the default), or the
%       term itself (`semantics`).
%     - max_nodes(+Count)
%       A forest with more nodes is cut down, and says so. The default is 150.
%     - cycles(+Treatment)
%     - max_length(+N)
%       As for packed_semantics/4, if Source is a phrase.
%
%   @error existence_error or permission_error with the Id of a node that is missing
%          or repeated.

draw_forest(Source, Output) :-
    draw_forest(Source, Output, []).

draw_forest(Source, Output, Options) :-
    must_be_options(Options),
    checked_option(labels, oneof([category, semantics]), category, Options, Labels),
    checked_option(max_nodes, positive_integer, 150, Options, MaxNodes),
    include(is_parsers_option, Options, Passed),
    checked_output(Output, Target),
    strip_module(Source, Module, Plain),
    source_forest(Plain, Module, Passed, Forest, Sentence),
    forest_shapes(Forest, Sentence, Labels, MaxNodes, Shapes),
    forest_dot(Shapes, Dot),
    deliver(Target, Dot).

is_parsers_option(cycles(_)) => true.
is_parsers_option(max_length(_)) => true.
is_parsers_option(_) => fail.

source_forest(Source, Context, Options, Forest, Sentence) :-
    (   var(Source)
    ->  instantiation_error(Source)
    ;   Source = phrase(NonTerminal, Tokens)
    ->  strip_module(Context:NonTerminal, Module, Body),
        parse_sentence(spanned_forest, Module:Body, Tokens, Options, Found),
        Found = Forest-Spans,
        ( is_list(Tokens) -> Sentence = sentence(Tokens, Spans) ; Sentence = lattice )
    ;   must_be_forest(Source),
        Forest = Source,
        Sentence = none
    ).

%!  draw_packed(@Term, +Readings, +Output) is det.
%!  draw_packed(@Term, +Readings, +Output, +Options:list) is det.
%
%   Draws Term, the conjunctive part of a packed result. Each variable that Readings
%   decides is marked, and leads to its values and the number of readings for each.
%   If it has too many values to count them all, a few are shown as examples.
%   A list that does not line up is shown as its facts, those of packed_facts/3.
%
%     - max_rows(+Count)
%       Term is cut off after this many rows, and says so. The default is 40.
%     - max_choices(+Count)
%       Only so many values of a variable are shown, the most frequent first. The
%       default is 6.
%     - weighted(+Boolean)
%       If `true`, probabilities are shown in place of numbers of readings.
%
%   @error domain_error(acyclic_term, _) for a cyclic term.

draw_packed(Term, Readings, Output) :-
    draw_packed(Term, Readings, Output, []).

draw_packed(Term, Readings0, Output, Options) :-
    must_be_options(Options),
    checked_option(max_rows, positive_integer, 40, Options, MaxRows),
    checked_option(max_choices, positive_integer, 6, Options, MaxChoices),
    measure_option(Options, Measure),
    checked_output(Output, Target),
    must_be(acyclic, Term),
    checked_readings(Readings0, Readings),
    packed_dot(Measure, Term, Readings, MaxRows, MaxChoices, Dot),
    deliver(Target, Dot).

checked_option(Name, Type, Default, Options, Value) :-
    Option =.. [Name, Value],
    option(Option, Options, Default),
    must_be(Type, Value).
