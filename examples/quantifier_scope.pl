% Two kinds of ambiguity, one after the other: you pick an attachment, and its scopings are
% counted and filtered without being listed. --dot draws the description with both still open.
% usage: swipl examples/quantifier_scope.pl [--dot] [--hosts=WORD,...] [WORD...]

:- use_module(checkout).
:- use_module(library(packsem)).
:- use_module(library(packsem/scope)).
:- use_module(grammars/quantifiers).
:- use_module(udrs/graph).
:- use_module(udrs/names).

:- initialization(main, main).

opt_type(dot, dot, boolean).
opt_type(hosts, hosts, atom).

opt_meta(hosts, 'WORD,...').

opt_help(dot, "Write the description as a Graphviz graph").
opt_help(hosts, "The word that each PP belongs to, with commas between").

main(Arguments) :-
    argv_options(Arguments, Given, Options0),
    (   Given == []
    ->  Words = [ every,man,saw,a,dog, with,a,collar, on,every,hill, near,a,river, in,no,park,
                  in,a,town, on,every,sunday, with,a,telescope, with,a,lens ],
        append(Options0, [hosts('dog,saw,hill,saw,park,saw,saw,telescope')], Options)
    ;   Words = Given,
        Options = Options0
    ),
    (   packed_semantics(sentence(Description, Links), Words, Attachments)
    ->  name_udrs(Description)
    ;   why_no_parse(sentence(_, _), Words),
        halt(1)
    ),
    (   option(dot(true), Options)
    ->  set_stream(current_output, encoding(utf8)),
        write_udrs_graph(Description)
    ;   ( option(hosts(Text), Options) -> atomic_list_concat(Hosts, ',', Text) ; Hosts = [] ),
        attach(Hosts, Links, Attachments),
        resolve(Description)
    ).

% A PP whose host is not given gets the first that fits.
attach(Hosts, Links, Attachments) :-
    show_count("Attachments", Attachments),
    (   foldl(pick_host, Links, Hosts, _),
        once(Attachments)
    ->  forall(member(link(Host, Preposition, Noun), Links),
               format("    ~w ~w ~w~n", [Host, Preposition, Noun]))
    ;   format("None of them has these hosts.~n"),
        halt(1)
    ).

pick_host(link(Host, _, _), [Host|Hosts], Hosts).
pick_host(_, [], []).

resolve(Description) :-
    scope_readings(Description, Formula, All),
    show_count("Scopings", All),
    (   Formula = q(Determiner, Referent, _, _),
        packed_choices(All, Determiner-Referent, Widest),
        forall(member(Word-X-Count, Widest),
               format("    ~w ~w is widest in ~D~n", [Word, X, Count])),
        packed_filter(==(every), Determiner, All, Some)
    ->  show_count("With \"every\" widest", Some)
    ;   Some = All
    ),
    forall(limit(3, Some), format("    ~w~n", [Formula])).

show_count(Title, Readings) :-
    packed_count(Readings, Count),
    format("~w: ~D~n", [Title, Count]).
