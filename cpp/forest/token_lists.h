// Makes the tokens that a tree has read a part of its semantics. Linear in the forest.
#pragma once

#include "forest/forest.h"
#include "term/freezer.h"

namespace packsem {

// The same nodes under the same numbers, each with the semantics tuple(Sem, Tokens, Tail), where
// Tokens less Tail are the tokens below it. The forest has origins, which tell the tokens.
Forest with_token_lists(const Forest& forest, Functor list_cell, Heap& heap, Freezer& freezer);

}  // namespace packsem
