#include "query/within.h"

#include "forest/pruning.h"
#include "query/marks.h"
#include "query/ranking.h"
#include "query/repack.h"

namespace packsem {
namespace {

bool has_undefined_weight(const Forest& forest) {
  for (NodeId node = 0; node < forest.size(); ++node) {
    if (std::isnan(forest[node].score.weight)) return true;
  }
  return false;
}

// Leaves out the edges that lose too much, as pruned() does in a forest.
void prune(ReadingGraph& graph, Weight margin, bool has_integer_weights) {
  check_weights(graph);
  const Inside<Viterbi> best(graph);
  const NodeId root = graph.roots[0];
  if (best[root] == kImpossible) return;
  Vector<Weight> slack(graph.nodes.size(), -1);
  slack[root] = slack_of(best[root], margin, has_integer_weights);
  const auto slack_below = [&](NodeId node, const ReadingGraph::Edge& edge) {
    return slack[node] < 0 ? -1 : slack[node] - loss(best[node], best.of(edge));
  };
  for (NodeId node = root + 1; node-- > 0;) {
    if (slack[node] < 0) continue;
    Budget::tick(graph.nodes[node].edges.size());
    for (const ReadingGraph::Edge& edge : graph.nodes[node].edges) {
      for (const NodeId child : edge.children) {
        if (child != kNone) slack[child] = std::max(slack[child], slack_below(node, edge));
      }
    }
  }
  graph.keep_edges_if(
      [&](NodeId node, const ReadingGraph::Edge& edge) { return slack_below(node, edge) >= 0; });
}

}  // namespace

std::optional<Packed> pack_best_trees(const Forest& forest, Weight margin,
                                      const std::shared_ptr<GroundStore>& store) {
  if (has_undefined_weight(forest)) return std::nullopt;
  std::optional<Packed> packed = pack(pruned(forest, margin), store);
  return packed && packed->has_every_tree ? packed : std::nullopt;
}

std::optional<Packed> pack_within(const Forest& forest, Weight margin,
                                  const std::shared_ptr<GroundStore>& store) {
  if (std::optional<Packed> packed = pack_best_trees(forest, margin, store)) return packed;
  const std::optional<Packed> all = pack(forest, store);
  if (!all) return std::nullopt;
  RootQuery root(*all, *store);
  ReadingGraph graph = solve(root.query);
  if (!graph.roots.empty()) prune(graph, margin, forest.has_integer_weights);
  return repack(root.query, graph, Term::at(root.cells), store);
}

}  // namespace packsem
