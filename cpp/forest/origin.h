// Where a node of a forest comes from: its rule or goal, and its part of the input.
#pragma once

#include "input/automaton.h"

namespace packsem {

struct InputSpan {
  State from = 0;
  State to = 0;
};

struct Origin {
  enum Kind : uint8_t {
    kOther,
    kStart,      // the call of the start nonterminal
    kRule,       // a whole rule, or its last steps above a kBeginning
    kBeginning,  // the first steps of its mother's rule
    kSolution,   // of a goal
    kToken,      // an arc of a lattice; the node's semantics is the token
  };

  Kind kind = kOther;
  uint32_t source = kNone;  // the number of the rule or the goal
  // Prolog tries the alternatives of a call by ascending choice. kNone if the node chooses nothing.
  uint32_t choice = kNone;
  InputSpan span = {};

  static Origin other(InputSpan where) { return {kOther, kNone, kNone, where}; }
};

}  // namespace packsem
