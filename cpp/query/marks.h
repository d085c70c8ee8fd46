// Numbers the bags of marks (term/score.h) that it is shown, each after its parts.
//
// Bags share their parts, so a pass over this table is linear where walking each bag is not.
// Not thread-safe.
#pragma once

#include "query/reading_graph.h"

namespace packsem {

class MarkTable {
 public:
  struct Entry {
    Term bag;
    std::array<uint32_t, 2> parts;  // kNone for a single mark

    bool is_union() const { return parts[0] != kNone; }
  };

  // The bag is not empty.
  uint32_t number_of(Term bag) {
    if (bag != last_bag_) last_number_ = add(last_bag_ = bag);
    return last_number_;
  }
  const Vector<Entry>& entries() const { return entries_; }

 private:
  uint32_t add(Term bag);

  Vector<Entry> entries_;
  WordMap<uint32_t> numbers_;
  Vector<Term> pending_;
  // Alternatives in a row mostly come from one rule.
  Term last_bag_;
  uint32_t last_number_ = kNone;
};

// A query needs a weight or a key that some reading lacks.
struct FaultyScore : std::exception {
  explicit FaultyScore(Mark mark) : fault(mark) {}
  const char* what() const noexcept override { return "a weight or a tally is faulty"; }

  Mark fault;
};

// Is any score other than the integer 0?
bool has_scores(const Environment& environment);

// Throws FaultyScore if a reading has a weight that is no number.
void check_weights(const ReadingGraph& graph);

}  // namespace packsem
