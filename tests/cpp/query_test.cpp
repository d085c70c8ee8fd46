// Counting, numbering, ranking, summing and filtering, against enumeration.

#include <gtest/gtest.h>

#include "cpp/support/forests.h"
#include "cpp/support/readings.h"
#include "query/distinct_ranking.h"
#include "query/filter.h"
#include "query/outside.h"
#include "query/probability.h"
#include "query/ranking.h"
#include "query/repack.h"
#include "query/searched_graph.h"

namespace packsem::test {
namespace {

constexpr uint32_t kQuerySeeds = 1000;

// A variable that a choice decides, or all of the semantics.
Term random_part(Dice& dice, const Readings& readings) {
  const size_t index = dice.roll(readings.arguments.size() + 1);
  return index == 0 ? readings.semantics : readings.arguments[index - 1];
}

// With `binds`, the caller has bound or joined some variables before it asks.
template <class Check>
void for_random_readings(bool binds, const Check& check) {
  uint32_t ambiguous = 0;
  for (uint32_t seed = 0; seed < kQuerySeeds && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    Dice dice(seed);
    TestForest given(random_forest(dice, seed % 2 == 0));
    const std::optional<Trees> trees = given.trees();
    const std::optional<Packed> packed = pack(given.forest, given.store);
    if (!trees || !packed) continue;
    Readings readings(*packed);
    if (binds && dice.one_in(2)) {
      const Term value =
          dice.one_in(2) ? random_part(dice, readings) : read_term(readings.heap, dice.term(1, 2));
      if (!readings.heap.unify(random_part(dice, readings), value)) continue;
    }
    ambiguous += trees->size() > 1 ? 1 : 0;
    check(readings, dice, *trees);
  }
  EXPECT_GT(ambiguous, kQuerySeeds / 5);
}

std::string answer_of(const ReadingGraph& graph, NodeId root) {
  return show(graph.nodes.answer_of(root).root(0));
}

TEST(Count, IsTheNumberOfReadingsEnumerated) {
  for_random_readings(true, [](Readings& readings, Dice& /*dice*/, const Trees& /*trees*/) {
    EXPECT_EQ(readings.count(), Natural(readings.all().size()));
  });
}

void expect_counts_by_value(Readings& readings, Term observed, const ReadingGraph& graph) {
  std::map<std::string, Natural> wanted;
  readings.for_each([&] { wanted[show(observed)].add_product(Natural(1), Natural(1)); });
  const Counts counts(graph);
  std::map<std::string, Natural> found;
  for (const NodeId root : graph.roots)
    found[answer_of(graph, root)].add_product(counts[root], Natural(1));
  EXPECT_EQ(found, wanted);
}

TEST(Count, SplitsByTheValuesOfAnObservedTerm) {
  for_random_readings(true, [](Readings& readings, Dice& dice, const Trees& /*trees*/) {
    const Term observed = random_part(dice, readings);
    expect_counts_by_value(readings, observed, solve(readings.query(), observed));
  });
}

TEST(Solve, GivesTheSameCountsWithHiddenCompounds) {
  for_random_readings(true, [](Readings& readings, Dice& dice, const Trees& /*trees*/) {
    const Term observed = dice.one_in(2) ? atom("none") : random_part(dice, readings);
    expect_counts_by_value(readings, observed, solve_with_hiding(readings.query(), observed));
  });
}

TEST(Solve, BySearchGivesTheSameCountsAndOrder) {
  for_random_readings(true, [](Readings& readings, Dice& dice, const Trees& /*trees*/) {
    const Term observed = random_part(dice, readings);
    const ReadingGraph graph = SearchedGraph(readings.query(), observed).build();
    expect_counts_by_value(readings, observed, graph);
    const Texts all = readings.all();
    if (all.empty()) return;
    const size_t number = dice.roll(all.size());
    Natural index(number);
    const Vector<Natural> once(graph.roots.size(), Natural(1));
    EXPECT_EQ(readings.at(find_reading(graph, Counts(graph), once, index).value()), all[number]);
  });
}

TEST(DistinctRanking, GivesEachValueOnceWithItsBestWeight) {
  for_random_readings(true, [](Readings& readings, Dice& dice, const Trees& /*trees*/) {
    const Term observed = random_part(dice, readings);
    const auto value_at = [&](const Path& path) {
      const Heap::Scope scope(readings.heap);
      Search(readings.query()).go_to(path);
      return show(observed);
    };
    std::map<std::string, Weight> wanted;
    for (Ranking ranking(solve(readings.query())); !ranking.done();) {
      const Ranking::Reading reading = ranking.next();
      wanted.emplace(value_at(reading.path), reading.weight);
    }
    std::map<std::string, Weight> found;
    Weight last = -kImpossible;
    DistinctRanking ranking(readings.query(), observed);
    while (const std::optional<Ranking::Reading> reading = ranking.next()) {
      EXPECT_GE(std::exchange(last, reading->weight), reading->weight);
      EXPECT_TRUE(found.emplace(value_at(reading->path), reading->weight).second);
    }
    EXPECT_EQ(found, wanted);
  });
}

TEST(Count, NeedsNoEnumerationUnderBindings) {
  const TestForest given(independent_choices(66));
  Readings readings(pack(given.forest, given.store).value());
  EXPECT_EQ(readings.count().digits(), (Vector<uint32_t>{0, 0, 4}));
  ASSERT_TRUE(
      readings.heap.unify(readings.semantics, read_term(readings.heap, "c(A,c(A,c(b,B)))")));
  EXPECT_EQ(readings.count().digits(), (Vector<uint32_t>{0, 0, 1}));
}

TEST(Count, OfAnUnboundResultTakesNoMemoryTheSecondTime) {
  const TestForest given(independent_choices(400));
  Readings readings(pack(given.forest, given.store).value());
  const Natural first = readings.count();
  const Budget little(6000, nullptr);
  EXPECT_EQ(readings.count(), first);
}

TEST(Count, SeesATriggerAddedSince) {
  const TestForest given(independent_choices(3));
  const Packed packed = pack(given.forest, given.store).value();
  Readings readings(packed);
  ASSERT_EQ(readings.count(), Natural(8));
  packed.environment->add_trigger(atom("done"));
  readings.arguments.insert(readings.arguments.begin(), readings.heap.variable());
  EXPECT_EQ(readings.count(), Natural(8));
}

// Each reading has one choice at each node that it goes through.
TEST(Outside, TimesInsideCountsTheChoicesOfAllReadings) {
  for_random_readings(true, [](Readings& readings, Dice& /*dice*/, const Trees& /*trees*/) {
    const ReadingGraph graph = solve(readings.query());
    const Counts inside(graph);
    const Outside<Counting> outside(graph, inside);
    Natural found;
    for (NodeId node = 0; node < graph.nodes.size(); ++node)
      found.add_product(outside[node], inside[node]);
    size_t wanted = 0;
    for (Ranking ranking(solve(readings.query())); !ranking.done();)
      wanted += ranking.next().path.size();
    EXPECT_EQ(found, Natural(wanted));
  });
}

TEST(Masses, SumTheExponentsOfAllWeights) {
  for_random_readings(false, [](Readings& readings, Dice& /*dice*/, const Trees& trees) {
    const ReadingGraph graph = solve(readings.query());
    ASSERT_EQ(graph.roots.empty(), trees.empty());
    if (trees.empty()) return;
    double wanted = 0;
    for (const Tree& tree : trees) wanted += std::exp(tree.weight);
    EXPECT_NEAR(Masses(graph)[graph.roots[0]].logarithm(), std::log(wanted), 1e-9);
  });
}

TEST(Nth, FollowsEnumerationOrderAndEndsWithIt) {
  for_random_readings(true, [](Readings& readings, Dice& dice, const Trees& /*trees*/) {
    const Term observed = dice.one_in(2) ? random_part(dice, readings) : Term();
    const ReadingGraph graph = solve(readings.query(), observed);
    const Counts counts(graph);
    const Vector<Natural> once(graph.roots.size(), Natural(1));
    const Texts wanted = readings.all();
    Texts found;
    for (size_t i = 0; i <= wanted.size(); ++i) {
      Natural index(i);
      const std::optional<Path> path = find_reading(graph, counts, once, index);
      if (path) found.push_back(readings.at(*path));
    }
    EXPECT_EQ(found, wanted);
  });
}

TEST(Nth, TakesAReadingAsOftenAsItsRootSays) {
  const TestForest given(independent_choices(1));
  Readings readings(pack(given.forest, given.store).value());
  const ReadingGraph graph = solve(readings.query());
  Natural index(5);
  const std::optional<Path> path =
      find_reading(graph, Counts(graph), std::array{Natural(3)}, index);
  EXPECT_EQ(readings.at(path.value()), "c(b,nil)");
  EXPECT_EQ(index, Natural(2));
}

TEST(Ranking, GivesEveryTreeOnceByFallingWeight) {
  for_random_readings(false, [](Readings& readings, Dice& /*dice*/, const Trees& trees) {
    std::vector<std::pair<Weight, std::string>> wanted;
    for (const Tree& tree : trees) wanted.emplace_back(tree.weight, show(tree.terms.root(0)));
    std::vector<std::pair<Weight, std::string>> found;
    for (Ranking ranking(solve(readings.query())); !ranking.done();) {
      const Ranking::Reading reading = ranking.next();
      ASSERT_TRUE(found.empty() || reading.weight <= found.back().first);
      found.emplace_back(reading.weight, readings.at(reading.path));
    }
    EXPECT_EQ(sorted(found), sorted(wanted));
  });
}

TEST(Ranking, IsLazy) {
  const TestForest given(independent_choices(100));
  Readings readings(pack(given.forest, given.store).value());
  Ranking ranking(solve(readings.query()));
  EXPECT_EQ(ranking.next().weight, 100);
  for (int i = 0; i < 100; ++i) ASSERT_EQ(ranking.next().weight, 99);
  EXPECT_EQ(ranking.next().weight, 98);
}

TEST(Filter, KeepsTheAcceptedReadingsAndLeavesTheOriginal) {
  for_random_readings(true, [](Readings& readings, Dice& dice, const Trees& /*trees*/) {
    const Term observed = random_part(dice, readings);
    const ReadingGraph graph = solve(readings.query(), observed);
    std::map<std::string, bool> accepts;
    Vector<NodeId> kept;
    for (const NodeId root : graph.roots) {
      if (accepts.emplace(answer_of(graph, root), dice.roll(3) > 0).first->second) {
        kept.push_back(root);
      }
    }
    if (kept.empty()) return;
    const Texts before = readings.all();
    Texts wanted;
    readings.for_each([&] {
      if (accepts.at(show(observed))) wanted.push_back(show(readings.semantics));
    });
    const Filtered filtered = filter(*readings.environment, graph, kept);
    EXPECT_EQ(readings.all(), before);

    const auto original = std::exchange(readings.environment, filtered.environment);
    const Texts found = readings.all();
    EXPECT_EQ(filtered.keeps_order ? found : sorted(found),
              filtered.keeps_order ? wanted : sorted(wanted));
    EXPECT_EQ(readings.count(), Natural(wanted.size()));
  });
}

TEST(Repack, KeepsTheReadings) {
  for_random_readings(true, [](Readings& readings, Dice& /*dice*/, const Trees& /*trees*/) {
    const Query query = readings.query();
    const std::optional<Packed> packed =
        repack(query, solve(query, Term(), true), readings.semantics, readings.store);
    EXPECT_EQ(packed ? sorted(Readings(*packed).all()) : Texts(), sorted(readings.all()));
  });
}

TEST(Enumerator, KnowsItsLastReading) {
  const TestForest given(independent_choices(2));
  Readings readings(pack(given.forest, given.store).value());
  std::vector<bool> exhausted;
  for (Enumerator enumerator(readings.query()); enumerator.next();) {
    exhausted.push_back(enumerator.exhausted());
  }
  EXPECT_EQ(exhausted, (std::vector<bool>{false, false, false, true}));
}

// Plain backtracking would try the 2^60 choices before the one that fails.
TEST(Enumerator, DoesNotThrashOnALateFailure) {
  const TestForest given(independent_choices(61));
  Readings readings(pack(given.forest, given.store).value());
  Term last = readings.semantics;
  for (int i = 0; i < 60; ++i) last = last.arg(1);
  ASSERT_TRUE(readings.heap.unify(last.arg(0), atom("neither")));
  EXPECT_FALSE(Enumerator(readings.query()).next());
}

}  // namespace
}  // namespace packsem::test
