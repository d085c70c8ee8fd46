// Finds the features of a grammar: argument paths of bounded size on which some rule can fail.
//
// In s(s(NP,VP)) --> np(Num,NP), vp(Num,VP), the number is a feature and the trees are not.
// This is a matter of speed alone. A feature that is missed is packed, and filters later.
#pragma once

#include "grammar/masks.h"
#include "grammar/rules.h"

namespace packsem {

struct Feature {
  Mask mask = Masks::kNothing;      // of the argument's features
  bool also_grows = false;          // some other path of the argument has no bound
  bool is_passed_down = false;      // a goal below is better off knowing them
  bool is_passed_up = false;        // a rule above filters on them
  bool has_growing_filter = false;  // a rule can fail on a path that has no bound
};

// For each nonterminal and argument. Of types that grow and are tested, the top `growing_depth`
// symbols count as features too.
Vector<Vector<Feature>> find_features(const Rules& rules, Masks& masks, uint32_t growing_depth);

}  // namespace packsem
