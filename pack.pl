name(packsem).
title('Packed semantics from a DCG: all readings of an ambiguous sentence in polynomial time').
version('0.3.0').
keywords([dcg, parsing, semantics, ambiguity, underspecification, 'anti-unification']).
requires(prolog >= '9.0.4').
pack_version(2).
