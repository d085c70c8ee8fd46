// Which calls are tabled as phrases.
//
// A nonterminal is any predicate that is given the tokens, so plain clauses that thread them are
// found by running them. A recursive one is also tabled on a ground list of its own, as under
// phrase/2 in a goal or after append/3 has split the tokens. But a DCG that walks or builds a
// packed term is a helper like any other. This is policy, except that left recursion needs its
// table to end. Not thread-safe.
#pragma once

#include "goals/context.h"
#include "goals/state.h"

namespace packsem::goals {

class Phrases {
 public:
  explicit Phrases(Context& context) : context_(context), tokens_(context.tokens) {}

  bool is_phrase(const Frame& call);
  // kNone unless the predicate is known to take tokens, and is given a list that ends.
  uint32_t distance_of(const Frame& call);
  // Whether a phrase is the next turn of a loop that has had no choice, such as one over the
  // letters of a word. A table for each turn would take many times the memory of the text.
  bool continues_loop(const Frame& call, const State& state);
  // For a call that is no phrase. True if it shows that its predicate should have been tabled,
  // which it is from now on.
  bool learns_to_table(const Frame& call);
  // The unknown that the tokens end in, if the call can only be tabled once that is known.
  Term unknown_end(const Frame& call) const;

 private:
  static bool may_be_nonterminal(const Frame& call);
  void find_tokens(const Frame& call);
  bool has_packed_or_open_parts(const Frame& call);
  uint32_t left_recursive_argument(const Frame& call);
  uint32_t repeated_list(const Frame& call);

  Context& context_;
  Tokens& tokens_;
  PairMap<uint32_t> times_sampled_;
  Vector<Term> variables_;
};

}  // namespace packsem::goals
