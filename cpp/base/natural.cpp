#include "base/natural.h"

#include <algorithm>
#include <utility>

namespace packsem {

Natural::Natural(uint64_t value)
    : Natural(Vector<uint32_t>{static_cast<uint32_t>(value), static_cast<uint32_t>(value >> 32U)}) {
}

Natural::Natural(Vector<uint32_t> digits) : digits_(std::move(digits)) { trim(); }

void Natural::trim() {
  while (!digits_.empty() && digits_.back() == 0) digits_.pop_back();
}

void Natural::add_product(const Natural& a, const Natural& b) {
  assert(&a != this && &b != this);
  digits_.resize(std::max(digits_.size(), a.digits_.size() + b.digits_.size()) + 1);
  for (size_t i = 0; i < a.digits_.size(); ++i) {
    Budget::tick(1 + b.digits_.size() / 8);
    uint64_t carry = 0;
    const uint64_t factor = a.digits_[i];
    uint32_t* digit = &digits_[i];
    const auto add = [&](uint64_t amount) {
      carry += amount + *digit;
      *digit++ = static_cast<uint32_t>(carry);
      carry >>= 32U;
    };
    for (const uint32_t other : b.digits_) add(factor * other);
    while (carry != 0) add(0);
  }
  trim();
}

Natural& Natural::operator-=(const Natural& other) {
  assert(!(*this < other));
  uint64_t borrow = 0;
  for (size_t i = 0; i < digits_.size(); ++i) {
    const uint64_t taken = borrow + (i < other.digits_.size() ? other.digits_[i] : 0);
    borrow = digits_[i] < taken ? 1 : 0;
    digits_[i] = static_cast<uint32_t>(digits_[i] - taken);
  }
  trim();
  return *this;
}

Natural operator*(const Natural& a, const Natural& b) {
  Natural product;
  product.add_product(a, b);
  return product;
}

bool operator<(const Natural& a, const Natural& b) {
  if (a.digits_.size() != b.digits_.size()) return a.digits_.size() < b.digits_.size();
  return std::lexicographical_compare(a.digits_.rbegin(), a.digits_.rend(), b.digits_.rbegin(),
                                      b.digits_.rend());
}

}  // namespace packsem
