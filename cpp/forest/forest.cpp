#include "forest/forest.h"

#include "term/freezer.h"

namespace packsem {

NodeId Forest::add_and(const Block* constraint, Span<const NodeId> children, Weight weight) {
  if (nodes_.empty()) {
    nodes_.reserve(40);
    children_.reserve(64);
  }
  nodes_.push_back({constraint, size32(children_), size32(children) & 0x7fffffffU, 0, weight});
  for (const NodeId child : children) children_.push_back(child);
  return root();
}

NodeId Forest::add_fact(const Block* constraint, Span<const NodeId> children, Weight weight) {
  const NodeId node = add_and(constraint, children, weight);
  nodes_[node].is_fact = 1;
  return node;
}

const Block* Forest::keep(const Block& block) {
  return constraints_.make(copy_block(block, constraints_));
}

}  // namespace packsem
