// Forests as Prolog terms: forest(Root, Nodes) with leaf/2, and/3 and or/2.
#pragma once

#include "forest/forest.h"
#include "grammar/rules.h"
#include "swi/symbols.h"
#include "term/heap.h"

namespace packsem::swi {

// The shape of each node has been checked. Throws MalformedForest.
Forest forest_of(Term term, Heap& heap, Store& store);

// Forest-Spans, of the nodes marked as used under the root of a parsed forest. Tokens and goals
// become part of their rules. If the start is a plain nonterminal, no node is spent on calling it.
Term term_of(const Forest& forest, const Vector<bool>& used, Span<const InputSpan> spans,
             bool start_is_plain, Heap& heap);

// derivations(Root, Nodes), of the used nodes of a forest with origins. See sentence_derivations/2.
Term derivations_of(const Forest& forest, const Vector<bool>& used, const Rules& rules, Heap& heap);

}  // namespace packsem::swi
