// Constant propagation: the arguments that a definition gets from every caller alike.
// Linear in the alternatives that a query leads to, times their arguments.
#pragma once

#include "query/reading_graph.h"

namespace packsem {

// The query cannot fail. For each name that it leads to and each parameter that is only read, the
// ground term or label that is always passed. Nothing for the other parameters.
Vector<Span<Term>> fixed_arguments(const Query& query, Arena& arena);

}  // namespace packsem
