// What holds of an unknown in every reading, which settles many tests without a demand: the symbols
// that it may begin with, and whether it is ground. Not thread-safe.
#pragma once

#include <algorithm>

#include "goals/state.h"

namespace packsem::goals {

// False also where that would take long to find out.
bool is_ground_in_all_readings(Term unknown, const State& state);

class TopSymbols {
 public:
  SymbolSetId of(Term unknown, const State& state);
  bool has_one(SymbolSetId id) const { return id != kAnyTerm && set(id).size == 1; }
  // A free variable has no symbol, and so is ruled out by any set.
  bool rules_out(SymbolSetId id, Term term) const {
    return id != kAnyTerm &&
           !std::binary_search(set(id).cells, set(id).cells + set(id).size, symbol_of(term));
  }

 private:
  struct Output {
    const Node* node = nullptr;
    uint32_t parameter = 0;

    std::pair<uint64_t, uint64_t> key() const { return {node->id, parameter}; }
  };

  static Output output_of(const Node::Alternative& alternative, Term variable);
  const Block& set(SymbolSetId id) const { return *sets_[id - 1]; }
  SymbolSetId of(Output wanted);
  bool gather(Output output);

  PairMap<SymbolSetId> known_;
  BlockSet blocks_;
  WordMap<SymbolSetId> ids_;
  Vector<const Block*> sets_;
  Vector<Output> pending_;
  Vector<Cell> symbols_;
};

}  // namespace packsem::goals
