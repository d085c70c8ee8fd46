#include "pack/schedule.h"

#include <algorithm>

namespace packsem {

Schedule::Schedule(const Forest& forest, const Roles& roles) : turn_of_(forest.size(), 0) {
  // The table first counts mothers.
  for (NodeId node = 0; node < forest.size(); ++node) {
    if (!roles.is_packed(node)) continue;
    Budget::tick();
    for (const NodeId child : forest.children(node)) ++turn_of_[child];
  }
  uint32_t results = 0;
  for (NodeId node = 0; node < forest.size(); ++node) {
    const bool is_stored =
        roles.is_direct(node) || roles.is_called(node) ||
        (roles.is_packed(node) &&
         (forest[node].is_or() || (turn_of_[node] > 1 && forest[node].child_count > 0)));
    turn_of_[node] = is_stored ? turns() : kNone;
    if (is_stored) turns_.push_back({node});
    if (is_stored && roles.is_packed(node)) ++results;
  }
  // A few results may as well stay.
  constexpr uint32_t kFewResults = 64;
  if (results > kFewResults) find_last_uses(forest, roles);
}

void Schedule::find_last_uses(const Forest& forest, const Roles& roles) {
  Vector<uint32_t> last_use(forest.size());
  last_use[forest.root()] = kNone;
  for (NodeId node = forest.size(); node-- > 0;) {
    const uint32_t turn = turn_of_[node];
    if (roles.is_packed(node)) {
      Budget::tick();
      const uint32_t built_in = turn == kNone ? last_use[node] : turn;
      for (const NodeId child : forest.children(node))
        last_use[child] = std::max(last_use[child], built_in);
    }
    if (turn != kNone && last_use[node] != kNone && last_use[node] > turn) {
      turns_[turn].next_to_free = std::exchange(turns_[last_use[node]].first_to_free, turn);
    }
  }
}

}  // namespace packsem
