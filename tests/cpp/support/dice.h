// Random choices, from a seed in the tests and from libFuzzer's bytes in the fuzzers.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace packsem::test {

// Knuth's MMIX generator: the same numbers on every platform.
class Sequence {
 public:
  explicit Sequence(uint32_t seed) : state_(seed * 0x9e3779b97f4a7c15U) {}

  uint32_t operator()() {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;
    return static_cast<uint32_t>(state_ >> 32U);
  }

 private:
  uint64_t state_;
};

class Dice {
 public:
  explicit Dice(uint32_t seed) : bytes_(1024) {
    Sequence engine(seed);
    for (uint8_t& byte : bytes_) byte = static_cast<uint8_t>(engine());
  }
  Dice(const uint8_t* bytes, size_t size) : bytes_(bytes, bytes + size) {}

  // Below `sides`. Always 0 once the bytes are used up.
  uint32_t roll(size_t sides) { return next_ < bytes_.size() ? bytes_[next_++] % sides : 0; }
  bool one_in(size_t sides) { return roll(sides) == sides - 1; }

  // The text of a term over a, b, f/1, g/2 and the first few of the variables A to Z.
  std::string term(uint32_t max_compounds, uint32_t variables) {
    std::string text = "?";
    for (size_t hole = 0; hole != std::string::npos; hole = text.find('?')) {
      if (max_compounds > 0 && roll(3) > 0) {
        --max_compounds;
        text.replace(hole, 1, one_in(3) ? "f(?)" : "g(?,?)");
      } else if (variables > 0 && roll(3) > 0) {
        text[hole] = static_cast<char>('A' + roll(variables));
      } else {
        text[hole] = static_cast<char>('a' + roll(2));
      }
    }
    return text;
  }

 private:
  std::vector<uint8_t> bytes_;
  size_t next_ = 0;
};

}  // namespace packsem::test
