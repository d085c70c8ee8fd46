% Two kinds of ambiguity in one structure: Readings leaves the attachment open, and the
% UDRS the scope. Prints the DRSs, or with --dot the graph of the packed UDRS.
% usage: swipl examples/quantifier_scope.pl [--dot] [WORD...]

:- use_module(checkout).
:- use_module(library(packsem)).
:- use_module(grammars/quantifiers).
:- use_module(udrs/graph).
:- use_module(udrs/names).
:- use_module(udrs/plugging).

:- initialization(main, main).

main(['--dot'|Words]) =>
    packed_udrs(Words, Udrs, _),
    set_stream(current_output, encoding(utf8)),
    write_udrs_graph(Udrs).
main(Words) =>
    packed_udrs(Words, Udrs, Readings),
    forall(call_nth(Readings, Number),
           ( format("Attachment ~d~n", [Number]),
             forall(udrs_drs(Udrs, Drs), format("    ~w~n", [Drs]))
           )).

packed_udrs([], Udrs, Readings) =>
    packed_udrs([every,man,saw,a,man,on,a,hill], Udrs, Readings).
packed_udrs(Words, Udrs, Readings) =>
    (   packed_semantics(sentence(Udrs), Words, Readings)
    ->  name_udrs(Udrs)
    ;   why_no_parse(sentence(_), Words),
        halt(1)
    ).
