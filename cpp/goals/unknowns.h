// Unknowns: variables of a heap that stand for a term which the interpreter has not inspected.
//
//   - A hole is an output of a node, and so has a value for each reading of that node.
//   - An abstracted argument is a part of a call that was left out of its table's key.
//   - The unread input is the list of tokens from some state of a lattice on.
//
// An unknown may be moved about freely, but a step that depends on its value has to demand it. To
// the rest of the core it is an ordinary variable, known here by a mark in the cell before it. So
// every variable that the interpreter meets must have a cell before it, which instantiate() and
// new_variable() see to.
#pragma once

#include <array>
#include <cassert>

#include "goals/faults.h"
#include "term/freezer.h"

namespace packsem::goals {

// The low bits of a mark. They end in the one tag that no cell of a term has.
enum class Unknown : Cell { kHole = 6, kAbstracted = 14, kUnread = 22 };
inline constexpr Cell kMarkBits = 5;

inline bool is_marked(Term term, Unknown kind) {
  return term.is_variable() && term.cell()[-1] % (1U << kMarkBits) == static_cast<Cell>(kind);
}
inline bool is_hole(Term term) { return is_marked(term, Unknown::kHole); }
inline bool is_abstracted(Term term) { return is_marked(term, Unknown::kAbstracted); }
inline bool is_unread(Term term) { return is_marked(term, Unknown::kUnread); }
inline bool is_unknown(Term term) {
  return term.is_variable() && tag_of(term.cell()[-1]) == tag_of(static_cast<Cell>(Unknown::kHole));
}
// A variable in Prolog's sense.
inline bool is_free(Term term) { return term.is_variable() && !is_unknown(term); }

// The child that a hole belongs to, the index of an abstracted argument in its key, or the state
// at which the unread input starts.
inline uint32_t number_of(Term unknown) {
  assert(is_unknown(unknown));
  return static_cast<uint32_t>(unknown.cell()[-1] >> kMarkBits);
}

inline Term new_variable(Heap& heap, Cell mark = 0) {
  Cell* cells = heap.arena().allocate<Cell>(2);
  cells[0] = mark;
  cells[1] = 0;
  return Term::at(cells + 1);
}
inline Term new_unknown(Heap& heap, Unknown kind, uint32_t number) {
  return new_variable(heap, Cell{number} << kMarkBits | static_cast<Cell>(kind));
}

inline Cell* instantiate(Heap& heap, const Block& block) {
  Cell* cells = heap.arena().allocate<Cell>(1 + block.size);
  *cells++ = 0;
  std::copy_n(block.cells, block.size, cells);
  return cells;
}

// What the interpreter does next.
struct Step {
  enum Kind : uint8_t {
    kContinue,
    kFail,
    // The next goal cannot run until more is known of `unknown`. It is run again afterwards.
    kDemand,   // the demand policy chooses how
    kSplit,    // its top symbol is needed, and nothing else will do
    kDescend,  // the goal is a recursion over it
  };

  Kind kind;
  Term unknown = Term();

  static Step go_on() { return {kContinue}; }
  static Step fail() { return {kFail}; }
  static Step demand(Term unknown) { return {kDemand, unknown}; }
  static Step split(Term unknown) { return {kSplit, unknown}; }
  static Step descend(Term unknown) { return {kDescend, unknown}; }

  bool goes_on() const { return kind == kContinue; }
  bool fails() const { return kind == kFail; }
  bool demands() const { return kind >= kDemand; }
};

// Only for a compound that is being built, and whose argument nothing refers to yet.
inline void set_argument(Term compound, uint32_t index, Term value) {
  value.store_in(compound.cell() + 1 + index);
}
inline Term with_functor(Heap& heap, Term compound, Functor functor) {
  const Term copy = heap.compound(functor);
  for (uint32_t i = 0; i < compound.arity(); ++i) set_argument(copy, i, compound.arg(i));
  return copy;
}
inline Term as_tuple(Heap& heap, Term compound) {
  return with_functor(heap, compound, Functor::tuple(compound.arity()));
}

// The principal functor, or the constant.
inline Cell symbol_of(Term term) {
  return term.is_compound() ? term.functor().cell() : term.bits();
}

inline Cell word_of(const void* address) { return reinterpret_cast<uintptr_t>(address); }
// A row of words, kept once so that it is compared by address.
inline const Block* intern_words(BlockSet& set, const Vector<Cell>& words) {
  return set.intern({words.data(), size32(words), 0});
}

// Throws CannotFollow if one of the terms is cyclic. Linear in their cells.
void refuse_cycles(Span<const Term> terms);

// Ends a walk that treats cyclic or much shared terms as trees, by throwing CannotFollow.
class WalkLimit {
 public:
  explicit WalkLimit(Term first, Term second = Term()) : walked_{first, second} {}

  void step() {
    Budget::tick();
    if (++steps_ < next_check_) return;
    if (steps_ >= kMostSteps) throw CannotFollow(CannotFollow::kGoal);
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
