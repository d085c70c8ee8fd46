// Numbers the phrases of a chart, for cycles(skip). Two answers are the same phrase if they have
// the same nonterminal, the same ends and the same features (Classification::Key::of_phrase). How
// they were called, and what else this level of the chart keeps, does not count. Not thread-safe.
#pragma once

#include "parse/abstractor.h"
#include "parse/chart.h"

namespace packsem {

class PhraseNumbers {
 public:
  PhraseNumbers(const Tables& tables, Heap& heap, Freezer& freezer)
      : tables_(tables), heap_(heap), freezer_(freezer) {}

  // kNone for a part of a rule.
  uint32_t number_of(const chart::Answer& answer);

 private:
  const Block* features_of(const chart::Answer& answer);

  const Tables& tables_;
  Heap& heap_;
  Freezer& freezer_;
  Abstractor abstractor_{heap_, tables_.classification.masks};
  BlockSet features_;
  PairMap<uint32_t> categories_;
  PairMap<uint32_t> numbers_;
};

}  // namespace packsem
