// Copies a Prolog term onto a heap, in time linear in its cells. Sharing and cycles are kept,
// and attributed variables become plain ones.
#pragma once

#include "swi/symbols.h"
#include "term/heap.h"

namespace packsem::swi {

struct Uninterned {
  Term term;
  bool is_cyclic;
  bool has_constraints;  // which the copy lacks
};

// For many terms in a row.
class Reader {
 public:
  // Unless it `interns`, ground compounds stay on the heap, which is quicker for a term that is
  // walked once.
  Reader(Heap& heap, Store& store, bool interns);
  ~Reader();
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;

  // `variables` is the list of the term's variables, or 0. The copy has nothing in place of its
  // first `skipped` arguments.
  Uninterned read(term_t term, term_t variables = 0, size_t skipped = 0);

 private:
  class Walk;
  std::unique_ptr<Walk> walk_;
};

Term read(term_t term, Heap& heap, Store& store);
Uninterned read_without_interning(term_t term, term_t variables, Heap& heap, Store& store);
// The elements of a proper list of ground terms.
Vector<Term> read_tokens(term_t list, Heap& heap, Store& store);

// The elements of a proper list on a heap.
Vector<Term> elements_of(Term list);

}  // namespace packsem::swi
