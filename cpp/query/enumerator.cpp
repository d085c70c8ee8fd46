#include "query/enumerator.h"

namespace packsem {

bool Enumerator::next() {
  for (;;) {
    const Outcome outcome = Search::next(retries() + patience_);
    if (outcome == kPaused && !graph_) {
      const Path so_far = path();
      restart();
      try_to_solve();
      go_to(so_far);
      if (!graph_) continue;
    }
    const bool is_found = outcome == kPaused ? jump() : outcome == kReading;
    ++readings_;
    return is_found;
  }
}

void Enumerator::try_to_solve() {
  constexpr size_t kMostBytes = Budget::kUnlimited / 4;
  bytes_for_solving_ =
      std::clamp(4 * bytes_for_solving_, affordable_bytes(query().environment), kMostBytes);
  const uint64_t start = Budget::steps_taken();
  try {
    const Budget share(bytes_for_solving_);
    graph_.emplace(solve(query()));
    patience_ = kFirstPatience;
  } catch (const BudgetExhausted&) {
    patience_ = std::max(2 * patience_, (Budget::steps_taken() - start) / 4);
  }
}

// Returns false if there is no next reading.
bool Enumerator::jump() {
  if (!counts_) counts_.emplace(*graph_);
  Natural index(readings_);
  const Vector<Natural> once(graph_->roots.size(), Natural(1));
  const std::optional<Path> path = find_reading(*graph_, *counts_, once, index);
  if (path) go_to(*path);
  return path.has_value();
}

}  // namespace packsem
