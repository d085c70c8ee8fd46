// What a rule or a goal adds to each reading that uses it: a weight, and some marks.
//
// Every method moves a Score where it would move a number, and needs to know no more of it. The
// marks are a bag, kept as a ground term so that they are copied as one word: nothing, one Mark, or
// the union of two bags. Most scores have none, and adding those is an addition and a test.
#pragma once

#include <array>
#include <cassert>
#include <limits>

#include "term/ground_store.h"

namespace packsem {

// The sum of the weights on a node or a reading; NaN if one of them was no number.
using Weight = double;
inline constexpr Weight kImpossible = -std::numeric_limits<Weight>::infinity();

// A tally, or a fault that is raised only by a query that it would make wrong.
struct Mark {
  enum Kind : uint8_t { kTally, kWeightIsNoNumber, kKeyIsNotGround };

  Kind kind;
  // Ground. The key of a tally, or what the host calls the rule at fault (perhaps nothing).
  Term subject;

  // A bag of one mark has three arguments, and a union has the two bags.
  static bool is_union(Term bag) { return bag.arity() == 2; }
  static Mark in(Term bag) {
    assert(bag.arity() == 3);
    return {static_cast<Kind>(bag.arg(0).value()), bag.arg(1)};
  }
  static Term union_of(Term left, Term right, GroundStore& store) {
    if (left.is_nothing() || right.is_nothing()) return left.is_nothing() ? right : left;
    return store.intern(std::array{Functor::tuple(2).cell(), left.bits(), right.bits()}.data());
  }
  Term bag(GroundStore& store) const {
    assert(subject.is_interned());
    const std::array cells = {Functor::tuple(3).cell(), Term::constant(kind).bits(), subject.bits(),
                              Term().bits()};
    return store.intern(cells.data());
  }
};

class Score {
 public:
  Score(Weight number = 0) : weight(number) {}
  // The host shows a sum of weights as an integer unless one of them `is_float`.
  Score(Weight number, bool is_float, Term marks)
      : weight(number),
        rest_((marks.is_nothing() ? 0 : address_of(marks.cell())) | (is_float ? kIsFloat : 0)) {}

  Weight weight;

  bool is_float() const { return (rest_ & kIsFloat) != 0; }
  bool has_marks() const { return rest_ > kIsFloat; }
  Term marks() const { return has_marks() ? Term((rest_ & ~kIsFloat) | kGround) : Term(); }

  // The store, or one that it extends, holds the marks of both.
  void add(const Score& other, GroundStore& store) {
    weight += other.weight;
    if (has_marks() && other.has_marks()) {
      *this = {weight, is_float() || other.is_float(),
               Mark::union_of(marks(), other.marks(), store)};
    } else {
      rest_ |= other.rest_;
    }
  }

  bool operator==(const Score& other) const {
    return weight == other.weight && rest_ == other.rest_;
  }

 private:
  static constexpr Cell kIsFloat = 1;

  Cell rest_ = 0;  // the address of the marks or 0, and kIsFloat
};

}  // namespace packsem
