// Finds the facts that a reading may have more than once, for which a sum over their occurrences
// would be too large. Not thread-safe.
#pragma once

#include <bitset>

#include "query/fact_graph.h"

namespace packsem {

// The part of a graph in which one fact can turn up. A state is a node together with those of its
// open facts that its callers turn into that fact.
struct FactSearch {
  struct Step {
    uint32_t state;
    ReadingGraph::Edge edge;
    std::array<uint32_t, 2> below;  // the states of the children; kNone if they cannot have it
    bool has_fact;                  // the edge makes it itself
  };

  Vector<Step> steps;   // children last
  uint32_t states = 0;  // the first is the root's
};

class RepeatedFacts {
 public:
  // `live` is that of live_nodes().
  RepeatedFacts(const FactGraph& facts, const Vector<bool>& live);

  // Ask in rising order, which takes a pass for every kBatch facts. It may say yes too often.
  bool may_repeat(uint32_t fact);
  // For the fact last asked about.
  FactSearch search(uint32_t fact) const;

 private:
  static constexpr uint32_t kBatch = 1024;
  using Batch = std::bitset<kBatch>;

  void find_meetings();
  void load_batch(uint32_t first);
  Batch closed_below(NodeId node) const;

  const FactGraph& facts_;
  const Vector<bool>& live_;
  NodeId first_special_;
  Vector<bool> repeats_;
  uint32_t batch_start_ = kNone;
  Vector<Batch> closed_below_;  // for each special node
};

}  // namespace packsem
