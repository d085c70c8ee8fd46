// Counting readings, and finding one by its number.
#pragma once

#include <optional>

#include "base/natural.h"
#include "query/inside.h"
#include "query/search.h"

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

// The reading of `top` that takes the edge with the index choose(node, edges) at each node.
template <class Choose>
Path descend(const ReadingGraph& graph, NodeId top, const Choose& choose) {
  Path path;
  for (Vector<NodeId> pending = {top}; !pending.empty();) {
    const NodeId node = pop(pending);
    const ReadingGraph::Edges edges = graph.nodes[node].edges;
    Budget::tick(edges.size());
    const ReadingGraph::Edge edge = edges[choose(node, edges)];
    path.push_back(edge.choice);
    for (const NodeId child : {edge.children[1], edge.children[0]}) {
      if (child != kNone) pending.push_back(child);
    }
  }
  return path;
}

// The reading at `index`, counting from 0, if each reading under a root is taken as often as that
// root's entry in `repeats` says. Leaves in `index` which of its repeats it is.
std::optional<Path> find_reading(const ReadingGraph& graph, const Counts& counts,
                                 Span<const Natural> repeats, Natural& index);

}  // namespace packsem
