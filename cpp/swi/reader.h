// Copies a Prolog term onto a heap, in time linear in its cells. Sharing and cycles are kept,
// and attributed variables become plain ones.
#pragma once

#include "swi/symbols.h"
#include "term/heap.h"

namespace packsem::swi {

Term read(term_t term, Heap& heap, Store& store);
// Leaves ground compounds on the heap, which is quicker for a term that is walked once.
struct Uninterned {
  Term term;
  bool is_cyclic;
  bool has_constraints;  // which the copy lacks
};
// `variables` is the list of the term's variables, or 0.
Uninterned read_without_interning(term_t term, term_t variables, Heap& heap, Store& store);
// The elements of a proper list of ground terms.
Vector<Term> read_tokens(term_t list, Heap& heap, Store& store);

// The elements of a proper list on a heap.
Vector<Term> elements_of(Term list);

}  // namespace packsem::swi
