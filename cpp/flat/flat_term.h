// A term as the row of its symbols in prefix order.
//
// A variable is written as the distance back to its previous occurrence, or as 0 if it has none
// (Baker's parameterized strings, 1993). A span of symbols thus reads the same under any
// renaming and in any context, except where a variable enters it. Terms are copied and compared
// as plain memory, and only the places where they differ need thought.
#pragma once

#include "base/span.h"
#include "term/heap.h"

namespace packsem {

// Each is a functor, a constant, a ground term or a variable.
using Symbols = Span<const Cell>;

inline bool is_variable(Cell symbol) { return tag_of(symbol) == kVariable; }
inline uint32_t distance_in(Cell variable) { return static_cast<uint32_t>(variable >> kTagBits); }

// The variable at `position` whose previous occurrence is at `previous`, which may be kNone.
inline Cell occurrence(uint32_t position, uint32_t previous) {
  assert(previous == kNone || previous < position);
  return previous == kNone ? 0 : Cell{position - previous} << kTagBits;
}

// The position after `count` subterms in a row.
uint32_t skip_subterms(Symbols symbols, uint32_t position, uint32_t count);

// Numbers the variables of a flat term from the left.
struct VariableNumbers {
  void number(Symbols symbols);
  uint32_t variables() const { return size32(first); }

  Buffer<uint32_t> at;  // for each position that holds a variable
  // The positions of each variable.
  Buffer<uint32_t> first;
  Buffer<uint32_t> last;
};

// Binds each variable to a label with its number. Small ground terms are written out, so that the
// fact on(a, b) has the shape of on(X, b). False if the rest takes more than `limit` symbols.
bool flatten(Heap& heap, Term term, size_t limit, Buffer<Cell>& symbols);

// A block with the term as its first cell.
struct Unflattened {
  explicit Unflattened(Symbols symbols);

  Vector<Cell> cells;
  Vector<uint32_t> cell_of_variable;
};

}  // namespace packsem
