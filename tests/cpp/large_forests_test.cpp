// The means for large sentences give what the plain ones give. Here they are used on small ones.

#include <gtest/gtest.h>

#include "cpp/support/derivations.h"
#include "cpp/support/forests.h"
#include "cpp/support/grammars.h"
#include "forest/pruning.h"

namespace packsem::test {
namespace {

constexpr size_t kNever = SIZE_MAX;

// Mostly rules that wrap their daughters, in few enough ways that alternatives often agree.
Texts random_tree_grammar(Dice& dice, bool has_empty_rules) {
  Texts rules = {"start(A) p(A)"};
  const uint32_t nonterminals = 1 + dice.roll(3);
  const auto call = [&](uint32_t nonterminal, const std::string& tree) {
    return std::string(1, 'p' + nonterminal) + "(" + tree + ")";
  };
  for (uint32_t nonterminal = 0; nonterminal < nonterminals; ++nonterminal)
    rules.push_back(call(nonterminal, dice.term(1, 1)) + " a");
  for (uint32_t left = 2 + dice.roll(5); left > 0; --left) {
    std::string body;
    std::string daughters;
    const uint32_t length =
        has_empty_rules && dice.one_in(6) ? 0 : 1 + dice.roll(dice.one_in(2) ? 4 : 2);
    for (uint32_t step = 0; step < length; ++step) {
      const std::string daughter(1, 'A' + step);
      const bool is_word = dice.one_in(5);
      body += ' ';
      body += is_word ? std::string(dice.one_in(3) ? "b" : "a")
                      : call(dice.roll(nonterminals), daughter);
      if (!is_word) daughters += daughter + ",";
    }
    const std::string tree =
        dice.one_in(3) ? dice.term(2, length) : "t(" + daughters + dice.term(0, 0) + ")";
    rules.push_back(call(dice.roll(nonterminals), tree) + body);
  }
  return rules;
}

Rules with_weights(Rules rules, Dice& dice) {
  for (Rule& rule : rules.rules) {
    rule.score = dice.one_in(20) ? kImpossible : dice.one_in(12) ? 1.0 : -1.0 * dice.roll(3);
  }
  return rules;
}

using Weighed = std::vector<std::pair<Weight, std::string>>;

// Sorted. Nothing if there are too many.
std::optional<Weighed> trees_of(const Forest& forest) {
  if (forest.size() == 0) return Weighed();
  TestForest given({});
  given.forest = pruned(forest, -kImpossible);
  const std::optional<Trees> trees = given.trees();
  if (!trees) return std::nullopt;
  Weighed weighed;
  for (const Tree& tree : *trees) weighed.emplace_back(tree.weight, show(tree.terms.root(0)));
  std::sort(weighed.begin(), weighed.end());
  return weighed;
}

Weighed near_best(Weighed trees, Weight margin) {
  const Weight least = trees.empty() ? 0 : trees.back().first - margin;
  trees.erase(trees.begin(),
              std::lower_bound(trees.begin(), trees.end(), std::pair(least, std::string())));
  return trees;
}

template <class Check>
void for_random_sentences(const Check& check) {
  for (uint32_t seed = 0; seed < 1500; ++seed) {
    Dice dice(seed);
    const Texts texts = random_tree_grammar(dice, seed % 4 == 0);
    const Grammar grammar(with_weights(rules_of(texts), dice));
    const std::string words = joined(random_words(dice), " ");
    SCOPED_TRACE(testing::Message() << "seed " << seed << "\n" << joined(texts, "\n") << words);
    const std::vector<Term> tokens = tokens_of(words);
    Attempt attempt(grammar, tokens);
    attempt.sentence().cycles = Cycles::kSkipAll;
    check(attempt);
  }
}

TEST(LargeForests, ACrowdedChartHasTheSameTrees) {
  size_t ambiguous = 0;
  size_t pruned_by_spans = 0;
  for_random_sentences([&](Attempt& attempt) {
    const std::optional<Weighed> wanted = trees_of(attempt.forest());
    if (!wanted) return;
    ambiguous += wanted->size() > 1 ? 1 : 0;
    attempt.sentence().many_links = 0;
    ASSERT_EQ(trees_of(attempt.forest()), wanted);
    for (const Weight margin : {0.0, 2.0}) {
      attempt.sentence().margin = margin;
      const Forest forest = attempt.forest();
      const Weighed got = trees_of(forest).value_or(Weighed());
      ASSERT_EQ(near_best(got, margin), near_best(*wanted, margin));
      ASSERT_TRUE(std::includes(wanted->begin(), wanted->end(), got.begin(), got.end()));
      ASSERT_TRUE(forest.is_pruned || got.size() == wanted->size());
      pruned_by_spans += got.size() < wanted->size() ? 1 : 0;
    }
  });
  EXPECT_GT(ambiguous, 150U);
  EXPECT_GT(pruned_by_spans, 100U);
}

// Steps that end several rules are built once, so those rules can fail only after that.
TEST(LargeForests, RulesWithTheSameStepsMayCompareTheirDaughters) {
  const Grammar grammar(
      rules_of({"start(A) p(A)", "p(a) a", "p(t(A,B)) p(A) p(B)", "p(u(A)) p(A) p(A)",
                "p(v(A,B)) p(A) q(B)", "q(w(A,B)) p(A) p(B) p(A)", "q(x(A,B)) p(A) p(B) a"}));
  for (std::string words = "a a"; words.size() < 10; words += " a") {
    const std::vector<Term> tokens = tokens_of(words);
    Attempt attempt(grammar, tokens);
    const std::optional<Packed> wanted = attempt.packed();
    attempt.sentence().many_links = 0;
    const std::optional<Packed> got = attempt.packed();
    if (!got || !wanted) FAIL() << words;
    EXPECT_EQ(sorted(Readings(*got).all()), sorted(Readings(*wanted).all()));
  }
}

// Returns whether there were direct nodes.
bool expect_the_same_when_direct(const Forest& forest, const std::shared_ptr<GroundStore>& store) {
  const std::optional<Packed> wanted = pack(forest, store, false, {kNever});
  const std::optional<Packed> got = pack(forest, store, false, {0});
  EXPECT_EQ(got.has_value(), wanted.has_value());
  if (!got || !wanted) return false;
  EXPECT_EQ(show(got->semantics.root(0)), show(wanted->semantics.root(0)));
  EXPECT_EQ(count_of(got), count_of(wanted));
  if (count_of(wanted) < Natural(1000)) {
    EXPECT_EQ(Readings(*got).all(), Readings(*wanted).all());
  }
  return got->environment->definitions.size() != wanted->environment->definitions.size();
}

TEST(LargeForests, DirectNodesLeaveSemAndTheReadingsAsTheyAre) {
  size_t with_direct = 0;
  for_random_sentences([&](Attempt& attempt) {
    for (const size_t many_links : {kNever, size_t{0}}) {
      attempt.sentence().many_links = many_links;
      const Forest forest = attempt.forest();
      if (forest.size() > 0 && expect_the_same_when_direct(forest, attempt.store())) ++with_direct;
    }
  });
  EXPECT_GT(with_direct, 200U);
}

// Here daughters may be of the wrong kind, fail, or share variables.
TEST(LargeForests, DirectNodesInAnyForest) {
  size_t with_direct = 0;
  for (uint32_t seed = 0; seed < 5000; ++seed) {
    Dice dice(seed);
    ForestText nodes = random_forest(dice, true);
    for (NodeText& node : nodes) {
      if (node.constraint.empty() || dice.one_in(20)) continue;
      node.constraint = "n(" + dice.term(2, 4) + "," + dice.term(1, 4) + ")";
      for (size_t i = 0; i < node.children.size(); ++i) {
        const std::string first(1, 'A' + 2 * i);
        const std::string second(1, 'B' + 2 * i);
        node.constraint += " n(" + first + "," + (dice.one_in(8) ? dice.term(1, 2) : second) + ")";
      }
    }
    SCOPED_TRACE(seed);
    const TestForest given(nodes);
    if (expect_the_same_when_direct(given.forest, given.store)) ++with_direct;
  }
  EXPECT_GT(with_direct, 20U);
}

TEST(LargeForests, AlternativesFromOneRuleShareItsTerms) {
  const Grammar grammar(rules_of(
      {"start(T) s(T)", "s(two(A,B)) s(A) s(B)", "s(three(A,B,C)) s(A) s(B) s(C)", "s(a) a"}));
  const std::vector<Term> tokens = tokens_of(repeated("a", 70));
  const std::optional<Packed> packed = Attempt(grammar, tokens).packed();
  size_t alternatives = 0;
  for (const Definition& definition : packed.value().environment->definitions)
    alternatives += definition.alternatives.size();
  EXPECT_GT(alternatives, 90000U);
  EXPECT_LT(packed.value().environment->bytes(), 2 * sizeof(Alternative) * alternatives);
}

}  // namespace
}  // namespace packsem::test
