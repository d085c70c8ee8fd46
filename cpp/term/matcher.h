// One-way matching: is a term an instance of a generalisation, and if so, what do its variables
// stand for?
//
// A match is a few flat loops over the generalisation, with no stack and hardly a branch. This is
// the packer's inner loop. Not thread-safe.
#pragma once

#include "term/generalisation.h"
#include "term/heap.h"

namespace packsem {

class Matcher {
 public:
  explicit Matcher(Heap& heap) : heap_(heap) {}

  bool match(const Generalisation& general, Term term);
  // After a match: one term for each variable.
  Span<const Term> values() const { return values_; }

 private:
  Heap& heap_;
  Buffer<const Cell*> facing_;  // for each compound of the generalisation, the term's
  Buffer<Term> values_;
};

}  // namespace packsem
