// Packing on flat terms, against the general steps and against each tree on its own.

#include <gtest/gtest.h>

#include "cpp/support/forests.h"
#include "cpp/support/readings.h"

namespace packsem::test {
namespace {

constexpr uint32_t kNeverLong = 1U << 30U;

// Phrases are s(Head,Head,List,Tail), and most rules join the lists of their daughters.
class RandomChart {
 public:
  explicit RandomChart(uint32_t seed)
      : roll_(seed), oddity_(4U << (seed % 6)), variables_(2 + seed / 6 % 3) {}

  ForestText nodes() {
    const Texts rules = {rule(), rule(), rule()};
    const uint32_t words = 3 + roll_() % 3;
    std::vector<std::vector<NodeId>> phrase(words + 1, std::vector<NodeId>(words + 1));
    for (uint32_t length = 1; length <= words; ++length) {
      for (uint32_t from = 0, to = length; to <= words; ++from, ++to) {
        std::vector<NodeId> ways = length == 1 ? senses() : std::vector<NodeId>();
        for (uint32_t middle = from + 1; middle < to; ++middle)
          ways.push_back(add({pick(rules), {phrase[from][middle], phrase[middle][to]}}));
        phrase[from][to] = ways.size() == 1 ? ways[0] : add({"", ways});
        if (roll_() % 3 == 0)
          phrase[from][to] =
              add({fill(is_odd() ? "s(?,?,c(?,I),O) s(A,B,I,O)" : "s(?,?,I,O) s(A,B,I,O)"),
                   {phrase[from][to]}});
      }
    }
    return nodes_;
  }

 private:
  bool is_odd() { return roll_() % oddity_ == 0; }
  std::string pick(const Texts& texts) { return texts[roll_() % texts.size()]; }

  std::string fill(std::string text) {
    for (size_t hole = 0; (hole = text.find('?')) != std::string::npos;) {
      text.replace(hole, 1,
                   is_odd() ? pick({"a", "b", "f(a)", "f(b)", "g(a,b)", "f(A)", "O"})
                            : std::string(1, "ABCD"[roll_() % variables_]));
    }
    return text;
  }

  std::string rule() {
    if (!is_odd()) return fill(pick({"s(?,?,I,O) s(A,B,I,M) s(?,?,M,O)", kApart}));
    return fill(pick({"s(?,?,I,O) s(?,?,M,O) s(?,?,I,M)", "s(?,?,g(I,J),O) s(A,B,I,n) s(?,?,J,O)",
                      "s(?,?,I,O) s(A,B,I,O) s(?,?,J,P)", "s(?,?,I,O) s(A,B,I,O) s(?,?,I,P)",
                      "s(?,?,g(I,I),O) s(A,B,I,M) s(?,?,M,O)", "s(?,?,I,O) s(A,B,I,I) s(?,?,M,O)",
                      "s(?,?,I,O) s(A,B,c(?,I),M) s(?,?,M,O)"}));
  }

  std::vector<NodeId> senses() {
    const std::string shape =
        pick({"s(A,B,c(?,O),O)", "s(A,B,c(g(?,?),O),O)", "s(A,B,c(?,c(?,c(?,c(?,O)))),O)",
              "s(?,B,c(?,c(f(?),O)),O)", "s(A,B,c(f(f(f(?))),c(a,O)),O)"});
    std::vector<NodeId> leaves = {add({fill(shape)})};
    if (roll_() % 4 == 0) leaves.push_back(add({fill(shape)}));
    return leaves;
  }

  NodeId add(NodeText node) {
    if (!node.constraint.empty()) node.weight = roll_() % 5;
    nodes_.push_back(std::move(node));
    return size32(nodes_) - 1;
  }

  static constexpr const char* kApart = "s(?,?,I,O) s(A,B,I,M) s(C,D,M,O)";
  Sequence roll_;
  uint32_t oddity_;
  uint32_t variables_;
  ForestText nodes_;
};

std::vector<Weight> weights_of(const Packed& packed) {
  std::vector<Weight> weights;
  for (const Definition& definition : packed.environment->definitions) {
    for (const Alternative& alternative : definition.alternatives)
      weights.push_back(alternative.weight);
  }
  return weights;
}

// Returns how many alternatives were flat.
size_t expect_the_same_when_flat(TestForest& given, uint32_t long_term) {
  const std::optional<Packed> wanted = pack(given.forest, given.store, false, {1000, kNeverLong});
  const std::optional<Packed> got = pack(given.forest, given.store, false, {1000, long_term});
  EXPECT_EQ(got.has_value(), wanted.has_value());
  if (!got || !wanted) return 0;
  EXPECT_EQ(wanted->flat_alternatives, 0U);
  EXPECT_EQ(show(got->semantics.root(0)), show(wanted->semantics.root(0)));
  EXPECT_EQ(weights_of(*got), weights_of(*wanted));
  if (const std::optional<Trees> trees = given.trees()) {
    const Texts readings = Readings(*got).all();
    EXPECT_EQ(readings, Readings(*wanted).all());
    EXPECT_EQ(sorted(readings), sorted_texts(*trees));
    EXPECT_EQ(Readings(*got).count(), Natural(trees->size()));
  }
  return got->flat_alternatives;
}

TEST(Flat, ChartsThatJoinListsKeepSemAndTheReadings) {
  constexpr uint32_t kSeeds = 3000;
  size_t flat = 0;
  for (uint32_t seed = 0; seed < kSeeds && !HasFailure(); ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    TestForest given(RandomChart(seed).nodes());
    flat += expect_the_same_when_flat(given, seed % 7);
  }
  EXPECT_GT(flat, 2 * kSeeds);
}

TEST(Flat, AnyForestKeepsSemAndTheReadings) {
  constexpr uint32_t kSeeds = 3000;
  size_t flat = 0;
  for (uint32_t seed = 0; seed < kSeeds && !HasFailure(); ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    Dice dice(seed);
    TestForest given(random_forest(dice, seed % 2 == 0));
    if (given.trees()) flat += expect_the_same_when_flat(given, seed % 3);
  }
  EXPECT_GT(flat, kSeeds / 10);
}

// Each word has a predicate of its own, and modifies an earlier one.
ForestText attachments(uint32_t words) {
  ForestText nodes;
  std::vector<std::vector<NodeId>> phrase(words, std::vector<NodeId>(words));
  for (uint32_t to = 0; to < words; ++to) {
    phrase[to][to] = size32(nodes);
    nodes.push_back({"s(X,c(w" + std::to_string(to) + "(X),O),O)"});
    for (uint32_t from = to; from-- > 0;) {
      std::vector<NodeId> ways;
      for (uint32_t middle = from; middle < to; ++middle) {
        ways.push_back(size32(nodes));
        nodes.push_back({"s(X,I,O) s(X,I,c(on(X,Y),M)) s(Y,M,O)",
                         {phrase[from][middle], phrase[middle + 1][to]}});
      }
      if (ways.size() > 1) nodes.push_back({"", ways});
      phrase[from][to] = size32(nodes) - 1;
    }
  }
  return nodes;
}

TEST(Flat, NearlyAllAttachmentsOfALongSentenceAreFlat) {
  const TestForest given(attachments(21));
  const Packed packed = pack(given.forest, given.store).value();
  EXPECT_EQ(Readings(packed).count(), Natural(6564120420U));
  EXPECT_GT(packed.flat_alternatives, given.forest.visible_size().and_nodes * 9 / 10);
  EXPECT_TRUE(packed.has_every_tree);
}

}  // namespace
}  // namespace packsem::test
