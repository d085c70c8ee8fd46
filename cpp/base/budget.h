// The memory limit, the work limit and the interrupt check of one call.
//
// A Budget is a scope: while it lives, every Vector and Arena of its thread draws on it, and long
// loops report their work to it. All ways of stopping are exceptions, so RAII frees everything.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

// In a loaded module, each use of a thread-local variable is otherwise a call.
#if defined(__GLIBC__) && defined(__GNUC__)
#define PACKSEM_FAST_TLS __attribute__((tls_model("initial-exec")))
#else
#define PACKSEM_FAST_TLS
#endif

namespace packsem {

struct BudgetExhausted : std::exception {
  const char* what() const noexcept override { return "memory budget exhausted"; }
};

class Budget {
 public:
  // Called every few hundred microseconds of work; throws to interrupt.
  using Poll = void (*)();
  static constexpr size_t kUnlimited = std::numeric_limits<size_t>::max();

  // Called when the steps that a call was given are used up. It throws to stop the call, or returns
  // how many it may take in all, where 0 is no limit. Its own steps do not count.
  using Overdue = uint64_t (*)(uint64_t used);

  Budget(size_t limit, Poll poll, uint64_t steps = 0, Overdue overdue = nullptr);
  // A share of the enclosing budget, for an attempt that has a fallback.
  explicit Budget(size_t limit);
  ~Budget();
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;

  static size_t bytes_in_use() { return current_ == nullptr ? 0 : current_->used_; }
  static void charge(size_t bytes);
  static void refund(size_t bytes) noexcept;
  // A step should stand for some tens of nanoseconds.
  static void tick(size_t steps = 1) {
    until_poll_ -= static_cast<ptrdiff_t>(steps);
    if (until_poll_ < 0) check_interrupts();
  }

  // By this thread so far: its ticks, and a step for every kBytesPerStep that it has allocated.
  static uint64_t steps_taken() { return next_poll_ - static_cast<uint64_t>(until_poll_); }
  // The most that one budget of this thread has held since this was last called.
  static size_t take_peak_bytes() { return std::exchange(peak_bytes_, 0); }

  // Holds interrupts back, for code that the host must not disturb.
  class Uninterrupted {
   public:
    Uninterrupted() : was_held_(std::exchange(is_held_, true)) {}
    ~Uninterrupted() { is_held_ = was_held_; }
    Uninterrupted(const Uninterrupted&) = delete;
    Uninterrupted& operator=(const Uninterrupted&) = delete;

   private:
    bool was_held_;
  };

 private:
  static void check_interrupts();
  static void schedule_poll();
  void allow_steps(uint64_t steps);

  static constexpr size_t kBytesPerStep = 128;
  static constexpr ptrdiff_t kStepsPerPoll = 1 << 14;
  static constexpr uint64_t kNever = std::numeric_limits<uint64_t>::max();
  PACKSEM_FAST_TLS static inline thread_local Budget* current_ = nullptr;
  // The count of steps is their difference, so that tick() changes one variable.
  PACKSEM_FAST_TLS static inline thread_local uint64_t next_poll_ = kStepsPerPoll;
  PACKSEM_FAST_TLS static inline thread_local ptrdiff_t until_poll_ = kStepsPerPoll;
  PACKSEM_FAST_TLS static inline thread_local size_t peak_bytes_ = 0;
  PACKSEM_FAST_TLS static inline thread_local bool is_held_ = false;

  Budget* outer_;
  size_t limit_;
  Poll poll_;
  Overdue overdue_;
  Budget* whole_ = this;  // of which this is a share; only that one limits the steps
  uint64_t first_step_ = 0;
  uint64_t last_step_ = kNever;
  size_t used_ = 0;
  size_t used_outside_ = 0;  // by the budgets that this is a share of
};

// The first touch of each page is much of the time that a large sentence takes.
inline constexpr size_t kHugePage = size_t{2} << 20U;
void prefer_huge_pages(void* memory, size_t bytes) noexcept;

template <class T>
struct BudgetAllocator {
  using value_type = T;  // NOLINT(readability-identifier-naming): the standard's name
  static constexpr size_t kBytes = sizeof(T);  // NOLINT(bugprone-sizeof-expression)

  BudgetAllocator() = default;
  template <class U>
  BudgetAllocator(const BudgetAllocator<U>& /*other*/) {}

  T* allocate(size_t count) {
    Budget::charge(count * kBytes);
    T* memory = std::allocator<T>().allocate(count);
    if (count * kBytes >= 2 * kHugePage) prefer_huge_pages(memory, count * kBytes);
    return memory;
  }
  void deallocate(T* memory, size_t count) noexcept {
    Budget::refund(count * kBytes);
    std::allocator<T>().deallocate(memory, count);
  }
  friend bool operator==(BudgetAllocator /*a*/, BudgetAllocator /*b*/) { return true; }
  friend bool operator!=(BudgetAllocator /*a*/, BudgetAllocator /*b*/) { return false; }
};

template <class T>
using Vector = std::vector<T, BudgetAllocator<T>>;

// The budget keeps every table far below 2^32 entries.
template <class Container>
uint32_t size32(const Container& container) {
  assert(container.size() <= std::numeric_limits<uint32_t>::max());
  return static_cast<uint32_t>(container.size());
}

template <class T>
T pop(Vector<T>& stack) {
  assert(!stack.empty());
  T top = std::move(stack.back());
  stack.pop_back();
  return top;
}

inline constexpr uint32_t kNone = std::numeric_limits<uint32_t>::max();

}  // namespace packsem
