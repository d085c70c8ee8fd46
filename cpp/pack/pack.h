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
  // How many were packed as flat terms.
  size_t flat_alternatives = 0;
};

// From which sizes on the shortcuts pay. They change no reading.
struct Thresholds {
  size_t many_nodes = 10000;  // for direct nodes (roles.h)
  uint32_t long_term = 24;    // in symbols, for flat terms (flat_packer.h)
};

// How many nodes each packer has taken. The random tester checks that it reaches all three.
struct NodesPacked {
  uint64_t general = 0;
  uint64_t direct = 0;
  uint64_t flat = 0;

  static NodesPacked& by_this_thread() {
    static thread_local NodesPacked nodes;
    return nodes;
  }
};

// Nothing if a rule fails on what all readings share. If the root may fail (see Definition), it is
// still possible that there is no reading. With `name_every_or`, an OR-node that has one
// alternative left gets a definition too.
std::optional<Packed> pack(const Forest& forest, const std::shared_ptr<GroundStore>& store,
                           bool name_every_or = false, Thresholds thresholds = {});

// Makes the arguments of SEM, from the one with index `first` on, distinct variables that a new
// root decides. The host can then take the result without binding anything. It must not be shared
// yet.
void leave_open(Packed& packed, uint32_t first, GroundStore& store);

}  // namespace packsem
