// The queries on tallies (term/score.h): their expected counts, and new weights for their keys.
//
// Both are linear in the alternatives plus the keys. Keys are ground terms. Both throw FaultyScore
// for a key that was not ground.
#pragma once

#include <memory>

#include "query/probability.h"

namespace packsem {

struct ExpectedCount {
  Term key;
  double mean;
};

// For each key of a reading under the roots, even if all those readings are impossible. Nothing if
// every reading is.
std::optional<Vector<ExpectedCount>> expected_counts(const ReadingGraph& graph,
                                                     Span<const RepeatedRoot> roots);

// The same definitions up to `top`, in which each count of a key adds the weight that `weights` has
// for the key's bits. It shares all but the alternatives with the original.
std::shared_ptr<Environment> reweighted(const Environment& original, Name top,
                                        const WordMap<Score>& weights);

}  // namespace packsem
