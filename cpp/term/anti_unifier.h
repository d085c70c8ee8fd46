// The most specific generalisation of n terms (Plotkin 1970, Reynolds 1970), in one pass.
//
// The subterms at one position form a column. A column whose terms disagree becomes a variable;
// columns are hashed, so equal ones get the same variable and shared subterms are visited once.
// Time is linear in the input plus the output. Not thread-safe.
#pragma once

#include "base/hash_table.h"
#include "term/ground_store.h"
#include "term/heap.h"

namespace packsem {

class AntiUnifier {
 public:
  // A variable of the generalisation, and what it stands for in each of the terms.
  struct Difference {
    Term variable;
    const Term* values;
  };

  AntiUnifier(Heap& heap, GroundStore& store) : heap_(heap), store_(store) {}

  // Builds the generalisation of at least one term on the heap.
  Term generalise(Span<const Term> terms);
  // Of the last generalisation, from left to right.
  const Vector<Difference>& differences() const { return differences_; }

 private:
  struct Column {
    const Term* terms;
    Term general;
  };
  struct Frame {
    const Term* terms;
    Term general;
    uint32_t next;
  };

  Term visit(Term* column);
  Term canonical(Term term);

  Heap& heap_;
  GroundStore& store_;
  size_t width_ = 0;
  HashTable<Column> columns_;
  Vector<Frame> frames_;
  Vector<Difference> differences_;
  WordMap<Term> canonical_of_;
  HashTable<std::pair<const Cell*, Term>> canonical_by_parts_;
  Vector<Term> unfinished_;
  Vector<Cell> parts_;
};

}  // namespace packsem
