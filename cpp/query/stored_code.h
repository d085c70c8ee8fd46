// Natural numbers as text that needs no escapes in any syntax, with a checksum.
//
// A number is written in base 32, least significant digit first. Its last digit is one of the first
// 32 characters of base64url, and every other digit one of the last 32. The text ends in Fletcher's
// two sums, modulo 2^30, of the character codes before them, each in exactly six digits.
#pragma once

#include <array>
#include <exception>
#include <string_view>

#include "base/buffer.h"

namespace packsem {

struct DamagedCode : std::exception {
  explicit DamagedCode(const char* cause) : cause_(cause) {}
  const char* what() const noexcept override { return cause_; }

 private:
  const char* cause_;
};

inline void require_in_code(bool holds, const char* cause) {
  if (!holds) throw DamagedCode(cause);
}

class CodeWriter {
 public:
  void put(uint64_t number);
  void append(const CodeWriter& other);
  // Adds the checksum. The text lasts as long as the writer.
  std::string_view finish();

 private:
  Buffer<char> text_;
};

// Everything here throws DamagedCode.
class CodeReader {
 public:
  explicit CodeReader(std::string_view text);

  bool at_end() const { return next_ == end_; }
  uint64_t next() {
    uint64_t number = 0;
    for (unsigned shift = 0; next_ != end_ && shift < 64; shift += 5) {
      const uint8_t digit = kValues[static_cast<uint8_t>(*next_++)];
      number |= uint64_t{digit & 31U} << shift;
      if (digit < 32) return number;
      if (digit >= 64) break;
    }
    throw DamagedCode("a number is cut off");
  }
  uint32_t next_below(size_t limit) {
    const uint64_t number = next();
    require_in_code(number < limit, "a number is out of range");
    return static_cast<uint32_t>(number);
  }
  // Of things that take a character each, so that nothing large is allocated on trust.
  uint32_t next_count() { return next_below(std::min<size_t>(end_ - next_, kNone / 4)); }

 private:
  static const std::array<uint8_t, 256> kValues;

  const char* next_;
  const char* end_;
};

}  // namespace packsem
