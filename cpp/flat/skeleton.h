// A flat term, divided into the few symbols that rules look at and long spans that they move.
//
// A _body_ is a difference list, or a long list or other chain, without its last symbol. The _head_
// is the term with a marker for each body. The marker's arguments are the variables that the body
// shares with the rest, and then that last symbol.
#pragma once

#include <memory>

#include "flat/flat_term.h"
#include "term/freezer.h"

namespace packsem {

// Markers have names that the host does not reach.
inline constexpr uint32_t kManyBodies = 1U << 16U;
inline constexpr uint64_t kFirstMarker = Functor::kFirstAbbreviation - kManyBodies;

// The number of the body that a symbol marks. It is at least kManyBodies for any other functor.
inline uint64_t body_marked_by(Cell functor) { return Functor(functor).name() - kFirstMarker; }

struct Skeleton {
  struct Body {
    uint32_t begin;
    uint32_t end;
    uint32_t first_link;
  };
  // Where in its body a shared variable occurs first and last.
  struct Link {
    uint32_t first;
    uint32_t last;
  };
  // Variables in a row that are a body's own, and the offset at which they begin in it. Without a
  // body, one variable and its number in the head, or one constant.
  struct Arguments {
    Term first;  // a label with the number of a variable, or the constant
    uint32_t count;
    uint32_t body;
    uint32_t offset;
  };

  Vector<Cell> symbols;
  const Block* head = nullptr;  // its symbols; equal heads have one address
  Vector<Body> bodies;
  Vector<Link> links;
  Vector<Arguments> arguments;  // of the term's name
};

class SkeletonMaker {
 public:
  static constexpr uint32_t kLongHead = 128;

  // A chain is long if it has more than `long_term` symbols.
  explicit SkeletonMaker(uint32_t long_term) : long_term_(long_term) {}

  // Nothing if the head is long. Each argument is a label with the number of a variable, or is
  // interned.
  std::unique_ptr<Skeleton> make(Symbols symbols, const VariableNumbers& numbering,
                                 Span<const Term> arguments);

 private:
  uint32_t end_of_body(Symbols symbols, const VariableNumbers& numbering, uint32_t position);
  bool add_body(Skeleton& skeleton, const VariableNumbers& numbering, Skeleton::Body body);
  void add_variable(uint32_t variable);
  void add_arguments(Skeleton& skeleton, const VariableNumbers& numbering,
                     Span<const Term> arguments);

  uint32_t long_term_;
  // The functor of the last difference list. One cell of it is a body too, or the constants in each
  // such cell would make another head.
  Cell open_chain_ = 0;
  BlockSet heads_;
  Buffer<Cell> head_;
  Buffer<uint32_t> last_in_head_;  // for each of its variables
  Vector<uint32_t> number_in_head_;
  Buffer<Skeleton::Link> links_;
  Buffer<Skeleton::Arguments> arguments_;
};

}  // namespace packsem
