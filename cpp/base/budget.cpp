#include "base/budget.h"

#include <algorithm>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace packsem {

Budget::Budget(size_t limit, Poll poll, uint64_t steps, Overdue overdue)
    : outer_(std::exchange(current_, this)), limit_(limit), poll_(poll), overdue_(overdue) {
  if (steps == 0) return;
  assert(overdue != nullptr);
  first_step_ = steps_taken();
  allow_steps(steps);
}

Budget::Budget(size_t limit) : Budget(limit, nullptr) {
  if (outer_ == nullptr) return;
  limit_ = std::min(limit, outer_->limit_ - outer_->used_);
  poll_ = outer_->poll_;
  whole_ = outer_->whole_;
  used_outside_ = outer_->used_outside_ + outer_->used_;
}

Budget::~Budget() {
  current_ = outer_;
  if (whole_ != this) outer_->used_ += used_;
}

void Budget::charge(size_t bytes) {
  if (current_ == nullptr) return;
  if (bytes > current_->limit_ - current_->used_) throw BudgetExhausted();
  current_->used_ += bytes;
  peak_bytes_ = std::max(peak_bytes_, current_->used_outside_ + current_->used_);
  until_poll_ -= static_cast<ptrdiff_t>(bytes / kBytesPerStep);  // the next tick notices
}

void Budget::refund(size_t bytes) noexcept {
  // Results outlive their budget, so this one may never have paid for these bytes.
  if (current_ != nullptr) current_->used_ -= std::min(bytes, current_->used_);
}

void Budget::check_interrupts() {
  if (is_held_) return;
  schedule_poll();
  if (current_ == nullptr) return;
  Budget& whole = *current_->whole_;
  if (const uint64_t now = steps_taken(); now > whole.last_step_) {
    whole.last_step_ = kNever;
    const uint64_t steps = whole.overdue_(now - whole.first_step_);
    whole.first_step_ += steps_taken() - now;
    whole.allow_steps(steps);
  }
  if (current_->poll_ != nullptr) current_->poll_();
}

void Budget::allow_steps(uint64_t steps) {
  last_step_ = steps == 0 ? kNever : first_step_ + std::min(steps, kNever / 2);
  schedule_poll();
}

void Budget::schedule_poll() {
  const uint64_t now = steps_taken();
  next_poll_ = now + kStepsPerPoll;
  if (current_ != nullptr) next_poll_ = std::clamp(current_->whole_->last_step_, now, next_poll_);
  until_poll_ = static_cast<ptrdiff_t>(next_poll_ - now);
}

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] size_t bytes) noexcept {
#ifdef MADV_HUGEPAGE
  if (std::align(kHugePage, kHugePage, memory, bytes) != nullptr)
    madvise(memory, bytes - bytes % kHugePage, MADV_HUGEPAGE);  // only a hint
#endif
}

}  // namespace packsem
