// Packs whole solutions as they come, such as those that Prolog finds for a short sentence.
//
// The solutions f(a, x) and f(b, x) give SEM = f(V, x) and a name for V = a ∨ V = b: the paper's OR
// step on leaves, without a forest. Many solutions are packed in batches, and the batches likewise.
// Neighbours mostly differ in their last choices only, so each batch keeps once what its solutions
// share, and no solution is kept whole. Time is linear, and the order stays. Not thread-safe.
#pragma once

#include "pack/packer_base.h"

namespace packsem {

class SolutionPacker : private PackerBase {
 public:
  explicit SolutionPacker(const std::shared_ptr<GroundStore>& store) : PackerBase(store) {}

  // For the terms of the solutions. Any add() may rewind it.
  Heap& heap() { return heap_; }
  // The solution shares no variable with another.
  void add(Term solution, const Score& score);
  // Nothing if there was no solution.
  std::optional<Packed> finish();

 private:
  static constexpr size_t kBatchSize = 32;

  // The alternatives of the next OR step, on the heap.
  struct Batch {
    Buffer<Term> terms;
    Buffer<Call> calls;  // one for each term, or none
    Buffer<Score> scores;
  };

  Result pack_batch();
  void take_batch_from(Vector<Result>& results);
  void add_result(Result result, size_t level);

  Batch batch_;
  // Those of level 0 stand for a batch of solutions, those of level 1 for a batch of these.
  Vector<Vector<Result>> levels_;
  ForestSize size_;
  bool has_integer_weights_ = true;
};

}  // namespace packsem
