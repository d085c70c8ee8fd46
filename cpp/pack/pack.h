// The Packed Semantics Construction Algorithm: Jochen Doerre, "Efficient Construction of
// Underspecified Semantics under Massive Ambiguity", ACL 1997, section 3.
//
// Takes time linear in the size of the forest times that of one reading. Calls on different
// stores are thread-safe.
#pragma once

#include <memory>
#include <optional>

#include "pack/environment.h"

namespace packsem {

struct Packed {
  // Root 0 is SEM[root]; the others are the arguments of D[root], which are distinct variables.
  Block semantics;
  std::shared_ptr<Environment> environment;
  // No rule has failed, and none can: every tree of the forest is a reading.
  bool has_every_tree = false;
};

// Nothing if a rule fails on what all readings share. If the root may fail (see Definition), it is
// still possible that there is no reading. With `name_every_or`, an OR-node that has one
// alternative left gets a definition too. A forest of `many_nodes` may have direct ones (roles.h).
std::optional<Packed> pack(const Forest& forest, const std::shared_ptr<GroundStore>& store,
                           bool name_every_or = false, size_t many_nodes = 10000);

}  // namespace packsem
