// Packs the readings within a margin of the best one, and no choice that is in none of them.
#pragma once

#include <exception>

#include "pack/pack.h"

namespace packsem {

// A reading has a weight that is no number, and so there is no best.
struct UndefinedWeight : std::exception {
  const char* what() const noexcept override { return "a weight is no number"; }
};

// Prunes first, so that only what is left gets semantics. Nothing if a rule may fail on that: the
// best tree may then be no reading.
std::optional<Packed> pack_best_trees(const Forest& forest, Weight margin,
                                      const std::shared_ptr<GroundStore>& store);

// For any forest. Nothing if it has no reading.
std::optional<Packed> pack_within(const Forest& forest, Weight margin,
                                  const std::shared_ptr<GroundStore>& store);

}  // namespace packsem
