// Recursion among the nonterminals of a grammar. Linear in its rules.
#pragma once

#include "grammar/rules.h"

namespace packsem {

// Of a directed graph, given as the successors of each vertex.
bool has_cycle(const Vector<Vector<uint32_t>>& successors);

// Can a nonterminal call itself before a token is read, as far as the rules show?
bool is_left_recursive(const Rules& rules);

}  // namespace packsem
