#include "query/stored_code.h"

namespace packsem {
namespace {

constexpr std::string_view kDigits =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
constexpr size_t kDigitsPerSum = 6;
using Checksum = std::array<char, 2 * kDigitsPerSum>;

Checksum checksum_of(std::string_view text) {
  uint32_t sum = 0;
  uint32_t sum_of_sums = 0;
  for (const char character : text) sum_of_sums += sum += static_cast<uint8_t>(character);
  Checksum digits{};
  for (size_t i = 0; i < kDigitsPerSum; ++i) {
    digits[i] = kDigits[sum >> (5 * i) & 31U];
    digits[kDigitsPerSum + i] = kDigits[sum_of_sums >> (5 * i) & 31U];
  }
  return digits;
}

constexpr std::array<uint8_t, 256> values_of_digits() noexcept {
  std::array<uint8_t, 256> values{};
  for (uint8_t& value : values) value = 255;
  for (size_t digit = 0; digit < kDigits.size(); ++digit)
    values[static_cast<uint8_t>(kDigits[digit])] = static_cast<uint8_t>(digit);
  return values;
}

}  // namespace

const std::array<uint8_t, 256> CodeReader::kValues = values_of_digits();

void CodeWriter::put(uint64_t number) {
  constexpr size_t kMostDigits = 13;
  text_.make_room(kMostDigits);
  for (; number >= 32; number >>= 5U) text_.add(kDigits[32 + (number & 31U)]);
  text_.add(kDigits[number]);
}

void CodeWriter::append(const CodeWriter& other) { text_.append(other.text_); }

std::string_view CodeWriter::finish() {
  text_.append(checksum_of({text_.data(), text_.size()}));
  return {text_.data(), text_.size()};
}

CodeReader::CodeReader(std::string_view text) : next_(text.data()), end_(next_) {
  require_in_code(text.size() >= Checksum().size(), "it is cut off");
  text.remove_suffix(Checksum().size());
  end_ += text.size();
  const Checksum checksum = checksum_of(text);
  require_in_code(std::equal(checksum.begin(), checksum.end(), end_), "its checksum is wrong");
}

}  // namespace packsem
