// The packing algorithm, against the evaluation of each tree on its own.

#include <gtest/gtest.h>

#include "cpp/support/forests.h"
#include "cpp/support/naive.h"
#include "cpp/support/readings.h"
#include "query/repack.h"

namespace packsem::test {
namespace {

constexpr uint32_t kPackSeeds = 300;

// The invariants hold at every node, so each node of a random forest is made the root in turn.
template <class Check>
void for_random_forests(bool may_fail, const Check& check) {
  uint32_t ambiguous = 0;
  for (uint32_t seed = 0; seed < kPackSeeds && !testing::Test::HasFailure(); ++seed) {
    Dice dice(seed);
    for (ForestText nodes = random_forest(dice, may_fail); !nodes.empty(); nodes.pop_back()) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", root " << nodes.size() - 1);
      TestForest given(nodes);
      const std::optional<Trees> trees = given.trees();
      if (!trees) continue;
      ambiguous += trees->size() > 1 ? 1 : 0;
      check(given, sorted_texts(*trees));
    }
  }
  EXPECT_GT(ambiguous, kPackSeeds);
}

Texts sorted_readings(const std::optional<Packed>& packed) {
  return packed ? sorted(Readings(*packed).all()) : Texts();
}

TEST(Pack, Invariant1EveryNameUsedHasOneEarlierDefinition) {
  for_random_forests(true, [](TestForest& given, const Texts& /*trees*/) {
    const std::optional<Packed> packed = pack(given.forest, given.store);
    if (!packed) return;
    const Vector<Definition>& definitions = packed->environment->definitions;
    ASSERT_EQ(definitions.back().arity(), packed->semantics.roots - 1);
    for (Name name = 0; name < definitions.size(); ++name) {
      for (const Alternative& alternative : definitions[name].alternatives) {
        for (size_t i = 0; i < 2 && alternative.calls[i] != kTrue; ++i) {
          ASSERT_LT(alternative.calls[i], name);
          uint32_t arguments = 0;
          for (const auto& run : alternative.remainder().arguments[i]) arguments += run.length;
          ASSERT_EQ(arguments, definitions[alternative.calls[i]].arity());
        }
      }
    }
  });
}

TEST(Pack, Invariant2SemAndDAreEquivalentToTheTrees) {
  for (const bool may_fail : {false, true}) {
    for_random_forests(may_fail, [](TestForest& given, const Texts& trees) {
      EXPECT_EQ(sorted_readings(pack(given.forest, given.store)), trees);
      EXPECT_EQ(sorted_readings(pack(given.forest, given.store, true)), trees);
    });
  }
}

// Long texts are cut off, and the naive functions know only variables of one letter.
bool suit_naive_functions(const Texts& texts) {
  return std::none_of(texts.begin(), texts.end(), [](const std::string& text) {
    return is_cut_off(text) || text.find('V') != std::string::npos;
  });
}

TEST(Pack, Invariant3SemIsNoLargerThanAnyTree) {
  for_random_forests(true, [](TestForest& given, const Texts& trees) {
    if (trees.empty() || !suit_naive_functions(trees)) return;
    const std::string common = show(pack(given.forest, given.store).value().semantics.root(0));
    if (!suit_naive_functions({common})) return;
    for (const std::string& tree : trees) {
      ASSERT_TRUE(naive::match(common, tree)) << common << " against " << tree;
    }
  });
}

TEST(Pack, SemIsAllThatTheTreesHaveInCommon) {
  for_random_forests(false, [](TestForest& given, const Texts& trees) {
    if (!suit_naive_functions(trees)) return;
    EXPECT_EQ(show(pack(given.forest, given.store).value().semantics.root(0)),
              normal(naive::generalise(trees)));
  });
}

TEST(Pack, ExactPackingGivesAResultOnlyIfThereIsATree) {
  for_random_forests(true, [](TestForest& given, const Texts& trees) {
    const std::optional<Packed> packed = pack_exactly(given.forest, given.store);
    EXPECT_EQ(packed.has_value(), !trees.empty());
    EXPECT_EQ(sorted_readings(packed), trees);
  });
}

TEST(Pack, AnAlternativeInTheMiddleCanWidenTheGeneralisation) {
  const TestForest given({{"g(a,a)"}, {"g(b,f(a))"}, {"g(b,b)"}, {"", {0, 1, 2}}});
  Readings readings(pack(given.forest, given.store).value());
  EXPECT_EQ(show(readings.semantics), "g(A,B)");
  EXPECT_EQ(readings.all(), (Texts{"g(a,a)", "g(b,f(a))", "g(b,b)"}));
}

TEST(Pack, AnOrNodeWithoutAlternativesHasNoReading) {
  const TestForest given({{""}, {"f(A) A", {0}}});
  EXPECT_FALSE(pack(given.forest, given.store));
}

TEST(Pack, WhatFailingRulesLeaveBecomesCommon) {
  const TestForest given({{"g(a,a)"}, {"g(b,b)"}, {"", {0, 1}}, {"f(A) g(b,A)", {2}}});
  EXPECT_EQ(show(pack_exactly(given.forest, given.store).value().semantics.root(0)), "f(b)");
  EXPECT_EQ(nodes_in_readings(given.forest, given.store), (Vector<bool>{false, true, true, true}));
}

TEST(Pack, DepthNeedsNoStack) {
  const TestForest given(independent_choices(20000));
  Readings readings(pack(given.forest, given.store).value());
  Vector<uint32_t> digits(20000 / 32);
  digits.push_back(1);
  EXPECT_EQ(readings.count(), Natural(digits));
}

TEST(Pack, ASmallBudgetStopsItAndTheNextCallWorks) {
  const TestForest given(independent_choices(2000));
  {
    const Budget budget(20000, nullptr);
    EXPECT_THROW(pack(given.forest, given.store), BudgetExhausted);
  }
  EXPECT_TRUE(pack(given.forest, given.store));
}

}  // namespace
}  // namespace packsem::test
