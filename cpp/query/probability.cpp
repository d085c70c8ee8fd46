#include "query/probability.h"

namespace packsem {

Mass total_mass(const Masses& masses, Span<const RepeatedRoot> roots) {
  Mass total;
  for (const RepeatedRoot root : roots) Summing::add(total, 0, root.mass(masses), Summing::one());
  return total;
}

Path draw_reading(const ReadingGraph& graph, const Masses& masses, NodeId top,
                  std::mt19937_64& random) {
  return descend(graph, top, [&](NodeId node, const ReadingGraph::Edges& edges) {
    const auto mass_of = [&](uint32_t edge) { return masses.of(edges[edge]); };
    return draw(edges.size(), mass_of, masses[node], random);
  });
}

}  // namespace packsem
