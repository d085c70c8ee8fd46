// A term with variables, in a form that is quick to match other terms against.
#pragma once

#include "base/buffer.h"
#include "term/term.h"

namespace packsem {

struct Generalisation {
  // An argument, from 1, of the compound with that number, also from 1. The root is argument 1 of
  // compound 0.
  struct Place {
    uint32_t compound;
    uint32_t argument;
  };
  // A functor, or a constant or ground term.
  struct Symbol {
    Place place;
    Cell cell;
  };
  struct Variable {
    Place place;
    uint32_t cell;
  };
  // It holds the same as the variable or compound with this index.
  struct Repeat {
    Place place;
    uint32_t index;
  };

  // A block with one root. Its compounds lie in breadth-first order.
  Buffer<Cell> cells;
  // Each place is on one of these lists.
  Buffer<Symbol> compounds;
  Buffer<Repeat> repeated_compounds;
  Buffer<Variable> variables;
  Buffer<Repeat> repeated_variables;
  Buffer<Symbol> constants;

  Block block() const { return {cells.data(), size32(cells), 1}; }
};

}  // namespace packsem
