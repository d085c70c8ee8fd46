#include "forest/forest.h"

#include <algorithm>

#include "term/freezer.h"

namespace packsem {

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

bool takes_any_daughters(const Block& constraint, uint32_t count) {
  Vector<Cell> variables;
  for (uint32_t root = 1; root <= count; ++root) {
    const Term daughter = constraint.root(root);
    if (daughter.is_variable()) return false;
    for (uint32_t i = 0; i < daughter.arity(); ++i) {
      if (!daughter.arg(i).is_variable()) return false;
      variables.push_back(daughter.arg(i).bits());
    }
  }
  std::sort(variables.begin(), variables.end());
  return std::adjacent_find(variables.begin(), variables.end()) == variables.end();
}

}  // namespace packsem
