// SLD resolution: from a call to the goals of its first clause, with a way back to the others.
// Not thread-safe.
#pragma once

#include "goals/unifier.h"

namespace packsem::goals {

class Resolution {
 public:
  Resolution(Context& context, Search& search, Unifier& unifier)
      : context_(context), search_(search), unifier_(unifier) {}

  // The frame is the next goal. Learns whether its predicate is recursive.
  void note_call(const Frame& frame);
  Step call(const Frame& frame);
  // With the clauses from one on.
  Step choose_clause(const Frame& frame, const Clause* from);
  // `later` is where to go on after it, or null.
  Step enter(const Frame& frame, const Clause& clause, const Clause* later);
  // Ends a built-in. If the unification has to wait, it becomes a goal of its own.
  Step unify_and_proceed(const Frame& frame, Term a, Term b);
  const Frame* unification(Term a, Term b, const Frame* next, const Frame* parent);

 private:
  const ChoicePoint* leave_choice(const Frame& frame, const Clause& clause, const Clause* later);
  Step pattern_of(Term arguments, Term& pattern);
  void note_recursion(const Frame& frame);
  void refuse_cyclic_arguments(const Frame& frame);

  Context& context_;
  Search& search_;
  Unifier& unifier_;
  uint64_t checked_depth_ = 512;
  Vector<TermPair> copied_;
};

}  // namespace packsem::goals
