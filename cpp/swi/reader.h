// Copies a Prolog term onto a heap, in time linear in its cells. Sharing and cycles are kept,
// and attributed variables become plain ones.
#pragma once

#include "swi/symbols.h"
#include "term/heap.h"

namespace packsem::swi {

Term read(term_t term, Heap& heap, Store& store);

// The elements of a proper list on a heap.
Vector<Term> elements_of(Term list);

}  // namespace packsem::swi
