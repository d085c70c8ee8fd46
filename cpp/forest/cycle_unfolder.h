// Unfolds the cyclic part of a forest into the trees in which no phrase contains itself.
//
// A Forest cannot hold a cycle, so an OR-node that leads to one is first kept here, as a cyclic
// node. Those of its alternatives that have a cyclic node as a child are its cyclic edges. It then
// becomes one node of the forest for each set of enclosing phrases that it could run into. With
// a --> b | [x] and b --> a | [x], there is one b for the top and one, without `b --> a`, for use
// inside a. That is exponential in the phrases of one cycle at worst, as counting simple paths is.
// Not thread-safe.
#pragma once

#include "base/hash_table.h"
#include "forest/forest.h"

namespace packsem {

class CycleUnfolder {
 public:
  // The numbers of cyclic nodes start here, so that one can stand in the place of a node.
  static constexpr NodeId kFirst = 0x80000000U;

  explicit CycleUnfolder(Forest& forest) : forest_(forest) {}

  NodeId add();
  // Forgets all cyclic nodes, which keeps the tables in the cache.
  void clear();
  // Of the cyclic node that is defined next. Its children may be cyclic or not.
  void add_edge(const Block* constraint, Span<const NodeId> children, const Score& score,
                bool is_fact, const Origin& origin);
  // `others` is the node of its remaining alternatives, or kNone. Cyclic nodes with the same
  // `phrase` may not contain each other. It may be kNone, but not all the way round a cycle.
  void define(NodeId cyclic, uint32_t phrase, NodeId others);

  // Its node outside of all phrases, or kNone if no tree is left. All below it must be defined.
  NodeId unfold(NodeId cyclic) {
    const uint32_t known = nodes_[cyclic - kFirst].outermost;
    return known != kNone ? copies_[known].node : add_copies(cyclic - kFirst);
  }

 private:
  struct Edge {
    const Block* constraint;
    Span<const NodeId> children;
    Score score;
    bool is_fact;
    Origin origin;
  };
  struct CyclicNode {
    Span<const Edge> edges;
    Span<const uint32_t> below;  // the cyclic nodes among their children
    uint32_t phrase = kNone;
    NodeId others = kNone;
    uint32_t outermost = kNone;  // its copy with nothing forbidden
    uint32_t last_search = kNone;
  };
  struct Copy {
    uint32_t original;
    Span<const uint32_t> forbidden;  // phrases, sorted
    NodeId node = kNone;
    bool is_done = false;
  };
  struct Task {
    uint32_t copy;
    uint32_t first_below;  // in below_
    uint32_t next_below;
  };

  NodeId add_copies(uint32_t top);
  void open(uint32_t copy);
  void close(const Task& task);
  uint32_t copy_of(uint32_t cyclic, Span<const uint32_t> forbidden);

  Forest& forest_;
  Arena arena_;
  Vector<CyclicNode> nodes_;
  Vector<Edge> new_edges_;
  Vector<Copy> copies_;
  HashTable<uint32_t> copy_index_;
  uint32_t searches_ = 0;

  Vector<Task> tasks_;
  Vector<uint32_t> below_;  // the copy for each cyclic node below a task, or kNone
  Vector<uint32_t> forbidden_;
  Vector<uint32_t> pending_;
  Vector<uint32_t> met_;
  Vector<NodeId> children_;
  Vector<NodeId> alternatives_;
};

}  // namespace packsem
