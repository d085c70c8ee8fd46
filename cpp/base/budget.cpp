#include "base/budget.h"

#include <algorithm>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace packsem {

Budget::Budget(size_t limit) : Budget(limit, nullptr) {
  if (outer_ == nullptr) return;
  limit_ = std::min(limit, outer_->limit_ - outer_->used_);
  poll_ = outer_->poll_;
  is_share_ = true;
}

Budget::~Budget() {
  current_ = outer_;
  if (is_share_) outer_->used_ += used_;
}

void Budget::charge(size_t bytes) {
  if (current_ == nullptr) return;
  if (bytes > current_->limit_ - current_->used_) throw BudgetExhausted();
  current_->used_ += bytes;
}

void Budget::refund(size_t bytes) noexcept {
  // Results outlive their budget, so this one may never have paid for these bytes.
  if (current_ != nullptr) current_->used_ -= std::min(bytes, current_->used_);
}

void Budget::check_interrupts() {
  until_poll_ = kWorkPerPoll;
  if (current_ != nullptr && current_->poll_ != nullptr) current_->poll_();
}

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] size_t bytes) noexcept {
#ifdef MADV_HUGEPAGE
  if (std::align(kHugePage, kHugePage, memory, bytes) != nullptr)
    madvise(memory, bytes - bytes % kHugePage, MADV_HUGEPAGE);  // only a hint
#endif
}

}  // namespace packsem
