:- module(attachments,
          [ packed_hosts/4              % +N, -Udrs, -Hosts, -Readings
          ]).
:- reexport('../../../examples/grammars/pp_attachment').
:- use_module(library(apply)).
:- use_module(library(packsem)).

/** <module> The paper's sentence, ready for questions */

%!  packed_hosts(+N:nonneg, -Udrs:list, -Hosts:list, -Readings) is det.
%
%   Hosts say where each of N phrases attaches: to the event e, the man x(2), or a
%   hill from x(3) on.

packed_hosts(N, Udrs, Hosts, Readings) :-
    pp_sentence(N, Words),
    packed_semantics(s([e|_], Udrs, []), Words, Readings),
    foldl(name_referent, Udrs, 1, _),
    convlist(host, Udrs, Hosts).

name_referent(Item, I, Next) :-
    (   Item = _:Referent,
        var(Referent)
    ->  Referent = x(I),
        Next is I+1
    ;   Next = I
    ).

host(_:on(Host,_), Host).
