// The symbols that an output of a node may begin with, which settle many comparisons without a
// look. Not thread-safe.
#pragma once

#include <algorithm>

#include "goals/nodes.h"

namespace packsem::goals {

// Equal sets have the same.
using SymbolSetId = uint32_t;
inline constexpr SymbolSetId kAnyTerm = 0;

class TopSymbols {
 public:
  TopSymbols() : sets_(1) {}

  SymbolSetId of(const Node& node, uint32_t parameter);
  bool has_one(SymbolSetId id) const { return id != kAnyTerm && sets_[id]->size == 1; }
  bool rules_out(SymbolSetId id, Term term) const {
    const Block* set = sets_[id];
    return id != kAnyTerm &&
           !std::binary_search(set->cells, set->cells + set->size, symbol_of(term));
  }

 private:
  using Output = std::pair<const Node*, uint32_t>;

  bool gather(Output output);

  PairMap<SymbolSetId> known_;
  BlockSet blocks_;
  WordMap<SymbolSetId> ids_;
  Vector<const Block*> sets_;
  Vector<Output> pending_;
  Vector<Cell> symbols_;
};

}  // namespace packsem::goals
