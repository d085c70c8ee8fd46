#include "goals/listing.h"

#include <algorithm>

#include "goals/divider.h"

namespace packsem::goals {

void Listing::solve() {
  batch_.reset();
  answer_ = interpreter_.solve(query_);
  batch_ = std::make_unique<Batch>(context_);
  batch_->node = answer_.node;
  listed_ = 0;
}

std::optional<Listing::Solution> Listing::next() {
  Heap& heap = context_.heap;
  if (batch_ == nullptr) solve();
  while (const Reading* reading = next_reading()) {
    const Heap::Checkpoint before = heap.checkpoint();
    const Cell* cells = instantiate(heap, answer_.terms);
    spell_out(heap, context_.nodes, *reading, Term::at(cells + 1));
    const Term fault = Term::at(cells + 2);
    if (fault == context_.host.empty_list && listed_++ == given_) {
      ++given_;
      return Solution{Term::at(cells), reading->score};
    }
    heap.rewind(before);
    if (fault == context_.host.empty_list) continue;
    if (interpreter_.fault(fault).kind != Fault::kBeyondHorizon)
      interpreter_.fault(fault).throw_now();
    interpreter_.raise_limit(LimitTooLow::kHorizon);
    solve();
  }
  return std::nullopt;
}

// A batch may take as much memory as the forest with its first reading, which the next has to find
// again. So starting it costs no more than listing this one has.
const Reading* Listing::next_reading() {
  constexpr size_t kLeastBytes = size_t{1} << 20U;
  if (batch_->node != nullptr && batch_->rank > 0 && Budget::bytes_in_use() > batch_->most_bytes) {
    const Vector<uint32_t> choices =
        Order::choices_of(*batch_->order.nth(*batch_->node, batch_->rank - 1));
    batch_ = std::make_unique<Batch>(context_);
    batch_->node = Divider(batch_->nodes, choices, Divider::kAfter).divide(*answer_.node).beside;
  }
  if (batch_->node == nullptr) return nullptr;
  const Reading* reading = batch_->order.nth(*batch_->node, batch_->rank);
  if (batch_->rank++ == 0)
    batch_->most_bytes = Budget::bytes_in_use() + std::max(kLeastBytes, Budget::bytes_in_use() / 2);
  return reading;
}

}  // namespace packsem::goals
