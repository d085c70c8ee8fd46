#include "forest/forest.h"

#include <algorithm>

#include "term/freezer.h"

namespace packsem {

const Block* Forest::keep(const Block& block) {
  return constraints_.make(copy_block(block, constraints_));
}

void Forest::add_origin(const Origin& origin) {
  const size_t count = size() - origin_of_.size();
  origin_of_.make_room(count);
  std::fill_n(origin_of_.extend(count), count, size32(origins_));
  origins_.push_back(origin);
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
