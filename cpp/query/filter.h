// An environment for the readings under some roots of a graph.
//
// It has the parameters and the equations of the original, and differs only in which alternatives
// are left and whom they call. Linear in the graph for each set of answers that a caller accepts.
#pragma once

#include <memory>

#include "query/reading_graph.h"

namespace packsem {

struct Filtered {
  std::shared_ptr<Environment> environment;
  // False if an alternative had to be split because its two calls depend on each other.
  bool keeps_order;
};

// There must be at least one root.
Filtered filter(const Environment& original, const ReadingGraph& graph, Span<const NodeId> roots);

}  // namespace packsem
