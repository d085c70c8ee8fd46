// The readings of a node in Prolog's order, lazily (Huang and Chiang 2005, algorithm 3).
//
// The trace of an alternative lists, in the order of their making, the clauses that it chose and
// the points at which a child made its choices. Spelling out those of the children gives the
// choices that Prolog makes on its way to the reading, and Prolog's order is their lexicographic
// order. A goal that is run on a node later makes its choices later: it adds a segment to each
// trace, and the mother's trace says when that segment has its turn. Not thread-safe.
#pragma once

#include "goals/nodes.h"

namespace packsem::goals {

// An item of a trace is the id of a clause, or one of these.
// Plus the number of solutions that the guard of a clause that may cut had before this one.
inline constexpr uint32_t kSolutionItem = 0x40000000U;
// Plus the index of a child. The next word is the number of its segment.
inline constexpr uint32_t kChildItem = 0x80000000U;
inline constexpr uint32_t kNextSegment = kNone;

// One reading of a node.
struct Reading {
  const Node* node;
  const Node::Alternative* alternative;
  Span<const Reading*> children;
  uint32_t rank;
  Score score;
};

class Order {
 public:
  explicit Order(GroundStore& store) : store_(store) {}

  // Counts from 0. Null past the last.
  const Reading* nth(const Node& node, uint32_t rank);
  // Both are readings of results of one table.
  bool precedes(const Reading& a, const Reading& b);
  // The trace of a reading of a table's result, with those of its children spelled out.
  static Vector<uint32_t> choices_of(const Reading& reading);

 private:
  // A candidate that lacks its children.
  struct Wanted {
    const Node::Alternative* alternative;
    Span<uint32_t> ranks;
  };
  struct Sequence {
    Vector<const Reading*> found;
    Vector<Reading*> candidates;  // a heap
    Vector<Wanted> wanted;

    bool is_known(uint32_t rank) const {
      return rank < found.size() || (candidates.empty() && wanted.empty());
    }
  };
  struct Request {
    const Node* node;
    uint32_t rank;
  };
  // A walk along the choices of a reading.
  class Cursor {
   public:
    void start(const Reading& reading);
    // The next item, or null at the end.
    const uint32_t* peek();
    // These are for an item that is a child.
    const Reading* child() const;
    void enter_child();
    void skip(size_t words) { levels_.back().next += words; }
    size_t depth() const { return levels_.size(); }
    // Whether it is still in the child that it entered from that depth.
    bool is_inside(const Reading* child, size_t from) const {
      return from < levels_.size() && levels_[from].reading == child;
    }

   private:
    struct Level {
      const Reading* reading;
      const uint32_t* next;
    };

    Vector<Level> levels_;
  };

  // Two children that the cursors have entered together.
  struct Entered {
    const Reading* left;
    const Reading* right;
    size_t left_depth;
    size_t right_depth;
  };

  bool compare_cursors(size_t& steps);
  Sequence& sequence_of(const Node& node);
  void add_candidate(const Node& node, Sequence& sequence);
  void take_next(Sequence& sequence);

  GroundStore& store_;
  WordMap<Sequence*> by_node_;
  Deque<Sequence> sequences_;
  PairMap<bool> comparisons_;
  Arena parts_;

  Vector<Request> requests_;
  Vector<const Reading*> children_;
  Cursor left_;
  Cursor right_;
  Vector<Entered> entered_;
};

// The first item of a segment of a trace.
const uint32_t* start_of_segment(Span<const uint32_t> trace, uint32_t segment);

// Binds the outputs among the arguments of a node to their values in one reading.
void spell_out(Heap& heap, Nodes& nodes, const Reading& reading, Term arguments);

}  // namespace packsem::goals
