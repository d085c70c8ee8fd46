// The readings of a node in Prolog's order, lazily (Huang and Chiang 2005, algorithm 3).
//
// The trace of an alternative lists, in the order of their making, the clauses that it chose and
// the places where a child made its choices. A goal that runs on a node later adds a segment to
// each trace. Readings are compared by the clauses that they chose, segment by segment.
// Not thread-safe.
#pragma once

#include "goals/nodes.h"

namespace packsem::goals {

// An item of a trace is one word, or a word for a slot and one for a segment.
inline constexpr uint32_t kEndOfSegment = kNone;
inline constexpr uint32_t kChildItem = 0x80000000U;

struct Derivation {
  const Node* node;
  const Node::Alternative* alternative;
  Span<const Derivation*> children;
  uint32_t rank;
};

class Order {
 public:
  // Counts from 0. Null past the last.
  const Derivation* nth(const Node& node, uint32_t rank);
  bool precedes(const Derivation& a, const Derivation& b);

 private:
  struct Wanted {
    const Node::Alternative* alternative;
    Span<uint32_t> ranks;
  };
  struct Sequence {
    Vector<const Derivation*> found;
    Vector<Derivation*> candidates;  // a heap
    Vector<Wanted> wanted;           // candidates that lack their children
    bool is_known(uint32_t rank) const {
      return rank < found.size() || (candidates.empty() && wanted.empty());
    }
  };
  struct Place {
    const Derivation* derivation;
    const uint32_t* next;
    bool is_top;
  };

  Sequence& sequence_of(const Node& node);
  void take_next(Sequence& sequence);

  WordMap<Sequence*> by_node_;
  std::deque<Sequence, BudgetAllocator<Sequence>> sequences_;
  std::array<Vector<Place>, 2> places_;
  Arena parts_;
};

// Unifies the arguments of a node with a reading of it, and returns its score.
Score spell_out(Heap& heap, GroundStore& store, const Derivation& reading, Term arguments);

}  // namespace packsem::goals
