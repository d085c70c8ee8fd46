// Stores a random result, and loads it as it is and with its numbers damaged under a right
// checksum.
#pragma once

#include "cpp/support/forests.h"
#include "cpp/support/readings.h"
#include "query/distinct_ranking.h"
#include "query/fact_sums.h"
#include "query/stored_environment.h"
#include "query/within.h"

namespace packsem::test {

struct Trial {
  size_t refused = 0;
  size_t loaded = 0;
  const char* broken_rule = nullptr;
};

// The root over new variables, in a tuple.
inline Packed open_result(const std::shared_ptr<Environment>& environment, GroundStore& store) {
  Heap heap;
  const uint32_t arity = environment->definitions.back().arity();
  Vector<Term> roots(1, heap.compound(Functor::tuple(arity)));
  for (uint32_t i = 0; i < arity; ++i) roots.push_back(roots[0].arg(i));
  return {copy_block(Freezer(heap, store).freeze(roots), *environment->parts), environment};
}

// Does counting agree with enumerating? The other queries only have to return.
inline bool answers_consistently(const Packed& packed) try {
  const Budget budget(size_t{1} << 22U, nullptr);
  if (packed.environment->definitions.back().readings > 2000) return true;
  Readings readings(packed);
  uint64_t count = 0;
  readings.for_each([&] { ++count; });
  if (!(readings.count() == Natural(count))) return false;
  for (DistinctRanking ranking(readings.query(), readings.semantics); ranking.next();) continue;
  repack_within(packed, 1, readings.store);
  if (readings.query().cannot_fail()) {
    const Term list = readings.heap.tuple({readings.semantics, Term()});
    const FactGraph facts = trace_facts(readings.query(), list, {list.functor(), Term()});
    const FactSums<Counting> sums(facts);
  }
  return true;
} catch (const std::exception&) {
  return true;  // out of memory, a weight that is no number, or a cyclic fact
}

inline Trial try_damaged_code(Dice dice) {
  TestForest given(random_forest(dice, true));
  const std::optional<Packed> packed = pack(given.forest, given.store);
  if (!packed) return {};
  StoredEnvironment stored = store_environment(*packed->environment, packed->environment->root());
  Vector<LoadedSymbol> symbols;
  for (const Cell symbol : stored.symbols) symbols.push_back({symbol, {}});
  const std::string_view code = stored.code.finish();
  const auto again = load_environment(code, symbols, given.store);
  if (store_environment(*again, again->root()).code.finish() != code)
    return {0, 0, "what is loaded is stored alike"};

  std::vector<uint64_t> numbers;
  for (CodeReader reader(code); !reader.at_end();) numbers.push_back(reader.next());
  Trial trial;
  for (int round = 0; round < 20; ++round) {
    std::vector<uint64_t> changed = numbers;
    for (size_t changes = 1 + dice.roll(2); changes > 0; --changes) {
      uint64_t& number = changed[dice.roll(changed.size())];
      number = dice.one_in(8) ? uint64_t{1} << dice.roll(64) : number + dice.roll(11) - 5;
    }
    CodeWriter writer;
    for (const uint64_t number : changed) writer.put(number);
    try {
      const auto damaged = load_environment(writer.finish(), symbols, given.store);
      ++trial.loaded;
      if (!answers_consistently(open_result(damaged, *given.store)))
        trial.broken_rule = "the count is that of the readings";
    } catch (const DamagedCode&) {
      ++trial.refused;
    }
  }
  return trial;
}

}  // namespace packsem::test
