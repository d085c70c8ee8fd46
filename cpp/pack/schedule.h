// Which nodes of a forest get a stored result, in which order, and when each can be freed.
//
// Only OR-nodes, shared AND-nodes and what direct nodes call get one. The others are built in
// place under their one mother, so a sentence with one reading is built in one piece. Linear in the
// forest.
#pragma once

#include "pack/roles.h"

namespace packsem {

class Schedule {
 public:
  Schedule(const Forest& forest, const Roles& roles);

  // Turns are numbered from 0, bottom-up.
  uint32_t turns() const { return size32(turns_); }
  NodeId node_of(uint32_t turn) const { return turns_[turn].node; }
  // kNone if the node has no result of its own.
  uint32_t turn_of(NodeId node) const { return turn_of_[node]; }

  // Calls visit(earlier) for the turns whose results this one is the last to need.
  template <class Visit>
  void for_each_finished_with(uint32_t turn, const Visit& visit) const {
    for (uint32_t one = turns_[turn].first_to_free; one != kNone; one = turns_[one].next_to_free)
      visit(one);
  }

 private:
  struct Turn {
    NodeId node;
    uint32_t first_to_free = kNone;
    uint32_t next_to_free = kNone;
  };

  void find_last_uses(const Forest& forest, const Roles& roles);

  Vector<Turn> turns_;
  Vector<uint32_t> turn_of_;
};

}  // namespace packsem
