// The paper's SEM[node] and D[node].
#pragma once

#include "flat/skeleton.h"
#include "pack/environment.h"

namespace packsem {

// It has cells, a skeleton or both. It has neither if rules failed.
struct Result {
  Vector<Cell> cells;  // SEM is the first
  Name name = kTrue;
  uint32_t arguments = 0;  // where those of the name begin among the cells
  Score score = {};        // that every reading of the node has
  bool is_raw = false;     // copied from the heap, not frozen
  bool skeleton_was_tried = false;
  std::unique_ptr<Skeleton> skeleton = nullptr;
};

}  // namespace packsem
