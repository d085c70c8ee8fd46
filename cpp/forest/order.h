// The trees of a forest in Prolog's order, one at a time and in bounded memory.
//
// Prolog's order is the lexicographic order of the choices that a tree makes, read top-down and
// left to right (Origin::choice). It cannot be had by trying the alternatives of each node in turn,
// because one call of a nonterminal is several nodes, one for each place where it ends, and Prolog
// interleaves their trees. So the forest is read as a grammar of choice sequences, and an Earley
// recogniser follows all trees that begin with the choices made so far. It always takes the lowest
// choice that one of them allows, and backtracks to take the next. No choice is a dead end.
//
// The first tree takes about one visit of the forest. Memory is that of one sequence of choices,
// however many trees are listed. Not thread-safe.
#pragma once

#include <optional>

#include "forest/forest.h"
#include "term/heap.h"

namespace packsem {

class TreeOrder {
 public:
  // The forest is not empty and has origins. No two of its trees make the same choices.
  explicit TreeOrder(const Forest& forest);

  // Goes to the next tree. Returns false if there is none.
  bool next();
  bool is_at_last() const { return choice_points_.empty(); }

  // Unifies the constraints of the current tree, and returns its semantics. Nothing if they clash.
  std::optional<Term> spell_out(Heap& heap, GroundStore& store, Score& score);

 private:
  // A node that is wanted after some sequence of choices.
  struct Call {
    NodeId node;
    uint32_t last_waiter = kNone;  // an item
    uint32_t finished = kNone;     // its item, if it was finished without a further choice
  };
  // An AND-node whose first children are finished.
  struct Item {
    NodeId node;
    uint32_t children_done;
    uint32_t call;
    uint32_t previous = kNone;    // the item with one child less
    uint32_t last_child = kNone;  // the finished item of that child
    uint32_t earlier_waiter = kNone;
  };
  // An alternative of a call, which goes on if its choice is made.
  struct Option {
    uint32_t choice;
    NodeId node;
    uint32_t call;
  };
  // The sizes of the tables at a point where choices are left. Its options end the list.
  struct ChoicePoint {
    size_t calls;
    size_t items;
    size_t first_option;
    bool was_visited = false;
    bool is_sorted = false;
  };

  void choose();
  void close();
  void process(uint32_t index);
  uint32_t call(NodeId node);
  void advance(uint32_t waiter, uint32_t child);

  const Forest& forest_;
  Buffer<Call> calls_;
  Buffer<Item> items_;
  Buffer<Option> options_;
  Vector<ChoicePoint> choice_points_;
  Vector<uint32_t> latest_call_;  // of each node
  // Of those that were added since the last choice.
  size_t first_call_ = 0;
  size_t first_option_ = 0;
  size_t next_item_ = 0;
  uint32_t tree_ = kNone;  // the finished item of the root
  Vector<NodeId> pending_nodes_;
  Vector<std::pair<uint32_t, Term>> pending_items_;
};

}  // namespace packsem
