// Divides the readings of a node at one of them, into those that Prolog finds before and after it.
//
// A cut keeps the first kind, and a listing that has got that far needs only the second. Either is
// a node again, however many readings it has: an alternative that agrees with the given choices up
// to some point and then departs from them is on that side with all that it may do later. So only
// nodes along the given reading are copied. Not thread-safe.
#pragma once

#include "goals/order.h"

namespace packsem::goals {

class Divider {
 public:
  enum Side { kBefore, kAfter };
  // Either node may be null.
  struct Parts {
    const Node* beside = nullptr;  // the readings on the wanted side
    const Node* equal = nullptr;   // those that make the very choices
    uint32_t end = 0;              // how many of the choices have been made after those
  };

  // `choices` are from Order::choices_of, and must outlive it. New nodes go to `nodes`.
  Divider(Nodes& nodes, Span<const uint32_t> choices, Side side)
      : nodes_(nodes), choices_(choices), side_(side) {}

  // The node is a result of the table that the choices come from.
  Parts divide(const Node& node);

 private:
  // One segment of the traces of a node, compared with the choices from `start` on.
  struct Question {
    const Node* node;
    uint32_t segment;
    uint32_t start;

    std::pair<uint64_t, uint64_t> key() const {
      return {word_of(node), uint64_t{segment} << 32U | start};
    }
  };

  void try_to_answer(const Question& question);
  void compare(const Question& question, uint32_t origin);
  Node::Alternative narrowed(const Node& node, uint32_t origin);
  const Node* subset_of(const Node& node, Vector<Node::Alternative>& alternatives);

  Nodes& nodes_;
  Span<const uint32_t> choices_;
  Side side_;
  PairMap<Parts> answers_;
  Vector<Question> open_;

  // For the question at hand.
  Arena scratch_;
  Vector<const Node*> children_;
  Vector<Node::Alternative> beside_;
  Vector<Node::Alternative> equal_;
  uint32_t end_ = 0;
};

}  // namespace packsem::goals
