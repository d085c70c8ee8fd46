// For cycles(skip): leaves out the derivations in which a phrase contains the same phrase.
//
// Two phrases are the same if they have one predicate, one span and variant features. The host
// says which parts of the arguments are features, so that every method agrees. A result lists the
// phrases that cover just its tokens, and outcomes with different lists are kept apart.
// Not thread-safe.
#pragma once

#include "goals/context.h"
#include "goals/state.h"

namespace packsem::goals {

class CycleFilter {
 public:
  explicit CycleFilter(Context& context) : context_(context) {}

  // The state has reached the end of a phrase, and `distance` tokens are left. Fails if that is a
  // cycle. It may demand a feature.
  Step check(const State& state, uint32_t distance);
  // After a check: the phrase and those inside it with the same span, sorted.
  const Vector<const Block*>& phrases() const { return phrases_; }

 private:
  // A part of an argument, what to keep of it, and where.
  struct Part {
    Term term;
    Term mask;
    Cell* target;
  };

  Step keep_features(const Part& part);
  Term masks_of_arguments(Term compound, Term cases);

  Context& context_;
  WordMap<Term> masks_;  // by predicate
  BlockSet blocks_;
  Vector<Part> pending_;
  Vector<const Block*> phrases_;
};

}  // namespace packsem::goals
