// Finds the argument paths that goals inspect, by walking each rule backwards from its goals.
//
// It does not follow aliasing, so it can miss a path. The parser notices that when it happens
// (see parse/abstractor.h), and leaves the sentence to the interpreter.
#pragma once

#include "grammar/masks.h"
#include "grammar/rules.h"

namespace packsem {

struct Demand {
  Mask mask = Masks::kNothing;
  uint32_t goal = kNone;  // one that is to blame
};

struct Demands {
  struct Argument {
    Demand at_call;
    Demand at_exit;
  };
  Vector<Vector<Argument>> arguments;  // for each nonterminal
  // For each rule: does a goal inspect more than its tokens and what goals made of them?
  Vector<bool> is_demanding;
};

Demands find_demands(const Rules& rules, Masks& masks);

// The calls of nonterminals below `first_copy` whose results are demanded. They may repeat.
Vector<Step*> find_demanding_calls(const Rules& rules, Masks& masks, uint32_t first_copy);

}  // namespace packsem
