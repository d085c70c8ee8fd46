#include "query/stored_environment.h"

#include <gtest/gtest.h>

#include "cpp/support/stored.h"

namespace packsem::test {
namespace {

TEST(StoredCode, NumbersComeBack) {
  const std::array<uint64_t, 6> numbers = {0, 31, 32, 1023, 1024, UINT64_MAX};
  CodeWriter writer;
  for (const uint64_t number : numbers) writer.put(number);
  CodeReader reader(writer.finish());
  for (const uint64_t number : numbers) EXPECT_EQ(reader.next(), number);
  EXPECT_TRUE(reader.at_end());
  EXPECT_THROW(reader.next(), DamagedCode);
}

TEST(StoredEnvironment, WhatIsDamagedIsRefusedOrAnswersConsistently) {
  size_t refused = 0;
  size_t loaded = 0;
  for (uint32_t seed = 0; seed < 1500; ++seed) {
    const Trial trial = try_damaged_code(Dice(seed));
    ASSERT_EQ(trial.broken_rule, nullptr) << seed << ": " << trial.broken_rule;
    refused += trial.refused;
    loaded += trial.loaded;
  }
  EXPECT_GT(refused, 5000);
  EXPECT_GT(loaded, 1000);
}

}  // namespace
}  // namespace packsem::test
