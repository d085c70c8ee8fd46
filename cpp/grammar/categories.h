// Finds the recursive types whose values stay small all the same, as the categories of a categorial
// grammar do.
//
// In c(X) --> c(X/Y), c(Y) the type of X is recursive, but the rule only takes values apart, so all
// of them come from the lexicon. Such a type makes a good feature. A tree does not, since its rule
// t(n(A,B)) --> t(A), t(B) builds ever larger values. Nor does a lambda term, which grows as its
// variables are bound; but the chart tells that from the value itself (Masks::kClosed).
#pragma once

#include "grammar/rules.h"
#include "grammar/types.h"

namespace packsem {

// For each type. `first_argument` has the type of the first argument of each nonterminal, and the
// types are closed.
Vector<bool> find_categories(const Rules& rules, Types& types, Span<const Type> first_argument);

}  // namespace packsem
