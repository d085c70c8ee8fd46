// Gives the readings of a name in Prolog's order, with a polynomial delay wherever solve() is
// polynomial.
//
// It searches (search.h). If bindings make the search fail again and again, it solves the query
// once and jumps to the next reading by counting. A query that is too large to solve is tried again
// later with more memory, so that neither way costs much more than the other. Not thread-safe.
#pragma once

#include <optional>

#include "query/count.h"

namespace packsem {

// What an optional step may take before plain search is preferred.
inline size_t affordable_bytes(const Environment& environment) {
  return (size_t{64} << 20U) + 64 * environment.bytes();
}

class Enumerator : public Search {
 public:
  using Search::Search;

  // Takes back the last reading and binds the next.
  bool next();
  // Needs a heap without a reading. If it fails, the search gets as long as it has taken.
  void try_to_solve();
  // Null until it has been solved.
  const ReadingGraph* graph() const { return graph_ ? &*graph_ : nullptr; }

 private:
  static constexpr uint64_t kFirstPatience = 2000;

  bool jump();

  uint64_t readings_ = 0;
  uint64_t patience_ = kFirstPatience;  // in retries since the last reading
  size_t bytes_for_solving_ = 0;
  std::optional<ReadingGraph> graph_;
  std::optional<Counts> counts_;
};

}  // namespace packsem
