#include "forest/pruning.h"

namespace packsem {
namespace {

Vector<Weight> best_weights(const Forest& forest) {
  Vector<Weight> best(forest.size());
  for (NodeId node = 0; node < forest.size(); ++node) {
    Budget::tick();
    const bool is_or = forest[node].is_or();
    Weight weight = is_or ? kImpossible : forest[node].score.weight;
    for (const NodeId child : forest.children(node))
      weight = is_or ? std::max(weight, best[child]) : weight + best[child];
    best[node] = weight;
  }
  return best;
}

}  // namespace

Forest pruned(const Forest& forest, Weight margin) {
  assert(forest.size() > 0 && margin >= 0);
  const Vector<Weight> best = best_weights(forest);
  assert(!std::isnan(best.back()));
  // What a node may still lose; negative if it is dropped.
  Vector<Weight> slack(forest.size(), -1);
  slack.back() = slack_of(best.back(), margin, forest.has_integer_weights);
  const auto slack_below = [&](NodeId node, NodeId child) {
    if (!forest[node].is_or() || std::isinf(slack[node])) return slack[node];
    return slack[node] - loss(best[node], best[child]);
  };
  for (NodeId node = forest.size(); node-- > 0;) {
    Budget::tick();
    if (slack[node] < 0) continue;
    for (const NodeId child : forest.children(node))
      slack[child] = std::max(slack[child], slack_below(node, child));
  }

  Forest kept;
  kept.has_integer_weights = forest.has_integer_weights;
  Vector<NodeId> new_id(forest.size());
  Vector<NodeId> children;
  for (NodeId node = 0; node < forest.size(); ++node) {
    Budget::tick();
    if (slack[node] < 0) continue;
    children.clear();
    for (const NodeId child : forest.children(node)) {
      if (slack_below(node, child) >= 0) children.push_back(new_id[child]);
    }
    const Forest::Node& old = forest[node];
    new_id[node] = old.is_or() ? kept.add_alternatives(children)
                               : kept.add_and(old.constraint, children, old.score, old.is_fact);
  }
  return kept;
}

}  // namespace packsem
