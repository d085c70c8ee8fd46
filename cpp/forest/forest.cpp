#include "forest/forest.h"

#include <algorithm>

#include "term/freezer.h"

namespace packsem {

NodeId Forest::add_and(const Block* constraint, Span<const NodeId> children, Weight weight) {
  nodes_.push_back({constraint, size32(children_), size32(children) & 0x7fffffffU, 0, weight});
  for (const NodeId child : children) children_.push_back(child);
  return root();
}

NodeId Forest::add_fact(const Block* constraint, Span<const NodeId> children, Weight weight) {
  const NodeId node = add_and(constraint, children, weight);
  nodes_[node].is_fact = 1;
  return node;
}

ForestSize Forest::visible_size() const {
  ForestSize counted;
  const auto is_fact = [&](NodeId node) { return nodes_[node].is_fact != 0; };
  for (NodeId node = 0; node < size(); ++node) {
    if (is_fact(node)) continue;
    const Span<const NodeId> below = children(node);
    const bool is_leaf = std::all_of(below.begin(), below.end(), is_fact);
    ++(nodes_[node].is_or() ? counted.or_nodes : is_leaf ? counted.leaves : counted.and_nodes);
  }
  return counted;
}

const Block* Forest::keep(const Block& block) {
  return constraints_.make(copy_block(block, constraints_));
}

}  // namespace packsem
