// Forests as other parsers give them: nodes in any order, which name each other by ground terms.
// Checks them and sorts them bottom-up, in linear time.
#pragma once

#include <exception>

#include "forest/forest.h"

namespace packsem {

struct NamedNode {
  Term name;
  const Block* constraint;  // as in Forest::Node
  Span<const Term> children;
};

struct MalformedForest : std::exception {
  enum Fault { kMissingNode, kRepeatedNode, kCyclicNode };

  MalformedForest(Fault what_is_wrong, Term where) : fault(what_is_wrong), name(where) {}
  const char* what() const noexcept override { return "malformed forest"; }

  Fault fault;
  Term name;
};

// Adds the nodes under `root` to the forest. The others are checked all the same.
void add_named_nodes(Term root, Span<const NamedNode> nodes, Forest& forest);

}  // namespace packsem
