// Counting readings, and finding one by its number.
#pragma once

#include <optional>

#include "base/natural.h"
#include "query/inside.h"

namespace packsem {

struct Counting {
  using Value = Natural;
  static Natural zero() { return {}; }
  static Natural one() { return Natural(1); }
  static void add(Natural& sum, Weight /*weight*/, const Natural& left, const Natural& right) {
    sum.add_product(left, right);
  }
};

using Counts = Inside<Counting>;

// A reading: the choice made at each call, depth first from left to right. Enumeration order is the
// lexicographic order of paths.
using Path = Vector<uint32_t>;

// The reading at `index`, counting from 0, if each reading under a root is taken as often as that
// root's entry in `repeats` says. Leaves in `index` which of its repeats it is.
std::optional<Path> find_reading(const ReadingGraph& graph, const Counts& counts,
                                 Span<const Natural> repeats, Natural& index);

}  // namespace packsem
