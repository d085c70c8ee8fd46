// Remembers which compounds a walk has met, at one bit each.
//
// Most terms are trees, for which a hash table of every compound would cost more than the walk.
// So a walk enters a compound in its table only on the second visit, and at worst copies it twice.
#pragma once

#include "base/arena.h"
#include "base/hash_table.h"

namespace packsem {

class Visits {
 public:
  // Small terms are not worth even a bit.
  explicit Visits(size_t unrecorded = 128) : unrecorded_(unrecorded) {}

  // Neighbouring compounds should have neighbouring numbers. Two may have the same.
  bool is_repeated(uint64_t number) {
    if (++count_ <= unrecorded_) return false;
    if (page_ == nullptr || number / kPageBits != page_number_) turn_to(number / kPageBits);
    uint64_t& word = page_[number % kPageBits / 64];
    const uint64_t bit = uint64_t{1} << (number % 64);
    return (std::exchange(word, word | bit) & bit) != 0;
  }

  void clear() {
    count_ = 0;
    page_ = nullptr;
    pages_.clear();
    arena_.rewind({0, nullptr});
  }

 private:
  static constexpr size_t kPageBits = size_t{1} << 14U;

  void turn_to(uint64_t page_number) {
    page_ = pages_.find_or_insert(page_number, [&] {
      auto* page = arena_.allocate<uint64_t>(kPageBits / 64);
      std::fill_n(page, kPageBits / 64, 0);
      return page;
    });
    page_number_ = page_number;
  }

  size_t unrecorded_;
  size_t count_ = 0;
  uint64_t page_number_ = 0;
  uint64_t* page_ = nullptr;
  WordMap<uint64_t*> pages_;
  Arena arena_;
};

}  // namespace packsem
