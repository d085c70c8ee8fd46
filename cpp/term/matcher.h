// One-way matching of many terms against one pattern: is the term an instance, and if so, what do
// the pattern's variables stand for?
//
// The pattern is compiled to straight-line steps, so a match takes time linear in the pattern and
// needs no stack. This is the packer's inner loop. Not thread-safe.
#pragma once

#include "term/heap.h"

namespace packsem {

class Matcher {
 public:
  explicit Matcher(Heap& heap) : heap_(heap) {}

  // `pattern` has one root and comes from a Freezer.
  void compile(const Block& pattern);
  // The cells of the pattern's variables.
  const Vector<uint32_t>& variable_cells() const { return variable_cells_; }

  bool match(Term term);
  // After a match: one term for each of variable_cells().
  Span<const Term> values() const { return {registers_.data(), variable_cells_.size()}; }

 private:
  // A register holds the part of the term that faces a variable or a compound of the pattern.
  struct Step {
    enum Kind : uint32_t { kEnter, kSave, kCompare };
    Kind kind;
    uint32_t index;  // of a register
    Cell functor;
  };

  Heap& heap_;
  Vector<Step> steps_;
  Vector<Term> registers_;
  Vector<uint32_t> variable_cells_;
  Vector<uint32_t> register_of_cell_;
};

}  // namespace packsem
