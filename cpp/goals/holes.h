// Terms with holes: variables of a heap that stand for something the interpreter has not looked at.
//
// A hole is a part of a packed term, which the node in some slot decides. A secret is a part of a
// call that its table has not been told. Both are ordinary variables to the rest of the core, and
// are known here by a mark in the cell before them. So every variable that the interpreter meets
// must have a cell before it, which instantiate() and new_variable() see to.
#pragma once

#include <array>
#include <exception>

#include "term/freezer.h"

namespace packsem::goals {

// The goal does something that cannot be followed on packed terms.
struct CannotFollow : std::exception {
  enum Reason { kGoal, kEndlessGrowth, kCutInLeftRecursion, kPostponedGoal, kNothingPacks };

  CannotFollow(Reason why, Term who) : reason(why), culprit(who) {}
  const char* what() const noexcept override { return "cannot follow a goal"; }

  Reason reason;
  Term culprit;  // the label of a predicate, or nothing
};

enum class Mark : Cell { kHole = 6, kSecret = 14 };
inline constexpr Cell kMarkBits = 4;

inline bool has_mark(Term term, Mark mark) {
  return term.is_variable() && term.cell()[-1] % (1U << kMarkBits) == static_cast<Cell>(mark);
}
inline bool is_hole(Term term) { return has_mark(term, Mark::kHole); }
inline bool is_secret(Term term) { return has_mark(term, Mark::kSecret); }
inline bool is_unknown(Term term) {
  return term.is_variable() && tag_of(term.cell()[-1]) == tag_of(static_cast<Cell>(Mark::kHole));
}
inline bool is_free(Term term) { return term.is_variable() && !is_unknown(term); }
// The slot of a hole, or the place of a secret in its key.
inline uint32_t number_of(Term unknown) {
  return static_cast<uint32_t>(unknown.cell()[-1] >> kMarkBits);
}

inline Term new_variable(Heap& heap, Cell mark = 0) {
  Cell* cells = heap.arena().allocate<Cell>(2);
  cells[0] = mark;
  cells[1] = 0;
  return Term::at(cells + 1);
}
inline Term new_unknown(Heap& heap, Mark mark, uint32_t number) {
  return new_variable(heap, Cell{number} << kMarkBits | static_cast<Cell>(mark));
}

inline Cell* instantiate(Heap& heap, const Block& block) {
  Cell* cells = heap.arena().allocate<Cell>(1 + block.size);
  *cells++ = 0;
  std::copy_n(block.cells, block.size, cells);
  return cells;
}

inline Term with_functor(Heap& heap, Term compound, Functor functor) {
  const Term copy = heap.compound(functor);
  for (uint32_t i = 0; i < compound.arity(); ++i) compound.arg(i).store_in(copy.cell() + 1 + i);
  return copy;
}
inline Term as_tuple(Heap& heap, Term compound) {
  return with_functor(heap, compound, Functor::tuple(compound.arity()));
}

inline Cell symbol_of(Term term) {
  return term.is_compound() ? term.functor().cell() : term.bits();
}

// Throws CannotFollow if one of the terms is cyclic. Linear in their cells.
void refuse_cycles(Span<const Term> terms);

// Ends a walk that treats cyclic or much shared terms as trees.
class Fuel {
 public:
  explicit Fuel(Term first, Term second = Term()) : walked_{first, second} {}

  void burn() {
    Budget::tick();
    if (++steps_ < next_check_) return;
    if (steps_ >= kMostSteps) throw CannotFollow(CannotFollow::kGoal, Term());
    // More than once, since a unification may close the cycle on its way.
    refuse_cycles(walked_);
    next_check_ *= 8;
  }

 private:
  static constexpr uint32_t kMostSteps = 1U << 23U;
  std::array<Term, 2> walked_;
  uint32_t steps_ = 0;
  uint32_t next_check_ = 1U << 14U;
};

}  // namespace packsem::goals
