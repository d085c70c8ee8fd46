% The experiment of Doerre (1997): one packed UDRS for all attachments of the PPs.
% usage: swipl examples/pp_attachment.pl [WORD...]

:- use_module(checkout).
:- use_module(library(packsem)).
:- use_module(grammars/pp_attachment).
:- use_module(udrs/names).

:- initialization(main, main).

main([]) =>
    pp_sentence(2, Words),
    show(Words),
    time_sentence(16).
main(Arguments) =>
    atomic_list_concat(Arguments, ' ', Text),
    downcase_atom(Text, Lower),
    split_string(Lower, " ", " .", Strings),
    maplist(atom_string, Words, Strings),
    show(Words).

sentence(Udrs) --> s([_,_,top,top], Udrs, []).

show(Words) :-
    (   packed_semantics(sentence(Udrs), Words, Readings)
    ->  name_udrs(Udrs),
        atomic_list_concat(Words, ' ', Text),
        format("What all readings of \"~w\" share:~n", [Text]),
        show_shared(Udrs),
        show_readings(Udrs, Readings)
    ;   why_no_parse(sentence(_), Words),
        halt(1)
    ).

show_shared(Udrs) :-
    \+ \+ ( numbervars(Udrs, 0, _),
            forall(member(Constraint, Udrs), format("    ~p~n", [Constraint]))
          ).

show_readings(Udrs, Readings) :-
    term_variables(Udrs, Open),
    copy_term(Open, Names),
    numbervars(Names, 0, _),
    packed_count(Readings, Count),
    format("Readings: ~D~n", [Count]),
    forall(( Open \== [], limit(20, Readings) ), show_bindings(Names, Open)),
    ( Count > 20 -> format("    and ~D more~n", [Count-20]) ; true ).

show_bindings(Names, Values) :-
    maplist(binding_text, Names, Values, Texts),
    atomic_list_concat(Texts, ', ', Line),
    format("    ~w~n", [Line]).

binding_text(Name, Value, Text) :-
    format(string(Text), "~p = ~p", [Name, Value]).

time_sentence(PPs) :-
    pp_sentence(PPs, Words),
    call_time(packed_semantics(sentence(_), Words, Readings), Time),
    packed_count(Readings, Count),
    get_dict(wall, Time, Seconds),
    format("With ~d PPs: ~D readings, packed in ~1f ms~n", [PPs, Count, Seconds*1000]).
