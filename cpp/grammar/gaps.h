// Rewrites the rules that search a text, so that the chart and the forest stay linear.
//
// A gap is a right-recursive nonterminal that reads any tokens, such as skip --> [] | [_], skip. In
//
//     s(X) --> a(X), skip, b(X), skip.
//
// every skip can end at every later position, which makes a quadratic number of phrases. So a gap
// inside a rule becomes a left-recursive loop over the beginning of that rule, which has one phrase
// for each position:
//
//     s(X) --> loop(X), last_of_skip, b(X), skip_at_end.
//     loop(X) --> a(X).
//     loop(X) --> loop(X), more_of_skip.
//
// A gap at the end of a rule gets a copy of its own, which lookahead then ends only where the rule
// can end. The readings and their order stay the same, but the phrases are no longer the user's.
#pragma once

#include <optional>

#include "grammar/rules.h"

namespace packsem {

// Nothing if no rule has a gap. The result points into `rules`.
std::optional<Rules> with_gaps_as_loops(const Rules& rules);

}  // namespace packsem
