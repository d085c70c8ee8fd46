// Scores as the terms of prolog/packsem/core/scores.pl: a number, or score(Weight, Marks).
#pragma once

#include "query/marks.h"
#include "swi/symbols.h"
#include "term/heap.h"

namespace packsem::swi {

// `rule` is a ground rule(NonTerminal, Clause), which gets the blame for a weight that is no number
// and for a key that is not ground.
Score score_of(term_t score, Store& store, Term rule = Term());
// Of a term that has been read already.
Score score_of(Term score, Store& store);

// A term for add_score/1.
Term term_of(const Score& score, Heap& heap, Store& store);
// As they are in such a term.
void append_marks(Term bag, Heap& heap, Vector<Term>& marks);

[[noreturn]] void raise_score_error(Mark fault);

// Call it while the store of the marks is alive.
template <class Body>
auto raising_faults(const Body& body) {
  try {
    return body();
  } catch (const FaultyScore& faulty) {
    raise_score_error(faulty.fault);
  }
}

}  // namespace packsem::swi
