// Unbounded natural numbers, with just the arithmetic that counting readings needs.
//
// GMP is no option: SWI-Prolog replaces its allocator, and some builds come without it.
#pragma once

#include <cstdint>

#include "base/budget.h"

namespace packsem {

class Natural {
 public:
  Natural() = default;
  explicit Natural(uint64_t value);
  // Digits are in base 2^32, least significant first.
  explicit Natural(Vector<uint32_t> digits);

  const Vector<uint32_t>& digits() const { return digits_; }
  bool is_zero() const { return digits_.empty(); }

  // Adds a * b. Neither may be this number.
  void add_product(const Natural& a, const Natural& b);
  // As `= a * b`, but keeps its memory.
  void assign_product(const Natural& a, const Natural& b) {
    digits_.clear();
    add_product(a, b);
  }
  // `other` must not be larger.
  Natural& operator-=(const Natural& other);

  friend Natural operator*(const Natural& a, const Natural& b);
  friend bool operator<(const Natural& a, const Natural& b);
  friend bool operator==(const Natural& a, const Natural& b) { return a.digits_ == b.digits_; }

 private:
  void trim();

  Vector<uint32_t> digits_;
};

}  // namespace packsem
