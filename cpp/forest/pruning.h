// Drops the choices that are in no tree within a margin of the best one, by their weights alone.
// Linear in the forest.
#pragma once

#include <algorithm>
#include <cmath>

#include "forest/forest.h"

namespace packsem {

// What it costs to take `other` in place of `best`. Counting losses from the top, rather than
// adding outside weights, never loses the best tree to rounding.
inline Weight loss(Weight best, Weight other) { return best == other ? 0 : best - other; }

// How much a reading may lose against the best. Equal sums of floats can differ in their last bits.
inline Weight slack_of(Weight best, Weight margin, bool has_integer_weights) {
  constexpr Weight kRounding = 1e-12;
  if (best == kImpossible) return -kImpossible;
  return has_integer_weights ? margin : margin + kRounding * std::max(std::abs(best), margin);
}

// The forest is not empty, and its weights are numbers. The result points into it.
Forest pruned(const Forest& forest, Weight margin);

}  // namespace packsem
