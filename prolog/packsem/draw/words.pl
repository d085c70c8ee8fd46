:- module(packsem_draw_words,
          [ word_row/5                  % +Sentence, +Nodes, +MaxWords, -Words, -Links
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(excerpt).
:- use_module(labels).

/** <module> The words below a forest, and the rules that read them */

%!  word_row(+Sentence, +Nodes:list, +MaxWords:positive_integer,
%!           -Words:list(pair), -Links:list(pair)) is det.
%
%   Sentence is sentence(Tokens, Spans). Words has Position-Label, in order, and
%   Links has rule(Id)-Position for each word that the rule of a node reads itself,
%   and gap(Id)-Position for the first and last word of its daughters outside Nodes.
%   In a sentence of more than MaxWords, a run that no node divides is abridged.

word_row(sentence(Tokens, Spans), Nodes, MaxWords, Words, Links) :-
    list_to_assoc(Spans, SpanOf),
    findall(Run,
            ( member(Node, Nodes),
              ( own_run(SpanOf, Node, Run) ; missing_run(SpanOf, Nodes, Node, Run) )
            ),
            Runs),
    compound_name_arguments(Array, tokens, Tokens),
    length(Tokens, Length),
    (   Length =< MaxWords
    ->  numlist(0, Length, Boundaries)
    ;   findall(Place, ( member(_-(From-To), Runs), member(Place, [From, To]) ), Places),
        sort([0, Length|Places], Boundaries)
    ),
    findall(Word, ( nextto(From, To, Boundaries), word(Array, From, To, Word) ), Words),
    findall(Link, ( member(Run, Runs), link(Words, Run, Link) ), Links).

link(Words, Reader-(From-To), Reader-Position) :-
    findall(Place, ( member(Place-_, Words), From =< Place, Place < To ), Places),
    (   Reader = gap(_),
        Places = [First, _|_]
    ->  last(Places, Last),
        member(Position, [First, Last])
    ;   member(Position, Places)
    ).

own_run(SpanOf, Node, rule(Id)-(Start-End)) :-
    Node \= or(_, _),
    arg(1, Node, Id),
    get_assoc(Id, SpanOf, span(From, To)),
    children(Node, Children),
    maplist(span_of(SpanOf), Children, Covered),
    msort([span(From, From), span(To, To)|Covered], Sorted),
    nextto(span(_, Start), span(End, _), Sorted),
    Start < End.

missing_run(SpanOf, Nodes, and(Id, _, Daughters), gap(Id)-(Start-End)) :-
    findall(Span,
            ( member(Child-_, Daughters),
              \+ ( member(Node, Nodes), arg(1, Node, Child) ),
              span_of(SpanOf, Child, Span)
            ),
            Spans),
    Spans = [span(Start, _)|_],
    last(Spans, span(_, End)).

span_of(SpanOf, Id, Span) :-
    get_assoc(Id, SpanOf, Span).

word(Array, From, To, Position-Label) :-
    Last is To-1,
    (   To-From =< 3
    ->  between(From, Last, Position),
        token_label(Array, Position, Label)
    ;   Position = From,
        token_label(Array, From, Start),
        token_label(Array, Last, End),
        Hidden is To-From-2,
        counted(Hidden, word, Count),
        append([Start, [" \u2026 (", Count, ") \u2026 "], End], Label)
    ).

token_label(Array, Position, Label) :-
    Argument is Position+1,
    arg(Argument, Array, Token),
    word_label(Token, 40, Label).
