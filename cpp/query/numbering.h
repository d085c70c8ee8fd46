// Numbers sequences of words from 0, equal ones alike. Not thread-safe.
#pragma once

#include <algorithm>

#include "base/arena.h"
#include "base/hash_table.h"

namespace packsem {

template <class Word>
class Numbering {
 public:
  uint32_t number_of(Span<const Word> words) {
    const auto same = [&](const Entry& known) {
      return known.size == words.size() && std::equal(words.begin(), words.end(), known.words);
    };
    const auto add = [&] {
      sequences_.emplace_back(arena_.copy(words.data(), words.size()));
      return Entry{sequences_.back().data(), size32(words), size() - 1};
    };
    return index_.find_or_insert(hash_words(words.data(), words.size()), same, add).number;
  }

  // It lasts as long as this object.
  Span<const Word> operator[](uint32_t number) const { return sequences_[number]; }
  uint32_t size() const { return size32(sequences_); }

 private:
  struct Entry {
    const Word* words;
    uint32_t size;
    uint32_t number;
  };

  Arena arena_;
  Vector<Span<const Word>> sequences_;
  HashTable<Entry> index_;
};

}  // namespace packsem
