// The memory limit and the interrupt check of one call.
//
// A Budget is a scope: while it lives, every Vector and Arena of its thread draws on it, and long
// loops report their work to it. Both ways of stopping are exceptions, so RAII frees everything.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <limits>
#include <memory>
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

  Budget(size_t limit, Poll poll) : outer_(current_), limit_(limit), poll_(poll) {
    current_ = this;
  }
  // A share of the enclosing budget, for an attempt that has a fallback.
  explicit Budget(size_t limit);
  ~Budget();
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;

  static size_t bytes_in_use() { return current_ == nullptr ? 0 : current_->used_; }
  static void charge(size_t bytes);
  static void refund(size_t bytes) noexcept;
  static void tick(size_t work = 1) {
    until_poll_ -= static_cast<ptrdiff_t>(work);
    if (until_poll_ < 0) check_interrupts();
  }

  // Holds interrupts back, for code that the host must not disturb.
  class Uninterrupted {
   public:
    Uninterrupted() : until_poll_(Budget::until_poll_) {
      Budget::until_poll_ = std::numeric_limits<ptrdiff_t>::max();
    }
    ~Uninterrupted() { Budget::until_poll_ = until_poll_; }
    Uninterrupted(const Uninterrupted&) = delete;
    Uninterrupted& operator=(const Uninterrupted&) = delete;

   private:
    ptrdiff_t until_poll_;
  };

 private:
  static void check_interrupts();

  static constexpr ptrdiff_t kWorkPerPoll = 1 << 14;
  PACKSEM_FAST_TLS static inline thread_local Budget* current_ = nullptr;
  PACKSEM_FAST_TLS static inline thread_local ptrdiff_t until_poll_ = kWorkPerPoll;

  Budget* outer_;
  size_t limit_;
  Poll poll_;
  size_t used_ = 0;
  bool is_share_ = false;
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
  return static_cast<uint32_t>(container.size());
}

template <class T>
T pop(Vector<T>& stack) {
  T top = std::move(stack.back());
  stack.pop_back();
  return top;
}

inline constexpr uint32_t kNone = std::numeric_limits<uint32_t>::max();

}  // namespace packsem
