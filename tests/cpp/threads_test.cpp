// What the headers call thread-safe, used from several threads at once. Races show under
// -DPACKSEM_SANITIZE=thread.

#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "cpp/support/grammars.h"
#include "query/filter.h"
#include "query/ranking.h"

namespace packsem::test {
namespace {

constexpr size_t kThreads = 4;

template <class Task>
void in_threads(const Task& task) {
  std::atomic<size_t> started = 0;
  std::array<std::thread, kThreads> threads;
  for (size_t i = 0; i < kThreads; ++i) {
    threads[i] = std::thread([&, i] {
      for (++started; started < kThreads;) std::this_thread::yield();
      task(i);
    });
  }
  for (std::thread& thread : threads) thread.join();
}

Rules ambiguous_rules() {
  return rules_of({"start(T) s(sg,T)", "s(N,g(L,R)) s(N,L) s(M,R)", "s(sg,w(f(a))) a",
                   "s(pl,w(f(b))) b", "s(N,w(f(c))) c"});
}

TEST(Threads, ShareAGrammarWhoseTablesAreNotBuiltYet) {
  const std::vector<Term> tokens = tokens_of("a b c a b");
  const Grammar unshared(ambiguous_rules());
  const Texts wanted = sorted_parses(Attempt(unshared, tokens).packed());
  ASSERT_EQ(wanted.size(), 14U);
  for (int round = 0; round < 10; ++round) {
    const Grammar grammar(ambiguous_rules());
    std::array<const Tables*, kThreads> tables = {};
    in_threads([&](size_t thread) {
      tables[thread] = &grammar.tables(Level::kFeatures);
      for (const Level level : {Level::kFeatures, Level::kGrowingFeatures, Level::kWholeCalls}) {
        EXPECT_EQ(sorted_parses(Attempt(grammar, tokens, level).packed()), wanted);
      }
    });
    for (const Tables* seen : tables) EXPECT_EQ(seen, tables[0]);
  }
}

TEST(Threads, ShareAnEnvironmentThatOutlivesItsGrammar) {
  const Packed packed =
      Attempt(Grammar(ambiguous_rules()), tokens_of("a b a a b a b")).packed().value();
  const Texts wanted = Readings(packed).all();
  ASSERT_EQ(wanted.size(), 132U);
  in_threads([&](size_t /*thread*/) {
    Readings readings(packed);
    EXPECT_EQ(readings.all(), wanted);
    Texts ranked;
    for (Ranking ranking(solve(readings.query())); !ranking.done();) {
      ranked.push_back(readings.at(ranking.next().path));
    }
    EXPECT_EQ(sorted(ranked), sorted(wanted));
    const ReadingGraph graph = solve(readings.query(), readings.semantics);
    readings.environment = filter(*readings.environment, graph, {&graph.roots[0], 1}).environment;
    EXPECT_EQ(readings.count(), Natural(1));
  });
}

TEST(Threads, HaveBudgetsOfTheirOwn) {
  const Budget budget(10, nullptr);
  in_threads([](size_t thread) {
    const Budget own(1000, nullptr);
    const Vector<char> bytes(100 + thread);
    EXPECT_EQ(Budget::bytes_in_use(), 100 + thread);
  });
  EXPECT_EQ(Budget::bytes_in_use(), 0U);
}

}  // namespace
}  // namespace packsem::test
