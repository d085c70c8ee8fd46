// Unifies and compares terms that hold unknowns. An answer is given only if it is the same in all
// readings of the current state. Otherwise the unknown that decides is demanded. Not thread-safe.
#pragma once

#include "goals/search.h"
#include "goals/top_symbols.h"

namespace packsem::goals {

struct TermPair {
  Term left;
  Term right;
};

class Unifier {
 public:
  Unifier(Search& search, TopSymbols& symbols) : search_(search), symbols_(symbols) {}

  // After a demand some variables may be bound, and the rest is left to the next try.
  Step unify(Term a, Term b);
  // What the unknown that unify() last demanded has to be unified with.
  Term counterpart() const { return counterpart_; }
  // Binds nothing. Fails if the head of the clause clashes with the arguments, or if its first goal
  // is a type test that they fail. Success promises nothing.
  Step match(const Clause& clause, Term arguments);
  // The first subterms, from the left, at which the terms differ or may. Fails if there are none.
  Step find_difference(Term a, Term b, TermPair& found);
  // One of the two is an unknown. True only if their top symbols differ in all readings.
  bool surely_differ(Term a, Term b);

 private:
  Search& search_;
  TopSymbols& symbols_;
  Term counterpart_;
  Vector<TermPair> pairs_;
};

}  // namespace packsem::goals
