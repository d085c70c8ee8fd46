// A stored result whose code is damaged under a right checksum. It is refused, or it loads as some
// result whose queries agree with each other.

#include "cpp/support/stored.h"
#include "fuzz/require.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size) {
  const char* broken_rule = packsem::test::try_damaged_code({bytes, size}).broken_rule;
  if (broken_rule != nullptr) packsem::test::require(false, broken_rule, "a damaged stored result");
  return 0;
}
