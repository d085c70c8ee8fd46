// The parser's one way back into Prolog.
#pragma once

#include <exception>

#include "forest/forest.h"
#include "term/heap.h"

namespace packsem {

// The chart keeps too little to get this sentence right.
struct Imprecise : std::exception {
  const char* what() const noexcept override { return "the chart keeps too little"; }
};

// The constraints of this sentence can only be followed at the highest level.
struct NeedsWholeTerms : Imprecise {};

// Memory ran out on the solutions of one goal.
struct TooManySolutions : std::exception {
  const char* what() const noexcept override { return "a goal has too many solutions"; }
};

class GoalRunner {
 public:
  struct Request {
    Term code;  // nothing just to post the constraints
    Term variables;
    Term constraints;
    // If the goal reads tokens: these, and then the sentence from `index` on.
    bool reads_tokens = false;
    Span<const Term> pushed_back;
    uint32_t index = 0;
    bool must_end = false;
    Term rule = Term();  // that the goal is in, for the host's messages
  };

  // Terms on the heap, with variables of their own.
  struct Solution {
    Term variables;
    Term old_constraints;
    Term new_constraints;
    bool only_disequalities = true;
    // It read this many tokens, and then put those back.
    uint32_t tokens_read = 0;
    Span<const Term> pushed_back;
    Score score = {};
  };

  GoalRunner() = default;
  virtual ~GoalRunner() = default;
  GoalRunner(const GoalRunner&) = delete;
  GoalRunner& operator=(const GoalRunner&) = delete;

  virtual Vector<Solution> run(const Request& request, Heap& heap) = 0;
  // Binds the variables of a steady goal in place.
  virtual bool run_steady(Term code, Term variables, Heap& heap) {
    Request request;
    request.code = code;
    request.variables = variables;
    const Vector<Solution> solutions = run(request, heap);
    return !solutions.empty() && heap.unify(solutions[0].variables, variables);
  }
};

}  // namespace packsem
