#include "query/ranking.h"

#include <algorithm>

namespace packsem {

Path best_path(const ReadingGraph& graph, const Inside<Viterbi>& best, NodeId top) {
  return descend(graph, top, [&](NodeId node, const ReadingGraph::Edges& edges) {
    uint32_t edge = 0;
    while (edge + 1 < edges.size() && best.of(edges[edge]) < best[node]) ++edge;
    return edge;
  });
}

Ranking::Ranking(ReadingGraph graph) : graph_(std::move(graph)), best_(graph_) {
  if (!graph_.roots.empty()) queue_.push({best_[graph_.roots[0]], {kNone, 0, 0}});
}

Span<ReadingGraph::Edge> Ranking::ranked_edges(NodeId node) {
  return ranked_.find_or_insert(node, [&] {
    const ReadingGraph::Edges edges = graph_.nodes[node].edges;
    const Span<ReadingGraph::Edge> ranked(graph_.edges.allocate<ReadingGraph::Edge>(edges.size()),
                                          edges.size());
    for (uint32_t i = 0; i < edges.size(); ++i) ranked[i] = edges[i];
    std::stable_sort(ranked.begin(), ranked.end(),
                     [&](const auto& a, const auto& b) { return best_.of(a) > best_.of(b); });
    return ranked;
  });
}

Ranking::Reading Ranking::next() {
  assert(!done());
  const Candidate candidate = queue_.top();
  queue_.pop();
  const uint32_t number = size32(found_);
  found_.push_back(candidate.detour);

  Vector<uint32_t> ranks(candidate.detour.place + 1);
  for (uint32_t step = number; step != kNone; step = found_[step].parent) {
    uint32_t& rank = ranks[found_[step].place];
    rank = std::max(rank, found_[step].rank);
  }

  Reading reading{{}, candidate.weight};
  for (Vector<NodeId> pending = {graph_.roots[0]}; !pending.empty();) {
    Budget::tick();
    const uint32_t place = size32(reading.path);
    const uint32_t rank = place < ranks.size() ? ranks[place] : 0;
    const Span<ReadingGraph::Edge> edges = ranked_edges(pop(pending));
    if (place >= candidate.detour.place && rank + 1 < edges.size()) {
      // Subtracting a loss keeps the order exact under rounding. Two infinities lose nothing.
      const Weight taken = best_.of(edges[rank]);
      const Weight other = best_.of(edges[rank + 1]);
      queue_.push(
          {candidate.weight - (taken == other ? 0 : taken - other), {number, place, rank + 1}});
    }
    reading.path.push_back(edges[rank].choice);
    for (const NodeId child : {edges[rank].children[1], edges[rank].children[0]}) {
      if (child != kNone) pending.push_back(child);
    }
  }
  return reading;
}

}  // namespace packsem
