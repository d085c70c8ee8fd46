// From rules and tokens to readings.

#include <gtest/gtest.h>

#include "cpp/support/derivations.h"
#include "cpp/support/grammars.h"

namespace packsem::test {
namespace {

Texts parses(const Texts& rules, const std::string& words) {
  const Grammar grammar(rules_of(rules));
  return sorted_parses(Attempt(grammar, tokens_of(words)).packed());
}

Natural count(const Texts& rules, const std::string& words) {
  const Grammar grammar(rules_of(rules));
  return count_of(Attempt(grammar, tokens_of(words)).packed());
}

size_t forest_size(const Texts& rules, const std::string& words) {
  const Grammar grammar(rules_of(rules));
  return Attempt(grammar, tokens_of(words)).forest().size();
}

Texts left_recursion() { return {"start(T) s(T)", "s(f(T)) s(T) a", "s(z) a"}; }
Texts right_recursion() { return {"start(T) s(T)", "s(f(T)) a s(T)", "s(z) a"}; }
Texts binary_trees() { return {"start(T) s(T)", "s(g(L,R)) s(L) s(R)", "s(a) a"}; }

TEST(Parser, TakesRecursionOnEitherSide) {
  EXPECT_EQ(parses(left_recursion(), "a a a"), Texts{"start(f(f(z)))"});
  EXPECT_EQ(parses(right_recursion(), "a a a"), Texts{"start(f(f(z)))"});
  EXPECT_EQ(parses(binary_trees(), "a a a"), (Texts{"start(g(a,g(a,a)))", "start(g(g(a,a),a))"}));
}

TEST(Parser, GivesAnEmptyForestWithoutAParse) {
  EXPECT_EQ(forest_size(binary_trees(), ""), 0U);
  EXPECT_EQ(forest_size(binary_trees(), "a unknown a"), 0U);
}

TEST(Parser, TakesEmptyRules) {
  const Texts rules = {"start(A,B) maybe(A) maybe(B)", "maybe(no)", "maybe(yes) a"};
  EXPECT_EQ(parses(rules, ""), Texts{"start(no,no)"});
  EXPECT_EQ(parses(rules, "a"), (Texts{"start(no,yes)", "start(yes,no)"}));
}

TEST(Parser, TakesLeftRecursionBehindAnEmptyRule) {
  EXPECT_EQ(parses({"start(T) s(T)", "s(f(T)) gap() s(T) a", "s(z) b", "gap()"}, "b a a"),
            Texts{"start(f(f(z)))"});
}

TEST(Parser, AVariableTerminalTakesAnyTokenButOnlyOne) {
  EXPECT_EQ(parses({"start(W) W W"}, "b b"), Texts{"start(b)"});
  EXPECT_EQ(parses({"start(W) W W"}, "a b"), Texts());
}

TEST(Parser, FeaturesFilterParses) {
  const Texts rules = {"start(N) np(N) vp(N)", "np(sg) it", "np(N) sheep", "vp(sg) runs",
                       "vp(pl) run"};
  EXPECT_EQ(parses(rules, "sheep run"), Texts{"start(pl)"});
  EXPECT_EQ(parses(rules, "it run"), Texts());
}

TEST(Parser, EqualRulesAreSeparateDerivations) {
  EXPECT_EQ(count({"start() s() s()", "s() a", "s() a"}, "a a"), Natural(4));
}

TEST(Parser, CountsCatalanManyTrees) {
  EXPECT_EQ(count(binary_trees(), repeated("a", 31)), Natural(3814986502092304));
}

TEST(Parser, ALongRuleKeepsTheForestCubic) {
  const Texts rules = {"start(A,B,C,D,E,F,G,H) s(A) s(B) s(C) s(D) s(E) s(F) s(G) s(H)",
                       "s(f(T)) s(T) a", "s(z) a"};
  EXPECT_EQ(count(rules, repeated("a", 30)), Natural(1560780));  // 29 choose 7
  EXPECT_LT(forest_size(rules, repeated("a", 30)), 30U * 30 * 30);
}

TEST(Parser, LongInputNeedsNoStackAndLinearMemory) {
  constexpr size_t kTokens = 20000;
  const Budget budget(kTokens * 4000, nullptr);
  EXPECT_EQ(count(left_recursion(), repeated("a", kTokens)), Natural(1));
  EXPECT_EQ(count(right_recursion(), repeated("a", kTokens)), Natural(1));
}

TEST(Parser, ACycleOfRulesIsAnErrorOnlyInsideAParse) {
  const Texts rules = {"start() s() b", "start() a c", "s() s()", "s() a"};
  EXPECT_THROW(parses(rules, "a b"), EndlessAmbiguity);
  EXPECT_EQ(count(rules, "a c"), Natural(1));
}

TEST(Parser, RunningOutOfBudgetAnywhereLeavesTheGrammarUsable) {
  const Grammar grammar(rules_of(binary_trees()));
  const std::vector<Term> tokens = tokens_of(repeated("a", 6));
  grammar.tables(Level::kFeatures);
  size_t refusals = 0;
  for (bool is_done = false; !is_done;) {
    const Budget budget(200 * refusals, nullptr);
    try {
      EXPECT_EQ(count_of(Attempt(grammar, tokens).packed()), Natural(42));
      is_done = true;
    } catch (const BudgetExhausted&) {
      ++refusals;
    }
    ASSERT_EQ(Budget::bytes_in_use(), 0U);
  }
  EXPECT_GT(refusals, 10U);
}

// A level may give up, and then the host tries the next. It may never be wrong.
TEST(Parser, EveryLevelAgreesWithBottomUpDerivation) {
  std::array<uint32_t, kLevelCount> ambiguous = {};
  for (uint32_t seed = 0; seed < 600; ++seed) {
    Dice dice(seed);
    const Texts rules = random_grammar(dice);
    const Texts words = random_words(dice);
    const std::optional<Texts> wanted = Derivations::of(rules, words);
    if (!wanted) continue;
    const Grammar grammar(rules_of(rules));
    const std::vector<Term> tokens = tokens_of(joined(words, " "));
    for (size_t level = 0; level < kLevelCount; ++level) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", level " << level << "\n"
                                      << joined(rules, "\n") << joined(words, " "));
      std::optional<Packed> packed;
      if (!try_level(grammar, tokens, static_cast<Level>(level), packed)) continue;
      ASSERT_EQ(sorted_parses(packed), *wanted);
      ASSERT_EQ(count_of(packed), Natural(wanted->size()));
      ambiguous[level] += wanted->size() > 1 ? 1 : 0;
    }
  }
  for (const uint32_t compared : ambiguous) EXPECT_GT(compared, 20U);
}

}  // namespace
}  // namespace packsem::test
