// A scope description, as in hole semantics (Bos 1996) or a dominance graph: pieces of a formula
// with holes, and constraints that say under which holes a piece has to go.
//
// Reading one takes time linear in its cells. Not thread-safe.
#pragma once

#include <exception>

#include "term/heap.h"

namespace packsem {

// A description as it is written. Labels and holes are constants or variables.
struct WrittenDescription {
  struct Piece {
    Term label;
    Term content;
  };
  struct Constraint {
    Term label;
    Term upper;
  };

  Vector<Piece> pieces;
  Vector<Constraint> constraints;
  // Joins the pieces that have one label.
  Functor conjunction;
  // The tag and the keys of a dict, which are its even arguments, are never labels or holes.
  bool (*is_dict)(Functor) = nullptr;
};

// The holes of a fragment from `first` up to, but not including, `last`.
struct HoleRange {
  uint32_t first = 0;
  uint32_t last = 0;
};

// A piece that is inside no other, with all the pieces inside it.
struct Fragment {
  // The fragment of that number has to go under one of these holes.
  struct Dominance {
    uint32_t lower;
    HoleRange holes;
  };

  Term formula;
  Vector<Term> holes;  // variables of the formula, from left to right
  Vector<Dominance> dominances;
};

struct MalformedDescription : std::exception {
  enum Fault { kMissingLabel, kRepeatedLabel, kRepeatedHole, kCyclicLabel };

  MalformedDescription(Fault what_is_wrong, Term where) : fault(what_is_wrong), name(where) {}
  const char* what() const noexcept override { return "malformed scope description"; }

  Fault fault;
  Term name;
};

// A constraint within one fragment is left out if it holds. If not, the fragment dominates itself.
Vector<Fragment> fragments_of(const WrittenDescription& description, Heap& heap);

}  // namespace packsem
