// Hides from a solver the compounds that no equation inspects.
//
// In a categorial grammar, rules unify categories and the X^Body skeletons of meanings, but only
// pass the bodies on. A solver that tables whole terms gets an answer for each of exponentially
// many bodies. With every body hidden, it gets a few.
//
// A compound is hidden unless its functor is known to be inspected. If a hidden one meets another
// compound, the outcome is not known. The functor is then learnt, and the solver must start again:
// a run in which that never happens is exact. Not thread-safe.
#pragma once

#include "base/hash_table.h"
#include "term/heap.h"

namespace packsem {

class Hider {
 public:
  explicit Hider(Heap& heap) : heap_(heap) {}

  // Copies of the terms, on the heap, with the same variables.
  Span<const Term> hide(Span<const Term> terms);
  // As Heap::unify, but false if the outcome is not known.
  bool unify(Term younger, Term older);
  // All of the term is needed, as the value of an observed term is.
  void inspect(Term term);

  // Ends a run. If it was not exact, the next will hide less or know more of what it hides.
  bool run_was_exact();

  // Puts a variable in place of each hidden compound, in a copy of a block.
  static void forget_hidden(Span<Cell> cells);

 private:
  bool is_inspected(Functor functor) const { return inspected_.find(functor.cell()) != nullptr; }
  bool is_all_inspected(Term compound);
  void learn(Term compound);

  Heap& heap_;
  WordMap<bool> inspected_;
  size_t inspected_before_run_ = 0;
  bool is_exact_ = true;
  // Hidden compounds tell their functors. That multiplies the answers, but is the only way to learn
  // when two hidden compounds meet.
  bool notes_functors_ = false;

  WordMap<bool> all_inspected_;  // of ground compounds, in this run
  Vector<Term> unwalked_;
  WordMap<Term> copies_;
  PairMap<bool> compared_;
  Vector<std::pair<Term, Term>> pending_;
};

}  // namespace packsem
