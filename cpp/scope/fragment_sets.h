// Sets of fragments as rows of bits, all of one width. Not thread-safe.
#pragma once

#include <algorithm>
#include <bitset>

#include "base/buffer.h"
#include "base/span.h"

namespace packsem {

using FragmentSet = Span<uint64_t>;

inline bool has(FragmentSet set, uint32_t fragment) {
  return (set[fragment / 64] >> (fragment % 64) & 1U) != 0;
}

inline void flip(FragmentSet set, uint32_t fragment) {
  set[fragment / 64] ^= uint64_t{1} << (fragment % 64);
}

inline void add(FragmentSet set, uint32_t fragment) {
  if (!has(set, fragment)) flip(set, fragment);
}

inline void add_all(FragmentSet set, FragmentSet more) {
  for (size_t word = 0; word < set.size(); ++word) set[word] |= more[word];
}

inline bool overlap(FragmentSet a, FragmentSet b) {
  for (size_t word = 0; word < a.size(); ++word) {
    if ((a[word] & b[word]) != 0) return true;
  }
  return false;
}

inline uint32_t size_of(FragmentSet set) {
  size_t size = 0;
  for (const uint64_t word : set) size += std::bitset<64>(word).count();
  return static_cast<uint32_t>(size);
}

inline uint32_t lowest_bit(uint64_t word) {
#ifdef __GNUC__
  return static_cast<uint32_t>(__builtin_ctzll(word));
#else
  return static_cast<uint32_t>(std::bitset<64>(~word & (word - 1)).count());
#endif
}

// The first member that is at least `from`, or kNone.
inline uint32_t next_in(FragmentSet set, uint32_t from = 0) {
  uint64_t wanted = ~uint64_t{0} << (from % 64);
  for (uint32_t word = from / 64; word < set.size(); ++word, wanted = ~uint64_t{0}) {
    if ((set[word] & wanted) != 0) return 64 * word + lowest_bit(set[word] & wanted);
  }
  return kNone;
}

// A row lasts until the next one is added.
class FragmentSets {
 public:
  FragmentSets(size_t fragments, size_t rows) : width_(fragments / 64 + 1) { reset(rows); }

  FragmentSet operator[](size_t row) const { return {words_.data() + row * width_, width_}; }
  uint32_t size() const { return rows_; }

  FragmentSet add_empty() {
    words_.make_room(width_);
    std::fill_n(words_.extend(width_), width_, 0);
    return (*this)[rows_++];
  }
  void reset(size_t empty_rows) {
    words_.clear();
    for (rows_ = 0; rows_ < empty_rows; Budget::tick()) add_empty();
  }

 private:
  size_t width_;
  uint32_t rows_ = 0;
  Buffer<uint64_t> words_;
};

}  // namespace packsem
