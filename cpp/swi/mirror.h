// Copies the bindings of a reading to Prolog, a few at a time, in time linear in what is new.
//
// Some variables of the heap are mirrored by the arguments of a Prolog compound: first those of
// the query, then spare ones for variables that turn up in a value and are bound later.
#pragma once

#include "swi/readings.h"

namespace packsem::swi {

class Mirror {
 public:
  struct Progress {
    Heap::Checkpoint copied;
    size_t mirrored;
  };

  Mirror(Readings& readings, size_t spare);

  size_t size() const { return cells_.size(); }
  Progress start() const { return start_; }
  // Copies the bindings made since then. Returns false, and copies none, if there are too few
  // spare variables, which cannot happen when nothing is left to be bound.
  bool update(Progress& progress, term_t compound, bool is_complete);

 private:
  bool is_mirrored(const Cell* cell) const {
    return address_of(cell) - address_of(cells_.data()) < size() * sizeof(Cell);
  }
  bool mirror_new_variables(Progress& progress);

  Heap& heap_;
  Span<Cell> cells_;
  Progress start_{};
  Buffer<Term> values_;
  Vector<Term> variables_;
};

}  // namespace packsem::swi
