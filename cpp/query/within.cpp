#include "query/within.h"

#include "forest/pruning.h"
#include "query/repack.h"

namespace packsem {
namespace {

bool has_undefined_weight(const Forest& forest) {
  for (NodeId node = 0; node < forest.size(); ++node) {
    if (std::isnan(forest[node].weight)) return true;
  }
  return false;
}

// Leaves out the edges that lose too much, as pruned() does in a forest.
void prune(ReadingGraph& graph, Weight margin, bool has_integer_weights) {
  Vector<Weight> best(graph.nodes.size(), kImpossible);
  const auto best_of = [&](const ReadingGraph::Edge& edge) {
    Weight weight = edge.alternative->weight;
    for (const NodeId child : edge.children) weight += child == kNone ? 0 : best[child];
    return weight;
  };
  const Vector<bool> live = live_nodes(graph);
  for (NodeId node = 0; node < graph.nodes.size(); ++node) {
    if (!live[node]) continue;
    Budget::tick(graph.nodes[node].edges.size());
    for (const ReadingGraph::Edge& edge : graph.nodes[node].edges) {
      if (std::isnan(edge.alternative->weight)) throw UndefinedWeight();
      best[node] = std::max(best[node], best_of(edge));
    }
  }
  const NodeId root = graph.roots[0];
  if (best[root] == kImpossible) return;
  Vector<Weight> slack(graph.nodes.size(), -1);
  slack[root] = slack_of(best[root], margin, has_integer_weights);
  for (NodeId node = root + 1; node-- > 0;) {
    if (slack[node] < 0) continue;
    Span<ReadingGraph::Edge>& edges = graph.nodes[node].edges;
    Budget::tick(edges.size());
    size_t kept = 0;
    for (const ReadingGraph::Edge edge : edges) {
      const Weight left = slack[node] - loss(best[node], best_of(edge));
      if (left < 0) continue;
      edges[kept++] = edge;
      for (const NodeId child : edge.children) {
        if (child != kNone) slack[child] = std::max(slack[child], left);
      }
    }
    edges = {edges.data(), kept};
  }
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
  Heap heap;
  const Cell* cells = heap.instantiate(all->semantics);
  Vector<Term> arguments;
  for (uint32_t i = 1; i < all->semantics.roots; ++i) arguments.push_back(Term::at(cells + i));
  const Query query{*all->environment, all->environment->root(), arguments, heap, *store};
  ReadingGraph graph = solve(query);
  if (!graph.roots.empty()) prune(graph, margin, forest.weights.are_integers);
  return repack(query, graph, Term::at(cells), store);
}

}  // namespace packsem
