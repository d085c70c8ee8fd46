// An insert-only hash set of small values, with open addressing. The caller supplies the hash and
// the comparison, so a value can be a pointer or an index that stands for a larger key.
// Look-ups on a table that nobody changes are thread-safe.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "base/budget.h"

namespace packsem {

inline uint64_t mix(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
  return hash ^ (hash >> 32U);
}

inline uint64_t mix(uint64_t hash, const void* address) {
  return mix(hash, reinterpret_cast<uintptr_t>(address));
}

template <class Word>
uint64_t hash_words(const Word* words, size_t count) {
  uint64_t hash = count;
  for (size_t i = 0; i < count; ++i) hash = mix(hash, words[i]);
  return hash;
}

template <class T>
class HashTable {
 public:
  template <class Matches>
  const T* find(uint64_t hash, const Matches& matches) const {
    if (slots_.empty()) return nullptr;
    const Slot& slot = slots_[probe(stored(hash), matches)];
    return slot.hash == 0 ? nullptr : &slot.value;
  }

  // The reference lasts until the next insertion. `make` must not use this table.
  template <class Matches, class Make>
  T& find_or_insert(uint64_t hash, const Matches& matches, const Make& make) {
    if (2 * size_ >= slots_.size()) grow();
    Slot& slot = slots_[probe(stored(hash), matches)];
    if (slot.hash == 0) {
      slot.value = make();
      slot.hash = stored(hash);
      ++size_;
    }
    return slot.value;
  }

  void clear() {
    if (size_ == 0) return;
    // Clearing must not cost more than filling did.
    if (slots_.size() > 16 * size_ + kFirstSize) slots_.resize(kFirstSize);
    std::fill(slots_.begin(), slots_.end(), Slot());
    size_ = 0;
  }

  size_t size() const { return size_; }
  size_t bytes() const { return slots_.size() * sizeof(Slot); }

 private:
  struct Slot {
    uint32_t hash = 0;  // 0 in an empty slot
    T value{};
  };
  static constexpr size_t kFirstSize = 32;

  static uint32_t stored(uint64_t hash) { return static_cast<uint32_t>(hash) | 0x80000000U; }

  template <class Matches>
  size_t probe(uint32_t hash, const Matches& matches) const {
    const size_t mask = slots_.size() - 1;
    size_t index = hash & mask;
    while (slots_[index].hash != 0 &&
           (slots_[index].hash != hash || !matches(slots_[index].value))) {
      index = (index + 1) & mask;
    }
    return index;
  }

  void grow() {
    const size_t factor = slots_.size() < 4096 ? 4 : 2;
    const size_t size = std::max(kFirstSize, factor * slots_.size());
    Vector<Slot> larger;
    larger.reserve(size);
    // In pieces, so that even a huge table can be interrupted.
    constexpr size_t kPiece = size_t{1} << 16;
    while (larger.size() < size) {
      larger.resize(std::min(size, larger.size() + kPiece));
      if (size > kPiece) Budget::tick(kPiece);
    }
    for (size_t from = 0; from < slots_.size(); ++from) {
      if (from % kPiece == kPiece - 1) Budget::tick(kPiece);
      if (slots_[from].hash == 0) continue;
      size_t index = slots_[from].hash & (size - 1);
      while (larger[index].hash != 0) index = (index + 1) & (size - 1);
      larger[index] = slots_[from];
    }
    slots_ = std::move(larger);
  }

  Vector<Slot> slots_;
  size_t size_ = 0;
};

// A map from one word, or a pair of words, to a small value.
template <class T, class Key = uint64_t>
class WordMap {
 public:
  const T* find(Key key) const {
    const Entry* entry = table_.find(hash(key), [&](const Entry& e) { return e.key == key; });
    return entry == nullptr ? nullptr : &entry->value;
  }
  template <class Make>
  T& find_or_insert(Key key, const Make& make) {
    return table_
        .find_or_insert(
            hash(key), [&](const Entry& e) { return e.key == key; },
            [&] {
              return Entry{key, make()};
            })
        .value;
  }
  T& operator[](Key key) {
    return find_or_insert(key, [] { return T(); });
  }
  void clear() { table_.clear(); }
  size_t size() const { return table_.size(); }

 private:
  struct Entry {
    Key key;
    T value;
  };
  static uint64_t hash(uint64_t key) { return mix(mix(0, key), uint64_t{0}); }
  static uint64_t hash(std::pair<uint64_t, uint64_t> key) {
    return mix(mix(0, key.first), key.second);
  }

  HashTable<Entry> table_;
};

template <class T>
using PairMap = WordMap<T, std::pair<uint64_t, uint64_t>>;

}  // namespace packsem
