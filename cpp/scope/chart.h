// All pluggings of a scope description, as a forest: the chart of Alexander Koller and Stefan
// Thater, "The Evolution of Dominance Constraint Solvers", ACL Workshop on Software 2005.
//
// A node is a set of fragments that fill one hole. It splits into a free fragment, which can be
// on top, and the connected parts that are left, each of which goes under one hole of it. In a
// hypernormally connected description the constraints say which, and every split leads to a
// reading. In any other, all ways to deal the parts out are tried, and dead ends are dropped.
//
// Takes time linear in the fragments for each split. There can be exponentially many sets, but
// far fewer than readings. Calls on different heaps are thread-safe.
#pragma once

#include "forest/forest.h"
#include "scope/description.h"
#include "term/ground_store.h"

namespace packsem {

// The semantics of a node is a formula. If the fragments have variables other than holes, `shared`
// must hold them, and the semantics is the tuple of a formula and `shared`; if not, it is nothing.
// The forest is empty if there is no reading.
Forest pluggings(Span<const Fragment> fragments, Term shared, Heap& heap, GroundStore& store);

}  // namespace packsem
