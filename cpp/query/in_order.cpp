#include "query/in_order.h"

#include "parse/job.h"

namespace packsem {

std::optional<ReadingsInOrder::Reading> ReadingsInOrder::next(Heap& heap) {
  constexpr uint64_t kStepsToPackANode = 8;
  while (trees_) {
    const uint64_t steps_before = Budget::steps_taken();
    if (!trees_->next()) break;
    const Heap::Checkpoint before = heap.checkpoint();
    Score score;
    const std::optional<Term> semantics = trees_->spell_out(heap, *store_, score);
    if (semantics && to_skip_ == 0) {
      ++given_;
      return Reading{*semantics, score};
    }
    heap.rewind(before);
    if (semantics) {
      --to_skip_;
    } else if ((wasted_ += Budget::steps_taken() - steps_before) >
               kStepsToPackANode * forest_.size()) {
      leave_out_clashes();
    }
  }
  return std::nullopt;
}

void ReadingsInOrder::leave_out_clashes() { throw Imprecise(); }

}  // namespace packsem
