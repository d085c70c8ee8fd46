name(packsem).
title('Packed semantics from a DCG: all readings of an ambiguous sentence in polynomial time').
version('0.1.0').
keywords([dcg, parsing, semantics, ambiguity, underspecification, 'anti-unification']).
pack_version(2).
