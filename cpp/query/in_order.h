// The readings of a forest in Prolog's order, lazily and in bounded memory.
//
// It spells out the trees of forest/order.h and drops those in which a rule fails. Once that has
// wasted as much work as the forest is large, the forest is packed and its clashes are solved. The
// listing then goes on in a forest where nothing fails. Not thread-safe.
#pragma once

#include <memory>

#include "forest/order.h"

namespace packsem {

class ReadingsInOrder {
 public:
  struct Reading {
    Term semantics;
    Score score;
  };

  // The forest is as for TreeOrder. The first `skip` readings are left out.
  ReadingsInOrder(Forest forest, std::shared_ptr<GroundStore> store, size_t skip)
      : forest_(std::move(forest)), store_(std::move(store)), to_skip_(skip), given_(skip) {}

  std::optional<Reading> next(Heap& heap);
  bool is_at_last() const { return !trees_ || trees_->is_at_last(); }

 private:
  void leave_out_clashes();

  Forest forest_;
  std::shared_ptr<GroundStore> store_;
  std::optional<TreeOrder> trees_{forest_};  // nothing if there is no reading
  size_t to_skip_;
  size_t given_;         // or skipped
  uint64_t wasted_ = 0;  // steps
};

}  // namespace packsem
