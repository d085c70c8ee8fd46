// The generalisation of flat terms of one shape, which differ only in variables and constants.
//
// Equal spans are passed over at the speed of memory. Not thread-safe.
#pragma once

#include "flat/flat_term.h"

namespace packsem {

// A variable, by its number, stands for a constant, a ground term or the label of an earlier one.
struct Binding {
  uint32_t variable;
  Term value;
};

class FlatGeneral {
 public:
  void assign(Symbols term);
  // Makes it the most specific generalisation of itself and `term`. False if the shapes differ, or
  // so many symbols that the anti-unifier is quicker.
  bool widen(Symbols term);
  // Is `term` an instance of it?
  bool match(Symbols term);

  Symbols symbols() const { return symbols_; }
  // These two need a call of widen().
  const VariableNumbers& numbering() const { return numbering_; }
  // After a match, in ascending order. The other variables stand for distinct ones of the term.
  Span<const Binding> bindings() const { return bindings_; }

 private:
  uint32_t next_difference(Symbols term, uint32_t position) const;
  Term value_at(uint32_t position) const;

  Buffer<Cell> symbols_;
  Buffer<Cell> wider_;
  VariableNumbers numbering_;
  Buffer<Binding> bindings_;
};

}  // namespace packsem
