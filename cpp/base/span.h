// A view of consecutive elements that someone else owns: C++20's std::span, as far as we need it.
#pragma once

#include <cstddef>
#include <iterator>
#include <utility>

namespace packsem {

template <class T>
class Span {
 public:
  Span() = default;
  Span(T* data, size_t size) : data_(data), size_(size) {}
  template <class Container, class = decltype(std::data(std::declval<Container&>()))>
  Span(Container&& container)  // NOLINT(bugprone-forwarding-reference-overload)
      : data_(std::data(container)), size_(std::size(container)) {}

  T* data() const { return data_; }
  T* begin() const { return data_; }
  T* end() const { return data_ + size_; }
  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T& operator[](size_t index) const { return data_[index]; }
  T& back() const { return data_[size_ - 1]; }

 private:
  T* data_ = nullptr;
  size_t size_ = 0;
};

}  // namespace packsem
