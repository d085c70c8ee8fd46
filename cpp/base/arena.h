// Bump allocation for objects without destructors. Addresses are stable; memory is returned all at
// once, or reused from a saved position on. Not thread-safe.
#pragma once

#include <algorithm>
#include <cstdint>
#include <new>
#include <type_traits>
#include <utility>

#include "base/budget.h"
#include "base/span.h"

namespace packsem {

class Arena {
 public:
  struct Position {
    size_t chunks_in_use;
    uint64_t* next;
  };

  Arena() = default;
  Arena(Arena&& other) noexcept { *this = std::move(other); }
  Arena& operator=(Arena&& other) noexcept;
  ~Arena();

  template <class T>
  T* allocate(size_t count) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= alignof(uint64_t));
    const size_t words = (count * BudgetAllocator<T>::kBytes + 7) / 8;
    reserve_words(words);
    return reinterpret_cast<T*>(std::exchange(next_, next_ + words));
  }
  template <class T>
  T* make(const T& value) {
    return new (allocate<T>(1)) T(value);
  }
  template <class T>
  Span<T> copy(const T* values, size_t count) {
    T* copies = allocate<T>(count);
    std::uninitialized_copy_n(values, count, copies);
    return {copies, count};
  }
  template <class T>
  Span<T> copy(const Vector<T>& values) {
    return copy(values.data(), values.size());
  }

  Position position() const { return {chunks_in_use_, next_}; }
  void rewind(Position position) {
    assert(position.chunks_in_use <= chunks_.size());
    chunks_in_use_ = position.chunks_in_use;
    next_ = position.next;
    end_ = chunks_in_use_ == 0 ? nullptr : chunks_[chunks_in_use_ - 1].end();
  }
  void reserve_words(size_t words) {
    if (words > static_cast<size_t>(end_ - next_)) use_next_chunk(words);
  }
  // All that was allocated since then, or nothing if it is not in one piece.
  Span<const uint64_t> words_since(Position start) const {
    if (start.chunks_in_use != chunks_in_use_) return {};
    return {start.next, static_cast<size_t>(next_ - start.next)};
  }
  size_t bytes() const { return words_ * 8; }

 private:
  void use_next_chunk(size_t words);

  Vector<Span<uint64_t>> chunks_;
  size_t chunks_in_use_ = 0;
  size_t words_ = 0;
  uint64_t* next_ = nullptr;
  uint64_t* end_ = nullptr;
};

}  // namespace packsem
