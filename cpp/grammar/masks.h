// Sets of argument paths: which parts of a term the chart keeps.
//
// Masks are interned and finite but for kAll and kClosed. Reading is thread-safe.
#pragma once

#include "base/arena.h"
#include "base/hash_table.h"
#include "term/term.h"

namespace packsem {

using Mask = uint32_t;

class Masks {
 public:
  static constexpr Mask kNothing = 0;
  static constexpr Mask kAll = 1;
  // All of a category that has no variable in the place of a smaller one, such as s\np(Number) but
  // not X/np. Otherwise nothing. See categories.h.
  static constexpr Mask kClosed = 2;
  // No mask is made higher, which bounds the recursion in join().
  static constexpr uint32_t kMaxHeight = 48;

  struct Case {
    Functor functor;
    Span<const Mask> arguments;
  };

  Masks();

  // The top symbol, the cases' arguments, and `other` for the arguments of any other functor.
  Mask make(Mask other, Vector<Case> cases);
  Mask compound(Functor functor, Span<const Mask> arguments) {
    return make(kNothing, {{functor, arguments}});
  }
  // Every path of at most this many symbols.
  Mask depth(uint32_t symbols);
  Mask join(Mask a, Mask b);

  // The masks of a compound's arguments; null if they are all other(mask).
  const Mask* arguments(Mask mask, Functor functor) const;
  Mask other(Mask mask) const { return nodes_[mask].other; }
  Mask argument(Mask mask, Functor functor, uint32_t index) const {
    const Mask* known = arguments(mask, functor);
    return known != nullptr ? known[index] : other(mask);
  }
  Span<const Case> cases(Mask mask) const { return nodes_[mask].cases; }
  uint32_t height(Mask mask) const { return nodes_[mask].height; }
  size_t width(Mask mask) const { return nodes_[mask].cases.size(); }

  // The functors that build categories of categories.
  void add_connective(Functor functor) { connectives_[functor.cell()] = true; }
  bool is_connective(Functor functor) const { return connectives_.find(functor.cell()) != nullptr; }

 private:
  struct Node {
    Mask other;
    uint32_t height;
    Span<const Case> cases;  // by functor
  };

  Vector<Node> nodes_;
  Arena parts_;
  HashTable<Mask> index_;
  PairMap<Mask> joins_;
  WordMap<bool> connectives_;
};

}  // namespace packsem
