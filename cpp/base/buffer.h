// A growing array of plain values for the innermost loops. Room is made once for many elements,
// which are then added without a check, and nothing is ever initialised.
#pragma once

#include <algorithm>
#include <type_traits>
#include <utility>

#include "base/budget.h"
#include "base/span.h"

namespace packsem {

template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  ~Buffer() { release(); }
  Buffer(Buffer&& other) noexcept { *this = std::move(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(begin_, other.begin_);
    std::swap(end_, other.end_);
    std::swap(limit_, other.limit_);
    return *this;
  }

  void make_room(size_t count) {
    if (count > static_cast<size_t>(limit_ - end_)) grow(count);
  }
  // These two need room.
  void add(const T& value) { *extend(1) = value; }
  T* extend(size_t count) {
    assert(count <= static_cast<size_t>(limit_ - end_));
    return std::exchange(end_, end_ + count);
  }

  void push_back(const T& value) {
    make_room(1);
    add(value);
  }
  void append(Span<const T> values) {
    make_room(values.size());
    end_ = std::uninitialized_copy(values.begin(), values.end(), end_);
  }
  T pop() {
    assert(!empty());
    return *--end_;
  }
  void shrink_to(size_t count) {
    assert(count <= size());
    end_ = begin_ + count;
  }
  void clear() { end_ = begin_; }

  T* data() const { return begin_; }
  T* begin() const { return begin_; }
  T* end() const { return end_; }
  size_t size() const { return end_ - begin_; }
  bool empty() const { return end_ == begin_; }
  T& operator[](size_t index) const { return begin_[index]; }
  T& back() const { return end_[-1]; }

 private:
  size_t capacity() const { return limit_ - begin_; }

  void release() {
    if (begin_ != nullptr) BudgetAllocator<T>().deallocate(begin_, capacity());
  }

  void grow(size_t count) {
    constexpr size_t kFirstCapacity = 64;
    const size_t larger = std::max({size() + count, 2 * capacity(), kFirstCapacity});
    T* moved = BudgetAllocator<T>().allocate(larger);
    end_ = std::uninitialized_copy(begin_, end_, moved);
    release();
    begin_ = moved;
    limit_ = moved + larger;
  }

  T* begin_ = nullptr;
  T* end_ = nullptr;
  T* limit_ = nullptr;
};

}  // namespace packsem
