// Shortens the leaves of a forest.
//
// The alternatives of a node mostly hold the same leaves (the paper's must-occur), and there is no
// point in comparing a leaf's inner structure again in each. So a large argument of a leaf becomes
// one flat compound of its variables, which the heap spells out only where it meets something else.
#pragma once

#include "forest/forest.h"
#include "term/freezer.h"

namespace packsem {

class Abbreviator {
 public:
  // Abbreviations pay only if leaves are compared many times.
  Abbreviator(Heap& heap, Freezer& freezer, uint32_t results)
      : heap_(heap), freezer_(freezer), pays_(results > kManyResults) {}

  // A constraint that means the same on this heap. It lasts as long as the Abbreviator.
  const Block& shorten(const Block& leaf);
  const Block& constraint_of(const Forest::Node& node) {
    return node.child_count == 0 && pays_ ? shorten(*node.constraint) : *node.constraint;
  }

 private:
  static constexpr uint32_t kManyResults = 16;

  Term abbreviate(Term term);

  Heap& heap_;
  Freezer& freezer_;
  bool pays_;
  WordMap<const Block*> shortened_;
  Arena blocks_;
  Vector<Term> terms_;
};

}  // namespace packsem
