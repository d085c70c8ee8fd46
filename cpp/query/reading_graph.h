// The readings of a name under the current bindings, as a graph in which nothing can fail.
//
// Where a variable that a choice decides is bound, shared or observed, the definition is
// specialised: it gets one node for each pattern of arguments and each answer that matters to its
// caller. Everywhere else it is one node. The size is polynomial in the environment as long as
// there are polynomially many such answers. A finished graph is thread-safe.
#pragma once

#include <array>

#include "pack/environment.h"

namespace packsem {

// A name and its arguments, which are terms on the heap.
struct Query {
  const Environment& environment;
  Name name;
  Span<const Term> arguments;
  Heap& heap;
  GroundStore& store;
};

struct ReadingGraph {
  struct Edge {
    const Alternative* alternative;
    uint32_t choice;                 // the alternative's place in its definition
    std::array<NodeId, 2> children;  // for its calls, or kNone
  };
  struct Node {
    Name name;
    Span<Edge> edges;  // by choice
    // The arguments, then the watched terms. None if the arguments make no difference.
    const Block* pattern;
    // What the watched terms are in the node's readings.
    const Block* answer;
  };

  Vector<Node> nodes;  // children first
  // One for each value of the observed term, which is the root of its answer. No reading is in two.
  Vector<NodeId> roots;
  Arena edges;
  BlockSet blocks;
};

// With `all_patterns`, even nodes that need none have a pattern.
ReadingGraph solve(const Query& query, Term observed = Term(), bool all_patterns = false);

// For each node: is it part of a reading?
Vector<bool> live_nodes(const ReadingGraph& graph);

}  // namespace packsem
