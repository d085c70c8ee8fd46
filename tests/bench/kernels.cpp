// The stages of the core, timed without Prolog on "I saw a man (on a hill)^n".
// usage: packsem_kernels RULES_FILE [--benchmark_...]
// tests/bench/run writes the rules to build/bench/pp_attachment.rules.

#include <benchmark/benchmark.h>

#include <fstream>
#include <iostream>

#include "cpp/support/grammars.h"
#include "query/ranking.h"
#include "term/anti_unifier.h"

namespace packsem::test {
namespace {

std::optional<Grammar> grammar;

std::vector<Term> sentence(const benchmark::State& state) {
  return tokens_of("i saw a man" + repeated("on a hill", state.range(0)));
}

Packed packed_sentence(const benchmark::State& state) {
  return Attempt(*grammar, sentence(state)).packed().value();
}

void forest(benchmark::State& state) {
  const std::vector<Term> tokens = sentence(state);
  for ([[maybe_unused]] auto _ : state) {
    benchmark::DoNotOptimize(Attempt(*grammar, tokens).forest().size());
  }
}

void packing(benchmark::State& state) {
  const std::vector<Term> tokens = sentence(state);
  Attempt attempt(*grammar, tokens);
  const Forest parsed = attempt.forest();
  for ([[maybe_unused]] auto _ : state) {
    benchmark::DoNotOptimize(pack_exactly(parsed, std::make_shared<GroundStore>(attempt.store())));
  }
}

void counting(benchmark::State& state) {
  Readings readings(packed_sentence(state));
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(readings.count());
}

void next_reading(benchmark::State& state) {
  Readings readings(packed_sentence(state));
  Enumerator enumerator(readings.query());
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(enumerator.next());
}

void best_100_readings(benchmark::State& state) {
  Readings readings(packed_sentence(state));
  for ([[maybe_unused]] auto _ : state) {
    Ranking ranking(solve(readings.query()));
    for (int i = 0; i < 100; ++i) benchmark::DoNotOptimize(ranking.next());
  }
}

// Two lists of that many elements, which unify but differ in each.
struct Lists {
  explicit Lists(const benchmark::State& state) {
    for (int64_t i = 0; i < state.range(0); ++i) {
      const std::vector<Term> elements = read_terms(heap, "f(X,g(a,X)) f(b,g(a,Y))");
      for (size_t side = 0; side < 2; ++side) {
        terms[side] = heap.tuple({elements[side], terms[side]});
      }
    }
  }

  Heap heap;
  GroundStore store;
  std::array<Term, 2> terms;
};

void unify_lists(benchmark::State& state) {
  Lists lists(state);
  for ([[maybe_unused]] auto _ : state) {
    const Heap::Scope scope(lists.heap);
    benchmark::DoNotOptimize(lists.heap.unify(lists.terms[0], lists.terms[1]));
  }
}

void freeze_lists(benchmark::State& state) {
  Lists lists(state);
  Freezer freezer(lists.heap, lists.store);
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(freezer.freeze(lists.terms));
}

void anti_unify_lists(benchmark::State& state) {
  Lists lists(state);
  AntiUnifier anti_unifier(lists.heap, lists.store);
  for ([[maybe_unused]] auto _ : state) {
    const Heap::Scope scope(lists.heap);
    benchmark::DoNotOptimize(anti_unifier.generalise(lists.terms).cells.size());
  }
}

BENCHMARK(forest)->RangeMultiplier(2)->Range(1, 64);
BENCHMARK(packing)->Arg(0)->Arg(16)->Arg(64);
BENCHMARK(counting)->Arg(16)->Arg(64);
BENCHMARK(next_reading)->Arg(32);
BENCHMARK(best_100_readings)->Arg(16);
BENCHMARK(unify_lists)->Arg(10000);
BENCHMARK(freeze_lists)->Arg(10000);
BENCHMARK(anti_unify_lists)->Arg(10000);

bool load_grammar(const char* path) {
  Texts rules;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) rules.push_back(line);
  if (rules.empty()) return false;
  grammar.emplace(rules_of(rules)).tables(Level::kFeatures);
  return true;
}

}  // namespace
}  // namespace packsem::test

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  if (argc != 2 || !packsem::test::load_grammar(argv[1])) {
    std::cerr << "usage: packsem_kernels RULES_FILE [--benchmark_...]\n";
    return 2;
  }
  benchmark::RunSpecifiedBenchmarks();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
