// What every query is asked about.
#pragma once

#include "pack/environment.h"

namespace packsem {

// A name and its arguments, which are terms on the heap.
struct Query {
  const Environment& environment;
  Name name;
  Span<const Term> arguments;
  Heap& heap;
  GroundStore& store;

  // Is every combination of choices a reading, in which each variable is decided in one place?
  bool cannot_fail() const;
  // The arguments, and then that term.
  Vector<Term> pattern_with(Term observed) const {
    Vector<Term> pattern(arguments.begin(), arguments.end());
    pattern.push_back(observed);
    return pattern;
  }
};

// A query and a term that it observes, copied to another heap.
struct QueryCopy {
  QueryCopy(const Query& original, Term original_observed, Heap& heap)
      : terms(heap.instantiate_roots(Freezer(original.heap, original.store)
                                         .freeze(original.pattern_with(original_observed)))),
        query{original.environment,
              original.name,
              {terms.data(), terms.size() - 1},
              heap,
              original.store} {}

  Term observed() const { return terms.back(); }

  Span<const Term> terms;
  Query query;
};

}  // namespace packsem
