// Packs the readings within a margin of the best one, and no choice that is in none of them.
#pragma once

#include "pack/pack.h"

namespace packsem {

// Prunes first, so that only what is left gets semantics. Nothing if a rule may fail on that: the
// best tree may then be no reading.
std::optional<Packed> pack_best_trees(const Forest& forest, Weight margin,
                                      const std::shared_ptr<GroundStore>& store);

// For any forest. Nothing if it has no reading. Throws FaultyScore if one has no weight.
std::optional<Packed> pack_within(const Forest& forest, Weight margin,
                                  const std::shared_ptr<GroundStore>& store);

// The same, of what is packed already.
std::optional<Packed> repack_within(const Packed& all, Weight margin,
                                    const std::shared_ptr<GroundStore>& store);

}  // namespace packsem
