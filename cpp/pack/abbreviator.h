// Shortens the leaves of a forest.
//
// The alternatives of a node mostly hold the same leaves (the paper's must-occur), and there is no
// point in comparing a leaf's inner structure again in each. So a large argument of a leaf becomes
// one flat compound of its variables, which the heap spells out only where it meets something else.
#pragma once

#include "term/freezer.h"

namespace packsem {

class Abbreviator {
 public:
  Abbreviator(Heap& heap, Freezer& freezer) : heap_(heap), freezer_(freezer) {}

  // A constraint that means the same on this heap. It lasts as long as the Abbreviator.
  const Block& shorten(const Block& leaf);

 private:
  Term abbreviate(Term term);

  Heap& heap_;
  Freezer& freezer_;
  WordMap<const Block*> shortened_;
  Arena blocks_;
  Vector<Term> terms_;
};

}  // namespace packsem
