// A key: what the chart knows of the arguments of a call, an answer or a half-parsed rule. The key
// of a half-parsed rule is called its state.
#pragma once

#include <array>

#include "term/freezer.h"

namespace packsem {

// The roots of a key's block.
enum KeyRoot : uint32_t {
  kHidden,             // see Abstractor
  kConstraints,        // a list of goals, for dif/2 and its kind
  kCallerConstraints,  // those that came with the call, so that an answer can bind their variables
  kNextToken,  // after a prefix: tuple(token, its reader), up to the first state where it is ground
  kHead,
  kFirstSlot,  // in a state: a slot for the term of each step to come, the next one last
};

// One byte for the top symbol of each argument, or 0. Most clashes show without unifying
// (the quick check of Kiefer et al. 1999).
class Signature {
 public:
  Signature() = default;
  explicit Signature(Term tuple) {
    for (uint32_t i = 0; i < tuple.arity() && i < bytes_.size(); ++i) {
      const Term argument = tuple.arg(i);
      if (argument.is_variable()) continue;
      const Cell symbol = argument.is_compound() ? argument.functor().cell() : argument.bits();
      bytes_[i] = static_cast<uint8_t>(1 + mix(0, symbol) % 255);
    }
  }

  bool clashes_with(const Signature& other) const {
    uint8_t clash = 0;
    for (size_t i = 0; i < bytes_.size(); ++i) {
      const uint8_t a = bytes_[i];
      const uint8_t b = other.bytes_[i];
      clash |= static_cast<uint8_t>(std::min(a, b) == 0 ? 0 : a ^ b);
    }
    return clash != 0;
  }

 private:
  std::array<uint8_t, 32> bytes_{};
};

struct Key {
  Block block;
  Signature signature;  // of the last root
};

// Keeps each key once, so that keys are compared by address.
class KeySet {
 public:
  const Key* intern(const Block& block) {
    return table_.find_or_insert(
        hash_block(block), [&](const Key* known) { return known->block == block; },
        [&] {
          return arena_.make(
              Key{copy_block(block, arena_), Signature(block.root(block.roots - 1))});
        });
  }

 private:
  Arena arena_;
  HashTable<const Key*> table_;
};

}  // namespace packsem
