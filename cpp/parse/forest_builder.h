// Turns the part of a chart that leads to a parse into a forest, in time linear in that part.
//
// A rule is one AND-node for each way to split it among its daughters. If a long rule has many,
// its beginning becomes a node of its own, whose semantics is the variables that the rest needs,
// and so the forest stays cubic.
#pragma once

#include "parse/parser.h"

namespace packsem {

// The tokens under a node of the forest.
struct Stretch {
  uint32_t from;
  uint32_t to;
};

// An answer that is part of itself.
struct EndlessAmbiguity : std::exception {
  EndlessAmbiguity(uint32_t culprit, Stretch where) : nonterminal(culprit), stretch(where) {}
  const char* what() const noexcept override { return "endless ambiguity"; }

  uint32_t nonterminal;
  Stretch stretch;
};

struct Parse {
  NodeId node;
  const Key* key;
};

// Returns the answers that span the sentence.
Vector<Parse> build_forest(Parser& parser, const chart::Call& start, Heap& heap, GroundStore& store,
                           Forest& forest, Vector<Stretch>* stretches);

}  // namespace packsem
