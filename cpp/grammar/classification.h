// Sorts each argument path of a grammar into what the chart keeps and what is packed.
// Immutable, and so thread-safe.
#pragma once

#include "grammar/demands.h"
#include "grammar/features.h"

namespace packsem {

// How much the chart keeps.
enum class Level : uint8_t {
  kFeatures,         // features, and what goals inspect
  kGrowingFeatures,  // also the top of lists that filter, and dif/2 constraints
  kWholeCalls,       // tabling: nothing is packed
};
inline constexpr size_t kLevelCount = 3;

struct Classification {
  // A nonterminal's key is a tuple of its kept arguments, cut down by a mask.
  struct Key {
    Vector<uint32_t> arguments;
    Mask at_call = Masks::kNothing;
    Mask at_exit = Masks::kNothing;
    Mask at_either = Masks::kNothing;
    // What tells its phrases apart, at any level: features, and what goals inspect.
    Mask of_phrase = Masks::kNothing;
    bool has_growing_filter = false;
    // Its keys say which of their variables stand for something that was cut off.
    bool is_tracked = false;
  };

  Classification(const Rules& rules, Level level);

  Masks masks;
  Vector<Vector<Feature>> features;
  Demands demands;
  Vector<Key> keys;
  bool tracks_everything;
};

}  // namespace packsem
