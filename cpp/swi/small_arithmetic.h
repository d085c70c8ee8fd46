// Sums, products and comparisons of small integers, without a call into Prolog.
#pragma once

#include <optional>

#include "term/heap.h"

namespace packsem::swi {

// Runs the built-in goal, and says whether it succeeds. Nothing if only Prolog can tell.
std::optional<bool> run_arithmetic(Term goal, Heap& heap);

}  // namespace packsem::swi
