#include "query/probability.h"

namespace packsem {

Path draw_reading(const ReadingGraph& graph, const Masses& masses, NodeId top,
                  std::mt19937_64& random) {
  Path path;
  for (Vector<NodeId> pending = {top}; !pending.empty();) {
    const NodeId node = pop(pending);
    const ReadingGraph::Edges edges = graph.nodes[node].edges;
    Budget::tick(edges.size());
    const auto mass_of = [&](uint32_t edge) { return masses.of(edges[edge]); };
    const ReadingGraph::Edge edge = edges[draw(edges.size(), mass_of, masses[node], random)];
    path.push_back(edge.choice);
    for (const NodeId child : {edge.children[1], edge.children[0]}) {
      if (child != kNone) pending.push_back(child);
    }
  }
  return path;
}

}  // namespace packsem
