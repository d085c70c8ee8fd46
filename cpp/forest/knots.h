// The cyclic part of a forest, unfolded into the trees in which no phrase contains itself.
//
// A knot is an OR-node that must wait, because some of its alternatives, its strands, lead to
// knots. It becomes one node for each set of enclosing phrases that it could run into. That is
// exponential in the phrases of one cycle at worst, as counting simple paths is. Not thread-safe.
#pragma once

#include "base/hash_table.h"
#include "forest/forest.h"

namespace packsem {

class Knots {
 public:
  // The numbers of knots start here, so that one can stand in the place of a node.
  static constexpr NodeId kFirst = 0x80000000U;

  explicit Knots(Forest& forest) : forest_(forest) {}

  NodeId add();
  // Forgets all knots, which keeps the tables in the cache.
  void clear();
  // Of the knot that is defined next. Its children are nodes or knots.
  void add_strand(const Block* constraint, Span<const NodeId> children, const Score& score,
                  bool is_fact);
  // `others` is the node of the alternatives that are no strands, or kNone. Knots with the same
  // `phrase` may not contain each other. It may be kNone, but not all the way round a cycle.
  void define(NodeId knot, uint32_t phrase, NodeId others);

  // Its node outside of all phrases, or kNone if no tree is left. Every knot below is defined.
  NodeId untie(NodeId knot) {
    const uint32_t known = knots_[knot - kFirst].outermost;
    return known != kNone ? copies_[known].node : unfold(knot - kFirst);
  }

 private:
  struct Strand {
    const Block* constraint;
    Span<const NodeId> children;
    Score score;
    bool is_fact;
  };
  struct Knot {
    Span<const Strand> strands;
    Span<const uint32_t> below;  // the knots among their children
    uint32_t phrase = kNone;
    NodeId others = kNone;
    uint32_t outermost = kNone;  // a copy
    uint32_t last_search = kNone;
  };
  struct Copy {
    uint32_t knot;
    Span<const uint32_t> forbidden;  // phrases, sorted
    NodeId node = kNone;
    bool is_done = false;
  };
  struct Task {
    uint32_t copy;
    uint32_t first_below;  // in below_
    uint32_t next_below;
  };

  NodeId unfold(uint32_t top);
  void open(uint32_t copy);
  void close(const Task& task);
  uint32_t copy_of(uint32_t knot, Span<const uint32_t> forbidden);

  Forest& forest_;
  Arena arena_;
  Vector<Knot> knots_;
  Vector<Strand> new_strands_;
  Vector<Copy> copies_;
  HashTable<uint32_t> copy_index_;
  uint32_t searches_ = 0;

  Vector<Task> tasks_;
  Vector<uint32_t> below_;  // the copy for each knot below a task, or kNone
  Vector<uint32_t> forbidden_;
  Vector<uint32_t> pending_;
  Vector<uint32_t> met_;
  Vector<NodeId> children_;
  Vector<NodeId> alternatives_;
};

}  // namespace packsem
