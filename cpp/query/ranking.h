// Readings by falling weight, lazily (Lawler 1972).
//
// Every reading is the best one with a few detours. Each reading found adds, as candidates, those
// with one more detour after its last. A reading of n choices costs O(n log n) time and O(n)
// memory. Not thread-safe.
#pragma once

#include <cmath>
#include <limits>
#include <queue>

#include "query/count.h"

namespace packsem {

// A weight that is no number spreads to all that contains it.
struct Viterbi {
  using Value = Weight;
  static Weight zero() { return -std::numeric_limits<Weight>::infinity(); }
  static Weight one() { return 0; }
  static void add(Weight& best, Weight weight, Weight left, Weight right) {
    const Weight sum = weight + left + right;
    if (sum > best || std::isnan(sum)) best = sum;
  }
};

// A reading of the node with its highest weight. All weights are numbers.
Path best_path(const ReadingGraph& graph, const Inside<Viterbi>& best, NodeId top);

class Ranking {
 public:
  struct Reading {
    Path path;
    Weight weight;
  };

  // The graph observes nothing, and all its weights are numbers.
  explicit Ranking(ReadingGraph graph);

  bool done() const { return queue_.empty(); }
  Reading next();

 private:
  // The reading `parent`, but with the edge of this rank at this place in its path.
  struct Detour {
    uint32_t parent;
    uint32_t place;
    uint32_t rank;
  };
  struct Candidate {
    Weight weight;
    Detour detour;
    bool operator<(const Candidate& other) const { return weight < other.weight; }
  };

  Span<ReadingGraph::Edge> ranked_edges(NodeId node);

  ReadingGraph graph_;
  Inside<Viterbi> best_;
  WordMap<Span<ReadingGraph::Edge>> ranked_;
  Vector<Detour> found_;
  std::priority_queue<Candidate, Vector<Candidate>> queue_;
};

}  // namespace packsem
